package formulation

import (
	"context"
	"math"

	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// textbookBuilder gives each scenario a column x for the units of each product
// assembled in each period, and for each component and period a binary y that
// says whether earlier orders leave any stock: use ≤ S - d·y and use ≤ D·y.
type textbookBuilder struct {
	*builder
	scenarios         *recourse.Scenarios
	x, y, stock, open []string // stems
	demand            []string // stems, by product
}

func textbook(
	ctx context.Context, system *model.System, sample *scenario.Sample, options Options,
) (*mip.Program, error) {
	b, err := newBuilder(system, nil, sample, true, textbookSize)
	if err != nil {
		return nil, err
	}
	scenarios, err := b.loadScenarios(ctx, sample)
	if err != nil {
		return nil, err
	}
	scorer := b.scorer(ctx, scenarios)
	b.start = scorer.given(options.Start)
	if err := scorer.checkTarget(); err != nil {
		return nil, err
	}
	b.addTextbookStocks(scorer.useful, options)
	t := textbookBuilder{
		builder: b, scenarios: scenarios, x: b.tierStems("x"), y: b.rowStems("y", b.componentLabels),
		stock: b.rowStems("stock", b.componentLabels), open: b.rowStems("open", b.componentLabels),
	}
	for _, product := range b.productLabels {
		t.demand = append(t.demand, "demand_"+product)
	}
	for s := 0; s < sample.Len() && ctx.Err() == nil; s++ {
		t.addComponents(s, t.addProducts(s))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return b.finish(), nil
}

// addTextbookStocks adds the stocks' columns, and follows the options. A row that a user adds may need a stock beyond
// what is of use to any scenario, so only a max_stock bounds a stock of a program that is not closed.
func (b *builder) addTextbookStocks(useful []int64, options Options) {
	start := useful
	if b.start != nil {
		start = b.start.stock
	}
	b.addStocks(Textbook, b.system.MinimumStocks(), useful, start)
	if options.summed {
		b.divisor = 1
	}
	if options.Closed {
		return
	}
	for i, c := range b.system.Components {
		column := &b.Columns[b.stockColumns[i]]
		column.Upper = math.Inf(1)
		if c.MaxStock != nil {
			column.Upper = float64(*c.MaxStock)
		}
	}
}

// addProducts adds a column for each tier, and returns the first.
func (t *textbookBuilder) addProducts(s int) (first int) {
	first = len(t.Columns)
	tiers, demand := t.structure.Tiers, t.scenarios.At(s).Demand
	for l, tier := range tiers {
		start := t.start.unitsOf(s*len(tiers) + l)
		if tier.Deadline > 0 {
			start -= t.start.unitsOf(s*len(tiers) + l - 1)
		}
		reward, weight := 0.0, t.scenarios.At(s).Weight
		if rewards := t.system.Products[tier.Product].Rewards; tier.Deadline < len(rewards) {
			reward = rewards[tier.Deadline] * weight
		}
		x := t.whole(mip.Name{Stem: t.x[l], Number: s + 1}, 0, demand[l], reward, start)
		t.waiting.save(x, weight, l, l-tier.Deadline+len(t.structure.System.Products[tier.Product].Rewards)-1)
		t.AddTerm(x, 1)
		if tier.Last {
			t.atMost(mip.Name{Stem: t.demand[tier.Product], Number: s + 1}, demand[l])
		}
	}
	return first
}

func (t *textbookBuilder) addComponents(s, first int) {
	scenario := t.scenarios.At(s)
	for r := range t.structure.Rows {
		row := &t.structure.Rows[r]
		start := isAbove(t.start.stockOf(row.Component), scenario.Ahead[r])
		y := t.whole(mip.Name{Stem: t.y[r], Number: s + 1}, 0, 1, 0, start)
		t.addUse(row, first)
		t.AddTerm(t.stockColumns[row.Component], -1)
		t.AddTerm(y, float64(scenario.Ahead[r]))
		t.atMost(mip.Name{Stem: t.stock[r], Number: s + 1}, 0)
		t.addUse(row, first)
		t.AddTerm(y, -float64(scenario.Need[r]))
		t.atMost(mip.Name{Stem: t.open[r], Number: s + 1}, 0)
	}
}

// addUse adds what the row's products have used since period 0.
func (t *textbookBuilder) addUse(row *recourse.Row, first int) {
	for _, term := range row.Terms {
		for l := term.Tier - t.structure.Tiers[term.Tier].Deadline; l <= term.Tier; l++ {
			t.AddTerm(first+l, float64(term.Quantity))
		}
	}
}

func isAbove(stock, threshold int64) int64 {
	if stock > threshold {
		return 1
	}
	return 0
}
