package priority

import (
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/model"
)

// point is some stocks, as a sample scores them.
type point struct {
	goal.Outcome
	stock  []int64
	tally  *tally
	sample *sample
}

// constraint is a ceiling on a figure of the stocks. For a promise, that is the share of the service that is missed.
type constraint struct {
	figure func(point) float64
	// stated is the model's ceiling, and ceiling the one on the sample, which leaves room for the sampling error.
	stated, ceiling float64
	// scale is a large change of the figure, and price is what the search takes such a change to be worth.
	scale, price float64

	// worst, if set, returns the highest that the figure may be, given a run on fresh demand. Without it, the figure
	// has no sampling error.
	worst func(*measure.Result) float64
	// product is the one whose floor this is, or -1. parts lists the components that help to keep a promise.
	product int
	parts   []int
}

// excess is how far stocks pass the ceiling, in units of the scale.
func (c *constraint) excess(p point) float64 {
	return (c.figure(p) - c.ceiling - arith.Noise(c.ceiling)) / c.scale
}

// roomScale is the scale of a ceiling on stocks, in deviations of them all. Within it, prices hardly change.
const roomScale = 0.3

// listConstraints returns those of a merged system, with scales that suit a sample of it.
func listConstraints(m *twins.Merged, s *sample) (all []*constraint) {
	g, components := goal.Of(m.Original), m.System.Components
	room := func(ceiling float64, use func(*model.Component) float64, figure func(point) float64) *constraint {
		c := &constraint{figure: figure, stated: ceiling, ceiling: ceiling, product: -1}
		for i := range components {
			c.scale += float64(roomScale * use(&components[i]) * max(s.deviation[i], 1))
		}
		if c.scale > 0 {
			all = append(all, c)
		}
		return c
	}
	cost := func(c *model.Component) float64 { return c.Cost }
	if g.HasBudget() {
		room(g.Budget, cost, func(p point) float64 { return m.FixedSpend + p.Spend })
	}
	for k, limit := range g.Limits {
		use := func(c *model.Component) float64 { return c.Uses[limit.Name] }
		room(limit.AtMost, use, func(p point) float64 {
			used := m.FixedUses[k]
			for i, units := range p.stock {
				used += float64(use(&components[i]) * float64(units))
			}
			return used
		})
	}
	if g.OnHandBudget != nil {
		c := room(*g.OnHandBudget, cost, func(p point) float64 { return p.OnHand })
		c.worst = func(r *measure.Result) float64 { return upperEnd(r.Money.OnHandValue) }
	}
	return append(all, listPromises(m.System, g)...)
}

func listPromises(system *model.System, g goal.Goal) (all []*constraint) {
	promise := func(level float64, product int, missed func(point) float64) *constraint {
		c := &constraint{figure: missed, stated: 1 - level, ceiling: 1 - level, scale: 1 - level, product: product}
		all = append(all, c)
		return c
	}
	if g.HasServiceTarget() {
		c := promise(g.Service, -1, func(p point) float64 { return share(p.tally.lostReward, p.sample.fullReward) })
		c.worst = func(r *measure.Result) float64 { return 1 - lowerEnd(r.Service) }
		for i := range system.Components {
			c.parts = append(c.parts, i)
		}
	}
	partsOf := map[int][]int{} // by stated product, with those of all its choices
	for j := range system.Products {
		owner, _ := option.Owner(system, j)
		for _, use := range system.Products[j].BOM {
			partsOf[owner] = append(partsOf[owner], use.Component)
		}
	}
	for j, floor := range g.Floors {
		if floor == 0 {
			continue
		}
		c := promise(floor, j, func(p point) float64 { return share(float64(p.tally.late[j]), p.sample.ordered[j]) })
		c.worst = func(r *measure.Result) float64 {
			if hasTooFewOrders(r, j) {
				return 1 - r.FillRates[j].Mean
			}
			return 1 - lowerEnd(r.FillRates[j])
		}
		owner, _ := option.Owner(system, j)
		c.parts = partsOf[owner]
	}
	return all
}

func share(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}
