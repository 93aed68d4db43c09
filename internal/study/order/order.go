// Package order turns base stocks and the state of a plant into what to buy and build today, and says when the open
// orders will be ready.
//
// It first nets what is needed against what there is (netting.go), and then lets the orders claim what there will be
// (schedule.go). It shares no code with package plant, so that each is a check on the other.
package order

import (
	"errors"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/model"
)

// Plant is the state of a plant just before it orders. All quantities are as the system counts them: see
// [model.Component.Subunits].
type Plant struct {
	// Positions is by item of [model.System.Stages], and may end after the components. It holds nil where the position
	// is not known.
	Positions []*model.Position
	// Assembled holds, for a system without stages, the assemblies and products that are on the shelf.
	Assembled map[model.Item]int64
	// Backlog is, by product, the units that customers have ordered and that are not yet assembled. It may be nil.
	Backlog []int64
	// Period is today's number, which says whose review is due. At 0, every review is.
	Period int
	// Dates is nil if nothing has a date.
	Dates *Dates
}

// Dates says when things are due. Its rows add up to the plant's Backlog, and to what is on order.
type Dates struct {
	Today             calendar.Day
	Unit              calendar.Unit
	Orders, Purchases []model.OpenLine
	// ComingStocks holds, if the base stocks are those of a plan, the ones of each period after today's.
	ComingStocks [][]int64
}

// Line is the decision about one item. A component whose position is not known gets no order.
type Line struct {
	// Needed is what the open orders take, with what is built for stock. NeededLater is for the orders that are due
	// too far ahead to count yet.
	Needed, NeededLater int64
	// FarOff is the part of what is on order that is due too far ahead to count.
	FarOff int64
	// InAssemblies is what counts of the parts in the plant's Assembled.
	InAssemblies int64
	// PeriodsToReview is 0 if the item's review is due today.
	PeriodsToReview int
	// Order is the least that can be bought, or built, to bring the inventory position up to the base stock. If the
	// review is not due, those units are Deferred instead.
	Order, Deferred int64
	// Excess is how far the inventory position is above the most that these orders ever bring it to.
	Excess int64
	// Lacking is what the open orders take, and is not on the shelf.
	Lacking int64
}

// Decision is what to do today.
type Decision struct {
	// Items is [model.System.Stages], and Lines has an entry for each.
	Items []model.Stage
	Lines []Line
	// Outlook is nil without dates.
	*Outlook
}

// Decide nets a valid system's plant against base stocks, of which there is one for each of [model.System.Stocked].
func Decide(system *model.System, stock []int64, plant *Plant) (*Decision, error) {
	n := newNetwork(system, stock, plant)
	orders := n.queue(plant)
	shelf := newShelf(n, plant.Assembled)
	if len(shelf.left) > 0 && system.HasOptions() {
		return nil, errors.New("assemblies and products on the shelf cannot be counted in a model with options; " +
			"list their parts in the position instead")
	}
	shelf.cover(orders)
	n.configure(orders)
	net, err := n.net(orders, shelf.credit())
	if err != nil {
		return nil, err
	}
	decision := &Decision{Items: n.items, Lines: net.lines}
	if plant.Dates != nil {
		decision.Outlook = net.outlook(orders)
	}
	return decision, nil
}
