package plan

// With stages, a plan must say for how long each stock is to last. It follows the guaranteed-service model (Graves and
// Willems 2000) that far: each stage quotes a service time to those that it feeds, and its stock covers
//
//	the longest service time of its parts + its lead time - its own service time.
//
// A stage that is not stockable passes the whole time on. The times are chosen to keep little on the shelves:
// about two deviations of the demand that each stock covers, and the parts that wait for the slowest of their
// assembly's. How much stock each cover really gets is then decided as without stages.
//
// On a tree, dynamic programming from the parts up finds the best times. A stage that feeds several others makes the
// problem hard, so its cost is split among them, and it quotes the shortest time that any of them asks for. The split
// then moves towards those that asked for it, and the best of several such passes is kept.

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/model"
)

const (
	placementPasses = 8
	usualZ          = 2
	// sureEnough is the quantile of a random time that a stage without stock quotes.
	sureEnough = 0.97
	// mostServiceTime bounds the work. A longer time is never quoted by a stage that can keep stock.
	mostServiceTime = 400
)

// passTime is the time that a stage adds to that of its parts, if it keeps no stock.
func (g *graph) passTime(stage int) int {
	return g.leadTimes[stage].Periods(sureEnough) + g.review(stage)
}

// inbound is the longest service time of a stage's parts.
func (g *graph) inbound(stage int, times []int) int {
	longest := 0
	for _, input := range g.stages[stage].Inputs {
		longest = max(longest, times[input.Stage])
	}
	return longest
}

// slack is what [newCover] takes. Work starts at once, and so a period sooner than a purchase does.
func (g *graph) slack(stage, inbound, own int) int {
	if stage < g.components {
		return own
	}
	return own - inbound + 1
}

// decoupled returns the service times with which every stockable stage serves at once, or within its products' windows
// if no other stock lies above it.
func (g *graph) decoupled() []int {
	due := slices.Repeat([]int{math.MaxInt32}, len(g.stages))
	for k := len(g.stages) - 1; k >= 0; k-- {
		if g.windows[k] >= 0 {
			due[k] = min(due[k], g.windows[k])
		}
		partsDue := 0
		if g.stages[k].Stock < 0 {
			partsDue = max(due[k]-g.passTime(k), 0)
		}
		for _, input := range g.stages[k].Inputs {
			due[input.Stage] = min(due[input.Stage], partsDue)
		}
	}
	return g.settle(due)
}

// settle turns the times by which the stages are wanted into those that they quote, which may be shorter.
func (g *graph) settle(due []int) []int {
	times := make([]int, len(g.stages))
	for k := range times {
		if times[k] = g.inbound(k, times) + g.passTime(k); g.stages[k].Stock >= 0 {
			times[k] = min(times[k], due[k])
		}
	}
	return times
}

// placement chooses service times.
type placement struct {
	*graph
	means, variances []float64 // of one period's demand, by stage
	// shares holds, by stage and input, the share of that part's cost which the stage bears.
	shares [][]float64
	// costs holds, by stage, that of each net time: its parts' service time and its pass time, less its own.
	costs [][]float64
}

// place returns good service times, given the outlook for each stock of any network of the graph. It keeps the present
// ones, if any, unless others are clearly better, since moving stock takes a lead time and leaves orders late.
func (g *graph) place(n *network, o *outlook, periods float64, present []int) []int {
	p := &placement{graph: g, shares: make([][]float64, len(g.stages)), costs: make([][]float64, len(g.stages))}
	p.variances = make([]float64, len(g.stages))
	demand := make([]float64, len(o.products))
	for j := range demand {
		demand[j] = between(o.products[j].means, 0, periods) / periods
	}
	p.means = g.explode(demand)
	for k := range g.stages {
		// A part's cost is first split by how much of it each stage takes.
		for _, input := range g.stages[k].Inputs {
			p.shares[k] = append(p.shares[k], max(float64(input.Quantity)*p.means[k], math.SmallestNonzeroFloat32))
		}
		if i := g.stages[k].Stock; i >= 0 {
			_, variance := o.usage(&n.stocks[i], o.correlations[i], 0, periods)
			p.variances[k] = variance / periods
		}
	}
	const clearlyBetter = 0.9
	best, least := present, math.Inf(1)
	if present != nil {
		least = clearlyBetter * p.total(present)
	}
	for range placementPasses {
		times := p.pass()
		if total := p.total(times); total < least {
			best, least = times, total
		}
	}
	return best
}

// cost is that of a stage's stock, if it must last for a net time.
func (p *placement) cost(stage, net int) float64 {
	s := &p.stages[stage]
	for len(p.costs[stage]) <= net {
		// Only the difference between the two service times matters.
		own := p.passTime(stage) - len(p.costs[stage])
		c := newCover(p.leadTimes[stage], max(s.ReviewPeriod, 1), p.slack(stage, 0, own))
		variance := float64(p.variances[stage]*(c.before+c.span)) + float64(p.means[stage]*p.means[stage]*c.variance)
		p.costs[stage] = append(p.costs[stage], s.Cost*usualZ*math.Sqrt(c.exposed*variance))
	}
	if s.MaxStock != nil && float64(*s.MaxStock) < p.means[stage]*float64(net) {
		return unaffordable
	}
	return p.costs[stage][net]
}

// unaffordable is the cost of a time that cannot be kept.
const unaffordable = 1e3 * model.MaxMoney * model.MaxDemand

// waiting is the value of what a stage takes of a part in one period.
func (p *placement) waiting(stage int, part model.Input) float64 {
	return float64(p.stages[part.Stage].Cost * float64(part.Quantity) * p.means[stage])
}

func (p *placement) total(times []int) (total float64) {
	for k := range p.stages {
		inbound := p.inbound(k, times)
		if p.stages[k].Stock >= 0 {
			total += p.cost(k, max(inbound+p.passTime(k)-times[k], 0))
		}
		for _, input := range p.stages[k].Inputs {
			total += float64(p.waiting(k, input) * float64(inbound-times[input.Stage]))
		}
	}
	return total
}

// pass solves the tree in which the shared stages are split, and then moves the shares.
func (p *placement) pass() []int {
	p.normalize()
	// By stage and service time, these are the least cost of it and its parts, and its parts' time at that cost.
	least, partsTime := make([][]float64, len(p.stages)), make([][]int, len(p.stages))
	for k := range p.stages {
		least[k], partsTime[k] = p.bestTimes(k, least)
	}
	due, asked := slices.Repeat([]int{math.MaxInt32}, len(p.stages)), make([]int, len(p.stages))
	times, waiting := make([]int, len(p.stages)), make([]float64, len(p.stages))
	for k := len(p.stages) - 1; k >= 0; k-- {
		if p.windows[k] >= 0 {
			due[k] = min(due[k], p.windows[k])
		}
		// A stage may be ready sooner than it is wanted, and then waits.
		for time := range min(due[k]+1, len(least[k])) {
			if least[k][time] <= least[k][times[k]]+float64(waiting[k]*float64(time-times[k])) {
				times[k] = time
			}
		}
		asked[k] = partsTime[k][times[k]]
		for _, input := range p.stages[k].Inputs {
			due[input.Stage] = min(due[input.Stage], asked[k])
			waiting[input.Stage] += p.waiting(k, input)
		}
	}
	const boost = 2
	for k := range p.stages {
		for line, input := range p.stages[k].Inputs {
			if asked[k] == due[input.Stage] {
				p.shares[k][line] *= boost
			}
		}
	}
	return p.settle(times)
}

// normalize makes the shares in each stage add up to 1.
func (p *placement) normalize() {
	totals := make([]float64, len(p.stages))
	for k := range p.stages {
		for line, input := range p.stages[k].Inputs {
			totals[input.Stage] += p.shares[k][line]
		}
	}
	for k := range p.stages {
		for line, input := range p.stages[k].Inputs {
			p.shares[k][line] /= totals[input.Stage]
		}
	}
}

// bestTimes takes the least costs of the stages before one.
func (p *placement) bestTimes(stage int, before [][]float64) (least []float64, partsTime []int) {
	longest := 1
	for _, input := range p.stages[stage].Inputs {
		longest = max(longest, len(before[input.Stage]))
	}
	parts := make([]float64, longest) // by the time at which they are all there
	for line, input := range p.stages[stage].Inputs {
		cost, waiting := math.Inf(1), p.waiting(stage, input)
		for time := range parts {
			if cost += waiting; time < len(before[input.Stage]) {
				cost = min(cost, p.shares[stage][line]*before[input.Stage][time])
			}
			parts[time] += cost
		}
	}
	pass := p.passTime(stage)
	times := min(len(parts)+pass, mostServiceTime)
	least, partsTime = slices.Repeat([]float64{unaffordable}, times), make([]int, times)
	for time := range least {
		if p.stages[stage].Stock < 0 {
			if time >= pass {
				least[time], partsTime[time] = parts[time-pass], time-pass
			}
			continue
		}
		for inbound := max(time-pass, 0); inbound < len(parts); inbound++ {
			if cost := parts[inbound] + p.cost(stage, inbound+pass-time); cost < least[time] {
				least[time], partsTime[time] = cost, inbound
			}
		}
	}
	return least, partsTime
}
