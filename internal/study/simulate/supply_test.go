package simulate

// The simulator moves real orders and deliveries, and evaluate uses formulas. Each is the check on the other.

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

type supplyChange func(c *model.Component, random *rand.Rand)

func varyLeadTime(c *model.Component, random *rand.Rand) {
	c.RandomLeadTime = []*model.RandomLeadTime{
		randomLeadTime(0, int64(c.LeadTime)+1),
		{Draw: model.Demand{Distribution: model.Discrete, Values: []int64{1, 2, 7}, Weights: []float64{0.5, 0.3, 0.2}}},
		{Draw: model.Demand{Distribution: model.Gamma, Mean: 16, SD: 9}, DaysPerPeriod: 7},
	}[random.IntN(3)]
}

func shareLateness(c *model.Component, random *rand.Rand) {
	varyLeadTime(c, random)
	c.LateWith = []string{"port", "port", "rail"}[random.IntN(3)]
}

func reviewSeldom(c *model.Component, random *rand.Rand) { c.ReviewPeriod = 2 + random.IntN(5) }

func orderInLots(c *model.Component, random *rand.Rand) { c.OrderQuantity = 2 + random.Int64N(30) }

// orderAtLeast sets a minimum that is of the size of a period's demand, where the surplus is furthest from even.
func orderAtLeast(c *model.Component, random *rand.Rand) {
	c.MinOrder, c.OrderQuantity = 2+random.Int64N(25), 1+random.Int64N(2)*random.Int64N(5)
}

var supplyChanges = map[string][]supplyChange{
	"fixed supply":      nil,
	"random lead times": {varyLeadTime},
	"late together":     {shareLateness},
	"reviews":           {reviewSeldom},
	"order quantities":  {orderInLots},
	"minimum orders":    {varyLeadTime, reviewSeldom, orderAtLeast},
	"all together":      {varyLeadTime, shareLateness, reviewSeldom, orderInLots},
}

// supplyCase returns a system with windows, in which each change applies to most components, and stocks that are
// often short.
func supplyCase(seed uint64, allocation model.Allocation, changes []supplyChange) (*model.System, []int64) {
	system, _ := randomCase(seed)
	system.Allocation = allocation
	random := rand.New(rand.NewPCG(seed, 2))
	for i := range system.Components {
		for _, change := range changes {
			if i == 0 || random.IntN(3) > 0 {
				change(&system.Components[i], random)
			}
		}
	}
	draw.FindSurpluses(system)
	var stock []int64
	for _, units := range leadtime.Pipeline(system, dist.Means(system)) {
		stock = append(stock, int64(units*(0.55+0.6*random.Float64())))
	}
	return system, stock
}

// agreement collects differences between two estimates, each in units of its 95% margin.
type agreement struct {
	sum, worst float64
	count      int
}

func (a *agreement) add(x, y float64, xEnds, yEnds solve.Interval) {
	const leastMargin = 1e-9 // for figures that do not vary
	if math.IsNaN(x) && math.IsNaN(y) {
		return
	}
	margin := math.Hypot(xEnds.High-x, y-yEnds.Low)
	if x > y {
		margin = math.Hypot(x-xEnds.Low, yEnds.High-y)
	}
	apart := (x - y) / (margin + leastMargin)
	a.sum, a.worst, a.count = a.sum+apart, max(a.worst, math.Abs(apart)), a.count+1
}

// holds allows about 4.5 standard errors, for any one difference and for the bias of all.
func (a *agreement) holds() bool {
	const mostMargins = 2.3
	return a.worst < mostMargins && math.Abs(a.sum) <= mostMargins*math.Sqrt(float64(a.count))
}

func TestAgreesWithEvaluateUnderEverySupply(t *testing.T) {
	const periods = 20_000
	for _, name := range slices.Sorted(maps.Keys(supplyChanges)) {
		for _, allocation := range []model.Allocation{model.Optimal, model.FirstCome} {
			var rewards, fillRates agreement
			var onHand, onOrder [2]float64 // simulated and evaluated
			for seed := range testkit.Seeds(10) {
				system, stock := supplyCase(seed, allocation, supplyChanges[name])
				got := run(t, system, stock, Options{Periods: periods, Seed: seed})
				sample := testkit.Must(solve.EvaluationSample(system, model.SAA{Seed: seed, Evaluation: periods}))
				want := testkit.Must(solve.Evaluate(t.Context(), system, stock, sample, solve.Options{}))
				rewards.add(got.Reward, want.Reward, got.RewardInterval, want.RewardInterval)
				// An optimal allocation may break its ties either way, so only first come fixes the fill rates.
				for j := 0; j < len(system.Products) && system.FirstCome(); j++ {
					fillRates.add(
						got.FillRate[j],
						want.FillRate[j],
						got.FillRateIntervals[j],
						want.FillRateIntervals[j],
					)
				}
				for i, c := range system.Components {
					onHand[0] += c.Cost * got.OnHand[i]
					onOrder[0] += c.Cost * got.OnOrder[i]
				}
				onHand[1] += want.OnHandValue
				onOrder[1] += want.OnOrderValue
			}
			if !rewards.holds() || !fillRates.holds() {
				t.Errorf("%s, %s: rewards %+v, fill rates %+v", name, allocation, rewards, fillRates)
			}
			// Evaluate takes the waits to be those of first come. Where much is late, an optimal allocation builds more
			// complete kits early, and so leaves fewer parts on the shelves.
			least := map[model.Allocation]float64{model.Optimal: 0.8, model.FirstCome: 0.97}[allocation]
			if onHand[0] < least*onHand[1] || onHand[0] > 1.03*onHand[1] || math.Abs(onOrder[0]/onOrder[1]-1) > 0.01 {
				t.Errorf("%s, %s: the values on hand are %v, and on order %v", name, allocation, onHand, onOrder)
			}
		}
	}
}
