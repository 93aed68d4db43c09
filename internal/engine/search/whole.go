package search

// A cut treats each scenario's allocation as a linear program, so it may assemble 2.9 units of a product that needs 50
// of a part. Where orders are a few units and BOM quantities are large, such fractions can be worth more than the gap.
// Splitting the stocks would then go on until every range is a single point. Two limits take the fractions away. Both
// come from the box's highest stocks hi, and so tighten as the box shrinks.
//
// A tier's demand is cut to the whole units that each of its rows allows, in the symbols of cut.go:
//
//	d_t ← min(d_t, ⌊(hi_i − a_r)⁺ / q_rt⌋)
//
// Stock beyond what that demand can use earns nothing, and leaves the box. And since more stock never lowers the
// reward, a scenario earns at most its best whole allocation at hi. This constant, its corner reward, takes the place
// of its linear program in a cut wherever it is the lower of the two.
//
// Both cost time in every node, and in most systems gain nothing. So a long search now and then probes what they would
// gain, and uses them once that is much.

import (
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
)

const (
	// A probe costs two passes, so at every probeEvery-th node it adds about a hundredth to the time.
	probeEvery = 16
	// Whole units are worth minding if they take a bound, on average, this share of the way to the cutoff.
	worthwhileShare = 0.5
)

// corner is what whole units allow at a box's highest stocks.
type corner struct {
	stock   []int64
	rewards []float64 // by scenario
}

// newCorner also returns the sum of the corner rewards.
func (s *search) newCorner(b box) (*corner, float64) {
	c := &corner{stock: slices.Clone(b.hi), rewards: make([]float64, s.scenarios.Len())}
	effort := knapsack.Effort{Nodes: quickNodes, Stop: s.stopped}
	s.each(s.blockCount(), s.blockSize()/allocationsPerProgram, func(block int) {
		s.allocateBlock(c.stock, block, effort, func(k int, a alloc.Allocation) { c.rewards[k] = a.Bound })
	})
	var total arith.Sum
	for _, reward := range c.rewards {
		total.Add(reward)
	}
	return c, total.Value()
}

// updateCorner follows the box, and reports whether its highest stocks may reach the cutoff.
func (r *relaxation) updateCorner() bool {
	if r.corner != nil && slices.Equal(r.corner.stock, r.hi) {
		return true
	}
	var total float64
	r.corner, total = r.owner.newCorner(r.box)
	return total+r.owner.savings(r.lo) >= r.cutoff.leastReward
}

// wholeDemand returns a scenario with only the orders that the stocks could fill, each product taken alone. It is valid
// until the workspace's next.
func (p *problem) wholeDemand(w *workspace, scenario recourse.Scenario, stock []int64) recourse.Scenario {
	w.demand = append(w.demand[:0], scenario.Demand...)
	lowered := false
	for r, row := range p.layout.Rows {
		available := max(stock[row.Component]-scenario.Ahead[r], 0)
		if available >= scenario.Need[r] {
			continue
		}
		for _, term := range row.Terms {
			if term.Quantity*w.demand[term.Tier] > available {
				w.demand[term.Tier], lowered = available/term.Quantity, true
			}
		}
	}
	if !lowered {
		return scenario
	}
	w.need = arith.Resize(w.need, len(p.layout.Rows))
	for r, row := range p.layout.Rows {
		for _, term := range row.Terms {
			w.need[r] += term.Quantity * w.demand[term.Tier]
		}
	}
	scenario.Demand, scenario.Need = w.demand, w.need
	return scenario
}

// lowerToWholeUnits lowers each highest stock to the most that any scenario's whole demand can use.
func (p *problem) lowerToWholeUnits(b box) {
	w := p.workspaces.Get()
	defer p.workspaces.Put(w)
	useful := slices.Clone(b.lo)
	for s := range p.scenarios.Len() {
		p.raiseToUse(useful, p.wholeDemand(w, p.scenarios.At(s), b.hi), alloc.Allocation{})
	}
	for i, units := range useful {
		b.hi[i] = min(b.hi[i], units)
	}
}

// wholeUnitsGain is how much lower the cuts would be, under the present combination, if they minded whole units.
func (r *relaxation) wholeUnitsGain() (gain float64) {
	whole, _ := r.owner.newCorner(r.box)
	r.combination.set(r.grid, r.smooth.weights)
	fresh := &freshCut{}
	meanValue := func(c *corner, block int) float64 {
		r.owner.buildCut(&r.combination, c, block, fresh)
		value := fresh.constant
		for k, weight := range r.smooth.weights {
			value -= float64(weight * fresh.loss[k])
		}
		return value
	}
	for block := range r.owner.blockCount() {
		gain += meanValue(nil, block) - meanValue(whole, block)
	}
	return gain
}

// probes counts probes, and adds up the share of the way to the cutoff that whole units would have taken each one's
// node.
type probes struct{ count, shares float64 }

func (p *probes) add(other probes) {
	p.count += other.count
	p.shares += other.shares
}

// favourWholeUnits counts one more probe that gained nothing, so that a single one cannot decide.
func (p *probes) favourWholeUnits() bool { return p.shares > worthwhileShare*(p.count+1) }

// probeWholeUnits takes a probe, if it is this node's turn.
func (n *nodeSolver) probeWholeUnits() {
	toCutoff := n.dual.value - n.cutoff.leastReward
	if !n.mindsWholeUnits && n.number%probeEvery == probeEvery-1 && toCutoff > 0 {
		n.probed = probes{count: 1, shares: min(n.wholeUnitsGain()/toCutoff, 1)}
	}
}
