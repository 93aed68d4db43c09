package formulation

// The textbook program has the stocks' columns, then a block of columns for each scenario, then the marker. Its rows
// are a block for each scenario, and then the budget and the limits. All blocks have the same columns and rows, so
// the two-stage program is one block, with a list of the numbers in which the blocks differ.

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// TwoStage builds the textbook program of a valid system in two stages.
func TwoStage(ctx context.Context, system *model.System, sample *scenario.Sample) (*mip.TwoStage, error) {
	const remedy = "a row over all scenarios, which a two-stage program in SMPS cannot have; write MPS or LP, or "
	if system.HasStages() {
		return nil, errStages
	}
	if system.HasFloors() {
		return nil, errors.New("a floor on a fill rate is " + remedy + "state a budget and no floors")
	}
	if goal.Of(system).HasServiceTarget() {
		return nil, errors.New("a service target is " + remedy + "state a budget with --set budget=…")
	}
	if goal.Of(system).NeedsConfirming() {
		return nil, errors.New("a common floor, or a budget for the shelves, is " + remedy + "state another goal")
	}
	program, err := Build(ctx, system, sample, Options{Name: Textbook, summed: true})
	if err != nil {
		return nil, err
	}
	return newBlocks(program, len(system.Components), sample.Len()).twoStage(), nil
}

// blocks is a textbook program, seen as its scenarios' blocks.
type blocks struct {
	*mip.Program
	stocks, scenarios int
	width, height     int // the columns and the rows of one block
	firstRows         int
}

func newBlocks(program *mip.Program, stocks, scenarios int) *blocks {
	b := &blocks{Program: program, stocks: stocks, scenarios: scenarios}
	for _, row := range program.Rows() {
		if row.Name.Number == 0 {
			b.firstRows++
		}
	}
	if b.firstRows == 0 {
		// There is no budget, but a stage is known by its first row.
		program.AddTerm(0, 1)
		program.AddRow(mip.Row{Name: mip.Name{Stem: "first_stage"}, Sense: mip.AtLeast})
		b.firstRows = 1
	}
	b.width, b.height = (len(b.Columns)-stocks-1)/scenarios, (len(b.Rows())-b.firstRows)/scenarios
	return b
}

// eachNumber visits the costs, limits and terms of a scenario's block, with their positions in the core program.
func (b *blocks) eachNumber(s int, visit func(mip.Position, float64)) {
	for c := range b.width {
		visit(mip.Position{Row: mip.ObjectiveRow, Column: b.stocks + 1 + c}, b.Columns[b.stocks+s*b.width+c].Cost)
	}
	starts, columns, values := b.Matrix()
	for k := range b.height {
		r, row := s*b.height+k, b.firstRows+k
		visit(mip.Position{Row: row, Column: mip.LimitColumn}, b.Rows()[r].Limit)
		for at := starts[r]; at < starts[r+1]; at++ {
			column := int(columns[at])
			if column >= b.stocks {
				column += 1 - s*b.width
			}
			visit(mip.Position{Row: row, Column: column}, values[at])
		}
	}
}

// spread sums up the values that one position has in the scenarios.
type spread struct {
	// largest is the value that is farthest from 0. The core has it, so that no random term is missing there.
	largest float64
	// same counts the scenarios that have that value.
	same int
}

func (b *blocks) spreads() map[mip.Position]spread {
	spreads := map[mip.Position]spread{}
	for s := range b.scenarios {
		b.eachNumber(s, func(at mip.Position, value float64) {
			known := spreads[at]
			switch {
			case value == known.largest:
				spreads[at] = spread{value, known.same + 1}
			case math.Abs(value) > math.Abs(known.largest):
				spreads[at] = spread{value, 1}
			}
		})
	}
	return spreads
}

func (b *blocks) twoStage() *mip.TwoStage {
	spreads := b.spreads()
	positions := slices.SortedFunc(maps.Keys(spreads), func(x, y mip.Position) int {
		return cmp.Or(cmp.Compare(x.Row, y.Row), cmp.Compare(x.Column, y.Column))
	})
	result := &mip.TwoStage{Core: b.core(positions, spreads), FirstColumns: b.stocks + 1, FirstRows: b.firstRows}
	index := map[mip.Position]int{}
	for _, at := range positions {
		if spreads[at].same < b.scenarios {
			index[at] = len(result.Random)
			result.Random = append(result.Random, at)
		}
	}
	for s := range b.scenarios {
		values := make([]float64, len(result.Random))
		b.eachNumber(s, func(at mip.Position, value float64) {
			k, isRandom := index[at]
			if isRandom {
				values[k] = value
			}
		})
		result.Scenarios = append(result.Scenarios, values)
	}
	return result
}

// core makes the first stage and one block. The positions are sorted by row.
func (b *blocks) core(positions []mip.Position, spreads map[mip.Position]spread) *mip.Program {
	core := &mip.Program{Comments: b.Comments, Objective: b.Objective, Maximize: b.Maximize}
	core.Columns = append(slices.Clone(b.Columns[:b.stocks]), b.Columns[len(b.Columns)-1])
	for c, column := range b.Columns[b.stocks:][:b.width] {
		column.Name = inAnyScenario(column.Name)
		column.Cost = spreads[mip.Position{Row: mip.ObjectiveRow, Column: len(core.Columns)}].largest
		// Bounds cannot be random. The rows of each scenario imply its own.
		for s := range b.scenarios {
			column.Upper = max(column.Upper, b.Columns[b.stocks+s*b.width+c].Upper)
		}
		core.AddColumn(column)
	}
	starts, columns, values := b.Matrix()
	for r := b.scenarios * b.height; r < len(b.Rows()); r++ {
		for at := starts[r]; at < starts[r+1]; at++ {
			core.AddTerm(int(columns[at]), values[at])
		}
		core.AddRow(b.Rows()[r])
	}
	positions = positions[b.width:] // These are the costs.
	for _, row := range b.Rows()[:b.height] {
		for ; len(positions) > 0 && positions[0].Row == len(core.Rows()); positions = positions[1:] {
			at := positions[0]
			if at.Column == mip.LimitColumn {
				row.Limit = spreads[at].largest
			} else {
				core.AddTerm(at.Column, spreads[at].largest)
			}
		}
		row.Name = inAnyScenario(row.Name)
		core.AddRow(row)
	}
	if b.height == 0 {
		// No part can be late for any followed unit, but a stage is known by its first row.
		core.AddTerm(b.stocks+1, 1)
		core.AddRow(mip.Row{Name: inAnyScenario(mip.Name{Stem: "bound"}), Limit: 1})
	}
	return core
}

// inAnyScenario puts the letter s in the place of a scenario's number. SCIP names its copies by adding numbers, so a
// name that ends in a letter cannot be taken for a copy of another.
func inAnyScenario(name mip.Name) mip.Name { return mip.Name{Stem: name.Stem + "_s"} }
