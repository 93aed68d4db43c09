package search

import (
	"context"

	"github.com/ato-lang/ato/internal/engine/firstcome"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

func solveFirstCome(
	ctx context.Context, system *model.System, sample *scenario.Sample, options Options,
) (*Result, error) {
	found, err := firstcome.Solve(ctx, system, sample, firstcome.Options{
		Gap: options.Gap, NodeLimit: options.NodeLimit, Starts: options.Starts, Pool: options.Pool,
		Cutoff: options.Cutoff, UntilBeaten: options.UntilBeaten, Progress: options.Progress,
	})
	if err != nil {
		return nil, err
	}
	return &Result{
		Stock: found.Stock, Objective: found.Objective, Bound: found.Bound, Finished: found.Finished,
		Passes: int(found.Passes),
	}, nil
}
