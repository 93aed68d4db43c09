package priority

// The search moves one stock at a time, or a group of them, and keeps a move if it lowers the loss: the objective, with
// the sign that makes less better, plus a penalty for each constraint. With e the excess over a constraint's ceiling,
// it uses two penalties in turn.
//
//   - The soft one is price × max(1 + e, 0)² / 2, as in an augmented Lagrangian. After each sweep of the moves, the
//     price is multiplied by 1 + e. So stocks can be traded against each other along a constraint.
//   - The hard one is hardness × price × max(e, 0). The hardness grows until all constraints are met.
import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

const (
	// Steps are counted in deviations of a component's drawdown, and are at least one unit. The finest of the soft
	// search loses about a thousandth of the safety stock's cost. The hard one goes finer, to use up what is left of a
	// ceiling.
	coarsestStep, firstStep, finestSoftStep, finestHardStep = 4, 0.5, 1.0 / 16, 1.0 / 128
	// A sweep changes a price by at most a factor of priceChange. Prices have settled once none changes by
	// settledPrices, or after mostSweeps.
	priceChange, settledPrices, mostSweeps = 2, 0.03, 40
	// At mostHardness, only constraints that cannot be met are still broken.
	firstHardness, mostHardness = 1.25, 1e6
	// With up to fewProducts, each product's parts are a group. With more, that would take most of the work.
	fewProducts = 12
)

// search is the state of the local search, which lasts from one sample to the next.
type search struct {
	*sample
	objective   goal.Objective
	constraints []*constraint
	least, most []int64
	moves       []move
	// hardness is 0 while the penalty is soft.
	hardness float64
	// workLimit is the sample's work at which the search stops improving.
	workLimit int64
	// spareWork is the allowance of a side step, such as the search after a look at fresh demand.
	spareWork int64
}

// move raises or lowers some stocks together.
type move struct {
	components []int
	step       float64 // Its sign is the direction to try first.
}

// listMoves returns a move for each component, and for groups whose stocks are of little use without each other: the
// components of the same products, the parts of one product, and all.
func listMoves(system *model.System) (moves []move) {
	var groups [][]int
	var all []int
	alike := map[string]int{}
	for i, users := range system.Users() {
		moves, all = append(moves, move{[]int{i}, firstStep}), append(all, i)
		key := fmt.Sprint(users)
		if _, known := alike[key]; !known {
			alike[key], groups = len(groups), append(groups, nil)
		}
		groups[alike[key]] = append(groups[alike[key]], i)
	}
	for j := 0; j < len(system.Products) && len(system.Products) <= fewProducts; j++ {
		var parts []int
		for _, use := range system.Products[j].BOM {
			parts = append(parts, use.Component)
		}
		groups = append(groups, slices.Sorted(slices.Values(parts)))
	}
	groups = append(groups, all)
	slices.SortFunc(groups, slices.Compare)
	for _, group := range slices.CompactFunc(groups, slices.Equal) {
		if len(group) > 1 {
			moves = append(moves, move{group, firstStep})
		}
	}
	return moves
}

func (s *search) point(stock []int64, t *tally) point {
	return point{Outcome: s.outcome(stock, t), stock: stock, tally: t, sample: s.sample}
}

// current is valid until the stocks change.
func (s *search) current() point { return s.point(s.stock, &s.held) }

func (s *search) loss(p point) float64 {
	loss := -s.objective.Gain(p.Outcome)
	for _, c := range s.constraints {
		if s.hardness > 0 {
			loss += float64(s.hardness * c.price * max(c.excess(p), 0))
		} else {
			pressure := max(1+c.excess(p), 0)
			loss += c.price * pressure * pressure / 2
		}
	}
	return loss
}

// standing ranks stocks by how far they break the constraints, and then by the objective.
type standing struct{ excess, gain float64 }

func (s *search) standing() standing {
	p := s.current()
	standing := standing{gain: s.objective.Gain(p.Outcome)}
	for _, c := range s.constraints {
		standing.excess += max(c.excess(p), 0)
	}
	return standing
}

func (a standing) beats(b standing) bool {
	return a.excess < b.excess || a.excess == b.excess && a.gain > b.gain+arith.Noise(math.Abs(b.gain))
}

func (s *search) mustStop(ctx context.Context) bool {
	return s.work() > s.workLimit || ctx.Err() != nil
}

// moved returns the stocks after a step of some components, within their limits. It reports whether a smaller step
// would move them less.
func (s *search) moved(components []int, step float64) (stock []int64, isCoarse bool) {
	stock = slices.Clone(s.stock)
	for _, i := range components {
		units := max(math.Round(math.Abs(step)*s.deviation[i]), 1)
		isCoarse = isCoarse || units > 1
		stock[i] = min(max(stock[i]+int64(math.Copysign(units, step)), s.least[i]), s.most[i])
	}
	return stock, isCoarse
}

// improve keeps other stocks if they lower the loss.
func (s *search) improve(stock []int64) bool {
	if slices.Equal(stock, s.stock) {
		return false
	}
	before := s.loss(s.current())
	s.try(stock)
	if s.loss(s.point(s.trial, &s.tried)) >= before-arith.Noise(math.Abs(before)) {
		return false
	}
	s.keep()
	return true
}

// sweep tries each move in both directions. A step that helps is doubled and tried again, and one that does not is
// halved for the next sweep. It reports whether another sweep would try nothing new.
func (s *search) sweep(ctx context.Context, finest float64) (isSettled bool) {
	isSettled = true
	for k := 0; k < len(s.moves) && ctx.Err() == nil; k++ {
		m := &s.moves[k]
		helps := func(step float64) bool {
			stock, _ := s.moved(m.components, step)
			return s.improve(stock)
		}
		if !helps(m.step) {
			if m.step = -m.step; !helps(m.step) {
				if _, isCoarse := s.moved(m.components, m.step); isCoarse && math.Abs(m.step) > finest {
					m.step, isSettled = m.step/2, false
				}
				continue
			}
		}
		isSettled = false
		for math.Abs(m.step) < coarsestStep && helps(2*m.step) {
			m.step *= 2
		}
	}
	return isSettled
}

// relax searches under the soft penalty, until the stocks and the prices have settled.
func (s *search) relax(ctx context.Context) {
	s.hardness = 0
	for range mostSweeps {
		isSettled := s.sweep(ctx, finestSoftStep)
		p := s.current()
		for _, c := range s.constraints {
			excess := c.excess(p)
			c.price *= min(max(1+excess, 1.0/priceChange), priceChange)
			isSettled = isSettled && math.Abs(excess) < settledPrices
		}
		if isSettled || s.mustStop(ctx) {
			return
		}
	}
}

// enforce searches under the hard penalty. Unless the context ends, it goes on until the constraints are met, or seem
// out of reach. Meeting them overshoots, so it may then pass the limit on work to take back what is not needed.
func (s *search) enforce(ctx context.Context) {
	for k := range s.moves {
		s.moves[k].step = math.Copysign(min(math.Abs(s.moves[k].step), finestSoftStep), s.moves[k].step)
	}
	s.hardness = firstHardness
	limit, wasMet := s.workLimit, false
	for ctx.Err() == nil {
		before := s.work()
		isSettled := s.sweep(ctx, finestHardStep)
		isMet := s.standing().excess == 0
		if isMet && !wasMet {
			limit, wasMet = max(limit, before+2*s.spareWork), true
		}
		if isSettled || s.work() > limit {
			if isMet || s.hardness > mostHardness {
				return
			}
			s.hardness *= 1 + s.hardness
		}
	}
}
