package firstcome

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/scenario"
)

const (
	// roomAllowance covers the difference between the search's sums and those of System.Affords.
	roomAllowance = 2e-13
	// leastParallelArcs is the size of a task that repays waking a thread.
	leastParallelArcs = 20_000
)

// problem is what all nodes share. Stocks are those of the merged system, and weights are totals over the sample.
type problem struct {
	Options
	merged    *twins.Merged
	structure *recourse.Structure
	goal      goal.Goal
	rates     *goal.Rates
	scenarios int
	// kinds describes the tiers. They start with the structure's. If the goal counts waits, two follow for each
	// product, which hold its units once for each wait: within the window, and past it.
	kinds []kind

	// ordered is, by product, the weight of all followed units, and full is their reward.
	ordered []float64
	full    float64

	// The limit of the objective's row is the cutoff: the most that stocks may cost to be of interest. Such a cost is
	// worth (cost + offset) / scale to the objective, apart from the sign.
	objective     *row
	offset, scale float64
	// ceilings holds the budget and the limits, and onHand the budget for the shelves, or nil.
	ceilings []*row
	onHand   *row
	promises []*row
	// service is the service target among the promises, or nil.
	service *row

	work float64
}

// kind says whose units a tier holds, and what each adds to the outcome if it is late.
type kind struct {
	product int
	missing goal.Outcome
}

// row limits a sum of two parts: what the stocks use, and the weight of the late units, each times its tier's value.
type row struct {
	use   []float64 // by component, or nil
	terms []term
	limit float64
	// product is the one whose floor this is, or noProduct.
	product int
}

const noProduct = -1

type term struct {
	tier  int
	value float64
}

func newProblem(merged *twins.Merged, sample *scenario.Sample, options Options) (*problem, error) {
	system := merged.System
	structure, err := recourse.New(system)
	if err != nil {
		return nil, err
	}
	p := &problem{Options: options, merged: merged, structure: structure, goal: goal.Of(system)}
	p.scenarios = sample.Len()
	var means []float64
	if p.goal.CountsWaits() {
		means = recourse.Means(system, sample)
	}
	p.rates = merged.Rates(means)
	for _, t := range structure.Tiers {
		p.kinds = append(p.kinds, kind{product: t.Product, missing: goal.Outcome{Reward: -t.Gain}})
	}
	for j := 0; j < len(system.Products) && p.goal.CountsWaits(); j++ {
		p.kinds = append(p.kinds, kind{j, p.rates.Waiting[j]}, kind{j, p.rates.Overdue[j]})
	}
	p.objective, p.scale = p.newObjective()
	if p.goal.HasBudget() {
		budget, _ := p.newRow(goal.MinSpend.Value)
		budget.limit = float64(p.goal.Budget*(1+roomAllowance)) - merged.FixedSpend
		p.ceilings = append(p.ceilings, budget)
	}
	for k, limit := range p.goal.Limits {
		r := &row{limit: float64(limit.AtMost*(1+roomAllowance)) - merged.FixedUses[k], product: noProduct}
		r.use = p.byComponent(func(i int) float64 { return system.Components[i].Uses[limit.Name] })
		p.ceilings = append(p.ceilings, r)
	}
	if p.goal.OnHandBudget != nil {
		onHand, scale := p.newRow(goal.MinOnHand.Value)
		onHand.limit = scale * (p.goal.MostOnHand() - p.rates.Base.OnHand)
		p.onHand = onHand
	}
	return p, nil
}

func (p *problem) newObjective() (r *row, scale float64) {
	return p.newRow(func(o goal.Outcome) float64 { return -p.goal.Objective.Gain(o) })
}

// newRow states a figure without its constant. Where late units count, that is its total over the sample, and not its
// mean. The scale says which.
func (p *problem) newRow(figure func(goal.Outcome) float64) (r *row, scale float64) {
	r, scale = &row{limit: infinity, product: noProduct}, 1
	for t := range p.kinds {
		if value := figure(p.kinds[t].missing); value > 0 {
			r.terms, scale = append(r.terms, term{tier: t, value: value}), float64(p.scenarios)
		}
	}
	if figure(goal.Outcome{Spend: 1, OnHand: 1, HoldingCost: 1}) > 0 {
		r.use = p.byComponent(func(i int) float64 { return scale * figure(p.rates.Stock[i]) })
	}
	return r, scale
}

func (p *problem) byComponent(amount func(component int) float64) []float64 {
	amounts := make([]float64, len(p.merged.System.Components))
	for i := range amounts {
		amounts[i] = amount(i)
	}
	return amounts
}

// setPromises states the rows that depend on the weight of each product's followed units.
func (p *problem) setPromises(ordered []float64) {
	p.ordered, p.full, p.promises = slices.Clone(ordered), 0, nil
	for _, tier := range p.structure.Tiers {
		p.full += float64(tier.Gain * ordered[tier.Product])
	}
	gain := p.goal.Objective.Gain
	p.offset = -float64(p.scale*gain(p.rates.Base)) - gain(goal.Outcome{Reward: p.full})
	if p.objective.use == nil {
		p.objective.limit = p.full + arith.Noise(p.full)
	}
	if p.goal.HasServiceTarget() {
		p.service, _ = p.newRow(func(o goal.Outcome) float64 { return -o.Reward })
		p.service.limit = p.full - p.goal.LeastReward(p.full)
		p.promises = append(p.promises, p.service)
	}
	for t, tier := range p.structure.Tiers {
		j := tier.Product
		least := p.goal.LeastServed(j, ordered[j])
		if tier.Last && least > 0 {
			p.promises = append(p.promises, &row{terms: []term{{t, 1}}, limit: ordered[j] - least, product: j})
		}
	}
	if p.Surrogate != nil {
		p.promises = append(p.promises, p.surrogateRow())
	}
}

// surrogateRow leaves out the shares of which nothing was ordered, as if they were 1.
func (p *problem) surrogateRow() *row {
	s := p.Surrogate
	r := &row{limit: s.Service - s.Least, product: noProduct}
	for t, tier := range p.structure.Tiers {
		value := 0.0
		if p.full > 0 {
			value = s.Service * tier.Gain / p.full
		}
		if tier.Last {
			r.limit += s.Floors[tier.Product]
		}
		if tier.Last && p.ordered[tier.Product] > 0 {
			value += s.Floors[tier.Product] / p.ordered[tier.Product]
		}
		if value > 0 {
			r.terms = append(r.terms, term{tier: t, value: value})
		}
	}
	r.limit = max(r.limit, 0) + arith.Noise(s.Least)
	return r
}

// rooms lists the ceilings, and any budget for the shelves.
func (p *problem) rooms() []*row {
	if p.onHand == nil {
		return p.ceilings
	}
	return append(slices.Clone(p.ceilings), p.onHand)
}

// rows lists them all, the objective's first.
func (p *problem) rows() []*row { return slices.Concat([]*row{p.objective}, p.rooms(), p.promises) }

func (r *row) used(stock []int64) (sum float64) {
	for i, use := range r.use {
		sum += float64(use * float64(stock[i]))
	}
	return sum
}

// lost is given the weight of each tier's late units.
func (r *row) lost(late []float64) (sum float64) {
	for _, term := range r.terms {
		sum += float64(term.value * late[term.tier])
	}
	return sum
}

func (r *row) at(stock []int64, late []float64) float64 { return r.used(stock) + r.lost(late) }

// cutoff is the most that stocks may cost to be of interest.
func (p *problem) cutoff() *float64 { return &p.objective.limit }

// value turns a cost into the goal's objective value, and costOf turns it back.
func (p *problem) value(cost float64) float64 {
	return p.goal.Objective.Lead(0, (cost+p.offset)/p.scale)
}

func (p *problem) costOf(value float64) float64 {
	return float64(p.scale*p.goal.Objective.Lead(0, value)) - p.offset
}

// grain divides every cost, or is 0.
func (p *problem) grain(wholeWeights bool) float64 {
	amounts := slices.Clone(p.objective.use)
	for _, term := range p.objective.terms {
		if !wholeWeights {
			return 0
		}
		amounts = append(amounts, term.value)
	}
	return arith.Grain(amounts)
}

// meetsGoal checks every row but the objective's. The original system's sums have the last word on the ceilings.
func (p *problem) meetsGoal(stock []int64, late []float64) bool {
	isBroken := func(r *row) bool { return r != nil && r.at(stock, late) > r.limit }
	return !slices.ContainsFunc(p.promises, isBroken) && !isBroken(p.onHand) &&
		p.merged.Original.Affords(p.merged.Expand(stock))
}

// isFree reports whether more of a component takes neither money nor room.
func (p *problem) isFree(component int) bool {
	isUsed := func(r *row) bool { return r.use != nil && r.use[component] > 0 }
	return !isUsed(p.objective) && !slices.ContainsFunc(p.rooms(), isUsed)
}

// each runs tasks, on the pool if they go through enough arcs in all.
func (p *problem) each(count, arcs int, task func(int)) {
	if arcs >= leastParallelArcs {
		p.Pool.For(count, task)
		return
	}
	for k := range count {
		task(k)
	}
}

// outOfWork reports whether some further work would pass the limit.
func (p *problem) outOfWork(further float64) bool {
	return p.WorkLimit > 0 && p.work+further > p.WorkLimit
}

var infinity = math.Inf(1)
