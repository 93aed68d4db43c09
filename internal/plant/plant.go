// Package plant defines what a system does. It runs one period at a time, with stock on the shelves, purchases on
// their way and customers who wait.
//
// A run takes a source of demand, a policy that gives each period's base stocks, and an opening state. The system
// gives the rule of allocation. Fill rates and costs are no part of the plant: whoever wants them reads its fields
// after each period, as package measure does.
//
// The engines are checked against the plant, so it uses none of their formulas. A unit is shipped only when its parts
// are taken off a shelf.
package plant

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// Demand gives the units of each product that are ordered in a period, or nil if there are none. The plant asks for
// each period once, in order, and does not change the slice.
type Demand func(period int) []int64

// Replay is the demand of a history, which is by period from 0 and by product. There is none before it or after it.
func Replay(history [][]int64) Demand {
	return func(period int) []int64 {
		if period < 0 || period >= len(history) {
			return nil
		}
		return history[period]
	}
}

// Policy gives a period's base stocks. The plant asks for them at the end of the period before, when it orders.
type Policy func(period int) []int64

// Fixed is the policy whose base stocks never change.
func Fixed(stock []int64) Policy { return func(int) []int64 { return stock } }

// Plant is a system at work. Its exported fields describe the latest period, and are only for reading.
type Plant struct {
	// Period is the latest that has been run. Periods may be negative. A component is reviewed at the end of those
	// for which Period + 1 is a multiple of its review period.
	Period int
	// Stores is by component. In a system with stages, it has all of [model.System.Stages].
	Stores []Store
	// These are by product. Ordered is the period's demand, and Backlog the units that still wait at its end. Overdue
	// counts those among them that can no longer be in time. With options, the products are those of
	// [option.Unfold], here and in shipments.
	Ordered, Backlog, Overdue []int64
	// Shipped lists what went to customers in the period.
	Shipped []Shipment
	// Shortages lists what the period has shown about the causes of late units.
	Shortages []Shortage
	// Inexact says that the period's parts were to be allocated optimally, but that the optimum was not proven.
	Inexact bool

	system     *model.System
	items      []model.Stage // by store
	boms       [][]model.Use // by product: what a unit takes from the stores when it is shipped
	works      []work
	allocation allocation
	demand     Demand
	policy     Policy
	waiting    []Order   // of the opening, until the first period takes them
	unreserved []Waiting // under priority: the queue of all waiting units
	// These are used only with options.
	configurator *configurator
	unassembled  []waitingUnit

	longestWait int
	calendar    []events // a ring buffer, with today at the index now
	now         int

	noDemand []int64 // by product
	parts    []int64 // working memory, by store
}

// Shipment is some units of a product that leave together, Wait periods after they were ordered.
type Shipment struct {
	Product, Wait int
	Units         int64
}

// Reward is what a shipment earns, and whether it is within its window.
func (s Shipment) Reward(system *model.System) (earned float64, inTime bool) {
	rewards := system.Products[s.Product].Rewards
	if s.Wait >= len(rewards) {
		return 0, false
	}
	return float64(rewards[s.Wait] * float64(s.Units)), true
}

// Shortage is some units of a product, ordered in a period, that are short of a store's item when their window ends.
// A unit can be short of several. With stages it has one shortage, at the store where its wait began: the one that is
// reached by going down, from the product, to the part that came last for as long as any had to be waited for.
type Shortage struct {
	Store, Product, Ordered int
	Units                   int64
}

// events lists what is due in one period.
type events struct {
	deliveries []delivery
	shipments  []Shipment
	overdue    []Order
}

type delivery struct {
	store int
	units int64
}

// New returns the plant of a valid system. The random numbers decide the sequence of a period's orders, and ties.
// Call [Plant.Open] before the first period.
func New(system *model.System, random *rand.PCG) (*Plant, error) {
	system = option.Unfold(system)
	items, products := Items(system), len(system.Products)
	p := &Plant{
		Stores:   make([]Store, len(items)),
		Backlog:  make([]int64, products),
		Overdue:  make([]int64, products),
		system:   system,
		items:    items,
		works:    listWorks(items),
		noDemand: make([]int64, products),
		parts:    make([]int64, len(items)),
	}
	for j := range system.Products {
		p.boms = append(p.boms, system.Products[j].BOM)
	}
	for k := range items {
		if item := items[k].Item; item.Kind == model.ProductKind {
			p.boms[item.Index] = []model.Use{{Component: k, Quantity: 1}}
		}
	}
	p.configurator = newConfigurator(system, random)
	var err error
	p.allocation, err = newAllocation(p, random)
	return p, err
}

// HasBacklog reports whether any unit still waits.
func (p *Plant) HasBacklog() bool {
	return slices.ContainsFunc(p.Backlog, func(units int64) bool { return units > 0 })
}

// Step runs the next period. It reorders before it allocates, because today's orders may have to wait for the parts
// that are reordered for them.
func (p *Plant) Step() error {
	p.Period++
	if p.now++; p.now == len(p.calendar) {
		p.now = 0
	}
	p.Shortages, p.Inexact = p.Shortages[:0], false
	p.receive()
	if p.Ordered = p.demand(p.Period); p.Ordered == nil {
		p.Ordered = p.noDemand
	}
	if p.configurator != nil {
		if err := p.configure(); err != nil {
			return err
		}
	}
	for orders := range p.arrivals {
		if err := p.takeOrders(orders); err != nil {
			return err
		}
	}
	stock := p.policy(p.Period + 1)
	if err := p.orderWork(stock); err != nil {
		return err
	}
	p.review(stock)
	for orders := range p.arrivals {
		if len(p.waiting) > 0 {
			p.findNeeds(orders)
		}
		p.allocation.queue(orders)
	}
	p.waiting = nil
	p.allocation.settle()
	return p.ship()
}

// arrivals yields the period's orders by product, in groups that come one after another: each order of the opening,
// and then the period's demand.
func (p *Plant) arrivals(yield func([]int64) bool) {
	if p.configurator == nil {
		p.statedArrivals(yield)
		return
	}
	for k := range p.configurator.groups {
		if !yield(p.configurator.groups[k].counts) {
			return
		}
	}
}

// statedArrivals is [Plant.arrivals] before any choices have been made.
func (p *Plant) statedArrivals(yield func([]int64) bool) {
	for _, o := range p.waiting {
		orders := make([]int64, len(p.Backlog))
		orders[o.Product] = o.Units
		if !yield(orders) {
			return
		}
	}
	yield(p.Ordered)
}

// dueIn returns the events of the period that comes so many after today.
func (p *Plant) dueIn(periods int) *events {
	at := p.now + periods
	if at >= len(p.calendar) {
		at -= len(p.calendar)
	}
	return &p.calendar[at]
}

// schedule has some of today's orders shipped after a wait.
func (p *Plant) schedule(product, wait int, units int64) {
	if units == 0 {
		return
	}
	due := p.dueIn(wait)
	due.shipments = append(due.shipments, Shipment{Product: product, Wait: wait, Units: units})
	if window := p.window(product); wait > window {
		due = p.dueIn(window)
		due.overdue = append(due.overdue, Order{Product: product, Units: units})
	}
}

func (p *Plant) window(product int) int { return len(p.system.Products[product].Rewards) - 1 }

// blame notes that some of today's orders will be short of a store's item when their window ends.
func (p *Plant) blame(store, product int, units int64) {
	if units > 0 {
		p.Shortages = append(p.Shortages, Shortage{Store: store, Product: product, Ordered: p.Period, Units: units})
	}
}

// receive puts today's deliveries on the shelves.
func (p *Plant) receive() {
	for i := range p.Stores {
		p.Stores[i].Received, p.Stores[i].asked = 0, 0
	}
	due := p.dueIn(0)
	for _, d := range due.deliveries {
		p.Stores[d.store].receive(d.units)
	}
	due.deliveries = due.deliveries[:0]
}

// findNeeds sets what some orders need of each store.
func (p *Plant) findNeeds(orders []int64) {
	clear(p.parts)
	for j, units := range orders {
		if units == 0 {
			continue
		}
		for _, use := range p.boms[j] {
			// The cap prevents an overflow, and takeOrders reports it.
			p.parts[use.Component] = min(p.parts[use.Component]+units*use.Quantity, model.MaxStock+1)
		}
	}
	for i, units := range p.parts {
		p.Stores[i].needed = units
	}
}

// takeOrders adds orders to the backlog, and their parts to what each store owes.
func (p *Plant) takeOrders(orders []int64) error {
	for j, units := range orders {
		p.Backlog[j] += units
	}
	p.findNeeds(orders)
	for i := range p.Stores {
		if s := &p.Stores[i]; !s.owe(s.needed) {
			return s.tooManyUnits()
		}
	}
	return nil
}

// review buys the components that are below their base stocks.
func (p *Plant) review(stock []int64) {
	for i := range p.system.Components {
		s := &p.Stores[i]
		s.review(p.Period, stock[i])
		if s.Reordered > 0 {
			due := p.dueIn(s.arrival(0))
			due.deliveries = append(due.deliveries, delivery{store: i, units: s.Reordered})
		}
	}
}

// ship builds and ships what is due today, and takes its parts off the shelves.
func (p *Plant) ship() error {
	due := p.dueIn(0)
	// The two slices swap their memory, so that a period allocates nothing.
	p.Shipped, due.shipments = due.shipments, p.Shipped[:0]
	for _, o := range due.overdue {
		p.Overdue[o.Product] += o.Units
	}
	due.overdue = due.overdue[:0]
	clear(p.parts)
	p.runWorks()
	for _, s := range p.Shipped {
		p.Backlog[s.Product] -= s.Units
		if s.Wait > p.window(s.Product) {
			p.Overdue[s.Product] -= s.Units
		}
		for _, use := range p.boms[s.Product] {
			p.parts[use.Component] += s.Units * use.Quantity
		}
	}
	for i, units := range p.parts {
		s := &p.Stores[i]
		s.owed -= units
		s.OnHand -= units
		if s.OnHand < 0 {
			return fmt.Errorf("in period %d more of %q was promised than is on the shelf; this is a fault in ato",
				p.Period+1, s.Item.Name)
		}
	}
	return nil
}
