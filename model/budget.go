package model

import (
	"errors"

	"github.com/ato-lang/ato/internal/base/arith"
)

// ErrInfeasible matches, with errors.Is, the error for a budget, a target, floors or limits that no stocks can meet.
var ErrInfeasible = errors.New("no base stocks meet the goal")

// MinimumStocks returns the MinStock of each item of [System.Stocked].
func (s *System) MinimumStocks() []int64 {
	stocked := s.Stocked()
	stock := make([]int64, len(stocked))
	for i := range stock {
		stock[i] = stocked[i].MinStock
	}
	return stock
}

// Spend is the cost of the given base stocks, one per item of [System.Stocked], and of the mean surplus that order
// quantities add. It is rounded to 14 digits, so that stocks costing 0.1 and 0.2 spend 0.3.
func (s *System) Spend(stock []int64) float64 {
	return s.weigh(stock, func(c *Component) float64 { return c.Cost })
}

// Used is how much of a limit, given by its index, the base stocks take. It counts and rounds as Spend does.
func (s *System) Used(limit int, stock []int64) float64 {
	return s.weigh(stock, func(c *Component) float64 { return c.Uses[s.Limits[limit].Name] })
}

func (s *System) weigh(stock []int64, perUnit func(*Component) float64) float64 {
	stocked, surplus := s.Components, s.meanSurplus()
	if len(stock) > len(stocked) {
		stocked = s.Stocked()
	}
	// This is Neumaier's compensated sum: lost collects what each addition rounds away.
	var sum, lost float64
	for i, units := range stock {
		held := float64(units)
		if i < len(surplus) {
			held += surplus[i]
		}
		term := float64(perUnit(&stocked[i]) * held)
		next := sum + term
		lost += (max(sum, term) - next) + min(sum, term)
		sum = next
	}
	return roundMoney(sum + lost)
}

// meanSurplus returns by how much each stock position is above its base stock after ordering, on average, or nil if
// no component has an order quantity. A component that no product uses is never ordered, so it has no surplus.
func (s *System) meanSurplus() []float64 {
	var surplus []float64
	for i := range s.Components {
		if s.Components[i].LeastOrder() > 1 {
			surplus = make([]float64, len(s.Components))
			break
		}
	}
	if surplus == nil {
		return nil
	}
	for j := range s.Products {
		for use := range s.Products[j].Uses() {
			surplus[use.Component] = s.Components[use.Component].MeanSurplus()
		}
	}
	return surplus
}

// HasBudget reports whether the spend has a ceiling.
func (s *System) HasBudget() bool {
	zeroIsNone := s.Objective != "" || s.OnHandBudget != nil || s.HasFloors()
	return s.ServiceTarget == 0 && (s.Budget > 0 || s.ZeroBudget || !zeroIsNone)
}

// Affords reports whether the given base stocks are within the budget for the spend, if there is one, and within every
// limit.
func (s *System) Affords(stock []int64) bool {
	return s.ExceededLimit(stock) < 0 && (!s.HasBudget() || s.Spend(stock) <= roundMoney(s.Budget))
}

// ExceededLimit returns the index of the first limit that the given base stocks pass, or -1.
func (s *System) ExceededLimit(stock []int64) int {
	for k, limit := range s.Limits {
		if s.Used(k, stock) > roundMoney(limit.AtMost) {
			return k
		}
	}
	return -1
}

func roundMoney(amount float64) float64 { return arith.ToDigits(amount, 14) }
