// Package plan gives base stocks for each coming period, for demand that changes, and replays a history under them.
//
// A planner (planner.go) walks through the history, and at any point can make a plan from what it has seen:
//
//  1. Package forecast, or the firm's own forecast (firm.go), gives each product's mean demand and its errors.
//  2. These add up to the demand that each stock must cover (network.go, outlook.go, shape.go). With stages, how long
//     each must last is chosen first (placement.go).
//  3. Safety stock is shared among the parts so that each promise is kept at the least cost (optimize.go).
//  4. A margin is added that would have kept the promises in the planner's own past (calibrate.go).
//
// A backtest runs such plans through the plant (replay.go), beside the textbook rule (textbook.go).
package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// maxCells limits the periods of a plan times its stocks and products, so that it fits into a few GB.
const maxCells = 5_000_000

// Options describes a plan or a backtest.
type Options struct {
	model.Planning
	// Units has the model's period, which may be empty.
	answer.Units
	// Today starts a plan, and Since a backtest. Each is a date, "now" or the number of a period, or else empty.
	Today, Since string
	// Stock holds fixed base stocks, or is nil. A backtest replays them too.
	Stock []int64
	// KeepWithin, if above 0, has a plan's first period stay near Stock, for at most this share more spend.
	KeepWithin float64
	Seed       uint64
	// Threads change no result. 0 uses every core.
	Threads int
}

// Make returns the plan of a system.
func Make(ctx context.Context, system *model.System, options Options) (*answer.Plan, error) {
	p, err := prepare(system, options)
	if err != nil {
		return nil, err
	}
	horizon := cmp.Or(options.Horizon, max(halfYearOf[p.past.period], p.every))
	if horizon < p.every {
		return nil, fmt.Errorf("a plan that is followed for %s needs a horizon of at least that, not %d",
			p.past.count(p.every), horizon)
	}
	if horizon > maxCells/(len(p.network.stocks)+len(p.products)) {
		return nil, fmt.Errorf("a horizon of %d is too long for so large a system; shorten it", horizon)
	}
	start, known, err := p.startOf(options.Today)
	if err != nil {
		return nil, err
	}
	a := &answer.Plan{Format: answer.Format, Every: p.every, Promises: promised(system), Units: p.units(options)}
	solved := p.solveIfSteady(ctx, options)
	r, stocks, err := p.replay(ctx, p.fairStart(), options)
	// A few periods would give a figure that says nothing.
	if r != nil && len(r.scored) >= r.stretch {
		a.Backtest, err = r.policy(ctx, stocks)
	}
	if err == nil {
		err = p.advance(ctx, start)
	}
	if err != nil {
		return nil, err
	}
	m, err := p.plan(ctx, horizon, known)
	if err != nil {
		return nil, err
	}
	for k := 0; solved != nil && k < horizon; k++ {
		m.stocks[k] = slices.Clone(solved)
	}
	if options.KeepWithin > 0 {
		a.Keep = m.keep(options.Stock, options.KeepWithin)
	}
	p.describe(a, m)
	a.Warnings = slices.Concat(goalWarnings(system), p.planWarnings(a, m, known))
	return a, nil
}

// solveIfSteady returns the stocks of a solve if every demand is a stated distribution, since those are confirmed. It
// returns nil otherwise, or if the solve finds none within the limits, which a plan only warns of.
func (p *planner) solveIfSteady(ctx context.Context, options Options) []int64 {
	if !p.past.isDrawn || p.firm.exists() {
		return nil
	}
	const gap = 0.001
	system := *p.system
	if weighsCosts(&system) {
		system.Objective = model.MinOnHand
	}
	result, err := solve.SAA(ctx, &system, model.SAA{Seed: options.Seed},
		solve.Options{Gap: gap, Threads: options.Threads})
	if err != nil {
		return nil
	}
	// The solve has placed the stock, so each stage's pipeline is shown for its own lead time.
	p.placedAt = math.MaxInt32 / 2
	return result.Stock
}

// weighsCosts reports whether the objective counts the cost of late orders, for which a plan has no means.
func weighsCosts(system *model.System) bool {
	return goal.Of(system).Objective.Value(goal.Outcome{BacklogCost: 1}) != 0
}

// prepare checks that a system can be planned, and returns its planner.
func prepare(system *model.System, options Options) (*planner, error) {
	if err := cmp.Or(system.Validate(), checkGoal(system)); err != nil {
		return nil, err
	}
	planned := *system
	planned.Allocation = model.FirstCome
	past, err := newPast(system, options.Period, options.Today, options.Seed)
	if err != nil {
		return nil, err
	}
	every := options.Every
	if every == 0 {
		every = min(monthOf[past.period], cmp.Or(options.Horizon, math.MaxInt))
	}
	if every > maxCells/(len(system.Stocked())+len(system.Products)) {
		return nil, fmt.Errorf("every = %d is too long for so large a system; shorten it", every)
	}
	return newPlanner(&planned, past, every, options.Seed, parallel.NewPool(options.Threads))
}

// checkGoal refuses what a plan cannot do.
func checkGoal(system *model.System) error {
	const remedy = "write target fill_rate = 0.95 or target service = 0.95"
	switch g := goal.Of(system); {
	case g.HasBudget() || g.OnHandBudget != nil:
		return errors.New("a plan keeps promises, and cannot keep to a budget: in its place, " + remedy)
	case len(promisesOf(system)) == 0:
		return errors.New("a plan needs a promise to keep: " + remedy)
	case system.HasOptions():
		return errors.New("a plan cannot be made for products with options yet; ato solve gives them base stocks")
	case system.Allocation == model.Priority:
		return errors.New("a plan serves orders first come, first served, and not by priority; remove the allocation")
	}
	return nil
}

// startOf returns the first period of a plan, and forgets all that happened from then on.
func (p *planner) startOf(today string) (int, knowledge, error) {
	past := p.past
	if today == "" {
		return len(past.demand), knowledge{madeBy: math.MaxInt, undated: true}, nil
	}
	moment, err := past.read("--today", today)
	if err != nil {
		return 0, knowledge{}, err
	}
	start, end := past.at(moment), len(past.demand)
	switch {
	case start < 0 || start == 0 && end > 0 && !p.firm.exists():
		return 0, knowledge{}, fmt.Errorf("--today %s leaves no history to plan from: it runs from %s to %s",
			past.spell(moment), past.name(0), past.name(end-1))
	case start-end > model.MaxPeriods:
		return 0, knowledge{}, fmt.Errorf("--today %s is more than %s after the history's end, on %s; check the date",
			past.spell(moment), past.count(model.MaxPeriods), past.name(end-1))
	}
	past.demand = past.demand[:min(start, end)]
	if past.dated {
		p.system = asOf(p.system, past.start(start))
	}
	return start, knowledge{madeBy: max(moment, past.day(start)), undated: true}, nil
}

func (p *planner) units(options Options) answer.Units {
	return answer.Units{Currency: options.Currency, Period: p.past.period}
}

func promised(system *model.System) answer.Promises {
	promises := answer.Promises{MinFillRate: answer.Floors(system)}
	if system.ServiceTarget > 0 {
		promises.ServiceTarget = new(answer.Number(system.ServiceTarget))
	}
	return promises
}
