// Package sketch estimates what other service levels would cost, for the picture of money against service.
//
// It takes optimised stocks, and raises or lowers them all together, each in proportion to the spread of its demand.
// That needs one pass through a sample, and comes closer to the optimum than a quick solve for each point, which fits
// the noise of its few scenarios. Only a plan that gives up products for want of money needs those solves, since more
// money would change which products are served. Every point is the score of real stocks, so the true curve lies on or
// above the sketch, up to the noise of scoring.
package sketch

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/engine/path"
	"github.com/ato-lang/ato/internal/engine/percentile"
	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

const (
	// mostScored scenarios are enough for a line that looks smooth. With fewer than fewestScored it is mostly noise,
	// though a system with many products needs only fewestUnits followed units in all, and a few blocks.
	mostScored, fewestScored, fewestUnits, fewestOfAll = 10_000, 500, 20_000, 64
	// With all its stocks and its ranking, a scenario takes timesAsLong as it does in a score.
	timesAsLong = 4
	// Stocks that are not yet optimised get a rough solve if a scenario takes at most quickWork nanoseconds. For a
	// larger system it would take many times as long as scoring them has.
	quickWork = 3000
	// That solve may take solvingShare of the time.
	gap, tolerance, nodeLimit, solvingShare = 0.005, 0.02, 20, 0.7
	// A budget's plan with less than poorService is solved again for other budgets, on so many scenarios.
	poorService, quickScenarios = 0.8, 500
	// reach is how far the lines go beyond the stocks in the picture, in the log of the odds: from 95% to 78% and 99%.
	reach = 1.7
)

var (
	// shifts are the amounts by which all stocks move, in standard deviations of their demands.
	shifts = []float64{-3, -2, -1.5, -1, -0.6, -0.3, 0, 0.3, 0.6, 1, 1.5, 2, 3}
	// budgetFactors give those other budgets.
	budgetFactors = []float64{0.7, 0.85, 1, 1.1, 1.2, 1.35, 1.6}
	// percentiles are about half a standard deviation apart.
	percentiles = []float64{0.02, 0.07, 0.16, 0.3, 0.5, 0.69, 0.84, 0.93, 0.977, 0.994, 0.9987}
)

// Point is what some stocks cost and deliver.
type Point struct{ Spend, Service float64 }

// Curves holds two, each in the order of rising spend. They are empty if there was no time to score them.
type Curves struct {
	// Stocks is that of other base stocks, and Rule that of the percentile rule.
	Stocks, Rule []Point
	// IsOptimised says that Stocks starts from optimised stocks, and not from given ones.
	IsOptimised bool
}

// Question says around which stocks to sketch.
type Question struct {
	System      *model.System
	Stock       []int64
	IsOptimised bool
	// Services holds the service levels of all the stocks that the picture shows, and first that of Stock.
	Services []float64
	// Sample is the given sample, or nil to draw from the Seed.
	Sample  *scenario.Sample
	Seed    uint64
	Threads int
	// Beside counts the scenarios of the work that the picture goes with, and keeps the sketch short.
	Beside int
}

// Draw sketches the curves. If the stocks are not optimised, it first solves a small system for its goal.
func Draw(ctx context.Context, q Question) (*Curves, error) {
	q.Services = slices.DeleteFunc(slices.Clone(q.Services), math.IsNaN)
	if len(q.Services) == 0 || goal.WithoutScenarios(q.System) != "" || ctx.Err() != nil {
		return &Curves{}, nil
	}
	pool := parallel.NewPool(q.Threads)
	scorer, err := score.New(q.System, pool)
	if err != nil {
		return nil, err
	}
	if !q.IsOptimised && scorer.Work() <= quickWork {
		if err := q.optimise(ctx); err != nil {
			return nil, err
		}
	}
	if ctx.Err() != nil {
		return &Curves{}, nil
	}
	return q.sketch(ctx, scorer, pool)
}

// optimise replaces the stocks by optimised ones, unless the goal is out of reach or time runs out.
func (q *Question) optimise(ctx context.Context) (err error) {
	ctx, cancel := clock.Share(ctx, solvingShare)
	defer cancel()
	options := q.options()
	var result *solve.Result
	if q.Sample != nil {
		result, err = solve.Sample(ctx, q.System, q.Sample, options)
	} else {
		result, err = solve.SAA(ctx, q.System, model.SAA{Seed: q.Seed}, options)
	}
	if hasNoAnswer(err) || clock.Ended(ctx, err) {
		return nil
	}
	if err == nil && !math.IsNaN(result.ServiceLevel) {
		q.Stock, q.IsOptimised, q.Services = result.Stock, true, slices.Insert(q.Services, 0, result.ServiceLevel)
	}
	return err
}

func (q *Question) sketch(ctx context.Context, scorer *score.Scorer, pool *parallel.Pool) (*Curves, error) {
	fewest := max(min(fewestUnits/len(q.System.Products), fewestScored), fewestOfAll)
	affordable := rounds.Beside(scorer.Structure(), q.Beside, timesAsLong)
	ranking, scoring, err := q.samples(min(max(affordable, fewest), mostScored))
	if err != nil {
		return nil, err
	}
	rule := percentile.FromSample(ctx, q.System, ranking, pool)
	stocks, err := q.otherPlans(ctx, rule)
	if err != nil {
		return nil, err
	}
	plans := len(stocks)
	for _, share := range percentiles {
		stocks = append(stocks, rule.Stock(int(math.Round(share*float64(rule.Top())))))
	}
	scores, err := scorer.ServiceAlone().Score(ctx, scoring, scoring.Len(), stocks...)
	if err != nil || scores[0].Scenarios < min(fewest, scoring.Len()) {
		return &Curves{}, err
	}
	planned, ruled := q.pointsInView(scores[:plans]), q.pointsInView(scores[plans:])
	return &Curves{Stocks: planned, Rule: ruled, IsOptimised: q.IsOptimised}, nil
}

func (q *Question) otherPlans(ctx context.Context, rule *percentile.Rule) (stocks [][]int64, err error) {
	if q.IsOptimised && q.System.HasBudget() && q.Services[0] < poorService {
		stocks, err = q.solveOtherBudgets(ctx)
	}
	if stocks != nil || err != nil {
		return stocks, err
	}
	through := path.New(q.System, rule).Through(q.Stock)
	for _, shift := range shifts {
		stocks = append(stocks, through(shift))
	}
	return stocks, nil
}

// solveOtherBudgets returns nil if time runs out.
func (q *Question) solveOtherBudgets(ctx context.Context) (stocks [][]int64, err error) {
	ctx, cancel := clock.Share(ctx, solvingShare)
	defer cancel()
	sample := q.Sample
	if sample == nil {
		sample, err = scenario.Draw(q.System, scenario.Stream{Seed: q.Seed}, quickScenarios)
		if err != nil {
			return nil, err
		}
	}
	for _, factor := range budgetFactors {
		other := *q.System
		other.Budget *= factor
		result, err := solve.Sample(ctx, &other, sample, q.options())
		switch {
		case ctx.Err() != nil:
			return nil, nil
		case err == nil:
			stocks = append(stocks, result.Stock)
		case !hasNoAnswer(err):
			return nil, err
		}
	}
	return stocks, nil
}

func (q *Question) options() solve.Options {
	return solve.Options{Gap: gap, Tolerance: tolerance, NodeLimit: nodeLimit, Threads: q.Threads}
}

func hasNoAnswer(err error) bool {
	return errors.Is(err, model.ErrInfeasible) || errors.Is(err, goal.ErrNoAnswerYet)
}

// samples returns the scenarios that give the percentiles of demand, and those on which stocks are scored.
func (q *Question) samples(scored int) (ranking, scoring *scenario.Sample, err error) {
	if q.Sample != nil {
		return q.Sample, q.Sample, nil
	}
	ranking, err = scenario.Draw(q.System, scenario.Stream{Seed: q.Seed}, max(scored, fewestScored))
	if err != nil {
		return nil, nil, err
	}
	scoring, err = solve.EvaluationSample(q.System, model.SAA{Evaluation: scored, Seed: q.Seed})
	return ranking, scoring, err
}

// pointsInView leaves out the stocks that pass a limit, and those whose service is far from all others in the picture.
func (q *Question) pointsInView(scores []*score.Score) []Point {
	// Stocks that give 0% or 100% have no place on the scale, so the view is drawn around these instead.
	const least, most = 0.05, 0.998
	lowest := logOdds(min(max(slices.Min(q.Services), least), most)) - reach
	highest := logOdds(min(max(slices.Max(q.Services), least), most)) + reach
	var points []Point
	for _, s := range scores {
		service := s.ServiceShare().Mean
		if q.System.ExceededLimit(s.Stock) < 0 && lowest <= logOdds(service) && logOdds(service) <= highest {
			points = append(points, Point{q.System.Spend(s.Stock), service})
		}
	}
	return Undominated(points)
}

// logOdds is a scale on which each step costs about the same money, whether it goes from 90% to 96% or from 99% to
// 99.6%.
func logOdds(share float64) float64 { return math.Log(share / (1 - share)) }

// Undominated sorts points by their spend, and drops each that delivers no more than one that costs no more.
func Undominated(points []Point) []Point {
	sorted := slices.SortedFunc(slices.Values(points), func(a, b Point) int {
		return cmp.Or(cmp.Compare(a.Spend, b.Spend), cmp.Compare(b.Service, a.Service))
	})
	var kept []Point
	best := math.Inf(-1)
	for _, p := range sorted {
		if p.Service > best {
			kept, best = append(kept, p), p.Service
		}
	}
	return kept
}
