// Package goal says what a system asks for: the objective that is optimised, the constraints that stocks must meet,
// and why they cannot be met. Other packages ask it, and do not read the goal from a [model.System] themselves.
package goal

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/model"
)

// Goal is an objective and its constraints. A constraint that the model does not state is there all the same, with
// a value that any stocks meet, so that code can apply every constraint without asking which kind of goal it has.
type Goal struct {
	Objective Objective
	// Budget is the most that the stocks may cost, or +Inf.
	Budget float64
	// OnHandBudget, if not nil, is the most that the mean value on the shelves may be.
	OnHandBudget *float64
	// Service is the least service level that the stocks must give, or 0.
	Service float64
	// Floors is the least fill rate of each product. It is nil if none has one.
	Floors []float64
	// Limits are the ceilings on several stocks together.
	Limits []model.Limit
}

// Of returns a system's goal.
func Of(system *model.System) Goal {
	g := Goal{
		Objective: Objective(system.EffectiveObjective()), Budget: math.Inf(1), OnHandBudget: system.OnHandBudget,
		Service: system.ServiceTarget, Limits: system.Limits,
	}
	if system.HasBudget() {
		g.Budget = system.Budget
	}
	if system.HasFloors() {
		for j := range system.Products {
			g.Floors = append(g.Floors, system.Products[j].MinFillRate)
		}
	}
	return g
}

// Stated returns a copy of a system that states its objective, allocation and budget, so that they stay as they are
// when its other constraints are changed.
func Stated(system *model.System) *model.System {
	other := *system
	other.Objective, other.Allocation = system.EffectiveObjective(), system.EffectiveAllocation()
	if other.ZeroBudget = system.HasBudget(); !other.ZeroBudget {
		other.Budget = 0
	}
	return &other
}

// HasBudget reports whether the spend has a ceiling.
func (g Goal) HasBudget() bool { return !math.IsInf(g.Budget, 1) }

// HasServiceTarget reports whether the service level has a floor.
func (g Goal) HasServiceTarget() bool { return g.Service > 0 }

// HasPromises reports whether a constraint concerns service, so that only a sample can say if stocks meet it.
func (g Goal) HasPromises() bool { return g.HasServiceTarget() || g.Floors != nil }

// CountsWaits reports whether the objective or a constraint depends on how long units wait, even past their windows.
// More stock can then do harm, and less can raise the value on the shelves.
func (g Goal) CountsWaits() bool { return g.Objective.ChargesWaiting() || g.OnHandBudget != nil }

// NeedsConfirming reports whether stocks that are fitted to one sample must be confirmed on another.
func (g Goal) NeedsConfirming() bool {
	return g.HasPromises() || g.OnHandBudget != nil || g.Objective.RaisesFloor()
}

// IsRewardAlone reports whether the goal is the most reward, within a budget for the spend.
func (g Goal) IsRewardAlone() bool { return g.Objective.CountsReward() && !g.CountsWaits() }

// Outlay returns the figure that the budget is for, as the objective to have the least of it, and the budget.
func (g Goal) Outlay() (Objective, float64) {
	if g.OnHandBudget != nil {
		return MinOnHand, *g.OnHandBudget
	}
	return MinSpend, g.Budget
}

// MostOnHand is the budget for the shelves with an allowance for rounding, or +Inf.
func (g Goal) MostOnHand() float64 {
	const allowance = 1e-9
	if g.OnHandBudget == nil {
		return math.Inf(1)
	}
	return *g.OnHandBudget + float64(allowance*max(*g.OnHandBudget, 1))
}

// LowestFillRate is that of the products without a floor, given each one's. Those without orders, whose fill rates are
// NaN, count as fully served.
func (g Goal) LowestFillRate(fillRates []float64) float64 {
	lowest := 1.0
	for j, fillRate := range fillRates {
		if fillRate < lowest && (g.Floors == nil || g.Floors[j] == 0) {
			lowest = fillRate
		}
	}
	return lowest
}

// targetAllowance forgives rounding, so that 19 orders of 20 meet a target of 0.95.
const targetAllowance = 1e-12

// LeastReward is the least reward that meets the service target, given the reward for filling every order at once.
func (g Goal) LeastReward(fullReward float64) float64 {
	return g.Service * fullReward * (1 - targetAllowance)
}

// LeastServed is the least number of units that meets a product's floor, given those ordered.
func (g Goal) LeastServed(product int, ordered float64) float64 {
	if g.Floors == nil {
		return 0
	}
	return g.Floors[product] * ordered * (1 - targetAllowance)
}

// FloorsMet reports whether the units served meet every floor, given those ordered. Both are by product.
func (g Goal) FloorsMet(served, ordered []float64) bool {
	for j := range g.Floors {
		if served[j] < g.LeastServed(j, ordered[j]) {
			return false
		}
	}
	return true
}

// Met reports whether stocks meet a system's budget, limits and service target, given what they earn on some
// scenarios and what filling every order there at once would earn. [Goal.FloorsMet] checks the floors.
func Met(system *model.System, stock []int64, reward, fullReward float64) bool {
	return system.Affords(stock) && reward >= Of(system).LeastReward(fullReward)
}

// WithinStockLimits reports whether each of some base stocks is between its item's minimum and maximum.
func WithinStockLimits(system *model.System, stock []int64) bool {
	allows := func(c model.Component, units int64) bool { return c.Allows(units) }
	return slices.EqualFunc(system.Stocked(), stock, allows)
}

// Allows reports whether some stocks meet all the constraints that need no sample.
func Allows(system *model.System, stock []int64) bool {
	return WithinStockLimits(system, stock) && system.Affords(stock)
}

// Value is what an outcome is worth to the objective.
func (g Goal) Value(outcome Outcome) float64 { return g.Objective.Value(outcome) }

// ToMatch returns the least reward and the most spend of any stocks that meet the goal and are at least as good as
// an incumbent. Without an incumbent it returns what the constraints alone demand.
func (g Goal) ToMatch(incumbent *Outcome, fullReward float64) Outcome {
	needed := Outcome{Reward: g.LeastReward(fullReward), Spend: g.Budget}
	switch {
	case incumbent == nil || g.Objective.ChargesWaiting():
	case g.Objective.IsExact():
		needed.Spend = incumbent.Spend
	case g.Objective.CountsReward():
		needed.Reward = incumbent.Reward
	}
	return needed
}
