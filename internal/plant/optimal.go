package plant

// Under optimal allocation, the parts that a period's orders have claimed go to whichever of them earn most.
//
// The supply for today's orders changes only today and when a lot that they have claimed arrives. Those periods are
// the steps of the plan, and it is made in three passes:
//
//  1. The chooser promises units within their windows, so as to earn most, or at any wait, so as to cost least.
//  2. Each promised unit is put at the last step that keeps its promise. Every other unit is put at the very last
//     step, when all parts have arrived. This plan is feasible, and earns what was promised.
//  3. Each unit moves to the earliest step at which it takes no parts that another unit needs. Promised units move
//     first. This shortens the waits, and breaks no promise.

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
)

// optimal serves each period's orders so as to earn most.
type optimal struct {
	*Plant
	*chooser

	// The rest is working memory, which every plan reuses.
	steps []int // as waits, ascending from 0
	// spare holds, by component and step, the units that have arrived and that no job uses by then. It is empty for
	// a component of which enough is on the shelf today.
	spare   [][]int64
	jobs    []job
	readyBy []int64 // by step: the units of the current job that can be assembled by then
}

// job is some units of a product that must be assembled by a step.
type job struct {
	product, step int
	units         int64
	promised      bool
}

func newOptimal(plant *Plant, random *rand.PCG) (allocation, error) {
	c, err := newChooser(plant.system, random)
	if err != nil {
		return nil, err
	}
	return &optimal{Plant: plant, chooser: c, spare: make([][]int64, len(plant.Stores))}, nil
}

func (p *optimal) queue(demand []int64) {
	p.claimParts()
	today, stores := p.Period, p.Stores
	p.findSteps(today, stores)
	if len(p.steps) == 1 {
		// All the parts are on the shelf today.
		for _, j := range p.products {
			p.schedule(j, 0, demand[j])
		}
		return
	}
	promised, proven := p.choose(today, demand, stores)
	p.Inexact = p.Inexact || !proven
	p.listJobs(demand, promised)
	p.findSpare(today, stores)
	for _, j := range p.jobs {
		p.bringForward(j)
	}
}

func (p *optimal) settle() {}

// findSteps lists today, and each later period in which a lot that today's orders have claimed arrives.
func (p *optimal) findSteps(today int, stores []Store) {
	p.steps = append(p.steps[:0], 0)
	for i := range stores {
		for _, l := range stores[i].claimed {
			if l.period > today {
				p.steps = append(p.steps, l.period-today)
			}
		}
	}
	slices.Sort(p.steps)
	p.steps = slices.Compact(p.steps)
}

// lastStepBy returns the last step that is no later than a wait.
func (p *optimal) lastStepBy(wait int) int {
	after, _ := slices.BinarySearch(p.steps, wait+1)
	return after - 1
}

// listJobs puts each unit at its last possible step. It lists the promised jobs first, the most urgent in front.
func (p *optimal) listJobs(demand []int64, promised []float64) {
	p.jobs = p.jobs[:0]
	for _, j := range p.priority {
		unpromised := demand[j]
		for _, column := range p.columns[j] {
			units := int64(promised[column])
			if units > 0 {
				step := p.lastStepBy(p.waits[column])
				p.jobs = append(p.jobs, job{product: j, step: step, units: units, promised: true})
				unpromised -= units
			}
		}
		if unpromised > 0 {
			p.jobs = append(p.jobs, job{product: j, step: len(p.steps) - 1, units: unpromised})
		}
	}
	turn := func(j job) int {
		if j.promised {
			return j.step
		}
		return len(p.steps)
	}
	slices.SortStableFunc(p.jobs, func(a, b job) int { return turn(a) - turn(b) })
}

// findSpare works out the parts that are left at each step, if every job is assembled at its last possible step.
func (p *optimal) findSpare(today int, stores []Store) {
	for i := range stores {
		p.spare[i] = p.spare[i][:0]
		if stores[i].claimedBy(today) < stores[i].needed {
			for _, wait := range p.steps {
				p.spare[i] = append(p.spare[i], stores[i].claimedBy(today+wait))
			}
		}
	}
	for _, j := range p.jobs {
		for _, use := range p.system.Products[j.product].BOM {
			spare := p.spare[use.Component]
			for step := j.step; step < len(spare); step++ {
				spare[step] -= j.units * use.Quantity
			}
		}
	}
}

// bringForward schedules a job's units as early as it can without delaying any other job.
func (p *optimal) bringForward(j job) {
	p.findReady(j)
	for _, use := range p.system.Products[j.product].BOM {
		spare := p.spare[use.Component]
		for step := range min(j.step, len(spare)) {
			spare[step] -= p.readyBy[step] * use.Quantity
		}
	}
	scheduled := int64(0)
	for step, ready := range p.readyBy {
		p.schedule(j.product, p.steps[step], ready-scheduled)
		scheduled = ready
	}
}

// findReady works out how many of a job's units can be assembled by each step. It also counts, for each component,
// the units that are short of it when their window ends.
func (p *optimal) findReady(j job) {
	product := &p.system.Products[j.product]
	windowEnd := p.lastStepBy(len(product.Rewards) - 1)
	p.readyBy = arith.Resize(p.readyBy, j.step+1)
	for step := range p.readyBy {
		p.readyBy[step] = j.units
	}
	for _, use := range product.BOM {
		spare := p.spare[use.Component]
		// A part that is taken early is also missing at every later step, so the least spare from then on counts.
		leastSpare := int64(math.MaxInt64)
		for step := min(j.step, len(spare)) - 1; step >= 0; step-- {
			leastSpare = min(leastSpare, spare[step])
			supplied := min(leastSpare/use.Quantity, j.units)
			p.readyBy[step] = min(p.readyBy[step], supplied)
			if step == windowEnd {
				p.blame(use.Component, j.product, j.units-supplied)
			}
		}
	}
}
