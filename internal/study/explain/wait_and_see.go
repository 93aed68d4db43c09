package explain

// Wait-and-see is the mean reward of someone who knows each scenario before choosing stocks for it. The best stocks
// earn less than that by the expected value of perfect information.

import (
	"cmp"
	"context"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

const (
	// Without a sample file, wait-and-see solves as many scenarios as have waitAndSeeLines lines of BOM together,
	// within these bounds.
	waitAndSeeLines                  = 40_000
	fewestWaitAndSee, mostWaitAndSee = 30, 1000
	// scenarioNodes ends the search on one drawn scenario, or on mean demand.
	scenarioNodes = 200
)

// WaitAndSee is the mean reward if each scenario could have stocks of its own.
type WaitAndSee struct {
	stats.Estimate
	// Of the Scenarios that were solved, Unproven may have a better optimum than was found.
	Scenarios, Unproven int
}

// exactOptions asks for a proof. Without a sample file, a node limit keeps the work in proportion.
func (q *Question) exactOptions() solve.Options {
	options := solve.Options{Solver: q.Options.Solver, NodeLimit: q.Options.NodeLimit, Threads: q.Options.Threads}
	if q.Sample == nil {
		options.NodeLimit = cmp.Or(options.NodeLimit, scenarioNodes)
	}
	return options
}

// waitAndSee solves every scenario of a sample file. Otherwise it solves some fresh ones, and adds the mean of what
// they gain over the given stocks to the reward of those, which is known more precisely.
func (q *Question) waitAndSee(
	ctx context.Context,
	structure *recourse.Structure,
	given *solve.Score,
) (*WaitAndSee, error) {
	sample, err := q.waitAndSeeSample(structure)
	if err != nil {
		return nil, err
	}
	supply := draw.NewSupplyModel(q.System)
	outcomes := make([]foresight, sample.Len())
	parallel.NewPool(q.Options.Threads).For(len(outcomes), func(k int) {
		single := (*scenario.Sample)((*draw.Sample)(sample).Single(k, supply))
		outcomes[k] = q.foresee(ctx, single, given.Stock)
	})
	w := &WaitAndSee{}
	var best, gains []float64
	for _, o := range outcomes {
		if ctx.Err() != nil && (o.err == nil || clock.Ended(ctx, o.err)) && !o.finished {
			// The scenarios up to the first that was cut short are still a fair sample.
			break
		}
		if o.err != nil {
			return nil, o.err
		}
		best, gains = append(best, o.best), append(gains, o.best-o.given)
		if !o.proved {
			w.Unproven++
		}
	}
	w.Scenarios = len(best)
	switch {
	case w.Scenarios == 0:
		return nil, nil
	case q.Sample != nil && w.Scenarios == sample.Len():
		w.Estimate = stats.Estimate{Mean: stats.Mean(best).Mean}
	default:
		gain := stats.Mean(gains)
		w.Estimate = gain.Minus(stats.Estimate{Mean: -given.Reward, Margin: given.RewardInterval.High - given.Reward})
	}
	return w, nil
}

func (q *Question) waitAndSeeSample(structure *recourse.Structure) (*scenario.Sample, error) {
	if q.Sample != nil {
		return q.Sample, nil
	}
	scenarios := min(max(waitAndSeeLines/max(structure.Uses(), 1), fewestWaitAndSee), mostWaitAndSee)
	return scenario.Draw(q.System, scenario.Stream{Seed: q.SAA.Seed, Purpose: "wait and see"}, scenarios)
}

// foresight is what one scenario earns with its own best stocks, and with the given ones.
type foresight struct {
	best, given      float64
	finished, proved bool
	err              error
}

func (q *Question) foresee(ctx context.Context, single *scenario.Sample, stock []int64) foresight {
	if ctx.Err() != nil {
		return foresight{}
	}
	options := q.exactOptions()
	options.Threads = 1
	given, err := solve.Evaluate(ctx, q.System, stock, single, options)
	if err != nil {
		return foresight{err: err}
	}
	if goal.Allows(q.System, stock) {
		if !(given.ServiceLevel < 1) {
			return foresight{best: given.Reward, given: given.Reward, finished: true, proved: true}
		}
		options.Starts = [][]int64{stock}
	}
	best, err := solve.Sample(ctx, q.System, single, options)
	if err != nil {
		return foresight{err: err}
	}
	return foresight{
		best:     best.Reward,
		given:    given.Reward,
		finished: ctx.Err() == nil,
		proved:   best.Status == solve.Optimal,
	}
}
