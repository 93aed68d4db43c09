package promise

// No sample can confirm a promise of 100%. It is kept by minimum stocks that cover the largest possible demand.

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// certainWaits returns, by product, the wait within which all of its units must be assembled.
func (s *solver) certainWaits() (waits []int) {
	for j := range s.system.Products {
		owner, _ := option.Owner(s.system, j)
		product, wait := &s.system.Products[owner], recourse.NoDeadline
		if s.levels[j] == 1 {
			wait = len(product.Rewards) - 1
		}
		if s.goal.Service == 1 && product.Rewards[0] > 0 {
			wait = recourse.FullRewardWait(product)
		}
		waits = append(waits, wait)
	}
	return waits
}

// assure sets [solver.assured] and [solver.needed].
func (s *solver) assure() error {
	s.assured, s.needed = s.system, s.system
	waits := s.certainWaits()
	if slices.Min(waits) == recourse.NoDeadline {
		return nil
	}
	s.assured, s.needed = withOwnComponents(s.system), withOwnComponents(s.system)
	worst := s.Scorer.Structure().WorstCase(waits)
	if i := slices.Index(worst, recourse.Unbounded); i >= 0 {
		return goal.NoLargestDemand(&s.system.Components[i])
	}
	for i, users := range s.system.Users() {
		c := &s.assured.Components[i]
		if c.MaxStock != nil && worst[i] > *c.MaxStock {
			return goal.WorstCaseAboveMaximums(s.system, worst)
		}
		c.MinStock = max(c.MinStock, worst[i])
		// The worst case can happen if the users' largest orders can all coincide, and are all due at once.
		canHappen := !slices.ContainsFunc(users, func(j int) bool {
			isTied := s.Generator.IsTied(j) || j >= option.Stated(s.system)
			return waits[j] != waits[users[0]] || len(users) > 1 && isTied
		})
		if canHappen {
			s.needed.Components[i].MinStock = c.MinStock
		}
	}
	if err := goal.CheckMinimumStocks(s.assured); err != nil {
		return fmt.Errorf("a promise of 100%% makes the largest possible demand the minimum stock, and %w", err)
	}
	return nil
}

// withOwnComponents returns a copy of a system whose components may be changed.
func withOwnComponents(system *model.System) *model.System {
	other := *system
	other.Components = slices.Clone(system.Components)
	return &other
}

// withAssured raises stocks, in place, to what promises of 100% demand.
func (s *solver) withAssured(stock []int64) []int64 {
	for i := range stock {
		stock[i] = max(stock[i], s.assured.Components[i].MinStock)
	}
	return stock
}
