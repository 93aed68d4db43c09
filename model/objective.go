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

// ObjectiveLacks names what the stated objective needs and the system does not have, and says how a model can give it.
// Both are "" if nothing is lacking.
func (s *System) ObjectiveLacks() (lacks, remedy string) {
	switch s.Objective {
	case "":
	case MaxReward, MaxFillRate:
		if !s.HasBudget() && s.OnHandBudget == nil {
			return "a budget", "add budget = … or budget on_hand = …"
		}
		hasNoFloor := func(p Product) bool { return p.MinFillRate == 0 }
		if s.Objective == MaxFillRate && !slices.ContainsFunc(s.Products, hasNoFloor) {
			return "a product without a floor of its own", "remove a min_fill_rate"
		}
	case MinSpend, MinOnHand:
		if !s.HasFloors() && s.ServiceTarget == 0 {
			return "floors on fill rates or a service target", "add target fill_rate = 0.95 or target service = 0.95"
		}
	case MinCost, MaxProfit:
		if !s.HasCosts() {
			return "a cost of holding or of backlog",
				"add holding_rate = 0.2 or the components' holding_cost, and the products' backlog_cost"
		}
	default:
		return "to be one of the constants of its type", ""
	}
	return "", ""
}

func (s *System) validateObjective() error {
	if s.OnHandBudget != nil {
		if s.HasBudget() || s.ServiceTarget > 0 {
			return errors.New("a budget for the value on the shelves takes the place of a budget or a service target")
		}
		if err := checkRange("the budget for the value on the shelves", *s.OnHandBudget, MaxMoney); err != nil {
			return err
		}
	}
	if lacks, _ := s.ObjectiveLacks(); lacks != "" {
		return fmt.Errorf("the objective %q needs %s", s.Objective, lacks)
	}
	return nil
}
