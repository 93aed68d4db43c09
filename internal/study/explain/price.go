package explain

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/engine/firstcome"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Kind is a kind of constraint.
type Kind string

// The kinds, as the JSON spells them.
const (
	Target Kind = "service"
	Floor  Kind = "min_fill_rate"
	Budget Kind = "budget"
	OnHand Kind = "on_hand_budget"
	Limit  Kind = "limit"
)

// Price says what happens to the best stocks if one constraint is raised by a step.
type Price struct {
	Kind Kind
	// Index is that of a floor's product, or of a limit.
	Index    int
	From, To float64
	// Change is that of the objective. It is NaN if it is not known.
	Change float64
	// OutOfReach says that no stocks meet the raised constraint.
	OutOfReach bool
	// Solved says that the figure comes from solving again. Otherwise it is an estimate.
	Solved bool
}

const (
	// percentagePoint is the step of a target or a floor, unless that is more than half of the way to 100%.
	percentagePoint = 0.01
	// moneyStep is the share by which a budget or a limit is raised.
	moneyStep = 0.01
)

// listPrices returns a step for each constraint that can be raised, without its price.
func listPrices(system *model.System) (prices []Price) {
	addShare := func(kind Kind, index int, share float64) {
		if share > 0 && share < 1 {
			prices = append(
				prices,
				Price{Kind: kind, Index: index, From: share, To: share + min(percentagePoint, (1-share)/2)},
			)
		}
	}
	// A step that has no room for one more unit of some part could not show what that part is worth.
	addAmount := func(kind Kind, index int, amount float64, perUnit func(*model.Component) float64) {
		step := amount * moneyStep
		for i := range system.Components {
			step = max(step, perUnit(&system.Components[i]))
		}
		if step > 0 {
			prices = append(prices, Price{Kind: kind, Index: index, From: amount, To: amount + step})
		}
	}
	if system.HasBudget() {
		addAmount(Budget, 0, system.Budget, func(c *model.Component) float64 { return c.Cost })
	}
	if system.OnHandBudget != nil {
		addAmount(OnHand, 0, *system.OnHandBudget, func(c *model.Component) float64 { return c.Cost })
	}
	addShare(Target, 0, system.ServiceTarget)
	for k, limit := range system.Limits {
		addAmount(Limit, k, limit.AtMost, func(c *model.Component) float64 { return c.Uses[limit.Name] })
	}
	for j := range system.Products {
		addShare(Floor, j, system.Products[j].MinFillRate)
	}
	for k := range prices {
		prices[k].Change = math.NaN()
	}
	return prices
}

// estimatePrices prices the budget, the target and the floors that have not been solved for, by the surrogate. It
// leaves out those that the context gives no time for.
func estimatePrices(ctx context.Context, prices []Price, t *surrogate, s *shortages, pool *parallel.Pool) {
	system, earns := s.System, goal.Of(s.System).IsRewardAlone()
	// A product's floor is also that of the buyers of each of its choices.
	floorsOf, service, hasService := map[int][]int{}, 0, false
	for k, p := range t.promises {
		if p.product == serviceLevel {
			service, hasService = k, true
			continue
		}
		owner, _ := option.Owner(system, p.product)
		floorsOf[owner] = append(floorsOf[owner], k)
	}
	best := t.solve(func(p *promise) float64 {
		switch {
		case p.product != serviceLevel:
			return 1 - system.Products[p.product].MinFillRate
		case earns:
			return p.late()
		}
		return 1 - system.ServiceTarget
	})

	// With a budget, money comes out of the service level, or goes into it.
	rewardFor := func(money float64) float64 {
		if !hasService || best.money(service) == 0 {
			return math.NaN()
		}
		lost := s.fullReward() * (best.allowed[service] - t.promises[service].fixed)
		if money >= 0 {
			return lost * (1 - arith.Decay(money/best.money(service)))
		}
		return lost * (1 - 1/arith.Decay(-money/best.money(service)))
	}
	pool.For(len(prices), func(k int) {
		p := &prices[k]
		floors, hasOrders := floorsOf[p.Index]
		switch {
		case p.Solved || ctx.Err() != nil:
		case p.Kind == Budget && !earns:
			// Stocks with the least spend have no use for more money.
			p.Change = 0
		case p.Kind == Budget:
			p.Change = rewardFor(p.To - p.From)
		case p.Kind == Target && hasService:
			p.Change = best.costOfTightening(p.To-p.From, service)
		case p.Kind == Floor && hasOrders:
			p.Change = best.costOfTightening(p.To-p.From, floors...)
			if earns && p.Change > 0 {
				p.Change = rewardFor(-p.Change)
			}
		}
	})
}

// isSmooth reports whether the surrogate can price a goal. It knows only spend and reward.
func isSmooth(g goal.Goal) bool {
	return g.IsRewardAlone() || g.Objective.IsExact() && !g.CountsWaits()
}

// floorScenarios is enough for the multipliers of the floors to have one right digit.
const floorScenarios = 2000

// priceFloors estimates the floors that have not been solved for, from their multipliers in the root of a search. A
// multiplier is the price at the margin, and it rises in inverse proportion to the lateness that is allowed.
func (j *job) priceFloors(ctx context.Context) {
	isOpen := func(p Price) bool { return !p.Solved && p.Kind == Floor }
	if !slices.ContainsFunc(j.Prices, isOpen) || goal.Of(j.System).Objective.RaisesFloor() {
		return
	}
	sample := (*draw.Sample)(j.scoring)
	if j.Sample == nil {
		sample = sample.First(floorScenarios).Thinned()
	}
	root, err := firstcome.Solve(ctx, j.System, (*scenario.Sample)(sample),
		firstcome.Options{NodeLimit: 1, WantPrices: true, Starts: [][]int64{j.Stock}, Pool: j.pass.pool})
	if ctx.Err() != nil || err != nil {
		// Prices that cannot be had are unknown, and the rest of the explanation stands.
		return
	}
	multipliers := make([]float64, len(j.System.Products))
	for product, multiplier := range root.Prices.Floors {
		owner, _ := option.Owner(j.structure.System, product)
		multipliers[owner] += multiplier
	}
	for k := range j.Prices {
		if p := &j.Prices[k]; isOpen(*p) {
			loss := multipliers[p.Index] * (1 - p.From) * arith.Log((1-p.From)/(1-p.To))
			p.Change = goal.Of(j.System).Objective.Worsened(0, loss)
		}
	}
}
