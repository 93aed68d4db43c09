package draw

import (
	"math"
	"slices"
	"testing"

	"github.com/ato-lang/ato/model"
)

const testScenarios = 40_000

func twoProducts(first, second model.Demand) *model.System {
	bom := []model.Use{{Quantity: 1}}
	return &model.System{
		Components: []model.Component{{Name: "c", Cost: 1}},
		Products: []model.Product{
			{Name: "a", BOM: bom, Demand: first, Rewards: []float64{1}},
			{Name: "b", BOM: bom, Demand: second, Rewards: []float64{50}},
		},
	}
}

func newTestSample(t *testing.T, system *model.System, design Design) *Sample {
	t.Helper()
	g, err := NewGenerator(system, testScenarios)
	if err != nil {
		t.Fatal(err)
	}
	return g.Sample(Stream{Seed: 3}, design, testScenarios)
}

// checkMean allows four standard errors.
func checkMean(t *testing.T, what string, want float64, value func(index int) float64) {
	t.Helper()
	var sum, squares float64
	for index := range testScenarios {
		x := value(index)
		sum, squares = sum+x, squares+x*x
	}
	mean := sum / testScenarios
	margin := 4*math.Sqrt(math.Abs(squares/testScenarios-mean*mean)/testScenarios) + 1e-9
	if math.Abs(mean-want) > margin || margin > want/10 {
		t.Errorf("%s: %v ± %v, want %v", what, mean, margin, want)
	}
}

var (
	poisson = model.Demand{Distribution: model.Poisson, Mean: 3}
	lumpy   = model.Demand{Distribution: model.Discrete, Values: []int64{0, 10, 200}, Weights: []float64{990, 9, 1}}
)

func TestWeightsUndoTheBiasByReward(t *testing.T) {
	sample, today := newTestSample(t, twoProducts(poisson, lumpy), ByReward), make([]int64, 2)
	weighed := func(f func() float64) func(int) float64 {
		return func(index int) float64 {
			weight := sample.Fill(index, today)
			return weight * f()
		}
	}
	checkMean(t, "a", 3, weighed(func() float64 { return float64(today[0]) }))
	checkMean(t, "b", 0.29, weighed(func() float64 { return float64(today[1]) }))
	checkMean(t, "b squared", 40.9, weighed(func() float64 { return float64(today[1] * today[1]) }))
	checkMean(t, "a times b", 3*0.29, weighed(func() float64 { return float64(today[0] * today[1]) }))
}

func TestTheBiasKeepsASharedHistoryTogether(t *testing.T) {
	history := func(values ...int64) model.Demand {
		return model.Demand{Distribution: model.History, Source: "orders", Values: values}
	}
	sample := newTestSample(t, twoProducts(history(1, 5, 9, 0), history(0, 0, 2, 1)), ByReward)
	today := make([]int64, 2)
	checkMean(t, "a times b", 18.0/4, func(index int) float64 {
		weight := sample.Fill(index, today)
		return weight * float64(today[0]*today[1])
	})
}

// A unit of an order of d has (d + 1)/2 units up to and including it, on average.
func TestAFollowedUnitHasItsPlaceInItsOwnOrder(t *testing.T) {
	system := twoProducts(poisson, lumpy)
	sample, block := newTestSample(t, system, ByUnit), NewBlock(system, NewSupplyModel(system))
	for _, sample := range []*Sample{sample, sample.Stratified(6)} {
		for j, want := range []float64{(12 + 3) / 2.0, (40.9 + 0.29) / 2} {
			checkMean(t, system.Products[j].Name, want, func(index int) float64 {
				drawArrivals(block, sample, index)
				return block.Units(j)[Lane(index)] * block.Own(j)[Lane(index)]
			})
		}
	}
}

func drawArrivals(b *Block, sample *Sample, index int) {
	if b.MoveTo(sample, index) {
		b.FillDemand(slices.Repeat([]int{1}, len(b.starts)), true)
	}
}

func TestBinomialMoments(t *testing.T) {
	for _, trials := range []int64{3, 20, 5000} {
		for _, chance := range []float64{0.1, 0.7} {
			mean := float64(trials) * chance
			draw := func(index int) float64 { return float64(binomial(&random{key: derive(7, index)}, trials, chance)) }
			checkMean(t, "the mean", mean, draw)
			checkMean(t, "the variance", mean*(1-chance), func(index int) float64 {
				return (draw(index) - mean) * (draw(index) - mean)
			})
		}
	}
}
