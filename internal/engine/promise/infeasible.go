package promise

import (
	"cmp"
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/engine/path"
	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// beyondDoubt is the z at which a promise is called out of reach. That is wrong once in 300,000 times.
const beyondDoubt = 4.5

// namingWork, in nanoseconds, goes into finding the maximum stocks that would be enough.
const namingWork = 100e6

// refuteWithinMaximums returns an error if a calibration shows that the components' maximum stocks break a promise.
func (s *solver) refuteWithinMaximums(ctx context.Context, r round, cal *calibration) error {
	if len(cal.broken) == 0 || s.Stock != nil {
		return nil
	}
	if len(s.system.Limits) > 0 {
		// The limits have capped that calibration's grid, and other stocks within them may do better.
		var err error
		cal, err = s.method.calibrate(ctx, grid{s.largestStocks()}, s.sample("calibration", r.number, r.calibration), 0)
		if err != nil {
			return err
		}
	}
	for _, k := range cal.broken {
		_, high := cal.shares[k].Limits(beyondDoubt)
		if high < s.levels[k] {
			return s.outOfReach(ctx, r, k, high, true)
		}
	}
	return nil
}

func (s *solver) largestStocks() []int64 {
	return s.paths.Through(s.Options.Rule.Stock(s.Options.Rule.Top()))(path.End)
}

// outOfReach names the maximum stocks that keep a promise from being confirmed, and stocks at which it would be.
func (s *solver) outOfReach(ctx context.Context, r round, promise int, most float64, isSure bool) error {
	free := withOwnComponents(s.assured)
	for i := range free.Components {
		if c := &free.Components[i]; c.MaxStock != nil {
			c.MaxStock = new(int64(model.MaxStock))
		}
	}
	median, _ := s.Options.Rule.Spread()
	for i := range median {
		median[i] = max(median[i], 1)
	}
	largest, rising := s.largestStocks(), path.New(free, s.Options.Rule).Through(median)
	g := newGrid(func(position float64) []int64 {
		stock := rising(position)
		for i := range stock {
			stock[i] = max(stock[i], largest[i])
		}
		return stock
	}, path.Start)
	reach := goal.Reach{Product: promise, Most: most, IsSure: isSure}
	if promise == s.service() {
		reach.Product = goal.AllProducts
	}
	// A quick look is enough to refuse. The stocks that are named should be close to the least, and yet so surely
	// enough that another solve can confirm them.
	scenarios := max(r.calibration, int(min(namingWork/s.Scorer.Work(), mostScenarios)))
	cal, err := s.method.calibrate(ctx, g, s.sample("maximums", 0, scenarios), beyondDoubt)
	if err == nil && len(cal.broken) == 0 {
		reach.Enough = cal.stock
	}
	return s.goal.OutOfReach(s.system, reach)
}

// isCrowded reports whether the rounds have found no stocks, and a budget or limits may be the cause.
func (s *solver) isCrowded() bool {
	return s.Stock == nil && s.purpose == "" && len(s.goal.Rooms()) > 0
}

// makeRoom looks for the stocks that keep the promises with the least of the budget and the limits. It offers them if
// they fit, and returns an error if no stocks can.
func (s *solver) makeRoom(ctx context.Context, r round) error {
	rooms := s.goal.Rooms()
	sure, doubted := s.newShortage(ctx, true), s.newShortage(ctx, false)
	for k, room := range rooms {
		least, err := s.leastUse(ctx, room)
		switch {
		case err != nil:
			return err
		case least.Stock == nil && slices.Max(sure.Least) > 0:
		case least.Stock == nil:
			return nil
		case least.Bound > room.AtMost && len(least.Unconfirmed) == 0:
			sure.Least[k], sure.Dearest = least.value, cmp.Or(sure.Dearest, least.dearestProduct())
		case least.value <= room.AtMost*(1+arith.Noise(1)) && s.system.Affords(least.Stock):
			if err := s.offerLeast(ctx, r, least); err != nil || s.Stock != nil {
				return err
			}
		case least.value > room.AtMost:
			doubted.Least[k], doubted.Dearest = least.value, cmp.Or(doubted.Dearest, least.dearestProduct())
			s.doubt = doubted
		}
	}
	if slices.Max(sure.Least) > 0 {
		return s.goal.TooSmall(s.system, *sure)
	}
	if len(rooms) == 1 || s.goal.OnHandBudget != nil {
		return nil
	}
	// No one of them is too small alone. Stocks that fit them all would also fit their sum.
	together := goal.Together(rooms)
	least, err := s.leastUse(ctx, together)
	switch {
	case err != nil || least.Stock == nil:
		return err
	case least.Bound > together.AtMost:
		return s.goal.TooSmallTogether(least.dearestProduct())
	case s.system.Affords(least.Stock):
		return s.offerLeast(ctx, r, least)
	}
	return nil
}

func (s *solver) newShortage(ctx context.Context, isSure bool) *goal.Shortage {
	return &goal.Shortage{
		Least: make([]float64, len(s.goal.Rooms())), IsSure: isSure,
		Works: func(system *model.System) bool { return s.findsStocks(ctx, system) },
		LeastIn: func(room goal.Room) []int64 {
			if least, err := s.leastUse(ctx, room); err == nil {
				return least.Stock
			}
			return nil
		},
	}
}

// findsStocks plays the first two rounds of a solve with other rooms, on the very samples that such a solve would draw.
func (s *solver) findsStocks(ctx context.Context, system *model.System) bool {
	options := s.Options
	options.Progress = nil
	trial, err := newSolver(system, &rounds.Schedule{Tolerance: s.Tolerance, Aim: s.Aim}, options, "")
	if err != nil || ctx.Err() != nil {
		return false
	}
	for r, more := trial.firstRound(), true; more && r.number < 2; r, more = trial.nextRound(ctx, r) {
		if trial.play(ctx, r) != nil || trial.Stock != nil {
			break
		}
	}
	return trial.Stock != nil
}

// leastUse solves for the least use of a room, with no other, until it is clear whether that is enough.
func (s *solver) leastUse(ctx context.Context, room goal.Room) (*solver, error) {
	options := s.Options
	options.Scenarios, options.Candidates, options.Starts, options.Progress = 0, nil, nil, nil
	schedule := &rounds.Schedule{Tolerance: s.Aim, Aim: s.Aim}
	least, err := newSolver(room.AsCost(s.system), schedule, options, room.Name+" ")
	if err != nil {
		return nil, err
	}
	least.riskLeft = s.riskLeft / 2
	s.riskLeft /= 2
	least.enough = func() bool {
		return least.Stock != nil &&
			(least.value <= room.AtMost || least.Bound > room.AtMost && least.gap() <= s.Tolerance)
	}
	err = least.run(ctx)
	s.CutShort = s.CutShort || least.CutShort
	return least, err
}

func (s *solver) offerLeast(ctx context.Context, r round, least *solver) error {
	return s.method.answer(ctx, r, &calibration{stock: least.Stock, unconfirmed: least.Unconfirmed})
}

// dearestProduct is the name of the product whose floor costs most at the margin, or "".
func (s *solver) dearestProduct() string {
	if s.prices == nil {
		return ""
	}
	return s.asPrices().Dearest(s.system)
}

// withoutAnswer says why the rounds have ended without stocks.
func (s *solver) withoutAnswer(ctx context.Context) error {
	switch {
	case s.CutShort || s.last == nil:
		return goal.ErrNoAnswerYet
	case s.doubt != nil:
		return s.goal.TooSmall(s.system, *s.doubt)
	case s.isCrowded() || len(s.last.broken) == 0:
		return s.goal.NoneFound()
	}
	promise := s.last.broken[0]
	return s.outOfReach(ctx, round{calibration: s.Result.Calibration}, promise, s.last.shares[promise].Mean, false)
}
