package stages

import (
	"github.com/ato-lang/ato/internal/base/arith"
)

// tally adds up what happens in the measured periods of some spells.
type tally struct {
	// periods counts those that were measured, and spanned those of a batch's stretch of demand.
	periods, spanned int
	// ordered and late are by product. A unit is late if it is not done within its window.
	ordered, late []float64
	// full is the reward for filling all orders at once, and lost what waiting takes off that.
	full, lost  float64
	backlogCost float64
	// onHand is by stage. spare counts the periods in which some of it is not reserved.
	onHand, spare []float64
	// valueLuck and holdingLuck are what the shelves have gained by demand and times that were below their means.
	valueLuck, holdingLuck float64
	countsLuck             bool
	// needs, if not nil, is by product. See [needs].
	needs []needs
}

func (n *network) newTally() *tally {
	return &tally{
		ordered: make([]float64, len(n.products)), late: make([]float64, len(n.products)),
		onHand: make([]float64, len(n.stages)), spare: make([]float64, len(n.stages)),
	}
}

func (t *tally) reset() {
	t.periods, t.full, t.lost, t.backlogCost = 0, 0, 0, 0
	for _, sums := range [][]float64{t.ordered, t.late, t.onHand, t.spare} {
		clear(sums)
	}
}

// add leaves the needs out.
func (t *tally) add(other *tally) {
	t.periods += other.periods
	t.full, t.lost, t.backlogCost = t.full+other.full, t.lost+other.lost, t.backlogCost+other.backlogCost
	for j := range t.ordered {
		t.ordered[j] += other.ordered[j]
		t.late[j] += other.late[j]
	}
	for k := range t.onHand {
		t.onHand[k] += other.onHand[k]
		t.spare[k] += other.spare[k]
	}
}

// shelves returns the value of what a tally has on hand, and the cost of holding it.
func (n *network) shelves(t *tally) (value, holdingCost float64) {
	for k, units := range t.onHand {
		value += float64(n.stages[k].Cost * units)
		holdingCost += float64(n.stages[k].HoldingCost * units)
	}
	return value, holdingCost
}

// count adds the last pass to a tally.
func (r *run) count(t *tally) {
	r.countShelves(t)
	if t.countsLuck {
		r.countLuck(t)
	}
	for _, j := range r.scope.products {
		r.countOrders(j, t)
		p := &r.network.products[j]
		for period := r.beginFollowing(p); period < r.end; period += p.lumps.every {
			r.countFollowed(j, r.followUnit(p, period), t)
		}
	}
}

// countShelves takes the demand off both a stage's supply and its users' starts, which keeps the sums small.
func (r *run) countShelves(t *tally) {
	t.periods += r.end - r.first
	for _, k := range r.scope.stages {
		s, st := &r.network.stages[k], &r.states[k]
		totals := r.demand.curves[s.stream].totals[r.first+1 : r.end+1]
		if s.item >= 0 {
			net, spare := 0.0, 0
			for i, supply := range st.supply[r.first-st.from:][:len(totals)] {
				left := supply - float64(s.multiple*totals[i])
				net += left
				if left > slack {
					spare++
				}
			}
			t.onHand[k] += net
			t.spare[k] += float64(spare)
		}
		if s.isBought {
			continue
		}
		waiting := 0.0
		for i, started := range st.started[r.first-st.startsFrom:][:len(totals)] {
			waiting += float64(s.multiple*totals[i]) - started
		}
		for _, input := range s.inputs {
			t.onHand[input.stage] += float64(input.quantity * waiting)
		}
	}
}

// countLuck compares the demand during each delay with its mean.
func (r *run) countLuck(t *tally) {
	for _, k := range r.scope.stages {
		s, st := &r.network.stages[k], &r.states[k]
		totals, during := r.demand.curves[s.stream].totals[1:], 0.0
		for i, source := range st.source[r.first-st.from : r.end-st.from] {
			during += totals[r.first+i] - totals[source]
		}
		luck := float64(s.mean*s.delay.mean*float64(r.end-r.first)) - float64(s.multiple*during)
		t.valueLuck += float64(s.Cost * luck)
		t.holdingLuck += float64(s.HoldingCost * luck)
	}
}

// countOrders counts the periods whose demand is of the usual size.
func (r *run) countOrders(j int, t *tally) {
	p := &r.network.products[j]
	totals, shipped := r.ordersAndShipments(p)
	var ordered, late, lost, overdue float64
	for i := range r.end - r.first {
		units, unserved := totals[i+1]-totals[i], 0.0
		overdue += arith.Positive(totals[i+1] - shipped[i+p.window()])
		if units == 0 || units > p.lumps.usual {
			continue
		}
		for _, step := range p.steps {
			// Each period has random times of its own, so one wait says nothing about the next.
			if unserved = arith.Positive(totals[i+1] - shipped[i+step.wait]); unserved > units {
				unserved = units
			}
			lost += float64(step.fall * unserved)
		}
		ordered, late = ordered+units, late+unserved
		if t.needs != nil && t.needs[j].isKept() {
			st := &r.states[p.finished]
			t.needs[j].add(totals[i]-st.supply[r.first+i+p.window()-st.from], units, 1)
		}
	}
	t.ordered[j] += ordered
	t.late[j] += late
	t.full += float64(r.system.Products[j].Rewards[0] * ordered)
	t.lost += lost
	t.backlogCost += float64(r.system.Products[j].BacklogCost * overdue)
}

// ordersAndShipments returns a product's demand before each period, and what has been shipped by its end. Both begin
// with the first measured period.
func (r *run) ordersAndShipments(p *product) (totals, shipped []float64) {
	st := &r.states[p.customers]
	return r.demand.curves[r.network.stages[p.customers].stream].totals[r.first:], st.started[r.first-st.startsFrom:]
}

func (r *run) countFollowed(j int, f follower, t *tally) {
	p := &r.network.products[j]
	before, within := f.asked(&r.network.stages[p.customers])
	weight, isLate := p.lumps.weight(), false
	for _, step := range p.steps {
		// Customers take no time and have no stock, so their supply is what has been shipped.
		if isLate = f.supply(p.customers, f.last.period+step.wait)+slack < before+within; isLate {
			t.lost += float64(step.fall * weight)
		}
	}
	t.ordered[j] += weight
	t.full += float64(r.system.Products[j].Rewards[0] * weight)
	if isLate {
		t.late[j] += weight
	}
	if t.needs != nil && t.needs[j].isKept() {
		lacking := before + within - f.supply(p.finished, f.last.period+p.window())
		t.needs[j].add(-wholeUnits(-lacking)-1, 1, weight)
	}
}
