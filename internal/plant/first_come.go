package plant

// Under first come, first served, the units that are ordered in a period arrive in a uniformly random sequence. Each
// takes the earliest parts that are left of those that today's orders have claimed, and is assembled when the last of
// its parts has arrived.
//
// A few units are shuffled and served one by one. Many units get the same result faster, because the sequence matters
// only where a lot runs out. Give each unit a random moment of the period, and look at a span of time:
//
//   - If no lot of a product's parts runs out within the span, all its units there wait equally long, wherever they
//     stand in the sequence. They are served together.
//   - Each other unit falls into the first or the second half of the span by the toss of a coin. The halves are then
//     served in turn, in the same way.
//
// So the work grows with the logarithm of the demand.

import (
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/model"
)

// usualUnitsPerOrder is the mean size of orders up to which serving their units one by one is faster than halving.
const usualUnitsPerOrder = 8

// firstCome serves orders in the sequence of their arrival.
type firstCome struct {
	*Plant
	products []int    // in name order, so that the order of declarations changes nothing
	users    [][]user // by component
	random   *rand.PCG
	// mostUnitsPerOrder is usualUnitsPerOrder, except in the tests that compare the two ways.
	mostUnitsPerOrder int64

	// The rest describes the period that is being planned. A component is scarce if some of the parts that today's
	// orders have claimed are not on the shelf yet. The others delay nobody, and are ignored.
	left      [][]lot       // by scarce component: the claimed parts that no unit has taken yet
	scarce    [][]model.Use // by product: its scarce parts
	byProduct [][]Shipment  // with one entry for each wait

	// This is working memory.
	orders   []Order // a stack, with the orders of each span that is being halved
	wanted   []int64 // by component: the parts that the orders of one span take
	sequence []int   // a product for each unit
}

func newFirstCome(plant *Plant, random *rand.PCG) *firstCome {
	system := plant.system
	components, products := len(system.Components), len(system.Products)
	return &firstCome{
		Plant:             plant,
		products:          ProductsByName(system),
		users:             usersOf(system),
		random:            random,
		mostUnitsPerOrder: usualUnitsPerOrder,
		left:              make([][]lot, components),
		scarce:            make([][]model.Use, products),
		byProduct:         make([][]Shipment, products),
		wanted:            make([]int64, components),
	}
}

func (p *firstCome) queue(demand []int64) {
	p.claimParts()
	p.findScarce(demand)
	p.orders = p.orders[:0]
	for _, j := range p.products {
		if len(p.scarce[j]) == 0 {
			p.schedule(j, 0, demand[j])
		} else {
			p.orders = append(p.orders, Order{Product: j, Units: demand[j]})
		}
	}
	p.serveSpan(p.orders)
	p.scheduleShipments()
}

// scheduleShipments ends the plan of a period.
func (p *firstCome) scheduleShipments() {
	for _, j := range p.products {
		for _, s := range p.byProduct[j] {
			p.schedule(j, s.Wait, s.Units)
		}
		p.byProduct[j] = p.byProduct[j][:0]
		p.scarce[j] = p.scarce[j][:0]
	}
}

func (p *firstCome) settle() {}

// findScarce lists the scarce parts of each product that has orders today. The plan uses up the stores' claimed lots.
func (p *firstCome) findScarce(demand []int64) {
	for i := range p.Stores {
		claimed := p.Stores[i].claimed
		if len(claimed) == 0 || claimed[len(claimed)-1].period <= p.Period {
			continue
		}
		p.left[i] = claimed
		for _, u := range p.users[i] {
			if demand[u.product] > 0 {
				p.scarce[u.product] = append(p.scarce[u.product], model.Use{Component: i, Quantity: u.quantity})
			}
		}
	}
}

// serveSpan serves the orders that arrive within a span of time, after all earlier ones. It overwrites them.
func (p *firstCome) serveSpan(orders []Order) {
	if p.areFew(orders) {
		p.serveOneByOne(orders)
		return
	}
	orders = p.serveUncontested(orders)
	if len(orders) == 1 {
		// The units of one product are alike, so their sequence does not matter.
		p.serve(orders[0])
		return
	}
	top := len(p.orders)
	for k := range orders {
		early := heads(p.random, orders[k].Units)
		orders[k].Units -= early
		if early > 0 {
			p.orders = append(p.orders, Order{Product: orders[k].Product, Units: early})
		}
	}
	p.serveSpan(p.orders[top:])
	p.orders = p.orders[:top]
	p.serveSpan(slices.DeleteFunc(orders, func(o Order) bool { return o.Units == 0 }))
}

func (p *firstCome) areFew(orders []Order) bool {
	var units int64
	for _, o := range orders {
		units += o.Units
	}
	return units <= p.mostUnitsPerOrder*int64(len(orders))
}

// serveOneByOne serves the units of some orders in a random sequence.
func (p *firstCome) serveOneByOne(orders []Order) {
	p.sequence = p.sequence[:0]
	for _, o := range orders {
		for range o.Units {
			p.sequence = append(p.sequence, o.Product)
		}
	}
	shuffle(p.random, p.sequence)
	for _, j := range p.sequence {
		p.serve(Order{Product: j, Units: 1})
	}
}

// serveUncontested serves the orders of a span whose parts all come from lots that last through it. It returns the
// other orders.
func (p *firstCome) serveUncontested(orders []Order) (contested []Order) {
	for _, o := range orders {
		for _, use := range p.scarce[o.Product] {
			p.wanted[use.Component] = 0
		}
	}
	for _, o := range orders {
		for _, use := range p.scarce[o.Product] {
			p.wanted[use.Component] += o.Units * use.Quantity
		}
	}
	runsOut := func(use model.Use) bool { return p.wanted[use.Component] > p.left[use.Component][0].units }
	contested = orders[:0]
	for _, o := range orders {
		if slices.ContainsFunc(p.scarce[o.Product], runsOut) {
			contested = append(contested, o)
			continue
		}
		for _, use := range p.scarce[o.Product] {
			p.wanted[use.Component] -= o.Units * use.Quantity
		}
		p.serve(o)
	}
	return contested
}

// serve gives the next parts to some units that arrive one after another, and schedules their assembly.
func (p *firstCome) serve(o Order) {
	window := p.window(o.Product)
	for o.Units > 0 {
		// Units wait equally long as far as the earliest lots last. One whose parts come from two lots goes alone.
		units := o.Units
		if units > 1 {
			for _, use := range p.scarce[o.Product] {
				units = min(units, max(p.left[use.Component][0].units/use.Quantity, 1))
			}
		}
		wait := 0
		for _, use := range p.scarce[o.Product] {
			partWait := p.take(use.Component, units*use.Quantity) - p.Period
			wait = max(wait, partWait)
			if partWait > window {
				p.blame(use.Component, o.Product, units)
			}
		}
		p.addShipment(Shipment{Product: o.Product, Wait: wait, Units: units})
		o.Units -= units
	}
}

// take removes the earliest parts that are left of a component, and returns the period in which the last one arrives.
func (p *firstCome) take(component int, parts int64) (arrival int) {
	for parts > 0 {
		first := &p.left[component][0]
		taken := min(parts, first.units)
		first.units -= taken
		parts -= taken
		arrival = first.period
		if first.units == 0 {
			p.left[component] = p.left[component][1:]
		}
	}
	return arrival
}

// addShipment adds units to a product's shipments. Its later units never wait less, so only the last entry can match.
func (p *firstCome) addShipment(a Shipment) {
	planned := p.byProduct[a.Product]
	if len(planned) > 0 && planned[len(planned)-1].Wait == a.Wait {
		planned[len(planned)-1].Units += a.Units
		return
	}
	p.byProduct[a.Product] = append(planned, a)
}
