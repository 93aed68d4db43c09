package experiment

// This file checks the results of a release with another method. That may have picked other stocks than today's, and
// drawn other intervals, so solving again would not repeat them. What can still be checked is that the model allows the
// stored stocks, and that they cost and earn what the results say.

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// method numbers the ways in which ato has solved. It must rise with any change that can move a point's figures.
// The first two releases stored no number.
const method = 3

// scoredAgain is the status of a point whose stored stocks were scored in place of a solve. It is never stored.
const scoredAgain solve.Status = "scored_again"

// scoreFields are those of a point that follow from its model and its stocks.
var scoreFields = []string{
	"values", "sense", "objective", "reward", "service_level", "spend", "base_stock", "fill_rate", "scored_scenarios",
	"budget", "on_hand_budget", "service_target", "min_fill_rate", "limits", "components", "saa", "splits",
}

func (r *storedResults) hasOtherMethod() bool { return r.Settings.Method != method }

// rescoring returns a solver that scores the stored stocks, where there are any.
func (g *Grid) rescoring(stored *storedResults) solver {
	byValues := map[string]*answer.Point{}
	for k := range stored.Points {
		byValues[canonical(stored.Points[k].Values)] = &stored.Points[k]
	}
	return func(ctx context.Context, index, threads int) answer.Point {
		in, err := g.load(index)
		old := byValues[canonical(g.values(index))]
		if err == nil && old != nil && old.Error == "" {
			if point, err := in.scoreAgain(ctx, old, stored.Settings.Unstated, threads); err == nil {
				return point
			}
		}
		// A solve shows whether there is still no answer, or how the model has changed.
		return g.solve(ctx, index, threads)
	}
}

// scoreAgain scores the stocks of a stored point. It fails if they are no answer to the instance.
func (in *instance) scoreAgain(
	ctx context.Context, old *answer.Point, unstated []string, threads int,
) (answer.Point, error) {
	splits := in.Splits
	if splits == nil {
		splits = old.Splits
	}
	system, err := draw.Split(in.Base, splits)
	if err != nil {
		return answer.Point{}, err
	}
	stock := old.Counted(system)
	// Stocks that were chosen without floors are no answer to a model that has some.
	if !goal.Allows(system, stock) || system.HasFloors() && len(old.MinFillRate) == 0 {
		return answer.Point{}, errors.New("the model does not allow the stored stocks")
	}
	sizes := in.SAA
	if len(unstated) > 0 {
		// The point has chosen its own.
		sizes = model.SAA(old.SAA)
		sizes.Seed = in.SAA.Seed
	}
	sample, err := solve.EvaluationSample(system, sizes)
	if err != nil {
		return answer.Point{}, err
	}
	score, err := solve.Evaluate(ctx, system, stock, sample, solve.Options{Threads: threads})
	if err != nil {
		return answer.Point{}, err
	}
	e := answer.OfScore(system, score, true)
	scored := answer.Solve{
		Status: scoredAgain, Sense: e.Sense, Objective: e.Objective, Score: e.Score, Setting: e.Setting,
	}
	return answer.Point{Solve: scored, SAA: answer.SAA(sizes), Splits: splits}, nil
}

// stillComparable returns a stored point without the fields that only its own method could repeat.
func stillComparable(point any, now solve.Status) any {
	fields, isObject := point.(map[string]any)
	if !isObject {
		return point
	}
	fields = maps.Clone(fields)
	switch {
	case now == scoredAgain:
		maps.DeleteFunc(fields, func(name string, _ any) bool { return !slices.Contains(scoreFields, name) })
	case now == solve.Infeasible && fields["status"] == string(now):
		// The reason may be worded differently.
		delete(fields, "error")
	}
	return fields
}
