package plan

// No formula knows how wrong a forecast can be, so the plans so far are replayed against what then happened, with each
// of several margins added to all stocks. The next plan takes the margin at which the misses would have been just those
// that the promises allow.
//
// Recent periods count more. One product's record is mostly chance, so the floors are judged together, and a product's
// own record moves its margin only slowly. Until there is much of a record, the margin stays near that at which the
// formulas alone keep the promise.

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/model"
)

// margins are those that are replayed, in deviations.
var margins = [...]float64{-0.7, -0.35, 0, 0.4, 0.8, 1.3, 2, 3, 4}

const (
	// A period has lost all but 1/e of its weight after shortMemory more or, if demand is steady, longMemory.
	shortMemory, longMemory = 60.0, 300.0
	// The replay counts as much as the formulas after priorPeriods.
	priorPeriods = 20
	// Steady demand follows the formulas, and then the chance in the record of a few products would only add noise. So
	// its replay counts as if it were averaged with that of so many more products.
	steadyProducts = 20
	// A product's own record counts as much as that of all after ownPeriods.
	ownPeriods = 400
	// priorMargin is what demand that is not steady is expected to need.
	priorMargin = 0.1
	// leadTimeDraws is the number of draws of random lead times in each period.
	leadTimeDraws = 8
)

// calibration is the record of the replays.
type calibration struct {
	system   *model.System
	promises []promise
	pool     *parallel.Pool
	random   *rand.PCG
	// These are as of the plan that the lanes follow.
	supplies   *plant.Supplies
	steadiness float64
	expected   []float64 // as in [sharing]

	graph       *graph
	draws       int
	longestWait int
	lanes       [len(margins)]lane
	// counted holds, by period and product, the units that were ordered, times their weight.
	counted [][]float64
	// ordered is the weighted sum of the units whose fate is known, and periods that of their periods, by product.
	ordered, periods []float64
}

// lane is the replay of one margin.
type lane struct {
	*fluid
	stocks [][]int64 // of the present plan, by period
	// late and lost are weighted sums by product: the units that were late, and the reward that was not earned.
	late, lost []float64
}

func newCalibration(system *model.System, seed uint64, pool *parallel.Pool) *calibration {
	products := len(system.Products)
	c := &calibration{
		system: system, promises: promisesOf(system), pool: pool, random: rand.NewPCG(seed, 1), graph: newGraph(system),
		draws: 1, ordered: make([]float64, products), periods: make([]float64, products),
	}
	c.longestWait = c.graph.longestWait()
	for _, stage := range c.graph.stages {
		if stage.RandomLeadTime != nil || stage.Deliveries != nil {
			c.draws = leadTimeDraws
		}
		if stage.Deliveries != nil {
			// Earlier plans may have assumed any other lead time.
			c.longestWait = math.MaxInt32
		}
	}
	for k := range c.lanes {
		c.lanes[k].late, c.lanes[k].lost = make([]float64, products), make([]float64, products)
	}
	return c
}

// adopt has the lanes follow a new plan.
func (c *calibration) adopt(d *draft, steadiness float64) {
	c.supplies, c.steadiness, c.expected = plant.NewSupplies(d.network.system), steadiness, d.sharing.expected
	c.pool.For(len(c.lanes), func(k int) {
		l := &c.lanes[k]
		if l.stocks = d.bare(margins[k]); l.fluid == nil {
			l.fluid = newFluid(c.graph, l.stocks[0], c.draws)
		}
	})
}

// replay runs a period, given the age of the plan in the next. Weights says how much each product's orders count.
func (c *calibration) replay(demand, weights []float64, age int) {
	c.fade(1 - (1-c.steadiness)/shortMemory - c.steadiness/longMemory)
	t, counted := len(c.counted), make([]float64, len(demand))
	c.counted = append(c.counted, counted)
	for j := range counted {
		counted[j] = weights[j] * demand[j]
		c.periods[j] += weights[j]
		if due := t - len(c.system.Products[j].Rewards) + 1; due >= 0 {
			c.ordered[j] += c.counted[due][j]
		}
	}
	drawn := c.supplies.Draw(c.random, c.draws)
	c.pool.For(len(c.lanes), func(k int) {
		l := &c.lanes[k]
		l.order(demand, l.stocks[age])
		for draw, supply := range drawn {
			c.count(l, l.serve(draw, supply.LeadTimes))
		}
		l.forget(c.longestWait)
	})
}

// count adds what the latest period has shown to be late.
func (c *calibration) count(l *lane, served []float64) {
	t := len(c.counted) - 1
	for j, stage := range l.products {
		rewards := c.system.Products[j].Rewards
		for wait := min(t-int(served[stage]), len(rewards)-1); wait >= 0; wait-- {
			units := c.counted[t-wait][j] * waiting(t-wait, served[stage]) / float64(c.draws)
			drop := rewards[wait]
			if wait == len(rewards)-1 {
				l.late[j] += units
			} else {
				drop -= rewards[wait+1]
			}
			l.lost[j] += float64(units * drop)
		}
	}
}

// fade lowers the weight of all that has been counted.
func (c *calibration) fade(keep float64) {
	for j := range c.ordered {
		c.ordered[j], c.periods[j] = keep*c.ordered[j], keep*c.periods[j]
		for k := range c.lanes {
			c.lanes[k].late[j] *= keep
			c.lanes[k].lost[j] *= keep
		}
	}
}

// excess is, for each margin, some misses over those allowed.
type excess [len(margins)]float64

// towards moves a share of the way to another.
func (e excess) towards(other excess, share float64) excess {
	for k := range e {
		e[k] += float64(share * (other[k] - e[k]))
	}
	return e
}

// margin returns the least at which no more is missed than is allowed.
func (e excess) margin() float64 {
	k := slices.IndexFunc(e[:], func(ratio float64) bool { return ratio <= 1 })
	switch {
	case k < 0:
		return margins[len(margins)-1]
	case k == 0:
		return margins[0]
	}
	return margins[k] - (margins[k]-margins[k-1])*(1-e[k])/(e[k-1]-e[k])
}

// excessOf returns that of a promise, and the number of periods that it rests on.
func (c *calibration) excessOf(promise int) (e excess, periods float64) {
	if c.expected == nil {
		return e, 0
	}
	// No margin helps a promise that the limits on stocks rule out.
	p := c.promises[promise]
	p.allowed = max(p.allowed, c.expected[promise])
	if j := p.product; j >= 0 {
		if c.ordered[j] == 0 {
			return e, 0
		}
		for k := range e {
			e[k] = c.lanes[k].late[j] / c.ordered[j] / p.allowed
		}
		return e, c.periods[j]
	}
	full := 0.0
	for j, units := range c.ordered {
		full += float64(units * c.system.Products[j].Rewards[0])
	}
	if full == 0 {
		return e, 0
	}
	for k := range e {
		for _, lost := range c.lanes[k].lost {
			e[k] += lost / full / p.allowed
		}
	}
	return e, slices.Max(c.periods)
}

// withPrior mixes what some products have shown in some periods each with what the formulas expect.
func withPrior(seen excess, periods, products, steadiness float64) excess {
	// The misses of a promise of 95% fall about as a normal tail does. A margin is worth less in a skewed one.
	const z, worth = 1.645, 0.7
	var prior excess
	for k, margin := range margins {
		prior[k] = dist.Phi(-z-float64(worth*(margin-float64(priorMargin*(1-steadiness))))) / dist.Phi(-z)
	}
	periods /= 1 + steadyProducts*steadiness/products
	return prior.towards(seen, periods/(periods+priorPeriods))
}

// margins returns each product's.
func (c *calibration) margins(steadiness float64) []float64 {
	// A floor that is kept with room to spare, thanks to the stocks of other products, must not hide their misses. So
	// the floors' misses are set against those that were expected, and not against those that are allowed.
	var together excess
	var allPeriods, expected, floors float64
	for k, p := range c.promises {
		if own, periods := c.excessOf(k); p.product >= 0 && periods > 0 {
			allPeriods, floors = allPeriods+periods, floors+1
			expected += float64(periods * min(c.expected[k]/p.allowed, 1))
			for lane, ratio := range own {
				together[lane] += float64(periods * ratio)
			}
		}
	}
	if expected > 0 {
		// Where no stock is needed at all, next to no misses are expected.
		const least = 0.1
		together = excess{}.towards(together, 1/max(expected, least*allPeriods))
	}
	together = withPrior(together, allPeriods/max(floors, 1), max(floors, 1), steadiness)
	result := slices.Repeat([]float64{margins[0]}, len(c.ordered))
	for k, p := range c.promises {
		own, periods := c.excessOf(k)
		if p.product >= 0 {
			result[p.product] = together.towards(own, periods/(periods+ownPeriods)).margin()
			continue
		}
		// The larger products decide the service level, so they count as fewer.
		margin := withPrior(own, periods, math.Sqrt(float64(len(result))), steadiness).margin()
		for j := range result {
			result[j] = max(result[j], margin)
		}
	}
	return result
}
