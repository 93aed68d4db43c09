// Package explain says why base stocks are as they are: which components make each product late, what better lead times
// would save, and what each constraint costs.
//
// Two passes through the scenarios follow single units (units.go). The first counts shortages (shortage.go), and fits a
// smooth model of money against lateness to them (surrogate.go). The second tries other lead times (lead_time.go).
package explain

import (
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

// Question is a valid system, and the stocks to explain.
type Question struct {
	System *model.System
	Stock  []int64
	// Solved is the solve that found the stocks, or nil if they were given.
	Solved *solve.Result
	// Sample, if not nil, takes the place of all drawn scenarios.
	Sample *scenario.Sample
	// SAA is for solving again, and Scoring gives the scenarios on which stocks are scored.
	SAA, Scoring model.SAA
	// Scenarios, if above 0, is the number of those in which units are followed. Otherwise that suits the system's
	// size.
	Scenarios int
	// Beside is for [Causes]. It counts the scenarios of the work that they are a remark on, and keeps them short.
	Beside  int
	Options solve.Options
	// Progress, if set, is told in words what is being done.
	Progress func(string)
}

// Explanation is the answer to a [Question].
type Explanation struct {
	Score *solve.Score
	// Causes is by product.
	Causes [][]Cause
	// AllCauses is for all products together. It is nil unless the causes come from a run of the plant, which gives no
	// values of lead times, no MeanValue and no WaitAndSee.
	AllCauses []Cause
	// ShorterLeadTime and SteadyLeadTime hold, by component, the spend that is saved at the service of the stocks.
	// Where service is poor, an early delivery helps more than a late one hurts, and a steady lead time saves less than
	// 0. Its value is NaN if the limits then allow no stock that keeps the service.
	ShorterLeadTime, SteadyLeadTime []float64
	Prices                          []Price
	// MeanValue and WaitAndSee are only for the most reward. Floors tie the scenarios together, and have no WaitAndSee.
	MeanValue  *MeanValue
	WaitAndSee *WaitAndSee

	// Followed is the number of scenarios in which units were followed.
	Followed int
	// CutShort says that the context left some figures out, or gave them fewer scenarios.
	CutShort bool
}

// These divide a time limit. Each is a share of the time that is left when its stage begins.
const (
	scoringShare, shortageShare, leadTimeShare = 0.25, 0.3, 0.5
	solvingShare, estimatingShare              = 0.5, 0.6
	meanValueShare, simulatingShare            = 0.4, 0.5
)

// Explain answers a question. If the context ends, it returns what it has.
func Explain(ctx context.Context, q Question) (*Explanation, error) {
	j, err := newJob(q)
	if err != nil {
		return nil, err
	}
	for _, stage := range j.steps() {
		if q.Progress != nil {
			q.Progress(stage.name)
		}
		stageCtx, cancel := clock.Share(ctx, stage.share)
		err = stage.run(stageCtx)
		cancel()
		if err != nil {
			return nil, err
		}
	}
	return &j.Explanation, nil
}

// step is a part of the work, with its share of the time.
type step struct {
	name  string
	share float64
	run   func(context.Context) error
}

func (j *job) steps() []step {
	scoring := step{"scoring", scoringShare, j.score}
	if j.structure == nil {
		return []step{
			scoring,
			{"simulating", simulatingShare, j.runPlant},
			{"solving again", 1, j.solveAgain},
		}
	}
	return []step{
		scoring,
		{"finding shortages", shortageShare, j.findShortages},
		{"trying other lead times", leadTimeShare, j.valueLeadTimes},
		{"solving again", solvingShare, j.solveAgain},
		{"estimating prices", estimatingShare, j.estimatePrices},
		{"solving for mean demand", meanValueShare, j.solveForMeanDemand},
		{"solving each scenario", 1, j.solveEachScenario},
	}
}

// Causes returns just the field of that name of an [Explanation].
func Causes(ctx context.Context, q Question) ([][]Cause, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	j, err := newJob(q)
	if err != nil {
		return nil, err
	}
	find := j.findShortages
	if j.structure == nil {
		find = j.runPlant
	}
	err = find(ctx)
	return j.Causes, err
}

// job holds what one stage hands to the next.
type job struct {
	Question
	Explanation
	structure *recourse.Structure // nil for a system that single scenarios do not describe
	scoring   *scenario.Sample
	pass      *pass
	shortages *shortages
	surrogate *surrogate
}

func newJob(q Question) (j *job, err error) {
	j = &job{Question: q, scoring: q.Sample}
	if goal.WithoutScenarios(q.System) == "" {
		if j.structure, err = recourse.New(q.System); err != nil {
			return nil, err
		}
	}
	j.Prices = listPrices(q.System)
	if q.Sample == nil {
		j.scoring, err = solve.EvaluationSample(q.System, q.Scoring)
	}
	return j, err
}

func (j *job) score(ctx context.Context) (err error) {
	if j.Solved != nil {
		j.Score = &j.Solved.Score
		return nil
	}
	j.Score, err = solve.Evaluate(ctx, j.System, j.Stock, j.scoring, j.Options)
	j.CutShort = err == nil && j.Score.Scenarios < j.scoring.Len()
	return err
}

func (j *job) findShortages(ctx context.Context) (err error) {
	j.pass, err = j.newPass()
	if err != nil {
		return err
	}
	j.shortages, err = j.pass.findShortages(ctx)
	if err != nil {
		return err
	}
	j.Causes, j.Followed = j.shortages.causes(), j.shortages.scenarios
	if !j.pass.isLateAlone {
		j.surrogate = newSurrogate(j.shortages)
	}
	j.CutShort = j.CutShort || j.shortages.turns < j.pass.turns
	return nil
}

func (j *job) valueLeadTimes(ctx context.Context) (err error) {
	var turns int
	j.ShorterLeadTime, j.SteadyLeadTime, turns, err = j.pass.leadTimeValues(ctx, j.surrogate)
	j.Followed = min(j.Followed, turns)
	j.CutShort = j.CutShort || turns < j.pass.turns
	return err
}

func (j *job) solveAgain(ctx context.Context) error {
	lines := 0
	if j.structure != nil {
		lines = j.structure.Uses()
	} else {
		for _, stage := range j.System.Stages() {
			lines += len(stage.Inputs)
		}
	}
	finished, err := j.solvePrices(ctx, j.Prices, lines)
	if j.structure == nil {
		// No later step can estimate the others.
		j.Prices = slices.DeleteFunc(j.Prices, func(p Price) bool { return !p.Solved })
	}
	j.CutShort = j.CutShort || !finished
	return err
}

func (j *job) estimatePrices(ctx context.Context) error {
	if isSmooth(goal.Of(j.System)) {
		estimatePrices(ctx, j.Prices, j.surrogate, j.shortages, j.pass.pool)
	} else {
		j.priceFloors(ctx)
	}
	j.CutShort = j.CutShort || ctx.Err() != nil
	return nil
}

func (j *job) solveForMeanDemand(ctx context.Context) (err error) {
	if !goal.Of(j.System).IsRewardAlone() {
		return nil
	}
	j.MeanValue, err = j.meanValue(ctx, j.scoring)
	if ctx.Err() != nil {
		j.MeanValue, j.CutShort = nil, true
		return nil
	}
	return err
}

func (j *job) solveEachScenario(ctx context.Context) (err error) {
	if !goal.Of(j.System).IsRewardAlone() || j.System.HasFloors() {
		return nil
	}
	j.WaitAndSee, err = j.waitAndSee(ctx, j.structure, j.Score)
	j.CutShort = j.CutShort || ctx.Err() != nil
	return ignoreInfeasible(err)
}
