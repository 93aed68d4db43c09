package solve_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/ato-lang/ato/compile"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

// tinyWithObjective goes through the objectives, and under each through the allocations and constraints that it takes.
func tinyWithObjective(t *testing.T, seed uint64) (*model.System, *scenario.Sample) {
	objectives := goal.Objectives()
	objective, variant := model.Objective(objectives[seed%uint64(len(objectives))]), seed/uint64(len(objectives))
	shape := testkit.Shape{
		Components: 3, Products: 3, LeadTime: 2, Window: 1, Demand: 3, Quantity: 2, StockLimits: true,
		FirstCome: variant&1 != 0, Supply: variant&2 != 0, Limits: variant%3 == 0,
	}
	needsPromises := objective == model.MinSpend || objective == model.MinOnHand
	shape.Floors, shape.Target = needsPromises || variant%5 == 1, variant%7 == 3
	if !shape.FirstCome && !shape.Floors {
		// Every allocation of every scenario is tried.
		shape.Components, shape.Products, shape.Demand = 2+int(^variant>>1&1), 2, 2
	}
	system := testkit.WithObjective(seed, testkit.System(seed, shape), objective)
	if err := system.Validate(); err != nil {
		t.Skip(err)
	}
	return system, testkit.Draw(t, system, seed, 2+int(variant%4))
}

func checkAgainstEnumeration(t *testing.T, seed uint64, solver solve.Solver) {
	system, sample := tinyWithObjective(t, seed)
	costs := testkit.NewCosts(system, func(s *model.System) func([]int64) testkit.Service {
		return testkit.NewOracle(s, sample).Service
	})
	want := costs.Optimum(testkit.NewOracle(testkit.Stretched(system, model.MinCost), sample).Stocks())
	r, err := solve.Sample(t.Context(), system, sample, solve.Options{Solver: solver})
	if math.IsNaN(want) && errors.Is(err, model.ErrInfeasible) {
		return
	}
	if err != nil || r.Status != solve.Optimal || r.Gap != 0 || !testkit.Close(r.Objective, want) ||
		!testkit.Close(costs.Value(r.Stock), want) || !costs.MeetsGoal(r.Stock) {
		t.Fatalf("enumeration gives %v, but the answer is %+v (%v) for %+v", want, r, err, system)
	}
	// The solver is asked alone too, since the search's warm start would hide a program that cuts the optimum off.
	alone := testkit.Must(solver.Solve(t.Context(), solve.Problem{System: system, Sample: sample}))
	if alone.Status != solve.Optimal || math.Abs(alone.Objective-want) > 1e-5*max(1, math.Abs(want)) {
		t.Fatalf("enumeration gives %v, but the solver alone %+v for %+v", want, alone, system)
	}
}

func TestTheSearchFindsEveryObjectivesOptimum(t *testing.T) {
	for seed := range testkit.Seeds(240) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkAgainstEnumeration(t, seed, solve.Search()) })
	}
}

func TestOtherSolversFindEveryObjectivesOptimum(t *testing.T) {
	solvers := []solve.Solver{
		installed(t, solve.HiGHS, compile.Strong), installed(t, solve.HiGHS, compile.Textbook),
		installed(t, solve.HiGHS, compile.Strong), installed(t, solve.CBC, compile.Strong),
		installed(t, solve.CBC, compile.Textbook),
	}
	for seed := range testkit.Seeds(72) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkAgainstEnumeration(t, seed, solvers[seed%5]) })
	}
}
