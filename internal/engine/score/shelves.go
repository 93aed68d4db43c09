package score

// The value on the shelves and the costs are linear in the stocks and the waits (goal/rates.go), and that is how a
// sample's problem states them. But for a component whose stock is below its pipeline, that formula takes one large
// number from another, and the noise of the waits can swamp what is left. An estimate counts its shelf directly:
//
//	shelf = (S − ahead − today's need)⁺ + Σ_j quantity_j · (periods waited) − (units lacked, over all waits)
//
// The first term is what nobody has claimed, and the rest is what is reserved for units that wait for other parts. Both
// forms have the same mean.

import (
	"context"
	"math"

	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/scenario"
)

// shelves adds up the value on the shelves and the costs of some stocks.
type shelves struct {
	rates *goal.Rates
	// fixed is the part of the outcome that is the same in every scenario, and sum adds up the rest.
	fixed, sum goal.Outcome
	// replaced is the fixed part of the linear form that is counted directly instead, and direct adds up that count.
	replaced, direct goal.Outcome
	// isDirect says, by component, that its shelf is counted directly.
	isDirect []bool

	onHand, holding, backlog stats.Series
	// meanDay is what the orders of a mean day add by waiting one period too long, and peak is the most that one
	// scenario has added.
	meanDay, peak goal.Outcome
}

func (p *pass) newShelves(stock []int64) *shelves {
	system := p.layout.System
	s := &shelves{rates: p.rates, isDirect: make([]bool, len(stock))}
	// The lines of a unit with options do not say what it lacks of each part.
	mayBeDirect := p.estimates && option.Stated(system) == len(system.Products)
	for i, units := range stock {
		held := float64(units) + p.rates.Idle[i]
		s.isDirect[i] = mayBeDirect && held < 0
		if s.isDirect[i] {
			s.replaced = s.replaced.Plus(held, goal.OnShelf(&system.Components[i]))
		} else {
			s.fixed = s.fixed.Plus(held, goal.OnShelf(&system.Components[i]))
		}
	}
	for j, mean := range p.means {
		s.meanDay = s.meanDay.Plus(mean, p.rates.Overdue[j])
	}
	return s
}

// counted is what one scenario adds by its waits, and by the shelves that are counted directly.
type counted struct{ waits, direct goal.Outcome }

func (s *shelves) add(c *counted) {
	o := c.waits.Plus(1, c.direct)
	s.sum, s.direct = s.sum.Plus(1, o), s.direct.Plus(1, c.direct)
	s.onHand.Add(o.OnHand)
	s.holding.Add(o.HoldingCost)
	s.backlog.Add(o.BacklogCost)
	s.peak.OnHand, s.peak.HoldingCost = max(s.peak.OnHand, o.OnHand), max(s.peak.HoldingCost, o.HoldingCost)
	s.peak.BacklogCost = max(s.peak.BacklogCost, o.BacklogCost)
}

// unclaimed is what the components that are counted directly have on their shelves beyond all claims.
func (s *shelves) unclaimed(p *pass, claims *recourse.Claims, stock []int64) (sum goal.Outcome) {
	for i, isDirect := range s.isDirect {
		if isDirect {
			left := max(stock[i]-claims.Ahead(i, 0)-claims.Needed(i), 0)
			sum = sum.Plus(float64(left)*claims.Weight, goal.OnShelf(&p.layout.System.Components[i]))
		}
	}
	return sum
}

// ofFollowed is what one scenario adds under first come, first served. mayWait is by product.
func (s *shelves) ofFollowed(p *pass, waits *recourse.Waits, stock []int64, mayWait []vector.Mask, lane int) counted {
	system, sum := p.layout.System, counted{direct: s.unclaimed(p, waits.Claims(), stock)}
	for j := range system.Products {
		if !mayWait[j].Has(lane) {
			continue
		}
		weight, wait := waits.Weight(j), 0
		bom, own := waits.BOM(j)
		for _, use := range bom {
			level := stock[use.Component] - use.Quantity*own
			short := waits.Short(use.Component, level)
			wait = max(wait, len(short))
			if len(short) == 0 || !s.isDirect[use.Component] {
				continue
			}
			lacked := use.Quantity * int64(len(short))
			for k := len(short) - 1; k >= 0 && short[k]-level < use.Quantity; k-- {
				lacked -= use.Quantity - (short[k] - level)
			}
			sum.direct = sum.direct.Plus(-weight*float64(lacked), goal.OnShelf(&system.Components[use.Component]))
		}
		if wait > 0 {
			within, overdue := waits.Periods(j, wait)
			sum.waits = sum.waits.Plus(weight*float64(within), s.rates.Waiting[j]).
				Plus(weight*float64(overdue), s.rates.Overdue[j])
		}
	}
	return sum
}

// ofTimetable is what one scenario adds under the optimal allocation. Its reward is the loss against the full one.
func (s *shelves) ofTimetable(p *pass, claims *recourse.Claims, t *timetable, stock []int64) counted {
	system, sum := p.layout.System, counted{direct: s.unclaimed(p, claims, stock)}
	for j, waiting := range t.waiting {
		for wait, units := range waiting {
			sum.waits = sum.waits.Plus(claims.Weight*float64(units), s.rates.Missing(system, j, wait))
		}
	}
	for i, isDirect := range s.isDirect {
		if isDirect {
			sum.direct = sum.direct.Plus(-claims.Weight*float64(t.lacking[i]), goal.OnShelf(&system.Components[i]))
		}
	}
	return sum
}

// HasShelves reports whether the score knows the value on the shelves and the costs.
func (s *Score) HasShelves() bool { return s.shelves != nil }

// OnOrder is the mean value of what is on order. It needs [Score.HasShelves], as do the methods below.
func (s *Score) OnOrder() float64 { return s.shelves.rates.OnOrder }

// Limits returns the confidence limits of a figure for a quantile z. As a share's do (share.go), they allow for days
// with long waits that the sample may lack.
func (s *Score) Limits(figure Figure, z float64) (low, high float64) {
	mean, margin := figure(s.Outcome()), float64(z*s.Error(figure))
	large := figure(s.shelves.meanDay)
	if peak := figure(s.shelves.peak); math.Abs(peak) > math.Abs(large) {
		large = peak
	}
	unseen := float64(z * z / 2 * large / float64(s.Scenarios))
	if s.certain && margin == 0 || margin > plentifulMargin*math.Abs(unseen) {
		return mean - margin, mean + margin
	}
	margin = math.Sqrt(float64(margin*margin) + float64(unseen*unseen))
	return mean + unseen - margin, mean + unseen + margin
}

// Correction is by how much the figures are above those of the linear form. Its true mean is 0, so it says how far the
// sample's luck has moved that form.
func (s *Score) Correction() goal.Outcome {
	return goal.Outcome{}.Plus(1/float64(s.Scenarios), s.shelves.direct).Plus(-1, s.shelves.replaced)
}

// Delay is what a figure gains if the orders of a mean day wait one period too long.
func (s *Score) Delay(figure Figure) float64 { return figure(s.shelves.meanDay) }

const (
	// Shelves takes more than its fewest scenarios if the value's margin is above wantedMargin of the value, up to
	// about shelvesWork nanoseconds.
	wantedMargin, shelvesWork = 0.01, 50e6
)

// Shelves estimates the value on the shelves and the costs as a side remark, on between so many scenarios.
func (s *Scorer) Shelves(
	ctx context.Context, sample *scenario.Sample, fewest, most int, stock []int64,
) (*Score, error) {
	scorer := s.Estimating()
	p, err := scorer.newPass(scorer.Suited(sample))
	if err != nil {
		return nil, err
	}
	scores := p.blank([][]int64{stock})
	if err := p.extend(ctx, fewest, scores); err != nil {
		return nil, err
	}
	onHand := goal.MinOnHand.Value
	excess := scores[0].Z95() * scores[0].Error(onHand) / (wantedMargin * onHand(scores[0].Outcome()))
	if excess > 1 && scores[0].Scenarios == fewest {
		err = p.extend(ctx, int(min(float64(fewest)*excess*excess, shelvesWork/scorer.Work(), float64(most))), scores)
	}
	return scores[0], err
}
