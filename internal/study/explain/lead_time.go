package explain

// What is a better lead time worth? The component's thresholds fall, so its stock can. The stock need not keep the
// service by itself, though: the other components can make up for more lateness, or take over some that it saves.
//
// Weigh late units in money, by the multipliers of the surrogate. Let B(s) be the units that lack only this component
// when its stock is s, and A the other late units of the promises that it takes part in. By the surrogate, the other
// components can cut A to A − d for A·ln(A / (A − d)). So the least spend at the present service is
//
//	V = min over whole s of  cost·s − A·ln(1 − (B(s) − B(present stock)) / A)
//
// apart from a constant. The value of a lead time is V with today's thresholds, less V with the new ones. Both are
// taken on the same scenarios. Stocks that are not optimal get no credit for what they could save as they are.

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/model"
)

// The variants of a lead time. A steady one is the mean, which lies between two whole numbers of periods.
const (
	asItIs = iota
	sooner
	steadyRoundedUp
	steadyRoundedDown
	variants
)

// leadTimeStudy holds what stays the same throughout the pass.
type leadTimeStudy struct {
	*pass
	// steady is the system with every lead time at its mean, rounded up. It is nil if none is random.
	steady  *recourse.Ledger
	varies  []bool
	centres [][variants]int64 // by component
	// weights is, by tier, the money that a late unit a period is worth.
	weights []float64
}

// soleShortages holds, by component and variant, the thresholds of the units that have all their other parts.
type soleShortages struct {
	*leadTimeStudy
	histograms [][variants]histogram

	steadyClaims     *recourse.Claims
	shifts           [variants][]int64 // by row: what a variant adds to the thresholds of the present scenario
	present, shifted []int64
}

// leadTimeValues returns, by component, what a lead time saves that is one period shorter, and one that is steady.
func (p *pass) leadTimeValues(ctx context.Context, t *surrogate) (shorter, steady []float64, turns int, err error) {
	best := t.solve((*promise).late)
	study := p.newLeadTimeStudy(best)
	found, turns, err := collect(ctx, p, study.newSoleShortages)
	if err != nil {
		return nil, nil, 0, err
	}
	others := make([]float64, len(p.stock))
	for k, promise := range t.promises {
		for _, b := range promise.blame {
			others[b.index] += best.money(k)
		}
	}
	shorter, steady = make([]float64, len(p.stock)), make([]float64, len(p.stock))
	for i := range p.stock {
		present := found.histograms[i][asItIs].curve(turns).at(p.stock[i])
		choice := p.newStockChoice(i, present, arith.Positive(others[i]-present))
		spend := func(variant int) float64 { return choice.leastSpend(found.histograms[i][variant].curve(turns)) }
		shorter[i] = arith.Positive(spend(asItIs) - spend(sooner))
		if study.varies[i] {
			mean := leadtime.Of(&p.System.Components[i]).Mean()
			steady[i] = spend(asItIs) - between(spend(steadyRoundedUp), spend(steadyRoundedDown), math.Ceil(mean)-mean)
		}
	}
	return shorter, steady, turns, nil
}

// between is the spend at a mean lead time that lies a fraction of a period below a whole one. It is NaN if a limit
// leaves no room for the stock that this needs.
func between(roundedUp, roundedDown, fraction float64) float64 {
	// Rounding its draws moves the mean of a distribution off a whole number, by less than this.
	const nearlyWhole = 0.01
	switch {
	case !math.IsInf(roundedUp, 1):
		return float64((1-fraction)*roundedUp) + float64(fraction*roundedDown)
	case fraction > 1-nearlyWhole && !math.IsInf(roundedDown, 1):
		return roundedDown
	}
	return math.NaN()
}

func (p *pass) newLeadTimeStudy(best *solution) *leadTimeStudy {
	study := &leadTimeStudy{pass: p, weights: make([]float64, len(p.Tiers))}
	for k, promise := range best.promises {
		// Where a promise has no price, its late units must still count for more than nothing.
		const leastMultiplier = 1e-9
		for _, tier := range promise.tiers {
			study.weights[tier.index] += float64(max(best.multipliers[k], leastMultiplier) * tier.weight)
		}
	}
	steady := *p.System
	steady.Components = slices.Clone(steady.Components)
	pipeline := leadtime.Pipeline(p.System, dist.Means(p.System))
	for i, stock := range p.stock {
		c := &steady.Components[i]
		leadTime, demand := leadtime.Of(c), pipeline[i]/leadtime.Exposure(c)
		roundedUp := pipeline[i] + demand*(math.Ceil(leadTime.Mean())-leadTime.Mean())
		units := func(mean float64) int64 { return int64(min(max(math.Round(mean), 0), model.MaxStock)) }
		study.centres = append(study.centres,
			[variants]int64{stock, units(float64(stock) - demand), units(roundedUp), units(roundedUp - demand)})
		study.varies = append(study.varies, leadTime.Varies())
		c.LeadTime, c.RandomLeadTime = int(math.Ceil(leadTime.Mean())), nil
	}
	if slices.Contains(study.varies, true) {
		study.steady = recourse.NewLedger(&steady)
	}
	return study
}

func (study *leadTimeStudy) newSoleShortages() *soleShortages {
	s := &soleShortages{leadTimeStudy: study, histograms: make([][variants]histogram, len(study.stock))}
	for variant := range variants {
		s.shifts[variant] = make([]int64, len(study.Rows))
		for i := range s.histograms {
			s.histograms[i][variant].centre = study.centres[i][variant]
		}
	}
	if study.steady != nil {
		s.steadyClaims = study.steady.NewClaims()
	}
	return s
}

func (s *soleShortages) begin(index int, claims *recourse.Claims) {
	if s.steady != nil {
		s.steadyClaims.Draw(s.sample, index)
	}
	for r, row := range s.Rows {
		ahead := claims.Ahead(row.Component, row.Period)
		s.shifts[sooner][r] = claims.AheadIfSooner(row.Component, row.Period) - ahead
		if s.varies[row.Component] {
			s.shifts[steadyRoundedUp][r] = s.steadyClaims.Ahead(row.Component, row.Period) - ahead
			s.shifts[steadyRoundedDown][r] = s.steadyClaims.AheadIfSooner(row.Component, row.Period) - ahead
		}
	}
}

func (s *soleShortages) add(u *unit) {
	parts, weight := s.parts[u.tier], u.weight*s.weights[u.tier]
	if weight == 0 {
		return
	}
	s.present = s.thresholds(u, nil, s.present)
	// A unit counts for all its parts if it lacks none, for one if it lacks just that, and otherwise for none.
	first, end, lacksOne := 0, len(parts), false
	for part, i := range parts {
		if s.present[part] <= s.stock[i] {
			continue
		}
		if lacksOne {
			return
		}
		first, end, lacksOne = part, part+1, true
	}
	for variant := range variants {
		if variant > sooner && s.steady == nil {
			break
		}
		s.shifted = s.thresholds(u, s.shifts[variant], s.shifted)
		for part := first; part < end; part++ {
			if i := parts[part]; s.present[part] != recourse.NotTaken && (variant <= sooner || s.varies[i]) {
				s.histograms[i][variant].add(s.shifted[part], weight)
			}
		}
	}
}

func (s *soleShortages) merge(other *soleShortages) {
	for i := range s.histograms {
		for variant := range variants {
			s.histograms[i][variant].merge(&other.histograms[i][variant])
		}
	}
}

// stockChoice is the choice of one component's stock, in the formula at the top of this file.
type stockChoice struct {
	cost                float64
	stock, least, most  int64
	presentLate, others float64 // B(present stock) and A
}

func (l *layout) newStockChoice(component int, presentLate, others float64) stockChoice {
	c, stock := &l.System.Components[component], l.stock[component]
	most := float64(model.MaxStock)
	if c.MaxStock != nil {
		most = float64(*c.MaxStock)
	}
	for k, limit := range l.System.Limits {
		if use := c.Uses[limit.Name]; use > 0 {
			most = min(most, float64(stock)+(limit.AtMost-l.System.Used(k, l.stock))/use)
		}
	}
	return stockChoice{
		cost: c.Cost, stock: stock, least: min(c.MinStock, stock), most: max(int64(most), stock),
		presentLate: presentLate, others: others,
	}
}

// leastSpend is V. It is +Inf if no stock keeps the service.
func (c stockChoice) leastSpend(late curve) float64 {
	// Sums of the same weights in another order must count as equal.
	const rounding = 1e-9
	allowed := c.presentLate * (1 + rounding)
	spend := func(stock int64) float64 {
		stock = min(max(stock, c.least), c.most)
		own, excess := float64(c.cost*float64(stock)), late.at(stock)-allowed
		switch {
		case excess <= 0 && c.others == 0:
			return own
		case excess >= c.others:
			return math.Inf(1)
		}
		return own - float64(c.others*arith.Log(1-excess/c.others))
	}
	least := min(spend(c.stock), spend(c.least), spend(late.leastStock(allowed)))
	for _, p := range late {
		least = min(least, spend(p.stock))
	}
	return least
}
