package experiment

import (
	"context"
	"encoding/json"
	"errors"
	"strings"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/commonality"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

// solve answers one point, without its values. The answer is void if the context has ended.
func (g *Grid) solve(ctx context.Context, index, threads int) answer.Point {
	in, err := g.load(index)
	if err != nil {
		return g.unanswered(g.Model.System, g.AdjustSAA(g.Model.SAA), err)
	}
	options := g.Options
	options.Threads = threads
	system, proved, err := in.configure(ctx, options)
	if err != nil {
		return g.unanswered(in.Base, in.SAA, err)
	}
	if in.Replayed != nil {
		return g.backtest(ctx, in, system, threads)
	}
	result, err := solve.SAA(ctx, system, in.Stated, options)
	if err != nil {
		return g.unanswered(system, in.SAA, err)
	}
	return answer.Point{
		Solve:  *answer.OfResult(system, result, true),
		SAA:    answer.SAA(result.Sizes),
		Splits: in.Splits,
		Proved: proved,
	}
}

// configure returns the point's system, after a search for its splits if it has none.
func (in *instance) configure(ctx context.Context, options solve.Options) (_ *model.System, proved *bool, _ error) {
	if in.Splits == nil {
		sample, err := in.sample(0)
		if err != nil {
			return nil, nil, err
		}
		q := commonality.Question{System: in.Base, Declared: in.Declared, Sample: sample, Options: options}
		splits, isProved, err := commonality.Best(ctx, q)
		if err != nil {
			return nil, nil, err
		}
		in.Splits, proved = splits, &isProved
	}
	system, err := draw.Split(in.Base, in.Splits)
	return system, proved, err
}

func (in *instance) sample(replication int) (*scenario.Sample, error) {
	return scenario.Draw(in.Base, scenario.Stream{Seed: in.SAA.Seed, Replication: replication}, in.SAA.Scenarios)
}

func (g *Grid) unanswered(system *model.System, saa model.SAA, err error) answer.Point {
	status := answer.Failed
	if errors.Is(err, model.ErrInfeasible) {
		status = solve.Infeasible
	}
	return answer.Point{
		Solve: *answer.Unanswered(system, g.Options.Solver.Name(), status),
		SAA:   answer.SAA(saa),
		Error: g.explain(err),
	}
}

// explain puts an error in one line that does not depend on where the command is run.
func (g *Grid) explain(err error) string {
	list, ok := errors.AsType[diag.List](err)
	if !ok {
		return err.Error()
	}
	var texts []string
	for _, d := range list {
		if d.Severity == diag.Error {
			texts = append(texts, g.describePlace(d.Place)+": "+d.Sentence())
		}
	}
	return strings.Join(texts, "; ")
}

// describePlace names a place by its path from the model's folder, or by the swept value that it is in.
func (g *Grid) describePlace(place diag.Place) string {
	override, isOverride := strings.CutPrefix(place.File, "--set ")
	if isOverride {
		return "the value of " + override
	}
	place.File = textfile.Beside(g.Path, place.File)
	return place.String()
}

// values returns a point's swept values, by the name of their sweep.
func (g *Grid) values(index int) map[string]json.RawMessage {
	values := map[string]json.RawMessage{}
	for k, sweep := range g.Experiment.Sweeps {
		values[sweep.Name] = json.RawMessage(g.points[index].values[k])
	}
	return values
}
