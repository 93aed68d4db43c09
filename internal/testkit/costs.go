package testkit

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/ato-lang/ato/model"
)

// Costs judges stocks under any objective, with an [Oracle] or an [Exact] to say how long units wait. It asks those
// about systems whose rewards are what a unit saves by not waiting, and uses neither the solvers' code nor package
// goal.
type Costs struct {
	system *model.System
	// service is that of the system itself, and the others give what waiting adds to a figure.
	service           func(stock []int64) Service
	onHand, objective func(stock []int64) float64
	// idle is, by component, the mean surplus less the mean demand that its base stock has to cover.
	idle []float64
}

// NewCosts is given a way to score a system's stocks. Demands and random lead times must be as for [Exact].
func NewCosts(system *model.System, scorer func(*model.System) func(stock []int64) Service) *Costs {
	c := &Costs{system: system, service: scorer(system), idle: make([]float64, len(system.Components))}
	for i, users := range system.Users() {
		part := &system.Components[i]
		periods := float64(part.LeadTime)
		if part.RandomLeadTime != nil {
			periods = lawOf(part.RandomLeadTime.Draw).mean()
		}
		periods += 1 + float64(max(part.ReviewPeriod, 1)-1)/2
		for _, j := range users {
			p := &system.Products[j]
			at := slices.IndexFunc(p.BOM, func(use model.Use) bool { return use.Component == i })
			c.idle[i] -= periods * float64(p.BOM[at].Quantity) * lawOf(p.Demand).mean()
		}
		if c.idle[i] < 0 {
			c.idle[i] += float64(max(part.OrderQuantity, 1)-1) / 2
		}
	}
	lost := func(stretched *model.System) func([]int64) float64 {
		score := scorer(stretched)
		full := score(slices.Repeat([]int64{math.MaxInt32}, len(system.Components))).Reward
		return func(stock []int64) float64 { return full - score(stock).Reward }
	}
	c.onHand, c.objective = lost(Stretched(system, model.MinOnHand)), lost(Stretched(system, system.Objective))
	return c
}

func (l law) mean() (mean float64) {
	for _, o := range l {
		mean += o.weight * float64(o.values[0])
	}
	return mean
}

// Stretched returns a system whose rewards run through every possible wait, and fall by what an objective loses.
func Stretched(system *model.System, objective model.Objective) *model.System {
	longest := 0
	for _, c := range system.Components {
		if c.RandomLeadTime != nil {
			c.LeadTime = int(lawOf(c.RandomLeadTime.Draw).largest()[0])
		}
		longest = max(longest, c.LeadTime+max(c.ReviewPeriod, 1)-1)
	}
	stretched := *system
	stretched.Products = slices.Clone(system.Products)
	for j, p := range system.Products {
		var value, holding float64
		for _, use := range p.BOM {
			value += float64(use.Quantity) * system.Components[use.Component].Cost
			holding += float64(use.Quantity) * system.Components[use.Component].HoldingCost
		}
		rewards := make([]float64, max(longest+1, len(p.Rewards)))
		for wait := range rewards {
			saved := float64(len(rewards) - wait)
			rewards[wait] = saved*holding + min(saved, float64(len(rewards)-len(p.Rewards)+1))*p.BacklogCost
			if objective == model.MinOnHand {
				rewards[wait] = saved * value
			} else if objective == model.MaxProfit && wait < len(p.Rewards) {
				rewards[wait] += p.Rewards[wait]
			}
		}
		stretched.Products[j].Rewards = rewards
	}
	return &stretched
}

// OnHand is the mean value on the shelves under first come, first served.
func (c *Costs) OnHand(stock []int64) float64 {
	value := c.onHand(stock)
	for i, units := range stock {
		value += c.system.Components[i].Cost * (float64(units) + c.idle[i])
	}
	return value
}

// Value is that of the system's objective.
func (c *Costs) Value(stock []int64) float64 {
	switch c.system.EffectiveObjective() {
	case model.MaxReward:
		return c.service(stock).Reward
	case model.MinSpend:
		return c.system.Spend(stock)
	case model.MinOnHand:
		return c.OnHand(stock)
	case model.MaxFillRate:
		lowest := 1.0
		for j, fillRate := range c.service(stock).FillRate {
			if c.system.Products[j].MinFillRate == 0 && fillRate < lowest {
				lowest = fillRate
			}
		}
		return lowest
	}
	cost := c.objective(stock)
	for i, units := range stock {
		cost += c.system.Components[i].HoldingCost * (float64(units) + c.idle[i])
	}
	if c.system.Objective == model.MinCost {
		return cost
	}
	return c.service(slices.Repeat([]int64{math.MaxInt32}, len(stock))).Reward - cost
}

// MeetsGoal reports whether stocks keep every constraint.
func (c *Costs) MeetsGoal(stock []int64) bool {
	for i := range stock {
		if !c.system.Components[i].Allows(stock[i]) {
			return false
		}
	}
	most := c.system.OnHandBudget
	return c.system.Affords(stock) && (!c.system.FirstCome() || Keeps(c.system, c.service(stock))) &&
		(most == nil || c.OnHand(stock) <= *most || Close(c.OnHand(stock), *most))
}

// Optimum is the best value of some stocks that meet the goal, or NaN.
func (c *Costs) Optimum(stocks iter.Seq[[]int64]) float64 {
	best := math.NaN()
	sign := 1.0
	if strings.HasPrefix(string(c.system.EffectiveObjective()), "min_") {
		sign = -1
	}
	for stock := range stocks {
		if value := c.Value(stock); !(sign*value <= sign*best) && c.MeetsGoal(stock) {
			best = value
		}
	}
	return best
}

// WithObjective gives a random system costs and an objective, and turns its budget into one for the shelves, or into
// none, where the objective allows that. Its shape must have floors if the objective needs them.
func WithObjective(seed uint64, system *model.System, objective model.Objective) *model.System {
	g := &generator{random: rand.New(rand.NewPCG(seed, 11))}
	system.Objective = objective
	for i := range system.Components {
		system.Components[i].HoldingCost = g.oneOf(0, 0.5, 1, 1, 2.3)
	}
	for j := range system.Products {
		system.Products[j].BacklogCost = g.oneOf(0, 1, 4, 4, 20)
	}
	system.Components[0].HoldingCost += 0.25
	if objective == model.MaxFillRate {
		system.Products[0].MinFillRate = 0
	}
	needsBudget := objective == model.MaxReward || objective == model.MaxFillRate
	switch {
	case needsBudget && (!system.HasBudget() || objective == model.MaxReward), system.FirstCome() && g.oneIn(3):
		system.Budget, system.ServiceTarget = 0, 0
		system.OnHandBudget = new(math.Round(pipelineCost(system) * g.oneOf(0.1, 0.3, 0.6, 1)))
	case !needsBudget && g.oneIn(2):
		system.Budget = 0
	}
	return system
}
