package solve

import (
	"context"
	"fmt"
	"math"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/scenario"
)

// tolerance is the relative error that other solvers' arithmetic and printing account for.
const tolerance = 1e-6

// warmStartShare of a solver's time may go to the search that finds its warm start.
const warmStartShare = 0.2

func (j *job) problem(sample *scenario.Sample, starts [][]int64) Problem {
	return Problem{
		System: j.stated, Sample: sample, Gap: j.Gap, NodeLimit: j.NodeLimit, Starts: starts,
		validated: true, pool: j.pool,
	}
}

func (j *job) usesSearch() bool {
	_, builtIn := j.Solver.(searchSolver)
	return builtIn
}

// solve runs the job's solver. Any but the search gets a warm start, and has its answer checked.
func (j *job) solve(ctx context.Context, problem Problem) (Solution, error) {
	if j.usesSearch() {
		return j.Solver.Solve(ctx, problem)
	}
	warming, cancel := clock.Share(ctx, warmStartShare)
	defer cancel()
	quick := problem
	quick.NodeLimit, quick.progress = 1, nil
	start, err := Search().Solve(warming, quick)
	if clock.Ended(warming, err) {
		start, err = Search().Solve(ctx, quick)
	}
	if err != nil {
		return Solution{}, err
	}
	// Under limits or floors, one node may be too few to find any stocks that meet the goal.
	problem.Starts = nil
	if start.Stock != nil {
		problem.Starts = [][]int64{start.Stock}
	}
	claim, err := j.Solver.Solve(ctx, problem)
	if clock.Ended(ctx, err) {
		claim = Solution{Status: stopStatus(ctx), Objective: math.NaN(), Bound: math.NaN()}
	} else if err != nil {
		return Solution{}, err
	}
	start, err = j.challenge(ctx, problem, claim, start)
	if err != nil {
		return Solution{}, err
	}
	return j.verify(ctx, problem.Sample, claim, start)
}

// verify scores a solver's stocks with our own allocation, and keeps only the claims that this bears out.
func (j *job) verify(ctx context.Context, sample *scenario.Sample, claim, start Solution) (Solution, error) {
	best, checked := start, claim
	doubt := func(format string, args ...any) {
		j.mu.Lock()
		defer j.mu.Unlock()
		checked.Status = Unverified
		warning := j.Solver.Name() + " " + fmt.Sprintf(format, args...) + "; the figures shown are ato's own"
		j.warnings = append(j.warnings, warning)
	}
	switch {
	case claim.Stock != nil && j.withinLimits(claim.Stock):
		theirs, err := j.scoreWhole(ctx, sample, claim.Stock)
		if err != nil {
			return Solution{}, err
		}
		fault := j.fault(claim, theirs)
		if fault != "" && start.Stock == nil && !theirs.MeetsGoal() {
			return Solution{}, fmt.Errorf("%s %s; try another solver", j.Solver.Name(), fault)
		}
		if fault != "" {
			doubt("%s", fault)
		}
		if theirs.MeetsGoal() && (start.Stock == nil || !j.better(best.Objective, theirs.Value())) {
			best = Solution{Stock: theirs.Stock, Objective: theirs.Value(), tally: theirs.Tally}
		}
	case claim.Stock != nil:
		doubt("returned stocks outside their limits")
	case start.Stock == nil && claim.Status == Infeasible:
		return Solution{}, j.goal.OverLimits()
	case claim.Status == Optimal || claim.Status == Infeasible:
		doubt("ended as %s without stocks, though there are some that meet the goal", claim.Status)
	}
	if best.Stock == nil {
		return Solution{}, goal.ErrNoAnswerYet
	}
	checked.Stock, checked.Objective, checked.tally = best.Stock, best.Objective, best.tally
	scored, err := j.scoreWhole(ctx, sample, best.Stock)
	if err != nil {
		return Solution{}, err
	}
	trivial := scored.Ideal()
	beyond := j.better(checked.Objective, claim.Bound) && differ(checked.Objective, claim.Bound, trivial)
	if beyond && claim.Status != Infeasible {
		doubt("gave a bound of %.10g, but there are stocks that score %.10g", claim.Bound, checked.Objective)
	}
	switch {
	case beyond || checked.Status == Unverified:
		// A solver that is wrong about one thing is not believed about its bound.
		checked.Bound = start.Bound
	case !j.better(trivial, claim.Bound):
		checked.Bound = trivial
	case j.better(checked.Objective, claim.Bound):
		checked.Bound = checked.Objective
	}
	if checked.Status == Optimal && goal.Gap(checked.Objective, checked.Bound) > j.Gap {
		if !differ(checked.Objective, checked.Bound, trivial) {
			checked.Bound = checked.Objective
		} else if goal.Gap(checked.Objective, checked.Bound) > j.Gap+tolerance {
			checked.Status = WorkLimit
		}
	}
	return checked, nil
}

// fault says what is wrong with a claim, given our score of its stocks, or returns "".
func (j *job) fault(claim Solution, ours *score.Score) string {
	// Where an allocation was not proven, the solver gets the benefit of the doubt.
	objective, value := j.goal.Objective, ours.Value()
	if !objective.IsExact() {
		value = objective.Worsened(value, (ours.Reward()-ours.Bound())/float64(ours.Scenarios))
	}
	switch {
	case !j.system.Affords(claim.Stock):
		return "returned stocks that " + goal.Overspend(j.system, claim.Stock)
	case ours.Bound() < j.goal.LeastReward(ours.Full()):
		return fmt.Sprintf("returned stocks with a service level of %.10g, below the target", ours.Service().Mean)
	case !j.goal.FloorsMet(ours.Served, ours.Ordered):
		return "returned stocks that miss a floor on a fill rate"
	case !ours.FitsShelves():
		return fmt.Sprintf("returned stocks that leave %.10g on the shelves, above the budget", ours.Outcome().OnHand)
	case j.better(claim.Objective, value) && differ(value, claim.Objective, ours.Ideal()):
		return fmt.Sprintf("claimed a %s of %.10g for stocks that %s %.10g",
			objective.Name(), claim.Objective, objective.Verb(), value)
	}
	return ""
}

// differ compares two figures of a problem whose figures have the given size.
func differ(a, b, size float64) bool {
	return math.Abs(a-b) > tolerance*max(math.Abs(a), math.Abs(b), math.Abs(size))
}

func (j *job) withinLimits(stock []int64) bool {
	return checkStock(j.system, stock) == nil && goal.WithinStockLimits(j.system, stock)
}
