package solve

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/percentile"
	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// defaultTolerance is the gap that an SAA must reach, and defaultAim the one that it goes on to if that is cheap.
const defaultTolerance, defaultAim = 0.01, 0.001

// rankingShare of the time may go to the percentile rule, which all else starts from.
const rankingShare = 0.3

// approximation is the state of one SAA.
type approximation struct {
	*job
	roundState
	schedule rounds.Schedule
	// stated holds the sizes that the caller gave.
	stated    model.SAA
	generator *draw.Generator
	rule      *percentile.Rule

	lanes *parallel.Pool // runs the replications side by side
}

// roundState is what each round of an SAA replaces.
type roundState struct {
	round int
	// settings holds the stated sizes, and those that were chosen so far.
	settings     model.SAA
	replications []replication
}

// SAA finds base stocks by sample average approximation. It solves samples, checks their answers on larger ones, and
// scores the best on fresh demand. Sizes that are left at 0 grow until the gap is within [Options.Tolerance]. Its
// error is a [model.ErrInfeasible] if no stocks meet the goal.
func SAA(ctx context.Context, system *model.System, settings model.SAA, options Options) (*Result, error) {
	j, err := newSolveJob(system, options)
	if err := cmp.Or(err, settings.Validate()); err != nil {
		return nil, err
	}
	r, err := j.folded(j.engine.approximate(clock.WithGrace(ctx), j, settings))
	if err == nil {
		r.Warnings = append(r.Warnings, warningsOfFractions(system, r.Stock)...)
	}
	return r, err
}

func approximate(ctx context.Context, j *job, settings model.SAA) (*Result, error) {
	a, err := newApproximation(ctx, j, settings)
	if err != nil {
		return nil, err
	}
	method := a.replicateInRounds
	if a.goal.NeedsConfirming() {
		method = a.keepPromises
	}
	r, err := method(ctx)
	if err != nil {
		return nil, err
	}
	if warning := score.LumpyDemandWarning(j.system, r.Scenarios); warning != "" {
		a.warnings = append(a.warnings, warning)
	}
	r.Status, r.Solver, r.Sizes = a.status(ctx), a.Solver.Name(), a.settings
	r.Warnings = slices.Compact(slices.Sorted(slices.Values(a.warnings)))
	for _, replication := range a.replications {
		r.Replications = append(r.Replications, replication.Solution)
	}
	return r, nil
}

func newApproximation(ctx context.Context, j *job, settings model.SAA) (*approximation, error) {
	system := j.system
	err := j.scorer.Structure().CheckSize(settings.Scenarios)
	if err != nil {
		return nil, err
	}
	a := &approximation{job: j, stated: settings, roundState: roundState{settings: settings}}
	// Unless it is stated, the tolerance is never less than each sample's own gap.
	a.schedule.Tolerance = cmp.Or(a.Tolerance, max(defaultTolerance, a.Gap))
	a.schedule.Aim = cmp.Or(a.Tolerance, max(defaultAim, a.Gap))
	a.generator, err = draw.NewGenerator(system, max(settings.Evaluation, model.DefaultSAA().Evaluation))
	if err != nil {
		return nil, err
	}
	ranking, cancel := clock.LastShare(ctx, rankingShare)
	defer cancel()
	a.rule = percentile.FromSample(ranking, system, a.draw(forPercentile, 0, percentile.Scenarios(system)), j.pool)
	a.schedule.CutShort = ranking.Err() != nil
	return a, nil
}

func (a *approximation) draw(purpose string, replication, scenarios int) *scenario.Sample {
	stream := draw.Stream{Seed: a.settings.Seed, Purpose: purpose, Replication: replication}
	return (*scenario.Sample)(a.generator.Sample(stream, draw.Plain, scenarios))
}

// drawForRound returns a plain sample in the first round, and a size-biased one later.
func (a *approximation) drawForRound(purpose string, replication, scenarios int) *scenario.Sample {
	if a.round == 0 {
		return a.draw(purpose, replication, scenarios)
	}
	purpose = fmt.Sprintf("round %d %s", a.round, purpose)
	stream := draw.Stream{Seed: a.settings.Seed, Purpose: purpose, Replication: replication}
	return (*scenario.Sample)(a.generator.Sample(stream, a.scorer.SizeBiased(), scenarios))
}

// drawToSolve returns a replication's sample. Where the search chooses its size, it is thinned (recourse/waits.go).
func (a *approximation) drawToSolve(replication int) *scenario.Sample {
	sample := a.drawForRound("", replication, a.settings.Scenarios)
	if a.hasStatedSamples() {
		return sample
	}
	return (*scenario.Sample)((*draw.Sample)(sample).Thinned())
}

// hasStatedSamples reports whether the samples that are solved keep one size. Other solvers than the search cannot
// take the large ones that a small gap needs.
func (a *approximation) hasStatedSamples() bool {
	return a.stated.Replications > 0 || a.stated.Scenarios > 0 || !a.usesSearch()
}

// useDefaultSizes fills in the sizes that were not stated.
func (a *approximation) useDefaultSizes() {
	sizes, defaults := &a.settings, model.DefaultSAA()
	sizes.Replications = cmp.Or(sizes.Replications, defaults.Replications)
	sizes.Scenarios = cmp.Or(sizes.Scenarios, defaults.Scenarios)
	sizes.Evaluation = cmp.Or(sizes.Evaluation, defaults.Evaluation)
}

// sampleGap leaves a part of a stated tolerance for the sampling error.
func (a *approximation) sampleGap() float64 { return min(a.Gap, cmp.Or(a.Tolerance/2, a.Gap)) }

func (a *approximation) status(ctx context.Context) Status {
	has := func(status Status) bool {
		return slices.ContainsFunc(a.replications, func(r replication) bool { return r.Status == status })
	}
	cutShort := a.schedule.CutShort || has(TimeLimit) || has(Interrupted) ||
		a.replications != nil && len(a.replications) < a.settings.Replications
	switch {
	case cutShort && stopStatus(ctx) == Interrupted:
		return Interrupted
	case has(Unverified):
		return Unverified
	case cutShort:
		return TimeLimit
	case has(WorkLimit) || a.schedule.OutOfWork:
		return WorkLimit
	case has(Infeasible):
		return PartlyInfeasible
	}
	return Optimal
}
