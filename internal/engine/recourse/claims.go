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

	"github.com/ato-lang/ato/internal/base/vector"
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
	totals   [][]int32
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
	l.totals, l.families = shorten(l.columns, system), newFamilies(system)
	means, known := make([]int, len(system.Components)), leadtime.Known{}
	for i := range means {
		means[i] = int(known.Of(&system.Components[i]).Mean()) + system.Components[i].ReviewPeriod/2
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

// HasFixedSupply reports whether supply is the same in every scenario.
func (l *Ledger) HasFixedSupply() bool { return l.supply.IsFixed() }

// Uses is about the number of parts in the followed units of one scenario: without options, the lines of all BOMs.
func (l *Ledger) Uses() int { return l.uses + l.borrowed }

// Claims holds a block of scenarios, of which one is the present one. It is not safe for concurrent use.
type Claims struct {
	*Ledger
	// Today is the demand, by product.
	Today []int64
	// Weight is how many plain scenarios this one stands for.
	Weight float64

	block *draw.Block
	lane  int
	// isFollowed says that the arrivals are drawn too.
	isFollowed bool
	// periods says, by product, how many periods of its demand matter. longest is the same by shape.
	periods, longest []int
	sums             sums
	// reviews is by component and lane, and nil for one without a minimum order.
	reviews []*[vector.Lanes]review
}

// NewClaims returns room for one block.
func (l *Ledger) NewClaims() *Claims {
	products, components := len(l.system.Products), len(l.columns)
	c := &Claims{
		Ledger: l, block: draw.NewBlock(l.system, l.supply, l.totals...), Today: make([]int64, products),
		periods: make([]int, products), longest: make([]int, components),
	}
	c.sums.places = make([][]int32, components)
	if slices.ContainsFunc(l.system.Components, func(c model.Component) bool { return c.HasMinOrder() }) {
		c.reviews = make([]*[vector.Lanes]review, components)
	}
	c.countPeriods()
	return c
}

func (c *Claims) countPeriods() {
	clear(c.longest)
	var uncovered [vector.Lanes]int
	for i := range c.columns {
		column := &c.columns[i]
		longest := column.leadTime
		if !column.isPunctual {
			longest = c.block.Uncovered(&uncovered, i, 0)
		}
		c.longest[column.first] = max(c.longest[column.first], longest)
	}
	for j := range c.periods {
		c.periods[j] = 1
	}
	for i, longest := range c.longest {
		for k := 0; longest > 0 && k < len(c.columns[i].products); k++ {
			j := c.columns[i].products[k]
			c.periods[j] = max(c.periods[j], longest+1)
		}
	}
}

// drawBlock draws the block of a scenario. It reports false if that is the present block already.
func (c *Claims) drawBlock(sample *scenario.Sample, index int) bool {
	if !c.block.MoveTo((*draw.Sample)(sample), index) {
		return false
	}
	if !c.supply.IsPunctual() {
		c.countPeriods()
	}
	c.block.FillDemand(c.periods, c.isFollowed)
	c.sums.forget()
	for _, reviews := range c.reviews {
		if reviews != nil {
			clear(reviews[:])
		}
	}
	return true
}

// Draw makes a scenario of a sample that covers the system the present one. Going through them in order is quickest.
func (c *Claims) Draw(sample *scenario.Sample, index int) {
	c.drawBlock(sample, index)
	c.choose(draw.Lane(index))
}

func (c *Claims) choose(lane int) {
	c.lane, c.Weight = lane, c.block.Weight[lane]
	for j := range c.Today {
		c.Today[j] = int64(c.block.Today(j)[lane])
	}
}

// Needed is the units of a component in today's orders. Past [model.MaxStock] it is not exact.
func (c *Claims) Needed(component int) int64 {
	column := &c.columns[component]
	return column.scale(c.weighed(column, draw.AllOfToday)[c.lane])
}

// Ahead is the units of a component that today's orders must leave to earlier ones after a wait, or [Covered]. Past
// [model.MaxStock] it is not exact.
func (c *Claims) Ahead(component, wait int) int64 { return c.aheadIn(c.lane, component, wait) }

func (c *Claims) aheadIn(lane, component, wait int) int64 {
	supply, column := c.block.Supplies[lane], &c.columns[component]
	periods := supply.Uncovered(component, wait)
	if periods < 0 || column.products == nil {
		return Covered
	}
	claimed := c.claimedSince(lane, column, periods)
	if supply.HasMinOrder(component) {
		return claimed - c.followSurplus(lane, component, periods)
	}
	return claimed - supply.Surplus(component, claimed)
}

func (c *Claims) claimedSince(lane int, column *column, periods int) int64 {
	if periods == 0 {
		return 0
	}
	return column.scale(c.weighed(column, periods)[lane])
}

// nothing is 0 in all lanes.
var nothing vector.Floats

// aheadInAll is [Claims.Ahead] in all lanes, for a caller that goes shape by shape.
func (c *Claims) aheadInAll(into *vector.Floats, component, wait int) {
	column := &c.columns[component]
	switch {
	case column.isPunctual && column.products != nil && column.leadTime > wait:
		vector.AddScaled(into, &nothing, column.multiple, c.weighedInTurn(column, column.leadTime-wait))
	case column.isPunctual && column.products != nil && column.leadTime == wait:
		*into = nothing
	default:
		var uncovered [vector.Lanes]int
		c.block.Uncovered(&uncovered, component, wait)
		for lane, periods := range &uncovered {
			switch {
			case periods < 0 || column.products == nil:
				into[lane] = Covered
			case periods == 0:
				into[lane] = 0
			default:
				into[lane] = column.multiple * c.weighedInTurn(column, periods)[lane]
			}
		}
	}
	for lane := 0; lane < vector.Lanes && (column.quantity > 1 || column.hasMinOrder); lane++ {
		switch supply := c.block.Supplies[lane]; {
		case into[lane] < 0 || into[lane] > tooMany:
		case column.hasMinOrder:
			into[lane] -= float64(c.followSurplus(lane, component, supply.Uncovered(component, wait)))
		default:
			into[lane] -= float64(supply.SurplusOf(component, column.quantity, int64(into[lane])))
		}
	}
}

// EachDemand visits each component's demand over its lead time and today, less any surplus, in all lanes of a
// scenario's block. It is far below 0 for a component that no product uses.
func (c *Claims) EachDemand(sample *scenario.Sample, index int, visit func(component int, units *vector.Floats)) {
	c.drawBlock(sample, index)
	var units vector.Floats
	for i := range c.columns {
		c.aheadInAll(&units, i, 0)
		vector.AddScaled(&units, &units, c.columns[i].multiple, c.weighedInTurn(&c.columns[i], draw.AllOfToday))
		visit(i, &units)
	}
}

// review is one of a component with a minimum order.
type review struct {
	isKnown          bool
	periodsAgo       int
	claimed, surplus int64 // since it, and after it
}

// followSurplus returns the surplus after the review that lies so many periods back. It goes on from the latest review
// that it has reached in this scenario, since waits are mostly asked for in rising order.
func (c *Claims) followSurplus(lane, component, periodsAgo int) int64 {
	if c.reviews[component] == nil {
		c.reviews[component] = new([vector.Lanes]review)
	}
	column, supply, r := &c.columns[component], c.block.Supplies[lane], &c.reviews[component][lane]
	if !r.isKnown || r.periodsAgo < periodsAgo {
		r.isKnown, r.periodsAgo, r.surplus = true, supply.Uncovered(component, 0), supply.FirstSurplus(component)
		r.claimed = c.claimedSince(lane, column, r.periodsAgo)
	}
	for r.periodsAgo > periodsAgo {
		r.periodsAgo -= max(c.system.Components[component].ReviewPeriod, 1)
		claimed := c.claimedSince(lane, column, r.periodsAgo)
		r.claimed, r.surplus = claimed, supply.SurplusAfter(component, r.surplus, r.claimed-claimed)
	}
	return r.surplus
}

// TooManyUnits is the error for a component whose demand passes [model.MaxStock].
func (l *Ledger) TooManyUnits(component int) error {
	return fmt.Errorf("the demand for %q over its lead time passes the limit of %g units; count it in a larger unit",
		l.system.Components[component].Name, float64(model.MaxStock))
}
