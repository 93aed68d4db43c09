package plan

// The calibration replays the past under several policies, with the lead times as they were known in each period. The
// plant would have to start afresh for every plan to do that, so this file has a quicker replay, in which each period's
// demand flows evenly. A backtest uses the plant, and a test compares the two.
//
// Everyone is served in order of arrival, so a stage's state at the end of period t is one moment: that up to which
// all demand for it has been served. Let asked(x) be all that demand up to the moment x, and ordered(x) the opening
// stock and all that the stage has ordered by then. With the lead time L,
//
//	start(t)  = the earliest served(t) of the stage's parts; for a component, which is ordered at a period's end, t
//	served(t) = the last x ≤ t + 1 with asked(x) ≤ ordered(start(t - L))
//
// What is ordered does not depend on lead times, so each period can draw its own.

import (
	"math"
	"slices"
)

// fluid is one policy's replay. Its tables are by period from the replay's start, and then by stage.
type fluid struct {
	*graph
	// asked and ordered are at the start of each period.
	asked, ordered [][]float64
	starts         [][][]float64 // by draw first, and only of the stages that are made
	served         []float64     // working memory
}

// newFluid starts with the first period's base stocks on the shelves.
func newFluid(g *graph, stock []int64, draws int) *fluid {
	stages := g.stages
	f := &fluid{graph: g, starts: make([][][]float64, draws)}
	f.served = make([]float64, len(stages))
	f.asked, f.ordered = [][]float64{make([]float64, len(stages))}, [][]float64{make([]float64, len(stages))}
	for k := range stages {
		if stages[k].Stock >= 0 {
			f.ordered[0][k] = float64(stock[stages[k].Stock])
		}
	}
	return f
}

// order takes a period's demand by product, and orders up to the next period's base stocks.
func (f *fluid) order(demand []float64, stock []int64) {
	t := len(f.asked) - 1
	asked, ordered := slices.Clone(f.asked[t]), slices.Clone(f.ordered[t])
	for j, k := range f.products {
		asked[k] += demand[j]
	}
	for k := len(f.stages) - 1; k >= 0; k-- {
		stage := &f.stages[k]
		switch {
		case stage.Stock < 0:
			ordered[k] = asked[k]
		case stage.ReviewPeriod <= 1 || (t+1)%stage.ReviewPeriod == 0:
			if shortfall := asked[k] + float64(stock[stage.Stock]) - ordered[k]; shortfall > 0 {
				multiple := float64(max(stage.OrderQuantity, 1))
				ordered[k] += float64(math.Ceil(max(shortfall, float64(stage.MinOrder))/multiple) * multiple)
			}
		}
		for _, input := range stage.Inputs {
			asked[input.Stage] += float64(float64(input.Quantity) * (ordered[k] - f.ordered[t][k]))
		}
	}
	f.asked, f.ordered = append(f.asked, asked), append(f.ordered, ordered)
}

// serve returns the moment up to which each stage has served its demand at the end of the latest period, under one
// draw of the lead times. Those are by store of the plant. The slice is valid until the next call.
func (f *fluid) serve(draw int, leadTimes []int) []float64 {
	t, firstMade := len(f.asked)-2, f.components
	starts := make([]float64, len(f.stages)-firstMade)
	f.starts[draw] = append(f.starts[draw], starts)
	for k := range firstMade {
		f.served[k] = f.lastServed(k, f.ordered[max(t-leadTimes[k], 0)][k])
	}
	for k := firstMade; k < len(f.stages); k++ {
		start := float64(t + 1)
		for _, input := range f.stages[k].Inputs {
			if served := f.served[input.Stage]; served < start {
				start = served
			}
		}
		starts[k-firstMade] = start
		if k < len(leadTimes) {
			if start = 0; t >= leadTimes[k] {
				start = f.starts[draw][t-leadTimes[k]][k-firstMade]
			}
		}
		if f.served[k] = start; f.stages[k].Stock >= 0 {
			f.served[k] = f.lastServed(k, f.orderedBy(k, start))
		}
	}
	return f.served
}

// forget frees the periods that lie further back than any unit can have waited.
func (f *fluid) forget(longestWait int) {
	if old := len(f.asked) - longestWait - 3; old >= 0 {
		f.asked[old], f.ordered[old] = nil, nil
		for _, starts := range f.starts {
			starts[old] = nil
		}
	}
}

// waiting returns the share of a period's orders that are not among those served up to a moment.
func waiting(period int, served float64) float64 { return min(max(float64(period+1)-served, 0), 1) }

func (f *fluid) orderedBy(stage int, moment float64) float64 {
	period := int(moment)
	units := f.ordered[period][stage]
	if share := moment - float64(period); share > 0 {
		units += float64(share * (f.ordered[period+1][stage] - units))
	}
	return units
}

// lastServed returns the moment at which the demand for a stage passed some units.
func (f *fluid) lastServed(stage int, units float64) float64 {
	period := len(f.asked) - 1
	if f.asked[period][stage] <= units {
		return float64(period)
	}
	for period > 0 && f.asked[period-1] != nil && f.asked[period][stage] > units {
		period--
	}
	from, to := f.asked[period][stage], f.asked[period+1][stage]
	return float64(period) + max(units-from, 0)/max(to-from, 1)
}
