// Package compile turns a system and a sample of its demand into a mixed-integer program.
//
// The program maximises the mean reward over the scenarios or, for a system
// without a budget, minimises the spend. Its first columns are the base stocks,
// one for each component in the order of their names. Its last is fixed at 1, and
// shows that a solution file is whole and belongs to these components.
package compile

import (
	"context"

	"github.com/ato-lang/ato/internal/backend/formulation"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Formulation is a way to state the problem. All have the same optimum.
type Formulation string

// The formulations.
const (
	// Strong is the one that solvers are faster on. It leaves out stocks that cannot be optimal,
	// so rows that are added to it may make it infeasible, or give a wrong optimum.
	Strong Formulation = "strong"
	// Textbook is the program of the literature, with no reductions. It is safe to add rows to.
	Textbook Formulation = "textbook"
)

// Options changes the program.
type Options struct {
	Formulation Formulation // Strong if empty
	// Start, if set, holds a base stock for each of the system's components. The
	// program's Start then stands for these stocks, or for better ones.
	Start []int64
}

// Program builds the program for a sample. Its error matches [model.ErrInfeasible] if the minimum stocks pass the
// budget or a limit, or the largest stocks miss the target or a floor. Any other conflict makes the program infeasible.
func Program(
	ctx context.Context, system *model.System, sample *scenario.Sample, options Options,
) (*mip.Program, error) {
	if err := system.Validate(); err != nil {
		return nil, err
	}
	settings := formulation.Options{Name: string(options.Formulation), Start: options.Start}
	return formulation.Build(ctx, system, sample, settings)
}

// GuaranteedService builds the program by which commercial tools place stock: the guaranteed-service model of Graves
// and Willems (2000). It needs no sample. It is another model than ato's, so its stocks may miss the promises.
func GuaranteedService(system *model.System) (*mip.Program, error) {
	if err := system.Validate(); err != nil {
		return nil, err
	}
	return formulation.BuildGuaranteedService(system)
}

// TwoStage builds the textbook program in two stages: first the base stocks, with the marker, and then what one
// scenario assembles. It refuses a service target and floors on fill rates, whose rows span all scenarios.
func TwoStage(ctx context.Context, system *model.System, sample *scenario.Sample) (*mip.TwoStage, error) {
	if err := system.Validate(); err != nil {
		return nil, err
	}
	return formulation.TwoStage(ctx, system, sample)
}
