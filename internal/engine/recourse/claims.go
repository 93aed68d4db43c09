package recourse

// This file is the one place that says how many units of a component are claimed ahead of today's orders. After a
// wait, some order of the component is the last to have arrived. It brought the stock position to the base stock plus
// a surplus, which is 0 without an order quantity or a minimum order. So today's orders can have by then
//
//	base stock − ahead,   with ahead = (units claimed since that order) − surplus
//
// Lead times and review periods only decide which order that is.

import (
	"fmt"
	"slices"
	"sync"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Covered stands for the units ahead when an order that covers today's demand has arrived. It is so far below 0 that
// any stock serves any need.
const Covered = -1 << 62

// drawsPerBinomial is how many demands are drawn in the time that it takes to draw how many units take a choice.
const drawsPerBinomial = 4

// Ledger says which products claim each component. It is safe for concurrent use.
type Ledger struct {
	system   *model.System
	supply   *draw.SupplyModel
	columns  []column // by component
	families *families
	// uses counts the lines of all BOMs, and borrowed those that the followed units of choices have beyond their own.
	uses, borrowed int
	// meanPeriods is about how many periods of demand a scenario needs, summed over the products.
	meanPeriods int
	worst       func() *worstCase
}

// NewLedger prepares a valid system, and unfolds its options.
func NewLedger(system *model.System) *Ledger {
	system = option.Unfold(system)
	l := &Ledger{system: system, supply: draw.NewSupplyModel(system), columns: newColumns(system)}
	l.families = newFamilies(system)
	means := make([]int, len(system.Components))
	for i := range means {
		means[i] = int(leadtime.Of(&system.Components[i]).Mean()) + system.Components[i].ReviewPeriod/2
	}
	for j := range system.Products {
		longest := 0
		for _, use := range system.Products[j].BOM {
			l.uses++
			longest = max(longest, means[use.Component])
		}
		draws := longest + 1
		if owner, _ := option.Owner(system, j); owner != j {
			// Its followed unit has all of its owner's parts, and about one in each slot.
			family := l.families.of(j)
			l.borrowed += len(system.Products[owner].BOM) + family.endSlot - family.firstSlot
			draws *= drawsPerBinomial
		}
		l.meanPeriods += draws
	}
	l.worst = sync.OnceValue(l.newWorstCase)
	return l
}

// Draws is about how many demands a scenario draws.
func (l *Ledger) Draws() int { return l.meanPeriods }

// Uses is about the number of parts in the followed units of one scenario: without options, the lines of all BOMs.
func (l *Ledger) Uses() int { return l.uses + l.borrowed }

// Claims holds one scenario at a time. It is not safe for concurrent use.
type Claims struct {
	*Ledger
	// Today is the demand, by product.
	Today []int64
	// Weight is how many plain scenarios this one stands for.
	Weight float64

	state   *draw.Supply
	choices *draw.Choices
	// periods says, by product, how many periods of its demand matter, and longest is the most of them.
	periods []int
	longest int
	// past holds each product's demand over the last 0, 1, 2, … periods before today.
	past []int64
	// lastSums holds, for each class of twins, the sum of the past that was last asked for in this scenario.
	lastSums []pastSum
	// reviews is by component, or nil if none has a minimum order. Each is -1 periods ago until it is first needed.
	reviews []review
	// sums and units are room for [Claims.UnitsForAll].
	sums  []float64
	units []int64
}

// pastSum is a shape's sum over some periods. Its zero value is right, for no periods.
type pastSum struct {
	periods int
	sum     float64
}

// NewClaims returns room for one scenario.
func (l *Ledger) NewClaims() *Claims {
	products := len(l.system.Products)
	c := &Claims{Ledger: l, state: l.supply.NewSupply(), Today: make([]int64, products), periods: make([]int, products)}
	components := len(l.columns)
	c.choices = draw.NewChoices(l.system)
	c.lastSums, c.sums, c.units = make([]pastSum, components), make([]float64, components), make([]int64, components)
	if slices.ContainsFunc(l.system.Components, func(c model.Component) bool { return c.HasMinOrder() }) {
		c.reviews = make([]review, components)
	}
	c.countPeriods()
	return c
}

func (c *Claims) countPeriods() {
	c.longest = 1
	for i := range c.columns {
		if c.columns[i].products != nil {
			c.longest = max(c.longest, c.state.Uncovered(i, 0)+1)
		}
	}
	// Where BOMs are long, going through them for each scenario would take longer than the draws that it saves.
	drawAll := !c.supply.IsFixed() && c.uses > c.longest*len(c.periods)
	for j := range c.periods {
		c.periods[j] = 1
		if drawAll {
			c.periods[j] = c.longest
		}
	}
	for i := 0; i < len(c.columns) && !drawAll; i++ {
		periods := c.state.Uncovered(i, 0) + 1
		for _, j := range c.columns[i].products {
			c.periods[j] = max(c.periods[j], periods)
		}
	}
}

// Draw makes a scenario of a sample that covers the system the present one.
func (c *Claims) Draw(sample *scenario.Sample, index int) {
	source, products := (*draw.Sample)(sample), len(c.Today)
	if !c.supply.IsFixed() {
		source.FillSupply(index, c.state)
		c.countPeriods()
	}
	if len(c.past) < c.longest*products {
		c.past = arith.Resize(c.past, c.longest*products)
	}
	past := c.past[:c.longest*products]
	c.Weight = c.choices.Fill(source, index, past, c.periods)
	copy(c.Today, past)
	clear(c.lastSums)
	for i := range c.reviews {
		c.reviews[i].periodsAgo = -1
	}
	for j, periods := range c.periods {
		sum := int64(0)
		past[j] = 0
		for at := products + j; at < periods*products; at += products {
			sum += past[at]
			past[at] = sum
		}
	}
}

// Ahead is the units of a component that today's orders must leave to earlier ones after a wait, or [Covered]. Past
// [model.MaxStock] it is not exact.
func (c *Claims) Ahead(component, wait int) int64 {
	periods, column := c.state.Uncovered(component, wait), &c.columns[component]
	if periods < 0 || column.products == nil {
		return Covered
	}
	last := &c.lastSums[column.twin]
	if last.periods != periods {
		*last = pastSum{periods: periods, sum: column.weigh(c.past[periods*len(c.Today):])}
	}
	claimed := column.scale(last.sum)
	if c.state.HasMinOrder(component) {
		return claimed - c.followSurplus(component, periods)
	}
	return claimed - c.state.Surplus(component, claimed)
}

// review is one of a component with a minimum order.
type review struct {
	periodsAgo       int
	claimed, surplus int64 // since it, and after it
}

// followSurplus returns the surplus after the review that lies so many periods back. It goes on from the latest review
// that it has reached in this scenario, since waits are mostly asked for in rising order.
func (c *Claims) followSurplus(component, periodsAgo int) int64 {
	column, r := &c.columns[component], &c.reviews[component]
	claimedSince := func(periods int) int64 { return column.scale(column.weigh(c.past[periods*len(c.Today):])) }
	if r.periodsAgo < periodsAgo {
		r.periodsAgo, r.surplus = c.state.Uncovered(component, 0), c.state.FirstSurplus(component)
		r.claimed = claimedSince(r.periodsAgo)
	}
	for r.periodsAgo > periodsAgo {
		r.periodsAgo -= max(c.system.Components[component].ReviewPeriod, 1)
		claimed := claimedSince(r.periodsAgo)
		r.claimed, r.surplus = claimed, c.state.SurplusAfter(component, r.surplus, r.claimed-claimed)
	}
	return r.surplus
}

// TooManyUnits is the error for a component whose demand passes [model.MaxStock].
func (l *Ledger) TooManyUnits(component int) error {
	return fmt.Errorf("the demand for %q over its lead time passes the limit of %g units; count it in a larger unit",
		l.system.Components[component].Name, float64(model.MaxStock))
}
