package formulation

// The strong program for first come, first served. Only a threshold is worth stocking up to. So a component's
// thresholds within its range (first_come_ranges.go) are sorted into a staircase low = b_0 < b_1 < … < b_n, with a
// binary z_t for each step, which says that S ≥ b_t:
//
//	S = b_0 + Σ (b_t − b_{t−1})·z_t        z_t ≤ z_{t−1}
//
// A followed unit's binary x is at most the z of each of its parts' thresholds. Apart from the goal's few rows, every
// row then says that one binary implies another, so the relaxation without the goal's rows has whole vertices.

import (
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

type firstComeBuilder struct {
	*followed
	// These are by merged component. The steps are its b_0, b_1, …, and firstStep is the column of its z_1.
	low, high []int64
	steps     [][]int64
	firstStep []int
}

func strongFirstCome(
	ctx context.Context, system *model.System, sample *scenario.Sample, start []int64,
) (*mip.Program, error) {
	f, err := follow(ctx, system, twins.Merge(system), sample, Strong)
	if err != nil {
		return nil, err
	}
	t := &firstComeBuilder{followed: f}
	if err := t.findRanges(ctx, start); err != nil {
		return nil, err
	}
	t.findSteps()
	labels, stocks := t.addMergedStocks(t.low, t.high)
	for i, stock := range stocks {
		t.addStaircase(i, labels[i], stock)
	}
	stems := t.partStems(labels)
	for entry := 0; entry < len(t.weights) && ctx.Err() == nil; entry++ {
		t.addEntry(entry, stems[entry%len(stems)])
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return t.finish(), nil
}

// findSteps gathers the thresholds of the units that can be in time, and lowers the ranges and the start to steps.
func (t *firstComeBuilder) findSteps() {
	t.steps = make([][]int64, len(t.low))
	for entry := range t.weights {
		if !t.inTime(entry, t.high) {
			continue
		}
		parts, thresholds := t.needs(entry)
		for k, part := range parts {
			if thresholds[k] > t.low[part.Component] {
				t.steps[part.Component] = append(t.steps[part.Component], thresholds[k])
			}
		}
	}
	for i, steps := range t.steps {
		steps = append(steps, t.low[i])
		slices.Sort(steps)
		steps = slices.Compact(steps)
		t.steps[i], t.high[i] = steps, steps[len(steps)-1]
		if t.start != nil {
			above, _ := slices.BinarySearch(steps, t.start.stock[i]+1)
			t.start.stock[i] = steps[above-1]
		}
	}
}

func (t *firstComeBuilder) addStaircase(component int, label string, stock int) {
	steps, first := t.steps[component], len(t.Columns)
	t.firstStep = append(t.firstStep, first)
	if len(steps) == 1 {
		return
	}
	z, beyond := "z_"+label, "beyond_"+label
	for k, step := range steps[1:] {
		column := t.whole(mip.Name{Stem: z, Number: k + 1}, 0, 1, 0, isAbove(t.start.stockOf(component), step-1))
		if k > 0 {
			t.AddTerm(column, 1)
			t.AddTerm(column-1, -1)
			t.atMost(mip.Name{Stem: beyond, Number: k}, 0)
		}
	}
	t.AddTerm(stock, 1)
	for k, step := range steps[1:] {
		t.AddTerm(first+k, -float64(step-steps[k]))
	}
	t.AddRow(mip.Row{Name: mip.Name{Stem: "steps_" + label}, Sense: mip.Equal, Limit: float64(steps[0])})
}

// addEntry adds a unit's binary and its rows, unless the ranges of the stocks decide whether it is in time.
func (t *firstComeBuilder) addEntry(entry int, stems []string) {
	if t.weights[entry] == 0 || !t.inTime(entry, t.high) {
		return
	}
	if t.inTime(entry, t.low) {
		t.certain.Add(t.reward(entry))
		t.waiting.order(entry%len(t.tiers), -t.weights[entry])
		if t.tier(entry).Last {
			t.served[t.tier(entry).Product].constant += t.weights[entry]
		}
		return
	}
	x := t.addUnit(entry)
	parts, thresholds := t.needs(entry)
	for k, part := range parts {
		step, _ := slices.BinarySearch(t.steps[part.Component], thresholds[k])
		if step > 0 {
			t.AddTerm(x, 1)
			t.AddTerm(t.firstStep[part.Component]+step-1, -1)
			t.atMost(mip.Name{Stem: stems[k], Number: t.scenarioNumber(entry)}, 0)
		}
	}
}
