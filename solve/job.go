package solve

import (
	"cmp"
	"fmt"
	"math"
	"sync"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// job is what the steps of one call share. Its system is valid, so they do not check it again.
type job struct {
	Options
	// stated is the caller's system, and system the same with its options unfolded: see package option.
	stated, system *model.System
	goal           goal.Goal
	engine         engine
	pool           *parallel.Pool
	scorer         *score.Scorer

	mu       sync.Mutex
	state    Progress
	warnings []string
}

func newJob(system *model.System, options Options) (*job, error) {
	if !(options.Gap >= 0 && options.Gap <= 1) || options.NodeLimit < 0 {
		return nil, fmt.Errorf("the gap must be between 0 and 1 and the node limit at least 0, not %v and %d",
			options.Gap, options.NodeLimit)
	}
	if !(options.Tolerance >= 0 && options.Tolerance <= 1) {
		return nil, fmt.Errorf("the tolerance must be between 0 and 1, not %v", options.Tolerance)
	}
	if err := system.Validate(); err != nil {
		return nil, err
	}
	for _, stock := range options.Starts {
		if err := checkStock(system, stock); err != nil {
			return nil, err
		}
	}
	options.Solver = cmp.Or(options.Solver, Search())
	j := &job{Options: options, stated: system, system: option.Unfold(system), pool: parallel.NewPool(options.Threads)}
	j.goal = goal.Of(j.system)
	var err error
	if j.engine, err = chooseEngine(system); err != nil {
		return nil, err
	}
	if goal.WithoutScenarios(system) == "" {
		j.scorer, err = score.New(system, j.pool)
	}
	return j, err
}

// newSolveJob is newJob for a call that uses the solver.
func newSolveJob(system *model.System, options Options) (*job, error) {
	j, err := newJob(system, options)
	if err != nil {
		return nil, err
	}
	return j, cmp.Or(j.engine.checkSolver(j.Solver, system), goal.CheckMinimumStocks(system))
}

func (j *job) report(change func(*Progress)) {
	if j.Progress == nil {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	change(&j.state)
	j.Progress(j.state)
}

func (j *job) reportStage(stage string) {
	j.report(func(p *Progress) { p.Stage, p.Gap = stage, math.NaN() })
}

func (j *job) reportGap(objective, bound float64) {
	j.report(func(p *Progress) { p.Gap = goal.Gap(objective, bound) })
}

// better compares two objective values.
func (j *job) better(a, b float64) bool { return j.goal.Objective.Better(a, b) }
