package formulation

import (
	"context"
	"fmt"

	"github.com/ato-lang/ato/internal/backend/label"
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// builder makes what the formulations share: the stock columns, the objective and the goal.
// Until finish, a column's cost is the reward that one unit of it earns.
type builder struct {
	mip.Program
	system *model.System
	goal   goal.Goal
	// merged is nil unless the structure is that of the system with its twins merged.
	merged    *twins.Merged
	structure *recourse.Structure
	// tiers are the structure's, but with the system's own rewards and windows where those differ (waits.go).
	tiers      []recourse.Tier
	waiting    *waiting
	sampleSize int
	divisor    float64 // of the rewards in the objective
	full       float64 // the reward if every order were filled at once

	// Under first come, first served, certain is the reward of the units that have no column because any stocks within
	// the bounds serve them, and served holds each product's row for its floor.
	certain arith.Sum
	served  []servedUnits

	componentLabels, productLabels []string
	stockColumns                   []int // by component of system
	// start, if set, gives each column a starting value.
	start *candidate
}

// newBuilder lays out the system, with its twins merged unless that is nil. Unreduced asks for a tier for every period.
func newBuilder(
	system *model.System, merged *twins.Merged, sample *scenario.Sample, unreduced bool,
	sizeOf func(*model.System, bool) size,
) (*builder, error) {
	if err := sample.Covers(system); err != nil {
		return nil, err
	}
	b := &builder{
		system: system, merged: merged, goal: goal.Of(system), sampleSize: sample.Len(), divisor: float64(sample.Len()),
		componentLabels: label.Components(system), productLabels: label.Products(system),
	}
	laidOut := system
	if merged != nil {
		laidOut = merged.System
	}
	laidOut, unreduced = withEveryWait(laidOut, sample), unreduced || b.goal.CountsWaits()
	each := sizeOf(laidOut, unreduced)
	if err := each.check(sample.Len()); err != nil {
		return nil, err
	}
	layOut := recourse.New
	if unreduced {
		layOut = recourse.NewUnreduced
	}
	var err error
	if b.structure, err = layOut(laidOut); err != nil {
		return nil, err
	}
	b.tiers = b.structure.Tiers
	b.countWaits(sample)
	most := each.total(sample.Len(), system)
	b.Grow(most.columns, most.rows, most.terms)
	return b, nil
}

// expand turns stocks of the structure's system into the real components'.
func (b *builder) expand(stock []int64) []int64 {
	if b.merged == nil {
		return stock
	}
	return b.merged.Expand(stock)
}

// loadScenarios holds a sample for the optimal allocation.
func (b *builder) loadScenarios(ctx context.Context, sample *scenario.Sample) (*recourse.Scenarios, error) {
	scenarios, err := b.structure.Load(ctx, sample, parallel.NewPool(1))
	if err != nil {
		return nil, err
	}
	var full arith.Sum
	for s := range scenarios.Len() {
		scenario := scenarios.At(s)
		full.Add(b.structure.FullReward(scenario))
		for l, units := range scenario.Demand {
			b.waiting.order(l, scenario.Weight*float64(units))
		}
		// A surplus beyond the need makes no difference, and would be a needlessly large coefficient.
		for r, need := range scenario.Need {
			scenario.Ahead[r] = max(scenario.Ahead[r], -need)
		}
	}
	b.full = full.Value()
	return scenarios, nil
}

func (b *builder) column(column mip.Column, start float64) int {
	if b.start != nil {
		b.Start = append(b.Start, start)
	}
	return b.AddColumn(column)
}

func (b *builder) commentf(format string, args ...any) {
	b.Comments = append(b.Comments, fmt.Sprintf(format, args...))
}

// whole adds an integer column.
func (b *builder) whole(name mip.Name, lower, upper int64, reward float64, start int64) int {
	column := mip.Column{Name: name, Cost: reward, Lower: float64(lower), Upper: float64(upper), Integer: true}
	return b.column(column, float64(start))
}

// atMost ends the row whose terms were just added.
func (b *builder) atMost(name mip.Name, limit int64) {
	b.AddRow(mip.Row{Name: name, Limit: float64(limit)})
}

// adviceOnExtending holds, by formulation, the comments that say whether a program may be changed.
var adviceOnExtending = map[string][]string{
	Strong: {
		"DO NOT ADD ROWS or change numbers here: this program leaves out stocks that cannot be optimal as it stands,",
		"so a changed one may be infeasible or have a wrong optimum. To cap several stocks together, state a limit",
		"in the model. For anything else, compile with --formulation textbook, which is safe to extend.",
	},
	Textbook: {"This program leaves out no stocks that the model allows, so it is safe to add rows to it."},
}

// addStocks adds the base stocks' columns. Its slices are by component of the system.
func (b *builder) addStocks(formulation string, lower, upper, start []int64) {
	b.Comments = []string{
		fmt.Sprintf("An assemble-to-order system, written by ato: the %s formulation, on %d scenarios.",
			formulation, b.sampleSize),
		"To read a solution back: ato evaluate MODEL --solution FILE",
	}
	b.Comments = append(b.Comments, adviceOnExtending[formulation]...)
	b.stockColumns = make([]int, len(b.system.Components))
	for _, i := range arith.ByName(len(lower), func(i int) string { return b.system.Components[i].Name }) {
		name := mip.Name{Stem: label.StockPrefix + b.componentLabels[i]}
		b.stockColumns[i] = b.whole(name, lower[i], upper[i], 0, start[i])
		original := b.system.Components[i].Name
		if original != b.componentLabels[i] {
			b.commentf("%s is the base stock of %+q.", name, original)
		}
	}
}

// tierStems names each tier's columns or rows, by its product and period.
func (b *builder) tierStems(prefix string) []string {
	stems := make([]string, len(b.structure.Tiers))
	for l, tier := range b.structure.Tiers {
		stems[l] = fmt.Sprintf("%s_%s_%d", prefix, b.productLabels[tier.Product], tier.Deadline)
	}
	return stems
}

// rowStems names each row's columns or rows, by its component and period.
func (b *builder) rowStems(prefix string, labels []string) []string {
	stems := make([]string, len(b.structure.Rows))
	for r, row := range b.structure.Rows {
		stems[r] = fmt.Sprintf("%s_%s_%d", prefix, labels[row.Component], row.Period)
	}
	return stems
}
