// Package order turns base stocks into today's purchase orders.
//
// It shares no code with package simulate, so that each is a check on the other.
package order

import (
	"fmt"

	"github.com/ato-lang/ato/model"
)

// Position is what a plant has of a component. Like all quantities here, it is as the system counts it: see
// [model.Component.Subunits].
type Position struct{ OnHand, OnOrder int64 }

// Plant is the state of a plant just before it orders.
type Plant struct {
	// Positions is by component. It holds nil where the position is not known.
	Positions []*Position
	// Backlog is, by product, the units that customers have ordered and that are not yet assembled. It may be nil.
	Backlog []int64
	// Period is today's number, which says whose review is due. At 0, every review is.
	Period int
}

// Line is the decision about one component. If its position is not known, it has only Needed and PeriodsToReview.
type Line struct {
	// Needed is the parts that the backlog takes.
	Needed int64
	// PeriodsToReview is 0 if the component's review is due today.
	PeriodsToReview int
	// Order is the fewest order quantities that bring the inventory position up to the base stock. If the review is
	// not due, those units are Deferred instead.
	Order, Deferred int64
	// Excess is how far the inventory position is above the most that these orders ever bring it to.
	Excess int64
	// Lacking is the part of Needed that is not on the shelf.
	Lacking int64
}

// Decide returns a line for each component of a valid system.
func Decide(system *model.System, stock []int64, plant *Plant) ([]Line, error) {
	lines := make([]Line, len(system.Components))
	for j, units := range plant.Backlog {
		for _, use := range system.Products[j].BOM {
			line := &lines[use.Component]
			if units > (model.MaxStock-line.Needed)/use.Quantity {
				return nil, fmt.Errorf("the open orders need more than the limit of %g units of %q",
					float64(model.MaxStock), system.Components[use.Component].Name)
			}
			line.Needed += units * use.Quantity
		}
	}
	for i := range lines {
		c, line := &system.Components[i], &lines[i]
		review := max(c.ReviewPeriod, 1)
		line.PeriodsToReview = (review - plant.Period%review) % review
		if plant.Positions[i] != nil {
			line.decide(c, stock[i], *plant.Positions[i])
		}
	}
	return lines, nil
}

func (l *Line) decide(c *model.Component, baseStock int64, have Position) {
	orderQuantity := max(c.OrderQuantity, 1)
	position := have.OnHand + have.OnOrder - l.Needed
	shortfall := max(baseStock-position, 0)
	if shortfall > 0 {
		shortfall = max(shortfall, c.MinOrder)
	}
	units := (shortfall + orderQuantity - 1) / orderQuantity * orderQuantity
	if l.PeriodsToReview == 0 {
		l.Order = units
	} else {
		l.Deferred = units
	}
	l.Excess = max(position-(baseStock+c.LeastOrder()-1), 0)
	l.Lacking = max(l.Needed-max(have.OnHand, 0), 0)
}
