package explain

// A surrogate is a small, smooth model of money against lateness, near the stocks that are being explained. It stands
// in for solving again where that would take too long.
//
// Adding θ·ln(1/x) units to a component's stock multiplies its shortages by x (tail.go). With a = cost·θ, the model is
//
//	minimise  Σ_i a_i·ln(1/x_i)   subject to   Σ_i b_pi·x_i ≤ allowed_p  for each promise p
//
// A promise is a floor or the service level, and b_pi is the part of its present lateness that is put down to component
// i. Given a multiplier λ_p for each promise, the best x_i is a_i / Σ_p λ_p·b_pi, within the bounds that the limits on
// the stock set. The dual is maximised one multiplier at a time, by Newton steps on 1 / lateness, which is concave.
//
// With one promise, all x_i change in proportion. Cutting lateness by a factor f then costs Σ a_i·ln(1/f), however it
// was divided among components that are short together.

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

const (
	// A component that this share of a tier's units lack has been given up, and a few more units would gain nothing.
	givenUpShare = 0.95
	// priorScenarios of lateness are added for each part, so that one that was never short can become so.
	priorScenarios = 0.5
	// widestMove is the most tail lengths that a stock moves by.
	widestMove = 20
	// The multipliers have settled when every promise is within this share of what it allows.
	settled = 1e-3
	// mostRounds ends the search for multipliers. Those of promises with nearly the same parts settle very slowly, but
	// the cost hardly depends on how these divide their sum.
	mostRounds = 60
)

// serviceLevel stands in the place of a product, for the promise that concerns all of them.
const serviceLevel = -1

type surrogate struct {
	components []adjustable
	promises   []promise
}

// adjustable is a component in the model. Its x lies between least and most.
type adjustable struct{ money, least, most float64 }

// promise measures lateness as a share of what is ordered: 1 less a fill rate, or 1 less the service level.
type promise struct {
	product int
	tiers   []weighted // The weights turn late units a period into that share.
	// blame divides the present lateness among the components, but for fixed, which comes from those given up.
	blame []weighted
	fixed float64
}

// weighted is a tier or a component, with a weight.
type weighted struct {
	index  int
	weight float64
}

// newSurrogate has a promise for each floor. It has one for the service level too, unless floors are the whole goal.
func newSurrogate(s *shortages) *surrogate {
	t := &surrogate{}
	for i := range s.System.Components {
		length := tailLength(s.needs[i].curve(s.turns), s.stock[i], s.scenarios)
		t.components = append(t.components, newAdjustable(&s.System.Components[i], s.stock[i], length))
	}
	turns, full := float64(s.turns), s.fullReward()
	var rewards []weighted
	for k, tier := range s.Tiers {
		if s.ordered[k] == 0 {
			continue
		}
		rewards = append(rewards, weighted{k, tier.Gain / full})
		if tier.Last && s.System.Products[tier.Product].MinFillRate > 0 {
			t.promises = append(t.promises, newPromise(s, tier.Product, []weighted{{k, turns / s.ordered[k]}}))
		}
	}
	if g := goal.Of(s.System); full > 0 && (g.Floors == nil || g.HasServiceTarget() || g.Objective.CountsReward()) {
		t.promises = append(t.promises, newPromise(s, serviceLevel, rewards))
	}
	return t
}

func newAdjustable(c *model.Component, stock int64, tailLength float64) adjustable {
	factor := func(units int64) float64 {
		switch {
		case units <= 0:
			return 1
		case float64(units) >= widestMove*tailLength:
			return arith.Decay(widestMove)
		}
		return arith.Decay(float64(units) / tailLength)
	}
	a := adjustable{money: c.Cost * tailLength, least: factor(model.MaxStock), most: 1 / factor(stock-c.MinStock)}
	if c.MaxStock != nil {
		a.least = factor(*c.MaxStock - stock)
	}
	return a
}

func newPromise(s *shortages, product int, tiers []weighted) promise {
	p := promise{product: product, tiers: tiers}
	blame := make([]float64, len(s.stock))
	for _, tier := range tiers {
		ordered, late, lacking := s.ordered[tier.index], s.late[tier.index], s.lacking[tier.index]
		perUnit := tier.weight / float64(s.turns)
		if len(lacking) == 0 {
			continue
		}
		if slices.Max(lacking) >= givenUpShare*ordered {
			p.fixed += float64(perUnit * late)
			continue
		}
		prior, sum := priorScenarios*ordered/float64(s.scenarios), 0.0
		for _, units := range lacking {
			sum += units + prior
		}
		for part, units := range lacking {
			blame[s.parts[tier.index][part]] += perUnit * max(late, prior) * (units + prior) / sum
		}
	}
	for i, late := range blame {
		if late > 0 {
			p.blame = append(p.blame, weighted{i, late})
		}
	}
	return p
}

// late is the lateness of the present stocks.
func (p *promise) late() float64 {
	late := p.fixed
	for _, b := range p.blame {
		late += b.weight
	}
	return late
}

// solution holds the best multipliers for the lateness that each promise allows.
type solution struct {
	*surrogate
	allowed, multipliers []float64 // by promise
	// pressures holds Σ_p λ_p·b_pi, and factors the x that follows from it, by component.
	pressures, factors []float64
}

// solve allows each promise the given lateness, or the least that it can have if that is more.
func (t *surrogate) solve(allowed func(*promise) float64) *solution {
	s := &solution{
		surrogate: t, multipliers: make([]float64, len(t.promises)),
		pressures: make([]float64, len(t.components)), factors: make([]float64, len(t.components)),
	}
	for k := range t.promises {
		p := &t.promises[k]
		s.allowed = append(s.allowed, allowed(p))
		if !t.canMeet(p, s.allowed[k]) {
			s.allowed[k] = max(s.allowed[k], p.late())
		}
	}
	for i := range s.factors {
		s.press(i, 0)
	}
	// Every price starts from these multipliers, so they get more rounds than a price does.
	const timesAsMany = 10
	s.settle(timesAsMany * mostRounds)
	return s
}

func (t *surrogate) canMeet(p *promise, allowed float64) bool {
	least := p.fixed
	for _, b := range p.blame {
		least += float64(b.weight * t.components[b.index].least)
	}
	return least < allowed
}

// press adds to the pressure on a component.
func (s *solution) press(component int, more float64) {
	c := s.components[component]
	s.pressures[component] = arith.Positive(s.pressures[component] + more)
	switch pressure := s.pressures[component]; {
	case c.money <= c.least*pressure:
		s.factors[component] = c.least
	case c.money >= c.most*pressure:
		s.factors[component] = c.most
	default:
		s.factors[component] = c.money / pressure
	}
}

func (s *solution) settle(rounds int) {
	for moved := true; moved && rounds > 0; rounds-- {
		moved = false
		for k := range s.promises {
			moved = s.adjust(k) || moved
		}
	}
}

// adjust takes a step on a promise's multiplier, unless that has settled.
func (s *solution) adjust(k int) (moved bool) {
	p := &s.promises[k]
	late, allowed := 0.0, s.allowed[k]-p.fixed
	for _, b := range p.blame {
		late += float64(b.weight * s.factors[b.index])
	}
	if late <= allowed*(1+settled) && (s.multipliers[k] == 0 || late >= allowed*(1-settled)) {
		return false
	}
	slope := 0.0
	for _, b := range p.blame {
		c, x := s.components[b.index], s.factors[b.index]
		if c.money > 0 && (x > c.least || late < allowed) {
			slope += b.weight * x * b.weight * x / c.money
		}
	}
	if slope == 0 {
		return false
	}
	step := max((late/allowed-1)*late/slope, -s.multipliers[k])
	s.multipliers[k] += step
	for _, b := range p.blame {
		s.press(b.index, step*b.weight)
	}
	return true
}

// cost is the value of the dual: what the best stocks cost beyond the present ones.
func (s *solution) cost() (cost float64) {
	for i, x := range s.factors {
		cost += float64(s.pressures[i]*x) - float64(s.components[i].money*arith.Log(x))
	}
	for k := range s.promises {
		cost -= s.money(k)
	}
	return cost
}

// money is what it costs, at the margin, to cut a promise's lateness by the factor e.
func (s *solution) money(k int) float64 {
	return float64(s.multipliers[k] * (s.allowed[k] - s.promises[k].fixed))
}

// costOfTightening is what it costs to allow some promises less lateness. It is NaN if more stock cannot do that.
func (s *solution) costOfTightening(by float64, promises ...int) float64 {
	tighter := &solution{
		surrogate: s.surrogate, allowed: slices.Clone(s.allowed), multipliers: slices.Clone(s.multipliers),
		pressures: slices.Clone(s.pressures), factors: slices.Clone(s.factors),
	}
	moved := false
	for _, k := range promises {
		tighter.allowed[k] -= by
		if !s.canMeet(&s.promises[k], tighter.allowed[k]) {
			return math.NaN()
		}
		moved = tighter.adjust(k) || moved
	}
	if !moved {
		return 0
	}
	tighter.settle(mostRounds)
	return arith.Positive(tighter.cost() - s.cost())
}
