package testkit

import (
	"math"
	"slices"
	"sort"

	"github.com/ato-lang/ato/model"
)

// Exact gives the true expectations of a small system, by convolution and enumeration. It draws nothing, and uses none
// of the solvers' code. Demands and random lead times must be independent, and Poisson, uniform or discrete. It knows
// no review periods and no order quantities. It is not safe for concurrent use.
type Exact struct {
	system *model.System
	waits  int
	// today is the distribution of one period's orders, by product.
	today law
	// claims is that of the units which earlier orders still claim, by component and then by wait.
	claims law
	// needs holds, by product, the least base stocks that a unit needs, laid out as the claims are. The weights are
	// mean numbers of units a period. It is only set under first come, first served.
	needs []law
	// ordered holds each product's mean demand.
	ordered []float64

	services map[string]Service
	// rewards remembers the mean reward of the units that are available to today's orders, allocated optimally.
	rewards map[string]float64
}

// NewExact panics if the system has a feature that [Exact] does not know.
func NewExact(system *model.System) *Exact {
	e := &Exact{system: system, today: certain(), services: map[string]Service{}, rewards: map[string]float64{}}
	if len(system.Correlations) > 0 || slices.ContainsFunc(system.Components, func(c model.Component) bool {
		return c.ReviewPeriod > 1 || c.LeastOrder() > 1 || c.LateWith != "" ||
			c.RandomLeadTime != nil && c.RandomLeadTime.DaysPerPeriod > 0
	}) {
		panic("the system has a feature without exact expectations")
	}
	for _, p := range system.Products {
		demand, mean := lawOf(p.Demand), 0.0
		for _, o := range demand {
			mean += o.weight * float64(o.values[0])
		}
		e.today, e.ordered = e.today.combine(demand, beside), append(e.ordered, mean)
		e.waits = max(e.waits, len(p.Rewards))
	}
	e.claims = e.leadTimes().expand(e.claimsUnder)
	if system.FirstCome() {
		for j := range system.Products {
			e.needs = append(e.needs, e.needsOf(j))
		}
	}
	return e
}

// covered stands for the claims on a component once a delivery has come that was ordered for today's orders too. It is
// so far below 0 that any stock is enough.
const covered = math.MinInt32

func (e *Exact) leadTimes() law {
	all := certain()
	for _, c := range e.system.Components {
		one := certain(int64(c.LeadTime))
		if c.RandomLeadTime != nil {
			one = lawOf(c.RandomLeadTime.Draw)
		}
		all = all.combine(one, beside)
	}
	return all
}

// claimsUnder convolves the orders of the periods whose parts have not come.
func (e *Exact) claimsUnder(leadTimes []int64) law {
	start := make([]int64, len(leadTimes)*e.waits)
	for k := range start {
		if int64(k%e.waits) > leadTimes[k/e.waits] {
			start[k] = covered
		}
	}
	claims := certain(start...)
	for age := int64(1); age <= slices.Max(leadTimes); age++ {
		period := e.today.expand(func(orders []int64) law {
			units := e.parts(orders)
			for k := range units {
				if age+int64(k%e.waits) > leadTimes[k/e.waits] {
					units[k] = 0
				}
			}
			return certain(units...)
		})
		claims = claims.combine(period, sum)
	}
	return claims
}

// parts returns the units that some orders take, laid out as the claims are.
func (e *Exact) parts(orders []int64) []int64 {
	units := make([]int64, len(e.system.Components)*e.waits)
	for j, p := range e.system.Products {
		for _, use := range p.BOM {
			for wait := range e.waits {
				units[use.Component*e.waits+wait] += use.Quantity * orders[j]
			}
		}
	}
	return units
}

// needsOf adds to the earlier claims those of today's orders, up to and including a unit of a product.
func (e *Exact) needsOf(product int) law {
	unit := make([]int64, len(e.system.Products))
	unit[product] = 1
	uses := e.parts(unit)
	ownParts := func(units []int64) law {
		own := slices.Clone(units)
		for k := range own {
			own[k] *= min(uses[k], 1)
		}
		return certain(own...)
	}
	arrived := e.today.expand(func(orders []int64) law { return arrivals(orders, product) }).
		expand(func(orders []int64) law { return ownParts(e.parts(orders)) })
	return e.claims.expand(ownParts).combine(arrived, sum)
}

// arrivals gives, for each count of units by product, the probability that a random sequence of some orders starts
// with just those units, and that the last of them is of one product.
func arrivals(orders []int64, product int) (found law) {
	var all int64
	for _, units := range orders {
		all += units
	}
	starts := certain(make([]int64, len(orders))...)
	for left := all; left > 0; left-- {
		var longer law
		for _, start := range starts {
			for j, units := range orders {
				next := outcome{
					slices.Clone(start.values),
					start.weight * float64(units-start.values[j]) / float64(left),
				}
				next.values[j]++
				if longer = append(longer, next); j == product {
					found = append(found, next)
				}
			}
		}
		starts = longer.merged()
	}
	return found.merged()
}

// Service is what some base stocks truly give. It has fill rates only under first come, first served.
func (e *Exact) Service(stock []int64) Service {
	given, known := e.services[keyOf(stock)]
	if known {
		return given
	}
	if e.system.FirstCome() {
		given = e.serveInOrder(stock)
	} else {
		given.Reward = e.optimalReward(stock)
	}
	full := 0.0
	for j, p := range e.system.Products {
		full += e.ordered[j] * p.Rewards[0]
	}
	given.Level = given.Reward / full
	e.services[keyOf(stock)] = given
	return given
}

func (e *Exact) serveInOrder(stock []int64) (given Service) {
	for j, p := range e.system.Products {
		served := 0.0
		for _, unit := range e.needs[j] {
			for wait, reward := range p.Rewards {
				if !slices.ContainsFunc(p.BOM, func(use model.Use) bool {
					return unit.values[use.Component*e.waits+wait] > stock[use.Component]
				}) {
					served, given.Reward = served+unit.weight, given.Reward+unit.weight*reward
					break
				}
			}
		}
		given.FillRate = append(given.FillRate, served/e.ordered[j])
	}
	return given
}

func (e *Exact) optimalReward(stock []int64) (mean float64) {
	most := e.parts(e.today.largest())
	available := make([]int64, len(most))
	for _, claims := range e.claims {
		for k, claimed := range claims.values {
			available[k] = min(max(stock[k/e.waits]-claimed, 0), most[k])
		}
		reward, known := e.rewards[keyOf(available)]
		if !known {
			oracle, byComponent := Oracle{system: e.system}, slices.Collect(slices.Chunk(available, e.waits))
			for _, orders := range e.today {
				reward += orders.weight * oracle.allocate(orders.values, byComponent, 0, 0, orders.values[0])
			}
			e.rewards[keyOf(available)] = reward
		}
		mean += claims.weight * reward
	}
	return mean
}

// HasBudget reports whether the goal is the most reward, and not the least spend.
func (e *Exact) HasBudget() bool {
	s := e.system
	return s.ServiceTarget == 0 && (s.Budget > 0 || s.ZeroBudget || !s.HasFloors())
}

// Optimum is the most reward or the least spend of all stocks that truly meet the goal, or NaN if none do.
func (e *Exact) Optimum() float64 {
	claimed, today := e.claims.largest(), e.parts(e.today.largest())
	stock := e.system.MinimumStocks()
	last, best := len(stock)-1, math.NaN()
	keeps := func(units int64) bool {
		stock[last] = units
		return Keeps(e.system, e.Service(stock))
	}
	var try func(i int)
	try = func(i int) {
		// More stock never serves less, so the last component needs only the most that fits, or a bisection.
		least := e.system.Components[i].MinStock
		defer func() { stock[i] = least }()
		useful, most := max(claimed[i*e.waits]+today[i*e.waits], least), least-1
		for ; stock[i] <= useful && e.Fits(stock) && (e.HasBudget() || !(e.system.Spend(stock) >= best)); stock[i]++ {
			if most = stock[i]; i < last {
				try(i + 1)
			}
		}
		switch {
		case i < last || most < least || !keeps(most):
		case !e.HasBudget():
			stock[i] = least + int64(sort.Search(int(most-least), func(k int) bool { return keeps(least + int64(k)) }))
			best = e.system.Spend(stock)
		case !(e.Service(stock).Reward <= best):
			best = e.Service(stock).Reward
		}
	}
	try(0)
	return best
}

// Fits reports whether some base stocks are within the budget and all limits.
func (e *Exact) Fits(stock []int64) bool {
	within := func(used, most float64) bool { return used <= most || Close(used, most) }
	fits := !e.HasBudget() || within(e.system.Spend(stock), e.system.Budget)
	for i := range stock {
		fits = fits && e.system.Components[i].Allows(stock[i])
	}
	for _, limit := range e.system.Limits {
		used := 0.0
		for i, c := range e.system.Components {
			used += c.Uses[limit.Name] * float64(stock[i])
		}
		fits = fits && within(used, limit.AtMost)
	}
	return fits
}
