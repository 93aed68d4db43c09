package explain

// The mean value solution is the plan of someone who takes demand to be its mean. The best stocks earn more than it by
// the value of the stochastic solution (Birge and Louveaux, Introduction to Stochastic Programming, chapter 4).
//
// If the budget pays for all of mean demand, that plan can be written down. Otherwise it takes two solves: one for the
// most reward, and one for the least spend that earns it.

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

// meanScenarios average over what mean demand leaves to chance: the calendar, surpluses and the sequence of orders.
const meanScenarios = 200

// MeanValue is the plan that takes demand to be its mean.
type MeanValue struct {
	// Score is what its stocks truly give.
	*solve.Score
	// Proved says that they are known to be the cheapest optimal stocks for mean demand.
	Proved bool
}

// meanValue returns nil if no stocks meet the floors at mean demand.
func (q *Question) meanValue(ctx context.Context, scoring *scenario.Sample) (*MeanValue, error) {
	stock, proved, err := q.meanStocks(ctx)
	if err != nil {
		return nil, ignoreInfeasible(err)
	}
	score, err := solve.Evaluate(ctx, q.System, stock, scoring, q.Options)
	return &MeanValue{Score: score, Proved: proved}, err
}

// meanStocks finds the cheapest stocks that are optimal for mean demand.
func (q *Question) meanStocks(ctx context.Context) (stock []int64, proved bool, err error) {
	system, periods := withMeanLeadTimes(q.System)
	means := q.meanDemand(periods)
	structure, err := recourse.New(system)
	if err != nil {
		return nil, false, err
	}
	stock = coveringStocks(structure, withChoices(structure.System, means))
	earnsNothing := func(p model.Product) bool { return slices.Contains(p.Rewards, 0) }
	if goal.Allows(system, stock) && !slices.ContainsFunc(system.Products, earnsNothing) {
		return stock, true, nil
	}
	sample, err := q.repeating(system, wholeUnits(means, len(system.Products)))
	if err != nil {
		return nil, false, err
	}
	best, err := solve.Sample(ctx, system, sample, q.exactOptions())
	if err != nil {
		return nil, false, err
	}
	cheapest, err := q.cheapestLike(ctx, best, *system, sample)
	if err != nil {
		return nil, false, err
	}
	return cheapest.Stock, best.Status == solve.Optimal && cheapest.Status == solve.Optimal, nil
}

// withChoices adds, to each period of the stated products' demand, the shares of it that take each choice.
func withChoices(unfolded *model.System, stated []float64) (all []float64) {
	for period := range slices.Chunk(stated, option.Stated(unfolded)) {
		for j := range unfolded.Products {
			owner, share := option.Owner(unfolded, j)
			all = append(all, share*period[owner])
		}
	}
	return all
}

// coveringStocks are the least that earn the full reward at a fixed demand, which may be fractional. They must do so
// on the eve of a review, and with no surplus from an order quantity.
func coveringStocks(structure *recourse.Structure, demand []float64) []int64 {
	// A sum that is whole but for its rounding errors takes no further unit.
	const rounding = 1e-12
	system, products := structure.System, len(structure.System.Products)
	running := slices.Clone(demand) // from today backwards
	for k := products; k < len(running); k++ {
		running[k] += running[k-products]
	}
	uses := make([][]weighted, len(system.Components)) // products, with their quantities
	for j := range system.Products {
		for _, use := range system.Products[j].BOM {
			uses[use.Component] = append(uses[use.Component], weighted{j, float64(use.Quantity)})
		}
	}
	stock, rule := system.MinimumStocks(), allocationOf(system)
	for _, row := range structure.Rows {
		var due, today, earlier float64
		for _, term := range row.Terms {
			due += float64(float64(term.Quantity) * demand[structure.Tiers[term.Tier].Product])
		}
		if due == 0 {
			continue
		}
		oldest := draw.LongestWait(&system.Components[row.Component]) - row.Period
		for _, use := range uses[row.Component] {
			today += float64(use.weight * demand[use.index])
			earlier += float64(use.weight * (running[oldest*products+use.index] - demand[use.index]))
		}
		claimed := earlier + rule.claimedToday(today, due)
		stock[row.Component] = max(stock[row.Component], int64(min(math.Ceil(claimed*(1-rounding)), model.MaxStock)))
	}
	return stock
}

// cheapestLike finds the cheapest stocks that earn as much on a sample as the best do.
func (q *Question) cheapestLike(
	ctx context.Context, best *solve.Result, system model.System, sample *scenario.Sample,
) (*solve.Result, error) {
	system.Objective, system.Budget, system.ZeroBudget = model.MinSpend, 0, false
	if best.Reward > 0 {
		system.ServiceTarget = best.ServiceLevel
	} else if !system.HasFloors() {
		return &solve.Result{Score: solve.Score{Stock: system.MinimumStocks()}, Status: solve.Optimal}, nil
	}
	options := q.exactOptions()
	options.Starts = [][]int64{best.Stock}
	return solve.Sample(ctx, &system, sample, options)
}

// withMeanLeadTimes rounds each lead time's mean. It also returns how many periods of demand then matter.
func withMeanLeadTimes(system *model.System) (fixed *model.System, periods int) {
	fixed, periods = new(*system), 1
	fixed.Components = slices.Clone(system.Components)
	for i := range fixed.Components {
		c := &fixed.Components[i]
		c.LeadTime, c.RandomLeadTime = int(math.Round(leadtime.Of(c).Mean())), nil
		periods = max(periods, draw.LongestWait(c)+1)
	}
	return fixed, periods
}

// repeating returns a sample in which demand is certain.
func (q *Question) repeating(system *model.System, demand []int64) (*scenario.Sample, error) {
	scenarios := meanScenarios
	if draw.FurtherDraws(system) == nil {
		scenarios = 1
	}
	drawn, err := scenario.Draw(system, scenario.Stream{Seed: q.SAA.Seed, Purpose: "mean value"}, scenarios)
	if err != nil {
		return nil, err
	}
	return (*scenario.Sample)((*draw.Sample)(drawn).Repeating(demand, scenarios)), nil
}

// meanDemand is laid out as a scenario is. That of a sample file is its own mean, for each product and period.
func (q *Question) meanDemand(periods int) []float64 {
	if q.Sample == nil {
		return slices.Repeat(dist.Means(q.System), periods)
	}
	demand := make([]int64, periods*len(q.System.Products))
	means := make([]float64, len(demand))
	for index := range q.Sample.Len() {
		q.Sample.Scenario(index, demand)
		for k, units := range demand {
			means[k] += float64(units)
		}
	}
	for k := range means {
		means[k] /= float64(q.Sample.Len())
	}
	return means
}

// wholeUnits rounds each product's running total from today backwards, so that no lead time's demand is rounded twice.
// A slow mover gets one unit today, or it would count for nothing.
func wholeUnits(means []float64, products int) []int64 {
	demand := make([]int64, len(means))
	for j := range products {
		total, whole := 0.0, int64(0)
		for k := j; k < len(means); k += products {
			total += means[k]
			demand[k] = max(int64(math.Round(total))-whole, 0)
			if k == j && total > 0 {
				demand[k] = max(demand[k], 1)
			}
			whole += demand[k]
		}
	}
	return demand
}
