package commonality

import (
	"fmt"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// theoremObstacle says why Theorem 1 of Deza, Huang, Liang and Wang (2017), that full or none is best, does
// not apply. It returns "" if it does.
func theoremObstacle(system *model.System) string {
	if len(system.Products) != 2 {
		return fmt.Sprintf("it is about two products, and this model has %d", len(system.Products))
	}
	if g := goal.Of(system); g.CountsWaits() || g.Objective.RaisesFloor() {
		return "it weighs reward against spend, and knows no other figure"
	}
	if system.HasOptions() {
		return "it knows no options"
	}
	users := system.Users()
	var first *model.Component
	for i := range system.Components {
		c := &system.Components[i]
		if len(users[i]) < 2 {
			continue
		}
		if first == nil {
			first = c
		}
		switch {
		case c.RandomLeadTime != nil:
			return fmt.Sprintf("it needs fixed lead times, but that of %q varies", c.Name)
		case c.LeastOrder() > 1:
			return fmt.Sprintf("it knows no order quantities or minimum orders, but %q has one", c.Name)
		case max(c.ReviewPeriod, 1) != max(first.ReviewPeriod, 1):
			return fmt.Sprintf("it needs one review period for all shared components, but %q and %q differ",
				first.Name, c.Name)
		case c.LeadTime != first.LeadTime:
			return fmt.Sprintf("it needs one lead time for all shared components, but %q has %d and %q has %d",
				first.Name, first.LeadTime, c.Name, c.LeadTime)
		case hasDedicatedPart(c):
			return fmt.Sprintf("it needs dedicated parts that are like the common ones, "+
				"but %q has a dedicated cost or lead time", c.Name)
		case c.HasStockLimits():
			return fmt.Sprintf("it knows no stock limits, but %q has one", c.Name)
		}
	}
	for _, p := range system.Products {
		if len(p.Rewards) > 1 {
			return fmt.Sprintf("it needs windows of 0, but %q has %d", p.Name, len(p.Rewards)-1)
		}
		for _, use := range p.BOM {
			if use.Quantity > 1 {
				return fmt.Sprintf("it needs quantities of 1, but %q takes %d of %q",
					p.Name, use.Quantity, system.Components[use.Component].Name)
			}
		}
	}
	return ""
}
