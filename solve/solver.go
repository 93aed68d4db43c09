// Package solve finds and scores base stocks.
//
// [SAA] is the main job: it samples demand, solves, and says how sure the answer
// is. [Sample] solves one given sample, and [Evaluate] scores given stocks.
//
// A context's deadline is the time limit of the whole call. If it passes, or the
// context is cancelled, the call still returns the best answer so far with a valid
// bound, and says so in its status. Otherwise results depend on neither the clock
// nor the number of threads.
package solve

import (
	"context"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/search"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Solver optimises the base stocks for one sample. Its answers are scored again before they are reported.
type Solver interface {
	Name() string
	// Solve may be called from several goroutines at once. When the context ends, it returns what it has.
	Solve(ctx context.Context, problem Problem) (Solution, error)
}

// Supporter is a [Solver] that says what it supports. Any other is only given the most reward within a budget, or the
// least spend for a service target or floors, under the allocations optimal and first_come.
type Supporter interface {
	Solver
	// Supports is asked about each feature of a system, as the language spells it: the objective, such as
	// "minimize cost", the allocation, such as "allocation = first_come", and any of "budget on_hand", "stages" and
	// "options". Later releases may add more.
	Supports(feature string) bool
}

// Problem is a solver's job.
type Problem struct {
	System    *model.System
	Sample    *scenario.Sample
	Gap       float64
	NodeLimit int // 0 for none
	// Starts holds stocks that meet the budget or the target, the best first.
	Starts [][]int64

	// validated says that the system has passed Validate already.
	validated bool
	pool      *parallel.Pool
	progress  func(objective, bound float64)
}

// Solution is a solver's answer.
type Solution struct {
	Status Status
	Stock  []int64 // by component; nil if none were found
	// Objective and Bound are values of the system's objective. NaN stands for unknown.
	Objective, Bound float64

	// tally is the allocation behind the objective, where the search has made it.
	tally *alloc.Tally
	// passes is how often the search went through the sample.
	passes int
}

// Search returns the built-in solver, a branch and bound on the base stocks.
func Search() Solver { return searchSolver{} }

type searchSolver struct{}

func (searchSolver) Name() string { return "search" }

func (searchSolver) Solve(ctx context.Context, p Problem) (Solution, error) {
	if p.pool == nil {
		p.pool = parallel.NewPool(0)
	}
	found, err := search.Solve(ctx, p.System, p.Sample, search.Options{
		Gap: p.Gap, NodeLimit: p.NodeLimit, Starts: p.Starts, Pool: p.pool, Progress: p.progress,
	})
	if err != nil {
		return Solution{}, err
	}
	status := Optimal
	if !found.Finished {
		status = stopStatus(ctx)
	}
	return Solution{
		Status: status, Stock: found.Stock, Objective: found.Objective, Bound: found.Bound, tally: found.Tally,
		passes: found.Passes,
	}, nil
}
