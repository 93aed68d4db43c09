package formulation

import (
	"context"

	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// strongBuilder merges twins, narrows each stock to the range in which it can
// be optimal (narrow.go), and states what is left of it after each scenario's
// earlier orders by one chain of binaries (chain.go). Its columns x count the
// units assembled by a deadline, and what cannot be served or cannot bind is left out.
//
// For a component c, a product p, a period k, a scenario s and a breakpoint b_t, the names in a file are:
//
//	x_p_k_s       units assembled by period k; each earns what it would lose by waiting longer
//	order_p_k_s   that running total does not fall as k grows
//	z_c_t, q_c_t  the chain's columns, which the rows within_c_t and beyond_c_t tie together
//	stock_c_k_s   use ≤ q_t − q_u − (b_u − d − D)·z_u, with b_t = d and b_u the first breakpoint from d + D on
//	open_c_k_n_s  x ≤ P·z_t, for the nth product that uses the component
//	twin_c        a twin's stock is a multiple of another's, or of the whole number of complete sets, sets_c
//
// Under first come, first served the rows are those of first_come_strong.go.
type strongBuilder struct {
	*builder
	scenarios *recourse.Scenarios
	// These three are by merged component.
	low, high []int64
	chains    []*chain

	x, order, stock []string   // the stems of the names of columns and rows
	open            [][]string // stems, by row and term
}

func strong(ctx context.Context, system *model.System, sample *scenario.Sample, start []int64) (*mip.Program, error) {
	b, err := newBuilder(system, twins.Merge(system), sample, false, strongSize)
	if err != nil {
		return nil, err
	}
	scenarios, err := b.loadScenarios(ctx, sample)
	if err != nil {
		return nil, err
	}
	t := &strongBuilder{builder: b, scenarios: scenarios}
	if err := t.findRanges(ctx, start); err != nil {
		return nil, err
	}
	labels, stocks := b.addMergedStocks(t.low, t.high)
	t.addChains(labels, stocks)
	t.nameScenarios(labels)
	columns := make([]int, len(b.tiers))
	for s := 0; s < sample.Len() && ctx.Err() == nil; s++ {
		t.addProducts(s, columns)
		t.addComponents(s, columns)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return b.finish(), nil
}

// findRanges keeps the stocks that may do as well as the start or a quick guess.
func (t *strongBuilder) findRanges(ctx context.Context, start []int64) error {
	scorer := t.scorer(ctx, t.scenarios)
	if err := t.checkMerged(scorer.useful); err != nil {
		return err
	}
	if err := scorer.checkTarget(); err != nil {
		return err
	}
	if start != nil {
		start = t.merged.Contract(start)
	}
	known := scorer.given(start)
	if !t.goal.CountsWaits() {
		known = scorer.guess(known)
	}
	b := box{builder: t.builder, scenarios: t.scenarios, needed: t.toMatch(known)}
	b.narrow(ctx)
	t.low, t.high = b.low, b.high
	if start != nil && known != nil {
		for i := range known.stock {
			known.stock[i] = min(known.stock[i], t.high[i])
		}
		t.start = known
	}
	return ctx.Err()
}

func (t *strongBuilder) addChains(labels []string, stocks []int) {
	points := make([][]int64, len(stocks))
	for s := range t.scenarios.Len() {
		scenario := t.scenarios.At(s)
		for r, row := range t.structure.Rows {
			i := row.Component
			if scenario.Need[r] > 0 && scenario.Ahead[r] > t.low[i] {
				points[i] = append(points[i], scenario.Ahead[r])
			}
		}
	}
	for i, stock := range stocks {
		points[i] = append(points[i], t.low[i], t.high[i])
		t.chains = append(t.chains, t.addChain(labels[i], stock, points[i], t.start.stockOf(i)))
	}
}
