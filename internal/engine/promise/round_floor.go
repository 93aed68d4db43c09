package promise

// The highest floor that a budget affords is found with the floor as a promise whose level moves. A round solves for
// the least outlay at the last round's level. One calibration then gives the stocks for every level, and the answer is
// the highest whose stocks fit. A level is a bound once even its lowered floors need more than the budget on a sample.

import (
	"context"
	"errors"
	"math"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/path"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

const (
	// The first round starts from firstFloor, and makes trialRuns to come near the answer.
	firstFloor, trialRuns = 0.9, 2
	// A bound tries up to boundTries levels. Each is reachGrowth times as far above the answer as the last, or as near.
	boundTries, reachGrowth = 3, 1.5
)

// highestFloor plays the rounds for an objective that raises a common floor.
type highestFloor struct {
	firstCome
	// floor is the level of the latest calibration, and open lists the products that it is for.
	floor float64
	open  []int
	// reach is how far above the answer a bound is looked for, in sampling margins.
	reach float64
}

func newHighestFloor(s *solver) *highestFloor {
	h := &highestFloor{floor: firstFloor, reach: 1}
	h.solver, h.restate = s, func(system *model.System) *model.System {
		outlay, _ := s.goal.Outlay()
		least := goal.Stated(system)
		least.Objective, least.Budget, least.ZeroBudget, least.OnHandBudget = model.Objective(outlay), 0, false, nil
		return least
	}
	for j, mean := range s.Generator.Means() {
		if mean > 0 && s.system.Products[j].MinFillRate == 0 {
			h.open = append(h.open, j)
		}
	}
	return h
}

func (h *highestFloor) setLevel(level float64) {
	for _, j := range h.open {
		h.levels[j] = level
	}
}

func (h *highestFloor) round(ctx context.Context, r round) error {
	// Between the rounds, only the stated floors are promises.
	defer h.setLevel(0)
	for range trialRuns * (1 - min(r.number, 1)) {
		trying, cancel := clock.Share(ctx, 1.0/(trialRuns+2))
		_, err := h.raise(trying, r, "trial ")
		cancel()
		if err != nil {
			return err
		}
	}
	cal, err := h.raise(ctx, r, "")
	if cal == nil {
		return err
	}
	h.offer(cal.stock, h.floor, cal.unconfirmed)
	return h.bound(ctx, r, cal.priced)
}

// answer is given stocks that keep only the stated floors.
func (h *highestFloor) answer(_ context.Context, _ round, cal *calibration) error {
	h.offer(cal.stock, 0, cal.unconfirmed)
	return nil
}

// raise moves the floor to the highest that a new candidate's path confirms. It returns nil if no stocks fit.
func (h *highestFloor) raise(ctx context.Context, r round, purpose string) (*calibration, error) {
	h.setLevel(h.floor)
	if err := h.findCandidate(ctx, r); err != nil {
		return nil, err
	}
	calibrating, cancel := clock.LastShare(ctx, calibrationShare)
	defer cancel()
	g := newGrid(h.paths.Through(h.candidate).WithinLimits(h.system), path.Start)
	c, err := h.newCalibrator(calibrating, g, h.sample(purpose+"calibration", r.number, r.calibration))
	if err != nil {
		return nil, err
	}
	judge := func(level float64) *calibration {
		h.setLevel(level)
		return c.judge(r.answerZ)
	}
	stockAt := func(level float64) []int64 {
		if cal := judge(level); len(cal.broken) == 0 {
			return cal.stock
		}
		return nil
	}
	// The sample could not tell a higher level from 100%.
	top := max(1-leastShortages/float64(c.scenarios), 0)
	near := min(h.floor, top)
	levels := []float64{0, near / 2, near - min(near, top-near)/4, near, near + (top-near)/4, top}
	shelves := h.sample(purpose+"shelves", r.number, r.calibration)
	level, err := h.highestFitting(ctx, shelves, r.answerZ, levels, stockAt)
	if err != nil {
		return nil, err
	}
	if math.IsNaN(level) {
		h.floor = 0
		h.learn(r, judge(0))
		h.growCautious()
		return nil, h.refuteWithinMaximums(ctx, r, h.last)
	}
	h.floor = level
	h.learn(r, judge(level))
	return h.last, nil
}

func (h *highestFloor) bound(ctx context.Context, r round, priced noise) error {
	n := noise{variance: h.value * (1 - h.value), resolution: 1}
	margin := n.margin(r.answerZ, r.calibration) + n.margin(quantile(r.boundRisk), r.scenarios)
	luck, err := h.control(ctx, r)
	if err != nil {
		return err
	}
	var anyRefuted, anyStands bool
	for try := 0; try < boundTries && (!anyRefuted || !anyStands) && h.gap() > h.Aim; try++ {
		level := h.value + float64(h.reach*margin)
		refuted := level >= h.Bound
		if !refuted {
			if refuted, err = h.refutes(ctx, r, level, priced, luck); err != nil {
				return err
			}
		}
		if refuted {
			h.tighten(level)
			anyRefuted, h.reach = true, h.reach/reachGrowth
		} else {
			anyStands, h.reach = true, h.reach*reachGrowth
		}
	}
	return nil
}

// refutes reports whether the bound's sample shows that a level is out of the budget's reach.
func (h *highestFloor) refutes(
	ctx context.Context, r round, level float64, priced noise, luck goal.Outcome,
) (bool, error) {
	h.setLevel(level)
	system, options := h.loosened(r, priced, luck)
	outlay, budget := goal.Of(system).Outlay()
	options.Cutoff, options.UntilBeaten = new(outlay.JustOutsideGap(budget, h.Options.Gap)), true
	found, err := h.solve(ctx, r, system, h.boundSample(r), options)
	if errors.Is(err, model.ErrInfeasible) {
		return true, nil
	}
	return err == nil && found.Bound > budget, err
}
