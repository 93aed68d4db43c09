package plant

// In a system with options, no two units need be alike, so the plant takes them one at a time. Each draws its choices
// when it is ordered. It then counts as a unit of its product, and as one of each product that stands for the buyers of
// a choice that it has made: see package option. All of those are shipped together.

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// mostConfigured limits the units of one period, with their choices, to about 200 MB and a second of work.
const mostConfigured = 10_000_000

// unit is one that has been ordered. It lists its stated product, and then those for its choices.
type unit []int32

// configurator draws the choices of each period's units.
type configurator struct {
	random   *rand.PCG
	products []int           // the stated ones, in name order
	slots    [][]option.Slot // by stated product
	// groups holds the period's orders, in the groups of [Plant.arrivals]. Those before next have been queued.
	groups []group
	next   int
}

// group is some orders that arrive in a random sequence, both as units and as counts by product.
type group struct {
	units  []unit
	counts []int64
	memory []int32
}

// newConfigurator returns nil for a system without options.
func newConfigurator(system *model.System, random *rand.PCG) *configurator {
	stated := option.Stated(system)
	if stated == len(system.Products) {
		return nil
	}
	c := &configurator{random: random, slots: make([][]option.Slot, stated)}
	c.products = slices.DeleteFunc(ProductsByName(system), func(j int) bool { return j >= stated })
	for _, slot := range option.Slots(system) {
		c.slots[slot.Owner] = append(c.slots[slot.Owner], slot)
	}
	return c
}

// configure draws the choices of today's orders. It leaves Ordered with the buyers of each choice too.
func (p *Plant) configure() error {
	c, count := p.configurator, len(p.waiting)+1
	c.groups, c.next = slices.Grow(c.groups[:0], count)[:count], 0
	k := 0
	for orders := range p.statedArrivals {
		g := &c.groups[k]
		if err := c.fill(g, orders, len(p.Backlog)); err != nil {
			return err
		}
		k++
	}
	p.Ordered = c.groups[count-1].counts
	return nil
}

func (c *configurator) fill(g *group, orders []int64, products int) error {
	size := int64(0)
	for _, j := range c.products {
		size += orders[j] * int64(1+len(c.slots[j]))
	}
	if size > mostConfigured {
		return fmt.Errorf("a plant with options follows every unit, and one period's units and their choices come to "+
			"%d, above the limit of %d; count the products in larger units, or use a shorter period",
			size, mostConfigured)
	}
	g.units, g.memory = g.units[:0], slices.Grow(g.memory[:0], int(size))
	g.counts = append(g.counts[:0], make([]int64, products)...)
	for _, j := range c.products {
		for range orders[j] {
			first := len(g.memory)
			g.memory = append(g.memory, int32(j))
			for k := range c.slots[j] {
				slot, left := &c.slots[j][k], uniform(c.random)
				for place, share := range slot.Shares {
					if left -= share; left < 0 {
						g.memory = append(g.memory, int32(slot.Choices[place]))
						break
					}
				}
			}
			g.units = append(g.units, g.memory[first:])
		}
	}
	for _, j := range g.memory {
		g.counts[j]++
	}
	return nil
}

// Units yields the latest period's demand as groups of like units. Each comes with the products that it counts as:
// its own, and then those for its choices. The list is valid until the next one.
func (p *Plant) Units(yield func(products []int32, units int64) bool) {
	if c := p.configurator; c != nil {
		for _, u := range c.groups[len(c.groups)-1].units {
			if !yield(u, 1) {
				return
			}
		}
		return
	}
	product := make([]int32, 1)
	for j, units := range p.Ordered {
		if product[0] = int32(j); units > 0 && !yield(product, units) {
			return
		}
	}
}

// take returns the units of the next group.
func (c *configurator) take() []unit {
	c.next++
	return c.groups[c.next-1].units
}

// firstComeWithOptions gives each unit, in a random sequence, the earliest parts that are left.
type firstComeWithOptions struct {
	*firstCome
	lacking []int // the components that the present unit is short of when its window ends
}

func (p *firstComeWithOptions) queue(demand []int64) {
	p.claimParts()
	p.findScarce(demand)
	units := p.configurator.take()
	shuffle(p.random, units)
	for _, u := range units {
		product, wait := int(u[0]), 0
		window := p.window(product)
		p.lacking = p.lacking[:0]
		for _, j := range u {
			for _, use := range p.scarce[j] {
				partWait := p.take(use.Component, use.Quantity) - p.Period
				wait = max(wait, partWait)
				if partWait > window && !slices.Contains(p.lacking, use.Component) {
					p.lacking = append(p.lacking, use.Component)
					p.blame(use.Component, product, 1)
				}
			}
		}
		for _, j := range u {
			p.addShipment(Shipment{Product: int(j), Wait: wait, Units: 1})
		}
	}
	p.scheduleShipments()
}

// priorityWithOptions takes the waiting units by priority and then by age, and assembles each whose parts are all on
// the shelf. Ties are broken afresh in each period.
type priorityWithOptions struct {
	*Plant
	random *rand.PCG
	shelf  []int64 // by component
}

// waitingUnit is one that is not yet assembled under priority.
type waitingUnit struct {
	unit
	rank, ordered int
}

func (p *priorityWithOptions) queue([]int64) {
	for _, u := range p.configurator.take() {
		rank := cmp.Or(p.system.Products[u[0]].Priority, math.MaxInt)
		p.unassembled = append(p.unassembled, waitingUnit{unit: u, rank: rank, ordered: p.Period})
	}
}

func (p *priorityWithOptions) settle() {
	p.shelf = p.shelf[:0]
	for i := range p.Stores {
		s := &p.Stores[i]
		s.unclaimed = s.unclaimed.emptied() // No order will claim them.
		p.shelf = append(p.shelf, s.OnHand)
	}
	shuffle(p.random, p.unassembled)
	slices.SortStableFunc(p.unassembled, func(a, b waitingUnit) int {
		return cmp.Or(cmp.Compare(a.rank, b.rank), a.ordered-b.ordered)
	})
	today, left := p.dueIn(0), p.unassembled[:0]
	for _, w := range p.unassembled {
		wait := p.Period - w.ordered
		if !p.takeParts(w.unit, 1) {
			if wait == p.window(int(w.unit[0])) {
				p.noteOverdue(w)
			}
			p.takeParts(w.unit, -1)
			if wait == 0 {
				w.unit = slices.Clone(w.unit) // The next period's units will take its memory.
			}
			left = append(left, w)
			continue
		}
		for _, j := range w.unit {
			today.shipments = append(today.shipments, Shipment{Product: int(j), Wait: wait, Units: 1})
		}
	}
	p.unassembled = left
}

// takeParts takes the parts of so many like units off the shelf, and reports whether they were all there.
func (p *priorityWithOptions) takeParts(u unit, units int64) (enough bool) {
	enough = true
	for _, j := range u {
		for _, use := range p.boms[j] {
			p.shelf[use.Component] -= units * use.Quantity
			enough = enough && p.shelf[use.Component] >= 0
		}
	}
	return enough
}

// noteOverdue is given a unit whose parts have been taken, so that what it lacks is below 0.
func (p *priorityWithOptions) noteOverdue(w waitingUnit) {
	today, first := p.dueIn(0), len(p.Shortages)
	for _, j := range w.unit {
		today.overdue = append(today.overdue, Order{Product: int(j), Units: 1})
		for _, use := range p.boms[j] {
			short := Shortage{Store: use.Component, Product: int(w.unit[0]), Ordered: w.ordered, Units: 1}
			if p.shelf[use.Component] < 0 && !slices.Contains(p.Shortages[first:], short) {
				p.Shortages = append(p.Shortages, short)
			}
		}
	}
}
