package plant

// With stages, the units that are ordered in a period arrive in a uniformly random sequence, and each is passed down
// the whole bill of materials. At every stage it claims the earliest unit that is left, and orders another. That order
// claims its parts in the same way, starts when the last of them is there, and joins the stage's lots.
//
// Doing so unit by unit would take too long, and the sequence seldom matters. Take the units that arrive within some
// span of the period, and visit the stages from the bottom up:
//
//   - If a part's first lot covers all that the span needs of it, every user gets it at the same time, wherever it
//     stands in the sequence. The user takes its share at once, and forgets that part.
//   - If only one user needs a part, it gets the lots one after another. A stage that has no other parts left
//     schedules all its orders, in runs of units that start together.
//   - Any other stage stays open, with all that it goes into. Each customer's unit that is left falls into the first
//     or the second half of the span by the toss of a coin, and the halves are served in turn.
//
// The result is exactly that of serving one by one. A unit that needs a part by two routes has it handed out in the
// order of the works. The effort grows with the lines of the bill of materials, and with the logarithm of the demand.

import (
	"math/rand/v2"

	"github.com/ato-lang/ato/model"
)

// staged serves the orders of a system with stages, first come, first served.
type staged struct {
	*Plant
	random   *rand.PCG
	products []int           // in name order
	finished [][]model.Input // by product: its own stage
	all      []task          // one for each work

	// The rest is working memory.
	wanted []int64 // by store: what the span needs of it and has not taken
	isOpen []bool  // by store: the span's orders are not yet among its lots
	// ready holds, by store and then by product, when the parts that its latest order has taken are all there.
	ready []lot
	// These are stacks, with what is left of each span that is being halved.
	tasks  []task
	inputs []model.Input
	later  []int64 // the units of each customers' task that fall into the second half
}

// task is what is left to do in a span for a work, or for the customers of a product. Customers come last in a list.
type task struct {
	work    *work // nil for customers
	product int
	units   int64
	inputs  []model.Input // those that it has not taken
}

func newStaged(plant *Plant, random *rand.PCG) *staged {
	stores, products := len(plant.Stores), len(plant.system.Products)
	p := &staged{
		Plant:    plant,
		random:   random,
		products: ProductsByName(plant.system),
		finished: make([][]model.Input, products),
		wanted:   make([]int64, stores),
		isOpen:   make([]bool, stores),
		ready:    make([]lot, stores+products),
	}
	for j, bom := range plant.boms {
		p.finished[j] = []model.Input{{Stage: bom[0].Component, Quantity: 1}}
	}
	for k := range plant.works {
		p.all = append(p.all, task{work: &plant.works[k], inputs: plant.works[k].inputs})
	}
	return p
}

func (p *staged) queue(orders []int64) {
	p.beginSpan()
	for _, j := range p.products {
		if orders[j] > 0 {
			p.tasks = append(p.tasks, task{product: j, units: orders[j], inputs: p.finished[j]})
		}
	}
	p.serveSpan(p.tasks, false)
}

// settle places the orders that raise base stocks. They come after the period's customers.
func (p *staged) settle() {
	for k := range p.works {
		if p.works[k].spare < 0 {
			p.beginSpan()
			p.serveSpan(p.tasks, true)
			return
		}
	}
}

// beginSpan lists the tasks of all works, for a span that is not part of another.
func (p *staged) beginSpan() {
	p.tasks = append(p.tasks[:0], p.all...)
	for k := range p.ready {
		p.ready[k] = lot{period: p.Period, cause: k}
	}
}

// serveSpan does the tasks of a span, after those of all earlier ones.
func (p *staged) serveSpan(tasks []task, raisesStocks bool) {
	customers := p.passDown(tasks, raisesStocks)
	taskTop, inputTop := len(p.tasks), len(p.inputs)
	for k := range tasks {
		p.attempt(&tasks[k], customers <= 1)
	}
	if open := p.tasks[taskTop:]; len(open) > 0 {
		for _, input := range p.inputs[inputTop:] {
			p.wanted[input.Stage] = 0
		}
		p.serveHalves(open)
	}
	p.tasks, p.inputs = p.tasks[:taskTop], p.inputs[:inputTop]
}

// passDown works out how many units each work orders in a span, and what is wanted of each store. It returns the
// number of the customers' units.
func (p *staged) passDown(tasks []task, raisesStocks bool) (customers int64) {
	for k := len(tasks) - 1; k >= 0; k-- {
		t := &tasks[k]
		switch {
		case t.work == nil:
			customers += t.units
		case t.work.spare > 0 || raisesStocks:
			t.units = max(p.wanted[t.work.store]-t.work.spare, 0)
		default:
			t.units = p.wanted[t.work.store]
		}
		if t.units > 0 {
			for _, input := range t.inputs {
				p.wanted[input.Stage] += t.units * input.Quantity
			}
		}
	}
	return customers
}

// attempt does what it can of a task without knowing the sequence, and puts what is left on the stacks. In the span
// of a single unit, there is no sequence to know.
func (p *staged) attempt(t *task, isSingle bool) {
	ready := &p.ready[len(p.Stores)+t.product]
	if t.work != nil {
		ready = &p.ready[t.work.store]
	}
	top, isOpen := len(p.inputs), false
	for k := 0; k < len(t.inputs) && t.units > 0; k++ {
		input := t.inputs[k]
		parts, wanted := t.units*input.Quantity, p.wanted[input.Stage]
		switch unclaimed := &p.Stores[input.Stage].unclaimed; {
		case p.isOpen[input.Stage]:
			isOpen = true
		case unclaimed.firstCovers(wanted, p.Period):
			p.wanted[input.Stage] -= parts
			ready.delayTo(unclaimed.takeUpTo(parts))
			continue
		case parts < wanted && !isSingle:
			isOpen = true
		}
		p.inputs = append(p.inputs, input)
	}
	if t.work != nil {
		p.isOpen[t.work.store] = isOpen
	}
	if isOpen {
		p.tasks = append(p.tasks, task{work: t.work, product: t.product, units: t.units, inputs: p.inputs[top:]})
		return
	}
	if t.work != nil {
		t.work.spare -= p.wanted[t.work.store] - t.units
	}
	p.complete(t, p.inputs[top:], ready)
	p.inputs = p.inputs[:top]
}

// complete gives a task's units the next lots of the inputs that are left, and schedules them.
func (p *staged) complete(t *task, inputs []model.Input, ready *lot) {
	for left := t.units; left > 0; {
		// Units start together as far as the first lots last. One whose parts come from two lots goes alone.
		units := left
		for _, input := range inputs {
			if lasts := p.Stores[input.Stage].unclaimed.first().units; lasts < units*input.Quantity {
				units = max(lasts/input.Quantity, 1)
			}
		}
		for _, input := range inputs {
			parts := units * input.Quantity
			p.wanted[input.Stage] -= parts
			for parts > 0 {
				taken := p.Stores[input.Stage].unclaimed.takeUpTo(parts)
				ready.delayTo(taken)
				parts -= taken.units
			}
		}
		left -= units
		if w := t.work; w != nil {
			s := &p.Stores[w.store]
			w.starts.add(lot{period: ready.period, units: units})
			s.unclaimed.add(lot{period: ready.period + s.leadTime, cause: ready.cause, units: units})
			continue
		}
		wait := ready.period - p.Period
		p.schedule(t.product, wait, units)
		if wait > p.window(t.product) {
			p.blame(ready.cause, t.product, units)
		}
	}
}

// serveHalves divides the customers' units between the two halves of a span, and serves those.
func (p *staged) serveHalves(tasks []task) {
	first := len(tasks)
	for first > 0 && tasks[first-1].work == nil {
		first--
	}
	customers, top := tasks[first:], len(p.later)
	var all int64
	for _, c := range customers {
		p.later = append(p.later, c.units)
		all += c.units
	}
	later := p.later[top:]
	// A toss that leaves a half empty tells nothing. Only a single unit, whose fellows have been served, must go whole.
	for early := int64(0); early == 0 || early == all && all > 1; {
		early = 0
		for k := range customers {
			if len(customers) == 1 {
				customers[k].units = (all + 1) / 2 // The units of one product are alike.
			} else {
				customers[k].units = heads(p.random, later[k])
			}
			early += customers[k].units
		}
	}
	for k := range customers {
		later[k] -= customers[k].units
	}
	p.serveSpan(tasks, false)
	for k := range customers {
		customers[k].units = later[k]
	}
	p.serveSpan(tasks, false)
	p.later = p.later[:top]
}
