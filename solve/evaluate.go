package solve

import (
	"cmp"
	"context"
	"fmt"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// The purposes of the random streams, other than that of the samples that are solved.
const (
	forSelection  = "selection"
	forEvaluation = "evaluation"
	forPercentile = "percentile"
	forGap        = "gap"
	forLeftover   = "leftover"
)

// Evaluate scores base stocks, one per item of [model.System.Stocked], on a sample.
// If the context ends first, the score is that of fewer scenarios. Of the options it reads Threads.
func Evaluate(
	ctx context.Context, system *model.System, stock []int64, sample *scenario.Sample, options Options,
) (*Score, error) {
	j, err := newJob(system, options)
	if err != nil {
		return nil, err
	}
	if err := checkStock(system, stock); err != nil {
		return nil, err
	}
	scored, err := j.engine.evaluate(ctx, j, stock, sample)
	j.foldScore(scored)
	return scored, err
}

func evaluate(ctx context.Context, j *job, stock []int64, sample *scenario.Sample) (*Score, error) {
	scores, err := j.reporter(!(*draw.Sample)(sample).IsStored()).Score(ctx, sample, sample.Len(), stock)
	if err != nil {
		return nil, err
	}
	published := j.publish(scores[0])
	return &published, j.addShelves(ctx, &published, sample)
}

// EvaluationSample returns the scenarios on which [SAA] scores its answer. No stocks are ever fitted to them.
func EvaluationSample(system *model.System, settings model.SAA) (*scenario.Sample, error) {
	stream := scenario.Stream{Seed: settings.Seed, Purpose: forEvaluation}
	sample, err := scenario.Draw(system, stream, cmp.Or(settings.Evaluation, model.DefaultSAA().Evaluation))
	if err != nil || draw.SizeBiased(system) != draw.ByUnit {
		return sample, err
	}
	return byUnit(sample), nil
}

func byUnit(sample *scenario.Sample) *scenario.Sample {
	return (*scenario.Sample)((*draw.Sample)(sample).ByUnit())
}

func checkStock(system *model.System, stock []int64) error {
	stocked := system.Stocked()
	if len(stock) != len(stocked) {
		return fmt.Errorf("there are %d base stocks for %d components and stockable items", len(stock), len(stocked))
	}
	for i, units := range stock {
		if units < 0 || units > model.MaxStock {
			return fmt.Errorf("the base stock of %q must be between 0 and %d, not %d",
				stocked[i].Name, int64(model.MaxStock), units)
		}
	}
	return nil
}
