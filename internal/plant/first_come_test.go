package plant

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// randomPeriod returns a period's orders, and the several deliveries that bring their parts.
func randomPeriod(system *model.System, random *rand.Rand, mostUnits int64) (demand []int64, due []Delivery) {
	needed := make([]int64, len(system.Components))
	for _, p := range system.Products {
		units := 1 + random.Int64N(mostUnits)>>random.IntN(6)
		demand = append(demand, units)
		for _, use := range p.BOM {
			needed[use.Component] += units * use.Quantity
		}
	}
	for i, left := range needed {
		for period := 0; left > 0; period += 1 + random.IntN(2) {
			units := min(1+random.Int64N(needed[i]+needed[i]/2), left)
			due = append(due, Delivery{Store: i, Period: period, Units: units})
			left -= units
		}
	}
	return demand, due
}

// planMany plans one period many times. For each plan, it returns the total wait of each product, the square of the
// first product's, and the late units that lack each component.
func planMany(p *firstCome, demand []int64, due []Delivery, times int) [][]float64 {
	stores := len(p.Stores)
	figures := make([][]float64, len(demand)+1+stores)
	for range times {
		opening := Opening{Supply: Supply{LeadTimes: make([]int, stores)}, OnHand: make([]int64, stores), Due: due}
		p.Open(opening, Replay([][]int64{demand}), Fixed(make([]int64, stores)))
		one := make([]float64, len(demand)+stores)
		for p.Period < 0 || p.HasBacklog() {
			testkit.Must(0, p.Step())
			for _, s := range p.Shipped {
				one[s.Product] += float64(s.Units) * float64(s.Wait)
			}
			for _, s := range p.Shortages {
				one[len(demand)+s.Store] += float64(s.Units)
			}
		}
		for k, figure := range append(one, 0) {
			figures[k] = append(figures[k], figure)
		}
	}
	// The last figure is the first one's squared deviation, so that its variance is compared too.
	mean := stats.Mean(figures[0]).Mean
	for n, wait := range figures[0] {
		figures[len(figures)-1][n] = (wait - mean) * (wait - mean)
	}
	return figures
}

func TestHalvingAgreesWithServingOneByOne(t *testing.T) {
	const times = 400
	compared, outside := 0, 0
	for seed := range testkit.Seeds(60) {
		system := randomSystem(seed, model.FirstCome)
		mostUnits := int64(40)
		if seed%10 == 0 {
			mostUnits = 8 * mostTosses
		}
		demand, due := randomPeriod(system, rand.New(rand.NewPCG(seed, 2)), mostUnits)
		var figures [2][][]float64
		for way, mostUnitsPerOrder := range []int64{0, model.MaxDemand} {
			p := testkit.Must(New(system, rand.NewPCG(seed, uint64(way)))).allocation.(*firstCome)
			p.mostUnitsPerOrder = mostUnitsPerOrder
			figures[way] = planMany(p, demand, due, times)
		}
		for k := range figures[0] {
			difference := stats.Mean(figures[0][k]).Minus(stats.Mean(figures[1][k]))
			if math.Abs(difference.Mean) > 2.5*difference.Margin {
				t.Errorf("seed %d: figure %d differs by %+v", seed, k, difference)
			}
			if difference.Margin > 0 {
				compared++
			}
			if math.Abs(difference.Mean) > difference.Margin {
				outside++
			}
		}
	}
	if compared < 100 || outside > compared/10 {
		t.Errorf("%d of %d random figures differ by more than their 95%% margin", outside, compared)
	}
}
