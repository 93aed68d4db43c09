package draw

import (
	"math"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/model"
)

// manyProducts has enough of them to share coins, with narrow, wide and lumpy demand, and with a history.
func manyProducts() *model.System {
	gamma := func(mean, sd float64) model.Demand {
		return model.Demand{Distribution: model.Gamma, Mean: mean, SD: sd}
	}
	system := &model.System{Components: []model.Component{{Name: "c", Cost: 1, LeadTime: 5}}}
	for k, demand := range []model.Demand{
		poisson, lumpy, gamma(40, 20), gamma(500, 2600), gamma(3000, 900), gamma(0.6, 1.5), gamma(9, 3),
		{Distribution: model.Uniform, Min: 50, Max: 80}, {Distribution: model.Normal, Mean: 2e6, SD: 5e5},
		{Distribution: model.History, Source: "sales", Values: []int64{0, 3, 3, 70, 1}},
	} {
		system.Products = append(system.Products, model.Product{
			Name: string(rune('a' + k)), BOM: []model.Use{{Quantity: 1}}, Demand: demand, Rewards: []float64{1},
		})
	}
	return system
}

func TestABlockDrawsWhatSingleScenariosDo(t *testing.T) {
	const periods = 6
	system := manyProducts()
	system.Correlations = []model.Correlation{{A: 2, B: 6, Value: 0.5}}
	products := len(system.Products)
	for _, design := range []Design{Plain, ByReward} {
		sample, block := newTestSample(t, system, design), NewBlock(system, NewSupplyModel(system))
		single := make([]int64, periods*products)
		for index := range 2000 {
			if block.MoveTo(sample, index) {
				block.FillDemand(slices.Repeat([]int{periods}, products), false)
			}
			if weight := sample.Fill(index, single); weight != block.Weight[Lane(index)] {
				t.Fatalf("scenario %d has the weight %v, and %v in a block", index, weight, block.Weight[Lane(index)])
			}
			for at, want := range single {
				if age := at / products; age > 1 {
					single[at] += single[at-products]
					want = single[at]
				}
				var got vector.Floats
				block.Weigh(&got, at/products, []int32{int32(at % products)}, []float64{1})
				if got[Lane(index)] != float64(want) {
					t.Fatalf("scenario %d, figure %d: %v, want %d", index, at, got[Lane(index)], want)
				}
			}
		}
	}
}

func TestABatchDrawsEachStratumOnce(t *testing.T) {
	for bits := uint(4); bits <= 10; bits++ {
		sample, strata := (&Sample{}).Stratified(int(bits)), strataOf(derive(1, int(bits)), 3, bits)
		var seen []int
		for index := range sample.BatchSize() {
			seen = append(seen, int(uniform(strata.bits(sample.place(index)))*float64(sample.BatchSize())))
		}
		if slices.IsSorted(seen) || len(slices.Compact(slices.Sorted(slices.Values(seen)))) != sample.BatchSize() {
			t.Errorf("a batch of 2^%d draws the strata %v", bits, seen)
		}
	}
}

// The variances would show periods or products that were tied to each other.
func TestAStratifiedSampleHasThePlainMoments(t *testing.T) {
	system := manyProducts()
	sample, block := newTestSample(t, system, Plain).Stratified(7), NewBlock(system, NewSupplyModel(system))
	total := func(index int) float64 {
		if block.MoveTo(sample, index) {
			block.FillDemand(slices.Repeat([]int{6}, len(system.Products)), true)
		}
		var sum vector.Floats
		block.Weigh(&sum, 5, []int32{0, 7}, []float64{5, 1})
		return sum[Lane(index)]
	}
	const mean, variance = 5 * (5*3 + 65), 5 * (25*3 + (31*31-1)/12.0)
	checkMean(t, "the mean", mean, total)
	checkMean(t, "the variance", variance, func(index int) float64 { return square(total(index) - mean) })
}

// Within the top stratum of a small batch, one period's rare order must not make another period's less likely.
func TestRareOrdersCoincideInAStratifiedSample(t *testing.T) {
	rare := model.Demand{Distribution: model.Discrete, Values: []int64{0, 1}, Weights: []float64{97, 3}}
	system := twoProducts(rare, poisson)
	sample, block := newTestSample(t, system, Plain).Stratified(4), NewBlock(system, NewSupplyModel(system))
	const periods, pairs = 4, 4 * 3 / 2
	// Each figure is the mean of a batch, since only those are independent.
	checkMean(t, "pairs of orders", pairs*0.03*0.03, func(index int) (mean float64) {
		var orders vector.Floats
		block.MoveTo(sample, index*vector.Lanes)
		block.FillDemand([]int{periods + 1, 1}, false)
		block.Weigh(&orders, periods, []int32{0}, []float64{1})
		for _, count := range orders {
			mean += count * (count - 1) / 2 / vector.Lanes
		}
		return mean
	})
}

// A unit that arrives at a uniform moment t finds a binomial number of d others ahead, which is uniform on 0 … d.
// Two products' numbers are tied by t alone, so their covariance is that of d·t and e·t.
func TestCoinsPlaceUnitsAsBinomialsDo(t *testing.T) {
	for _, units := range []int64{1, 7, 50, 63, 64, 65, 300, 5000} {
		d := float64(units)
		draws := func(index int) (first, second, own float64) {
			var c coins
			c.reset(derive(1, index), derive(2, index))
			return float64(c.ahead(units)), float64(c.ahead(units)), float64(c.upToOwn(units+1) - 1)
		}
		for name, check := range map[string]struct {
			want float64
			of   func(first, second, own float64) float64
		}{
			"ahead":         {d / 2, func(_, second, _ float64) float64 { return second }},
			"ahead squared": {d * (2*d + 1) / 6, func(_, second, _ float64) float64 { return second * second }},
			"own squared":   {d * (2*d + 1) / 6, func(_, _, own float64) float64 { return own * own }},
			"two apart":     {d / 3, func(first, second, _ float64) float64 { return square(first - second) }},
			"own apart":     {d / 3, func(first, _, own float64) float64 { return square(first - own) }},
		} {
			checkMean(t, name, check.want, func(index int) float64 { return check.of(draws(index)) })
		}
	}
}

func TestTheSqueezeDecidesAsTheExactRatioDoes(t *testing.T) {
	r := random{key: 5}
	for range 200_000 {
		n, p := math.Floor(20*math.Pow(1e5, r.uniform())), 0.5*r.uniform()
		mode := math.Floor((n + 1) * p)
		k := min(max(math.Round(mode+8*(r.uniform()-0.5)*math.Sqrt(n*p)), 0), n)
		ratio := dist.BinomialRatio(n, p, k, mode)
		height := ratio * math.Exp((r.uniform()-0.5)*math.Pow(1e-4, r.uniform()))
		if n*p >= rejectionFrom && isUnderRatio(height, n, p, k, mode) != (height <= ratio) {
			t.Fatalf("%v successes in %v trials of %v: wrong at a height of %v, beside %v", k, n, p, height, ratio)
		}
	}
}

func square(x float64) float64 { return x * x }
