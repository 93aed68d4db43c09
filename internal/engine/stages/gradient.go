package stages

// The loss of a spell is a sum of prices times what the spell holds on its shelves, leaves late and fails to earn. Its
// gradient is found as by infinitesimal perturbation analysis (Glasserman and Tayur 1995), but backwards: the slope of
// the loss in each stage's starts is passed to the shortage that held them up, from there to that part's supply, and so
// to the part's stock and its own starts.

import (
	"github.com/ato-lang/ato/internal/base/arith"
)

// weights are the prices in a loss.
type weights struct {
	// value and holding are for a unit of the value on the shelves, and of the cost of holding it.
	value, holding float64
	// reward and backlog are for a unit of lost reward, and of the cost of backlog.
	reward, backlog float64
	// late is by product, for a unit that is not in time. overdue is for each period that it stays so.
	late, overdue []float64
}

func (w *weights) ofShelf(s *stage) float64 {
	return float64(w.value*s.Cost) + float64(w.holding*s.HoldingCost)
}

// lossIn returns the loss of all of a tally's periods.
func (n *network) lossIn(t *tally, w *weights) float64 {
	value, holding := n.shelves(t)
	loss := float64(w.value*value) + float64(w.holding*holding) + float64(w.reward*t.lost) +
		float64(w.backlog*t.backlogCost)
	for _, j := range n.whole.products {
		loss += float64(w.late[j] * t.late[j])
	}
	return loss
}

// differentiate adds the last pass to a tally, and the gradient of its loss to a vector by stage. The demand must be
// spread evenly.
func (r *run) differentiate(w *weights, t *tally, gradient []float64) {
	r.countShelves(t)
	for _, k := range r.scope.stages {
		if st := &r.states[k]; !r.network.stages[k].isBought {
			st.slope = arith.Resize(st.slope, len(st.started))
		}
	}
	for _, j := range r.scope.products {
		r.countOrders(j, t)
		r.chargeOrders(j, w)
		p := &r.network.products[j]
		for period := r.beginFollowing(p); period < r.end; period += p.lumps.every {
			r.chargeFollowed(j, r.followAll(p, period), w, t, gradient)
		}
	}
	for at := len(r.scope.stages) - 1; at >= 0; at-- {
		k := r.scope.stages[at]
		if r.network.stages[k].item >= 0 {
			gradient[k] += r.pullSupply(k, w)
		}
		if s := &r.network.stages[k]; r.followsLine(s) {
			gradient[s.inputs[0].stage] += r.pullLine(k, w)
		} else if !s.isBought {
			r.pullStarts(k, w)
		}
	}
}

// price is that of a unit that has not been shipped after one of a product's steps.
func (w *weights) price(j int, p *product, step rewardStep) float64 {
	price := float64(w.reward * step.fall)
	if step.wait == p.window() {
		price += w.late[j]
	}
	return price
}

// chargeOrders sets the slopes in what a product's customers are shipped.
func (r *run) chargeOrders(j int, w *weights) {
	p := &r.network.products[j]
	totals, shipped := r.ordersAndShipments(p)
	slope := r.states[p.customers].slope[r.first-r.states[p.customers].startsFrom:]
	for _, step := range p.steps {
		price, overdue := w.price(j, p, step), 0.0
		if step.wait == p.window() {
			overdue = w.overdue[j] + float64(w.backlog*r.system.Products[j].BacklogCost)
		}
		for i := range r.end - r.first {
			sent := shipped[i+step.wait]
			if sent+slack >= totals[i+1] {
				continue
			}
			slope[i+step.wait] -= overdue
			if sent+slack >= totals[i] && totals[i+1]-totals[i] <= p.lumps.usual {
				slope[i+step.wait] -= price
			}
		}
	}
}

func (r *run) chargeFollowed(j int, f follower, w *weights, t *tally, gradient []float64) {
	p := &r.network.products[j]
	before, within := f.asked(&r.network.stages[p.customers])
	weight, unserved := p.lumps.weight(), 0.0
	for _, step := range p.steps {
		period := f.last.period + step.wait
		sent := f.supply(p.customers, period) - before
		unserved = min(max(1-sent/within, 0), 1)
		t.lost += float64(step.fall * weight * unserved)
		if sent+slack >= 0 && sent+slack < within {
			f.pull(p.customers, period, -w.price(j, p, step)*weight/within, gradient)
		}
	}
	t.ordered[j] += weight
	t.late[j] += float64(weight * unserved)
	t.full += float64(r.system.Products[j].Rewards[0] * weight)
}

// pullSupply passes the slopes in a stage's supply on to its starts, and returns their sum, which is the slope in its
// stock.
func (r *run) pullSupply(k int, w *weights) float64 {
	s, st := &r.network.stages[k], &r.states[k]
	cv, shelf := &r.demand.curves[s.stream], w.ofShelf(s)
	sum := float64(shelf * float64(r.end-r.first))
	if !s.isBought {
		for _, source := range st.source[r.first-st.from : r.end-st.from] {
			st.slope[int(source)-st.startsFrom] += shelf
		}
	}
	for _, short := range r.shortages[st.firstShortage:st.endShortage] {
		if short.slope == 0 {
			continue
		}
		slope := short.slope / (s.multiple * cv.rate(short.served.period))
		sum += slope
		if !s.isBought {
			st.slope[int(st.source[short.period-st.from])-st.startsFrom] += slope
		}
	}
	return sum
}

// pullStarts passes the slopes in a stage's starts on to the shortages that held them up.
func (r *run) pullStarts(k int, w *weights) {
	s, st := &r.network.stages[k], &r.states[k]
	cv, taken := &r.demand.curves[s.stream], 0.0
	for _, input := range s.inputs {
		taken += float64(input.quantity * w.ofShelf(&r.network.stages[input.stage]))
	}
	for i, cause := range st.cause {
		if cause < 0 {
			continue
		}
		slope, short := st.slope[i], &r.shortages[cause]
		if period := st.startsFrom + i; period >= r.first && period < r.end {
			slope -= taken
		}
		short.slope += float64(slope * s.multiple * cv.rate(short.served.period))
	}
}

// pullLine is pullStarts for a stage that follows a line, together with what that adds to its part's pullSupply.
func (r *run) pullLine(k int, w *weights) (sum float64) {
	s, st := &r.network.stages[k], &r.states[k]
	input := s.inputs[0]
	part, partState := &r.network.stages[input.stage], &r.states[input.stage]
	totals := r.demand.curves[s.stream].totals[st.startsFrom+1:][:len(st.started)]
	sources := partState.source[st.startsFrom-partState.from:][:len(totals)]
	perPart, shelf := 1/input.quantity, w.ofShelf(part)
	for i, total := range totals {
		if st.started[i]+slack >= float64(s.multiple*total) {
			continue
		}
		slope := float64(st.slope[i] * perPart)
		if period := st.startsFrom + i; period >= r.first && period < r.end {
			slope -= shelf
		}
		sum += slope
		if !part.isBought {
			partState.slope[int(sources[i])-partState.startsFrom] += slope
		}
	}
	return sum
}
