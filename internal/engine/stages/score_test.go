package stages

import (
	"math"
	"testing"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

func solverOf(system *model.System, periods int) *Solver {
	options := Options{Pool: parallel.NewPool(1), Seed: 1, Periods: periods, Progress: func(string) {}}
	return testkit.Must(NewSolver(system, options))
}

func (s *Solver) scoreOf(t *testing.T, stock []int64, periods int) *Score {
	return s.Score(t.Context(), stock, s.EvaluationSample(draw.Stream{Seed: 2}, periods))
}

// lowStocks are often short at every stage.
func lowStocks(s *Solver) []float64 {
	stock := s.start().stock
	for k := range stock {
		stock[k] = math.Round(max(stock[k]-0.8*s.stages[k].spread, 0))
	}
	return stock
}

func TestScoresAgreeWithThePlant(t *testing.T) {
	// The differences, in standard errors, should be like draws of a normal number.
	var differences []float64
	for seed := range testkit.Seeds(10) {
		shape := testkit.StageShape{
			Components: 3, Assemblies: 2, Products: 1 + int(seed%3), MostMean: []float64{0.3, 2, 8, 0.3}[seed%4],
			StockableProducts: seed%2 == 0, Plain: seed%5 == 4,
		}
		system := testkit.Stages(seed, shape)
		s := solverOf(system, 0)
		stock := s.byStock(lowStocks(s))
		got := s.scoreOf(t, stock, 30_000)
		options := measure.Options{Periods: 20_000, Stream: draw.Stream{Seed: seed}, Threads: 1}
		want := testkit.Must(measure.Run(t.Context(), system, stock, options))
		compare := func(name string, got stats.Estimate, want measure.Estimate) {
			margin := math.Hypot(got.Margin, (want.High-want.Low)/2) + 1e-9
			z := (got.Mean - want.Mean) / margin * normal95
			if differences = append(differences, z); !(math.Abs(z) < 4) {
				t.Errorf("seed %d: %s is %v, but %v in the plant", seed, name, got, want)
			}
		}
		for j, fill := range got.FillRates {
			compare("a fill rate", stats.Estimate{Mean: fill.Mean, Margin: got.Z95 * fill.Error}, want.FillRates[j])
		}
		service := stats.Estimate{Mean: got.Service.Mean, Margin: got.Z95 * got.Service.Error}
		compare("the service", service, want.Service)
		compare("the value on hand", got.OnHand, want.Money.OnHandValue)
		compare("the cost of holding", got.HoldingCost, want.Money.HoldingCost)
		compare("the cost of backlog", got.BacklogCost, want.Money.BacklogCost)
		if math.Abs(want.Money.InWorkValue-got.InWork) > 0.15*got.InWork ||
			math.Abs(want.Money.OnOrderValue/got.OnOrder-1) > 0.15 {
			t.Errorf("seed %d: %v is in work and %v on order, but %+v", seed, got.InWork, got.OnOrder, want.Money)
		}
	}
	squares := 0.0
	for _, z := range differences {
		squares += z * z / float64(len(differences))
	}
	if t.Log("mean square", squares); squares > 1.6 {
		t.Errorf("the mean square of the differences is %v standard errors", squares)
	}
}

func TestScoresOfSerialPlantsAreExact(t *testing.T) {
	system := testkit.Serial(5, 30, []int{1, 1, 2}, []float64{1, 2, 4})
	s := solverOf(system, 0)
	for _, stock := range [][]int64{{10, 5, 14}, {0, 0, 25}, {20, 0, 12}} {
		got, want := s.scoreOf(t, stock, 300_000).Cost, testkit.ClarkScarf(system, stock)
		if math.Abs(got.Mean-want) > 2*got.Margin || got.Margin > 0.02*want {
			t.Errorf("%v costs %v, want %v", stock, got, want)
		}
	}
}

// With one order in 2,000 periods, the periods of a run would give no fill rate at all.
func TestRareOrdersAreFollowed(t *testing.T) {
	system := testkit.Serial(1, 1, []int{3, 2}, []float64{1, 1})
	system.Products[0].Demand = model.Demand{
		Distribution: model.Discrete, Values: []int64{0, 100, 400}, Weights: []float64{3998, 1, 1},
	}
	for _, c := range []struct {
		window int
		stock  []int64
		want   float64
	}{{0, []int64{500, 200}, 0.6}, {2, []int64{100, 200}, 0.8}, {2, []int64{0, 50}, 0.2}} {
		system.Products[0].Rewards = make([]float64, c.window+1)
		fill := solverOf(system, 0).scoreOf(t, c.stock, 20_000).FillRates[0]
		if math.Abs(fill.Mean-c.want) > 0.02 || fill.Error > 0.008 {
			t.Errorf("%+v: got %+v", c, fill)
		}
	}
}

func TestGradientIsThatOfTheLoss(t *testing.T) {
	for seed := range testkit.Seeds(8) {
		shape := testkit.StageShape{Components: 3, Assemblies: 3, Products: 3, MostMean: 6}
		shape.StockableProducts = seed%2 == 0
		s := solverOf(testkit.Stages(seed, shape), 0)
		w := &weights{value: 1, holding: 2, reward: 3, backlog: 1}
		w.late, w.overdue = []float64{9, 20, 5}, make([]float64, 3)
		var d demand
		d.draw(s.network, s.sample("test", 1), 0, s.history+200+s.ahead, false)
		loss := func(stock, gradient []float64) float64 {
			r, sums := s.newRun(s.whole), s.newTally()
			r.restart(d.random)
			r.pass(&d, stock, s.history, s.history+200)
			r.differentiate(w, sums, gradient)
			return s.lossIn(sums, w)
		}
		stock, gradient := lowStocks(s), make([]float64, len(s.stages))
		for _, k := range s.free {
			// At whole numbers the loss has kinks.
			stock[k] += math.Sqrt(float64(k)+2.3) / 7
		}
		at := loss(stock, gradient)
		for _, k := range s.free {
			const step = 1e-6
			stock[k] += step
			slope := (loss(stock, make([]float64, len(stock))) - at) / step
			stock[k] -= step
			if math.Abs(slope-gradient[k]) > 1e-3*math.Abs(slope)+0.1 {
				t.Errorf("seed %d: the slope in %s is %v, not %v", seed, s.stages[k].Name, slope, gradient[k])
			}
		}
	}
}

func TestNeedsGiveTheFillRatesOfOtherStocks(t *testing.T) {
	for seed := range testkit.Seeds(4) {
		shape := testkit.StageShape{Components: 2, Assemblies: 1, Products: 2, MostMean: 40, StockableProducts: true}
		s := solverOf(testkit.Stages(seed, shape), 0)
		stock, sample := s.start().stock, s.sample("test", 2000)
		for k := range stock {
			stock[k] = math.Round(stock[k])
		}
		e, j := s.estimate(t.Context(), sample, stock, true), 1
		for _, rank := range []int{0, 3, 40} {
			entry := len(e.needs[j])/2 + rank
			if entry >= len(e.needs[j]) {
				continue
			}
			stock[s.products[j].finished] += changeAt(rank)
			want := s.estimate(t.Context(), sample, stock, false).fillRate(j)
			stock[s.products[j].finished] -= changeAt(rank)
			got := e.shareOf(j, &e.needs[j][entry])
			if math.Abs(got.Mean-want.Mean)+math.Abs(got.Error-want.Error) > 1e-6 {
				t.Errorf("seed %d, rank %d: got %+v, want %+v", seed, rank, got, want)
			}
		}
	}
}
