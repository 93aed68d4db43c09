package solve

// This file is the one place that chooses how a system is solved and scored. An engine says which features it supports,
// and the first that supports all of a system's gets the job.

import (
	"context"
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/engine/firstcome"
	"github.com/ato-lang/ato/internal/engine/priority"
	"github.com/ato-lang/ato/internal/engine/promise"
	"github.com/ato-lang/ato/internal/engine/search"
	"github.com/ato-lang/ato/internal/engine/stages"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// engine is a way to solve and score some kinds of system.
type engine struct {
	// plant is the feature that sets the engine apart, and supports lists the others that it can be combined with.
	plant    goal.Feature
	supports []goal.Feature

	// These do the work of [SAA], [Evaluate] and [Sample]. An engine that cannot solve a given sample has no
	// solveSample, and then takes no other [Solver] either.
	approximate func(context.Context, *job, model.SAA) (*Result, error)
	evaluate    func(ctx context.Context, j *job, stock []int64, sample *scenario.Sample) (*Score, error)
	solveSample func(context.Context, *job, *scenario.Sample) (*Result, error)
	// promises is for an engine that samples in rounds.
	promises promise.Method
}

func engines() []engine {
	return []engine{
		{
			plant: goal.Allocating(model.Optimal), supports: search.Supported,
			approximate: approximate, evaluate: evaluate, solveSample: solveSample, promises: promise.UnderOptimal,
		},
		{
			plant: goal.Allocating(model.FirstCome), supports: firstcome.Supported,
			approximate: approximate, evaluate: evaluate, solveSample: solveSample, promises: promise.UnderFirstCome,
		},
		{
			plant: goal.Allocating(model.Priority), supports: priority.Supported,
			approximate: solvePriority, evaluate: evaluatePriority,
		},
		{plant: goal.Stages, supports: stages.Supported, approximate: placeStock, evaluate: evaluateStages},
	}
}

// Supported returns an error if a valid system asks for features that cannot be solved or scored together.
func Supported(system *model.System) error {
	_, err := chooseEngine(system)
	return err
}

// chooseEngine returns the engine for a valid system, or an error that names what would be supported.
func chooseEngine(system *model.System) (engine, error) {
	all := engines()
	for _, e := range all {
		if e.lacks(system) == "" {
			return e, nil
		}
	}
	// The system's first need says what kind of plant it is.
	plant := goal.Needs(system)[0]
	missing := plant
	var able []string
	if at := slices.IndexFunc(all, func(e engine) bool { return e.plant == plant }); at >= 0 {
		missing = all[at].lacks(system)
	}
	for _, e := range all {
		if e.plant == missing || slices.Contains(e.supports, missing) {
			able = append(able, string(e.plant))
		}
	}
	if able == nil {
		return engine{}, fmt.Errorf("no engine supports %s", missing)
	}
	return engine{}, fmt.Errorf("%s is not supported together with %s, but only with %s",
		missing, plant, diag.Alternatives(able))
}

func (e engine) lacks(system *model.System) goal.Feature {
	return goal.Unsupported(system, append(slices.Clone(e.supports), e.plant))
}

// checkSolver refuses to hand a system to a solver that has not said that it supports all of it.
func (e engine) checkSolver(solver Solver, system *model.System) error {
	if _, builtIn := solver.(searchSolver); builtIn {
		return nil
	}
	for _, need := range goal.Needs(system) {
		if need == e.plant && e.solveSample == nil || !supports(solver, need, system) {
			return fmt.Errorf("the solver %s does not support %s; ato's own solver, search, does", solver.Name(), need)
		}
	}
	return nil
}

// supports takes a solver that says nothing to know the two allocations, and the objective that Budget, ServiceTarget
// and the floors imply.
func supports(solver Solver, feature goal.Feature, system *model.System) bool {
	if supporter, says := solver.(Supporter); says {
		return supporter.Supports(string(feature))
	}
	implied := *system
	implied.Objective = ""
	return feature == goal.Allocating(model.Optimal) || feature == goal.Allocating(model.FirstCome) ||
		feature == goal.Of(&implied).Objective.Feature()
}
