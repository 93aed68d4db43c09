package model

import (
	"errors"
	"fmt"
	"strconv"
)

// ErrInfeasible matches, with errors.Is, the error for a budget or a service target that no stocks can meet.
var ErrInfeasible = errors.New("no base stocks meet the goal")

type infeasibleError string

func (e infeasibleError) Error() string { return string(e) }
func (infeasibleError) Unwrap() error   { return ErrInfeasible }

// MinimumStocks returns each component's MinStock.
func (s *System) MinimumStocks() []int64 {
	stock := make([]int64, len(s.Components))
	for i := range stock {
		stock[i] = s.Components[i].MinStock
	}
	return stock
}

// CheckMinimumStocks returns an [ErrInfeasible] if the budget cannot pay for the minimum stocks.
func (s *System) CheckMinimumStocks() error {
	least := s.MinimumStocks()
	if s.Affords(least) {
		return nil
	}
	return infeasibleError(fmt.Sprintf("the minimum stocks cost %s, more than the budget of %s",
		strconv.FormatFloat(s.Spend(least), 'f', -1, 64), strconv.FormatFloat(s.Budget, 'f', -1, 64)))
}

// Spend is the cost of the given base stocks, one per component. It is rounded
// to 14 digits, so that stocks costing 0.1 and 0.2 spend 0.3.
func (s *System) Spend(stock []int64) float64 {
	var sum, lost float64
	for i, units := range stock {
		term := float64(s.Components[i].Cost * float64(units))
		next := sum + term
		lost += (max(sum, term) - next) + min(sum, term)
		sum = next
	}
	return roundMoney(sum + lost)
}

// Affords reports whether the given base stocks are within the budget.
// A system with a service target affords any.
func (s *System) Affords(stock []int64) bool {
	return s.ServiceTarget > 0 || s.Spend(stock) <= roundMoney(s.Budget)
}

func roundMoney(amount float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(amount, 'e', 13, 64), 64)
	return rounded
}

// UnreachableTarget returns the [ErrInfeasible] for a service target above the most that any stocks reach.
func (s *System) UnreachableTarget(most float64) error {
	return infeasibleError(fmt.Sprintf("the service target of %v cannot be reached: within the stock limits the service level is at most %.6g; lower the target or raise a max_stock",
		s.ServiceTarget, most))
}
