// Package formulation states the problem of one sample as a mixed-integer program. Package compile is its public face.
package formulation

import (
	"context"
	"fmt"

	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// The names of the formulations.
const (
	Strong   = "strong"
	Textbook = "textbook"
)

// Options says which program to build.
type Options struct {
	// Name is that of the formulation, or empty for the strong one.
	Name string
	// Start is nil, or the base stocks of a warm start.
	Start []int64
	// Closed says that nobody will add to the program. The textbook one may then bound each stock by what is of use.
	Closed bool

	// summed makes the objective the sum over the scenarios, and not their mean.
	summed bool
}

// Supported lists what the programs can state.
var Supported = append(
	goal.Features(goal.MaxReward, goal.MinSpend, goal.MinOnHand, goal.MinCost, goal.MaxProfit, goal.MaxFillRate),
	goal.Allocating(model.Optimal), goal.Allocating(model.FirstCome), goal.OnHandBudget, goal.Options,
)

// Build builds the program of a valid system.
func Build(ctx context.Context, system *model.System, sample *scenario.Sample, options Options) (*mip.Program, error) {
	name, start := options.Name, options.Start
	if system.HasStages() {
		return nil, errStages
	}
	if missing := goal.Unsupported(system, Supported); missing != "" {
		return nil, fmt.Errorf("the program for a sample cannot state %s; ato solve supports it with its own solver",
			missing)
	}
	if err := goal.CheckMinimumStocks(system); err != nil {
		return nil, err
	}
	if start != nil && len(start) != len(system.Components) {
		return nil, fmt.Errorf("the start has %d base stocks, but the system has %d components",
			len(start), len(system.Components))
	}
	system = option.Unfold(system)
	isStrong := name == Strong || name == ""
	switch {
	case isStrong && system.FirstCome():
		return strongFirstCome(ctx, system, sample, start)
	case isStrong:
		return strong(ctx, system, sample, start)
	case name == Textbook && system.FirstCome():
		return textbookFirstCome(ctx, system, sample, options)
	case name == Textbook:
		return textbook(ctx, system, sample, options)
	}
	return nil, fmt.Errorf("%q is not a formulation; use %s or %s", name, Strong, Textbook)
}
