package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Objective is the figure that the base stocks are chosen for, spelled as in the JSON field "sense".
type Objective string

// The objectives.
const (
	// MaxReward is the most mean reward a period. It needs a budget.
	MaxReward Objective = "max_reward"
	// MinSpend is the least cost of the base stocks. It needs floors or a service target.
	MinSpend Objective = "min_spend"
	// MinOnHand is the least mean value on the shelves. It needs floors or a service target.
	MinOnHand Objective = "min_on_hand"
	// MinCost is the least mean holding and backlog cost a period.
	MinCost Objective = "min_cost"
	// MaxProfit is the most mean reward a period, less the holding and backlog cost.
	MaxProfit Objective = "max_profit"
	// MaxFillRate is the highest fill rate that all products without a floor reach. It needs a budget.
	MaxFillRate Objective = "max_fill_rate"
)

// EffectiveObjective is the stated objective or, without one, the objective that the constraints imply.
func (s *System) EffectiveObjective() Objective {
	switch {
	case s.Objective != "":
		return s.Objective
	case s.HasBudget() || s.OnHandBudget != nil:
		return MaxReward
	case s.HasStages():
		return MinOnHand
	}
	return MinSpend
}

// EffectiveAllocation is the stated allocation or, without one, the allocation that the rest of the system implies.
func (s *System) EffectiveAllocation() Allocation {
	if s.NeedsOrderOfArrival() != "" && cmp.Or(s.Allocation, Optimal) == Optimal {
		return FirstCome
	}
	return cmp.Or(s.Allocation, Optimal)
}

// NeedsOrderOfArrival names what the system asks for that has no one value under the optimal allocation, where it would
// depend on how ties are broken. It returns "" if there is nothing.
func (s *System) NeedsOrderOfArrival() string {
	switch {
	case s.HasFloors():
		return "a floor on a fill rate"
	case s.HasStages():
		return "a system with stages"
	case s.HasOptions():
		return "a product with options"
	case s.Objective == MaxFillRate:
		return "the highest fill rate"
	case s.OnHandBudget != nil:
		return "a budget for the value on the shelves"
	case s.ServiceTarget > 0 && slices.Contains([]Objective{MinOnHand, MinCost, MaxProfit}, s.Objective):
		return "a service target beside an objective that charges for waiting"
	}
	return ""
}

// HasCosts reports whether any item has a holding cost, or any product a backlog cost.
func (s *System) HasCosts() bool {
	return slices.ContainsFunc(s.Stocked(), func(c Component) bool { return c.HoldingCost > 0 }) ||
		slices.ContainsFunc(s.Products, func(p Product) bool { return p.BacklogCost > 0 })
}

// validateObjective reports an objective that lacks the constraint without which its answer would be absurd.
func (s *System) validateObjective() error {
	if s.OnHandBudget != nil {
		if s.HasBudget() || s.ServiceTarget > 0 {
			return errors.New("a budget for the value on the shelves takes the place of a budget or a service target")
		}
		if err := checkRange("the budget for the value on the shelves", *s.OnHandBudget, MaxMoney); err != nil {
			return err
		}
	}
	switch s.Objective {
	case "":
	case MaxReward, MaxFillRate:
		if !s.HasBudget() && s.OnHandBudget == nil {
			return fmt.Errorf("the objective %s needs a budget", s.Objective)
		}
		hasNoFloor := func(p Product) bool { return p.MinFillRate == 0 }
		if s.Objective == MaxFillRate && !slices.ContainsFunc(s.Products, hasNoFloor) {
			return fmt.Errorf("the objective %s needs a product without a floor of its own", s.Objective)
		}
	case MinSpend, MinOnHand:
		if !s.HasFloors() && s.ServiceTarget == 0 {
			return fmt.Errorf("the objective %s needs floors on fill rates or a service target", s.Objective)
		}
	case MinCost, MaxProfit:
		if !s.HasCosts() {
			return fmt.Errorf("the objective %s needs a holding cost or a backlog cost", s.Objective)
		}
	default:
		return fmt.Errorf("%q is not an objective", s.Objective)
	}
	return nil
}
