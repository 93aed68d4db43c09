package solve

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/ato-lang/ato/compile"
	"github.com/ato-lang/ato/internal/backend/cbc"
	"github.com/ato-lang/ato/internal/backend/external"
	"github.com/ato-lang/ato/internal/backend/formulation"
	"github.com/ato-lang/ato/internal/backend/highs"
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
)

// A solver that has been told to stop is waited for at most handover, and at most a fifth of the time that it had.
const handover, handoverFraction = time.Second, 5

// HiGHS returns a solver that hands the compiled program to the HiGHS library, in this process.
// It loads the library at ATO_HIGHS_LIB, or the one that ato doctor --install-highs has fetched, or the system's.
func HiGHS(formulation compile.Formulation) (Solver, error) {
	library, err := highs.Find()
	if err != nil {
		return nil, err
	}
	return &programSolver{name: "highs", formulation: formulation, solve: library.Solve}, nil
}

// CBC returns a solver that hands the compiled program to the cbc on the PATH.
func CBC(formulation compile.Formulation) (Solver, error) {
	executable, err := cbc.Find()
	if err != nil {
		return nil, err
	}
	return &programSolver{name: "cbc", formulation: formulation, solve: executable.Solve}, nil
}

type programSolver struct {
	name        string
	formulation compile.Formulation
	solve       func(context.Context, *mip.Program, external.Options) (external.Result, error)
}

func (s *programSolver) Name() string { return s.name }

func (*programSolver) Supports(feature string) bool {
	return slices.Contains(formulation.Supported, goal.Feature(feature))
}

func (s *programSolver) Solve(ctx context.Context, p Problem) (Solution, error) {
	if !p.validated {
		if err := p.System.Validate(); err != nil {
			return Solution{}, err
		}
	}
	var start []int64
	if len(p.Starts) > 0 {
		start = p.Starts[0]
	}
	options := formulation.Options{Name: string(s.formulation), Start: start, Closed: true}
	program, err := formulation.Build(ctx, p.System, p.Sample, options)
	if err != nil {
		return Solution{}, err
	}
	// These solvers are slow to stop, so they are told before the time is up.
	limits := external.Options{Gap: p.Gap, NodeLimit: p.NodeLimit, Grace: handover, Progress: p.progress}
	if left, limited := clock.Left(ctx); limited {
		limits.Grace = min(handover, left/handoverFraction)
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, left-limits.Grace)
		defer cancel()
	}
	result, err := s.solve(ctx, program, limits)
	if clock.Ended(ctx, err) {
		result, err = external.Unsolved(program), nil
	}
	if err != nil {
		return Solution{}, err
	}
	return solutionOf(result, stopStatus(ctx), p.System.Components), nil
}

// solutionOf reads a solver's result. Its status is stopped, unless the result says otherwise.
func solutionOf(result external.Result, stopped Status, components []model.Component) Solution {
	solution := Solution{Status: stopped, Objective: math.NaN(), Bound: math.NaN()}
	switch {
	case result.Finished && result.Values == nil:
		solution.Status = Infeasible
		return solution
	case result.Finished:
		solution.Status = Optimal
	case result.TimedOut && solution.Status == WorkLimit:
		solution.Status = TimeLimit
	}
	if !math.IsInf(result.Bound, 0) {
		solution.Bound = result.Bound
	}
	if result.Values != nil {
		solution.Objective, solution.Stock = result.Objective, make([]int64, len(components))
		for column, i := range arith.ByName(len(components), func(i int) string { return components[i].Name }) {
			solution.Stock[i] = int64(math.Round(result.Values[column]))
		}
	}
	return solution
}
