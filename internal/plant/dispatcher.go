package plant

// Under priority nothing is reserved. The waiting units are taken by priority and then by age, and each is assembled
// if all its parts are on the shelf. Units that tie on both are taken in a random sequence, drawn afresh each period.
//
// That sequence matters only among orders for a part that does not last for all of them. The others are served
// together, and the rest fall into an earlier and a later half by the toss of a coin, as under first come.

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/model"
)

// Waiting is some units of a product that were ordered in one period, and are not yet assembled.
type Waiting struct {
	Product, Ordered int
	Units            int64
}

// Lack is how many units of a component the shelf lacks to fill all orders.
type Lack struct {
	Component int
	Units     int64
}

// Dispatcher applies the rule of priority to one period's orders.
type Dispatcher struct {
	// Products lists them by priority, and then by name.
	Products []int
	// Work counts the steps taken so far, for callers that ration their effort.
	Work int64

	ranks []int    // by product: its priority, with those that have none last
	users [][]user // by component

	// The rest is working memory. Only the components of which there is a lack are looked at.
	backlog []int64       // by product
	scarce  [][]model.Use // by product
	shelf   []int64       // by component
	wanted  []int64       // by component
	shares  []share       // a stack, with those of each half
}

// share is some of the units of a waiting order.
type share struct {
	of    *Waiting
	units int64
}

// NewDispatcher prepares a valid system.
func NewDispatcher(system *model.System) *Dispatcher {
	components, products := len(system.Components), len(system.Products)
	d := &Dispatcher{
		Products: ProductsByName(system),
		ranks:    make([]int, products),
		users:    usersOf(system),
		backlog:  make([]int64, products),
		scarce:   make([][]model.Use, products),
		shelf:    make([]int64, components),
		wanted:   make([]int64, components),
	}
	for j := range d.ranks {
		if d.ranks[j] = system.Products[j].Priority; d.ranks[j] == 0 {
			d.ranks[j] = math.MaxInt
		}
	}
	slices.SortStableFunc(d.Products, func(a, b int) int { return d.ranks[a] - d.ranks[b] })
	return d
}

// list appends a period's orders, which are by product, in the sequence of a queue.
func (d *Dispatcher) list(queue []Waiting, period int, orders []int64) []Waiting {
	for _, j := range d.Products {
		if orders[j] > 0 {
			queue = append(queue, Waiting{Product: j, Ordered: period, Units: orders[j]})
		}
	}
	return queue
}

// Join appends to a slice the queue that two queues make together.
func (d *Dispatcher) Join(queue, older, newer []Waiting) []Waiting {
	for len(older) > 0 && len(newer) > 0 {
		if d.ranks[newer[0].Product] < d.ranks[older[0].Product] {
			queue, newer = append(queue, newer[0]), newer[1:]
		} else {
			queue, older = append(queue, older[0]), older[1:]
		}
	}
	return append(append(queue, older...), newer...)
}

// Serve assembles what it can of a queue, and leaves in each entry the units that go on waiting.
func (d *Dispatcher) Serve(queue []Waiting, lacks []Lack, random *rand.PCG) {
	d.Work += int64(len(queue))
	for _, w := range queue {
		d.backlog[w.Product] += w.Units
		d.scarce[w.Product] = d.scarce[w.Product][:0]
	}
	for _, lack := range lacks {
		shelf := -lack.Units
		for _, u := range d.users[lack.Component] {
			if units := d.backlog[u.product]; units > 0 {
				shelf += units * u.quantity
				use := model.Use{Component: lack.Component, Quantity: u.quantity}
				d.scarce[u.product] = append(d.scarce[u.product], use)
			}
		}
		d.shelf[lack.Component] = shelf
		d.Work += int64(len(d.users[lack.Component]))
	}
	d.shares = d.shares[:0]
	for k := range queue {
		w := &queue[k]
		d.backlog[w.Product] = 0
		if len(d.scarce[w.Product]) == 0 {
			w.Units = 0
		} else if !d.isBlocked(w.Product) {
			d.shares = append(d.shares, share{of: w, units: w.Units})
		}
		if k+1 == len(queue) || queue[k+1].Ordered != w.Ordered || d.ranks[queue[k+1].Product] != d.ranks[w.Product] {
			d.serveTied(d.shares, random)
			d.shares = d.shares[:0]
		}
	}
}

// isBlocked reports whether the shelves lack the parts for even one unit of a product.
func (d *Dispatcher) isBlocked(product int) bool {
	for _, use := range d.scarce[product] {
		if d.shelf[use.Component] < use.Quantity {
			return true
		}
	}
	return false
}

// serveTied serves units that are not blocked, in a random sequence. It overwrites the shares.
func (d *Dispatcher) serveTied(shares []share, random *rand.PCG) {
	for len(shares) > 1 {
		if shares = d.serveUncontested(shares); len(shares) <= 1 {
			break
		}
		top := len(d.shares)
		for k := range shares {
			if early := heads(random, shares[k].units); early > 0 {
				shares[k].units -= early
				d.shares = append(d.shares, share{of: shares[k].of, units: early})
			}
		}
		d.serveTied(d.shares[top:], random)
		d.shares = d.shares[:top]
		shares = slices.DeleteFunc(shares, func(s share) bool { return s.units == 0 || d.isBlocked(s.of.Product) })
	}
	for _, s := range shares {
		for _, use := range d.scarce[s.of.Product] {
			if shelf := d.shelf[use.Component]; shelf < s.units*use.Quantity {
				s.units = shelf / use.Quantity
			}
		}
		d.assemble(s)
	}
}

// serveUncontested serves the shares whose parts last for all of them, and returns the others.
func (d *Dispatcher) serveUncontested(shares []share) (contested []share) {
	for _, s := range shares {
		for _, use := range d.scarce[s.of.Product] {
			d.wanted[use.Component] = 0
		}
	}
	for _, s := range shares {
		for _, use := range d.scarce[s.of.Product] {
			d.wanted[use.Component] += s.units * use.Quantity
		}
		d.Work += int64(1 + len(d.scarce[s.of.Product]))
	}
	runsOut := func(use model.Use) bool { return d.wanted[use.Component] > d.shelf[use.Component] }
	contested = shares[:0]
	for _, s := range shares {
		if slices.ContainsFunc(d.scarce[s.of.Product], runsOut) {
			contested = append(contested, s)
		} else {
			d.assemble(s)
		}
	}
	return contested
}

func (d *Dispatcher) assemble(s share) {
	s.of.Units -= s.units
	for _, use := range d.scarce[s.of.Product] {
		d.shelf[use.Component] -= s.units * use.Quantity
		d.wanted[use.Component] -= s.units * use.Quantity
	}
}
