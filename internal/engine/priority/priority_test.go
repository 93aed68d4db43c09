package priority

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// Products with distinct priorities leave no tie to chance, so a tape must give the plant's own figures, whichever
// stocks it has held before.
func TestTapesGiveThePlantsFigures(t *testing.T) {
	for seed := range testkit.Seeds(40) {
		system := testkit.System(seed, testkit.Shape{
			Components: 4, Products: 4, LeadTime: 3, Window: 2, Demand: 5, Quantity: 2, Supply: seed%2 == 0,
		})
		system.Allocation = model.Priority
		for j := range system.Products {
			system.Products[j].Priority, system.Products[j].BacklogCost = j, float64(j+1)
		}
		system.Components[0].HoldingCost = 2
		stream, random := draw.Stream{Seed: seed}, rand.New(rand.NewPCG(seed, 1))
		s := testkit.Must(newSample(t.Context(), system, parallel.NewPool(1), stream, 300, 1))
		stock := make([]int64, len(s.stock))
		for range 20 {
			i := random.IntN(len(stock))
			stock[i] = int64(s.means[i] * (0.7 + random.Float64()))
			s.hold(stock)
		}
		got := s.outcome(stock, &s.held)
		want := testkit.Must(measure.Run(t.Context(), system, stock, measure.Options{Periods: 300, Stream: stream}))
		money := want.Money
		if !testkit.Close(got.OnHand, money.OnHandValue.Mean) ||
			!testkit.Close(got.HoldingCost, money.HoldingCost.Mean) ||
			!testkit.Close(got.BacklogCost, money.BacklogCost.Mean) {
			t.Errorf("seed %d: the tape gives %+v, and the plant %+v", seed, got, money)
		}
		// The tape counts a loss when it happens, and the plant in the period of the order. They differ at the ends.
		if math.Abs(got.Reward-want.MeanReward.Mean) > 0.04*s.fullReward/s.periods {
			t.Errorf("seed %d: the tape earns %v, and the plant %v", seed, got.Reward, want.MeanReward.Mean)
		}
	}
}

func TestTapesGiveThePlantsFiguresWithOptions(t *testing.T) {
	system := wSystem()
	system.Products = system.Products[:1]
	p := &system.Products[0]
	p.Demand, p.Rewards = model.Demand{Distribution: model.Uniform, Max: 1}, []float64{1}
	p.Options = []model.Slot{{Name: "slot", Choices: []model.Choice{
		{Name: "more", Share: 0.3, BOM: []model.Use{{Component: 2, Quantity: 2}}},
		{Name: "other", Share: 0.5, BOM: []model.Use{{Component: 1, Quantity: 1}}},
	}}}
	system, stock := option.Unfold(system), []int64{2, 1, 3}
	s := testkit.Must(newSample(t.Context(), system, parallel.NewPool(1), draw.Stream{}, 40_000, 1))
	s.hold(stock)
	want := testkit.Must(measure.Run(t.Context(), system, stock, measure.Options{Periods: 40_000}))
	// The plant draws choices and sequences from one stream, so other stocks meet other choices.
	for j, fill := range want.FillRates {
		if got := 1 - float64(s.held.late[j])/s.ordered[j]; math.Abs(got-fill.Mean) > 0.02 || fill.Mean > 0.95 {
			t.Errorf("%s: the tape fills %v, and the plant %v", system.Products[j].Name, got, fill)
		}
	}
	if got := s.outcome(stock, &s.held).OnHand; math.Abs(got/want.Money.OnHandValue.Mean-1) > 0.02 {
		t.Errorf("the tape holds %v, and the plant %v", got, want.Money.OnHandValue)
	}
}

func wSystem() *model.System {
	system := &model.System{Allocation: model.Priority, Components: []model.Component{
		{Name: "own1", Cost: 1, HoldingCost: 1, LeadTime: 1},
		{Name: "own2", Cost: 1, HoldingCost: 1, LeadTime: 1},
		{Name: "common", Cost: 2, HoldingCost: 2, LeadTime: 1},
	}}
	for j, name := range []string{"p1", "p2"} {
		system.Products = append(system.Products, model.Product{
			Name: name, Demand: model.Demand{Distribution: model.Poisson, Mean: 4}, Rewards: []float64{1},
			BOM: []model.Use{{Component: j, Quantity: 1}, {Component: 2, Quantity: 1}}, BacklogCost: 10,
		})
	}
	return system
}

func solve(ctx context.Context, system *model.System, threads int) (*Result, error) {
	return Solve(ctx, system, Options{Pool: parallel.NewPool(threads), Seed: 1, Effort: 0.02})
}

// With equal costs, no rule does better than any other that holds nothing back, and these stocks are the exact optimum.
func TestFindsTheKnownOptimumOnAnyThreads(t *testing.T) {
	system := wSystem()
	system.Objective = model.MinCost
	for _, threads := range []int{1, 3} {
		if r := testkit.Must(solve(t.Context(), system, threads)); !slices.Equal(r.Stock, []int64{11, 11, 19}) {
			t.Errorf("%d threads: got %+v", threads, r)
		}
	}
}

func TestConstraintsHoldInThePlantWithLittleToSpare(t *testing.T) {
	for name, state := range map[string]func(*model.System){
		"floors":  func(s *model.System) { s.Products[0].MinFillRate, s.Products[1].MinFillRate = 0.99, 0.8 },
		"target":  func(s *model.System) { s.ServiceTarget, s.Components[0].MaxStock = 0.9, new(int64(11)) },
		"budget":  func(s *model.System) { s.Budget, s.Components[1].MinStock = 61, 13 },
		"shelves": func(s *model.System) { s.OnHandBudget = new(15.0) },
	} {
		system := wSystem()
		system.Products[0].Priority = 1
		state(system)
		run := func(stock []int64) (r *measure.Result, isMet bool) {
			r = testkit.Must(measure.Run(t.Context(), system, stock, measure.Options{Periods: 30_000}))
			isMet = system.Affords(stock) && r.Service.Mean >= system.ServiceTarget &&
				(system.OnHandBudget == nil || r.Money.OnHandValue.Mean <= *system.OnHandBudget)
			for j, p := range system.Products {
				isMet = isMet && r.FillRates[j].Mean >= p.MinFillRate
			}
			for i := range stock {
				isMet = isMet && system.Components[i].Allows(stock[i])
			}
			return r, isMet
		}
		stock := testkit.Must(solve(t.Context(), system, 1)).Stock
		if r, isMet := run(stock); !isMet {
			t.Errorf("%s: the stocks %v give %+v", name, stock, r)
		}
		// Promises are kept with the least stock, and budgets are spent.
		step := int64(-1)
		if system.HasBudget() || system.OnHandBudget != nil {
			step = 1
		}
		stock[2] += step
		if _, isMet := run(stock); isMet {
			t.Errorf("%s: %v would do too", name, stock)
		}
	}
}

func TestGoalsThatAreOutOfReachGetAnError(t *testing.T) {
	for want, state := range map[string]func(*model.System){
		`floor of 0.9 on the fill rate of "p1"`: func(s *model.System) {
			s.Products[0].MinFillRate, s.Components[0].MaxStock = 0.9, new(int64(8))
		},
		"a promise of 100%": func(s *model.System) { s.ServiceTarget = 1 },
		"no stocks were found": func(s *model.System) {
			s.Products[0].MinFillRate, s.Products[1].MinFillRate, s.Budget = 0.95, 0.95, 50
		},
	} {
		system := wSystem()
		state(system)
		if _, err := solve(t.Context(), system, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestACancelledSolveSaysThatItIsUnsure(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	system := wSystem()
	system.ServiceTarget = 0.9
	if r, err := solve(ctx, system, 1); err != nil || !r.CutShort || !r.IsUnsure {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestRandomSystemsGetStocksWithinTheirLimits(t *testing.T) {
	solved := 0
	for seed := range testkit.Seeds(12) {
		system := testkit.System(seed, testkit.Shape{
			Components: 4, Products: 3, LeadTime: 2, Window: 2, Demand: 4, Quantity: 2, StockLimits: true,
			Limits: seed%2 == 0, Supply: seed%3 == 0, Target: seed%4 == 1, Lumpy: seed%5 == 0,
		})
		system.Allocation = model.Priority
		r, err := Solve(t.Context(), system, Options{Pool: parallel.NewPool(1), Effort: 0.002})
		if err != nil {
			// Only promises can be out of reach, since the minimum stocks fit.
			if system.ServiceTarget == 0 {
				t.Errorf("seed %d: %v", seed, err)
			}
			continue
		}
		solved++
		for i, units := range r.Stock {
			if !system.Components[i].Allows(units) || !system.Affords(r.Stock) {
				t.Errorf("seed %d: the stocks %v pass a limit", seed, r.Stock)
			}
		}
	}
	if solved < 10 {
		t.Errorf("only %d systems were solved", solved)
	}
}
