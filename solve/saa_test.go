package solve_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// smallSystem has few enough scenarios for exact expectations, and several stocks that are nearly the best.
func smallSystem() *model.System {
	uniform := func(most int64) model.Demand { return model.Demand{Distribution: model.Uniform, Max: most} }
	return &model.System{
		Components: []model.Component{
			{Name: "shared", Cost: 2, LeadTime: 1},
			{Name: "own", Cost: 1, LeadTime: 1},
			{Name: "quick", Cost: 1.5},
		},
		Products: []model.Product{
			{
				Name:    "a",
				BOM:     []model.Use{{Component: 0, Quantity: 1}, {Component: 1, Quantity: 1}},
				Demand:  uniform(4),
				Rewards: []float64{3, 1},
			},
			{
				Name:    "b",
				BOM:     []model.Use{{Component: 0, Quantity: 1}, {Component: 2, Quantity: 1}},
				Demand:  uniform(3),
				Rewards: []float64{4},
			},
		},
		Budget: 19,
	}
}

// truth remembers exact expectations.
type truth struct {
	*testkit.Oracle
	known map[string]float64
}

func (t truth) reward(stock []int64) float64 {
	key := fmt.Sprint(stock)
	if _, found := t.known[key]; !found {
		t.known[key] = t.Reward(stock)
	}
	return t.known[key]
}

func holds(i solve.Interval, value float64) bool { return i.Low <= value && value <= i.High }

// tally counts how often each claim held.
type tally map[string]int

func (t tally) count(claim string, held bool) {
	if t[claim] += 0; held {
		t[claim]++
	}
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	const runs = 400
	system, held := smallSystem(), tally{}
	exact, optimum := truth{testkit.NewExactOracle(system), map[string]float64{}}, 0.0
	for seed := range uint64(runs) {
		if seed%40 == 0 {
			system.Budget = float64(12 + seed/40)
			optimum = exact.Optimum()
		}
		r := testkit.Must(
			solve.SAA(
				t.Context(),
				system,
				model.SAA{Replications: 5, Scenarios: 12, Evaluation: 100, Seed: seed},
				solve.Options{Threads: 1},
			),
		)
		reward := exact.reward(r.Stock)
		held.count("reward", holds(r.RewardInterval, reward))
		held.count("service", holds(r.ServiceInterval, reward/exact.FullReward()))
		held.count("bound", r.BoundInterval.High >= optimum)
		held.count("gap", r.Gap*max(r.Objective, r.Bound) >= optimum-reward-1e-9)
		held.count("missed the optimum", reward < optimum-1e-9)
		held.count("narrow gap", r.Gap < 0.25)
	}
	// Two and a half standard errors of a share of 95% are 11 runs.
	for claim, want := range map[string][2]int{
		"reward": {369, 391}, "service": {369, 391}, "bound": {380, runs}, "gap": {380, runs},
		"missed the optimum": {20, runs}, "narrow gap": {300, runs},
	} {
		if held[claim] < want[0] || held[claim] > want[1] {
			t.Errorf("%s: in %d of %d runs, want %v", claim, held[claim], runs, want)
		}
	}
}

func TestServiceTargetsAreTrulyMet(t *testing.T) {
	const runs = 100
	for _, target := range []float64{0.6, 0.85, 0.95} {
		system := smallSystem()
		system.ServiceTarget = target
		exact := truth{testkit.NewExactOracle(system), map[string]float64{}}
		least, held := exact.Optimum(), tally{}
		for seed := range uint64(runs) {
			r := testkit.Must(
				solve.SAA(
					t.Context(),
					system,
					model.SAA{Replications: 6, Scenarios: 40, Evaluation: 500, Seed: seed},
					solve.Options{Threads: 1},
				),
			)
			held.count("met", exact.reward(r.Stock) >= target*exact.FullReward())
			held.count("bound", r.Bound <= least)
			held.count("cheap", r.Spend <= 1.15*least)
		}
		if held["met"] < 90 || held["bound"] < 95 || held["cheap"] < 90 {
			t.Errorf("target %v: %v of %d runs", target, held, runs)
		}
	}
}

func TestTargetsAtTheEdge(t *testing.T) {
	settings := model.SAA{Replications: 3, Scenarios: 5, Evaluation: 3000, Seed: 1}
	system := smallSystem()
	system.ServiceTarget = 1
	r := testkit.Must(solve.SAA(t.Context(), system, settings, solve.Options{}))
	if r.ServiceLevel < 1 || r.Spend != testkit.NewExactOracle(system).Optimum() || !(r.Bound <= r.Spend) {
		t.Errorf("a target of 100%%: %+v", r)
	}
	system.ServiceTarget, system.Components[0].MaxStock = 0.9, new(int64(4))
	if _, err := solve.SAA(t.Context(), system, settings, solve.Options{}); !errors.Is(err, model.ErrInfeasible) {
		t.Errorf("a target out of reach: %v", err)
	}
}

func TestIdenticalProductsGetTheSameFillRate(t *testing.T) {
	system := &model.System{Components: []model.Component{{Name: "c", Cost: 1, LeadTime: 1}}, Budget: 45}
	for _, name := range []string{"a", "b", "c"} {
		system.Products = append(system.Products, model.Product{
			Name:    name,
			BOM:     []model.Use{{Quantity: 1}},
			Demand:  model.Demand{Distribution: model.Poisson, Mean: 10},
			Rewards: []float64{1},
		})
	}
	r := testkit.Must(
		solve.SAA(t.Context(), system, model.SAA{Replications: 2, Scenarios: 50, Evaluation: 60_000}, solve.Options{}),
	)
	for _, rate := range r.FillRate {
		if math.Abs(rate-r.ServiceLevel) > 0.01 || r.ServiceLevel > 0.6 {
			t.Errorf("fill rates %v at a service level of %v", r.FillRate, r.ServiceLevel)
		}
	}
}

func TestNeitherThreadsNorAnAmpleDeadlineChangeTheAnswer(t *testing.T) {
	for seed := range testkit.Seeds(6) {
		system, settings := midSized(seed), model.SAA{Replications: 4, Scenarios: 150, Evaluation: 2000, Seed: seed}
		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		var texts [2]string
		for k, ctx := range []context.Context{t.Context(), ctx} {
			r := testkit.Must(solve.SAA(ctx, system, settings, solve.Options{Gap: 0.002, Threads: 1 + 2*k}))
			texts[k] = fmt.Sprint(r.Score, r.Status, r.Bound, r.Gap, r.PercentileRule)
			for _, one := range r.Replications {
				texts[k] += fmt.Sprint(one.Stock, one.Bound)
			}
		}
		if cancel(); texts[0] != texts[1] {
			t.Errorf("seed %d:\n%s\n%s", seed, texts[0], texts[1])
		}
	}
}

func TestAnEndedContextStillGivesAnAnswer(t *testing.T) {
	system := midSized(2)
	sample := testkit.Draw(t, system, 1, 100)
	optimum := testkit.Must(solve.Sample(t.Context(), system, sample, solve.Options{})).Objective
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	expired, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	for want, ctx := range map[solve.Status]context.Context{solve.Interrupted: cancelled, solve.TimeLimit: expired} {
		r := testkit.Must(solve.Sample(ctx, system, sample, solve.Options{}))
		if r.Status != want || r.Objective > optimum || r.Bound < optimum || !system.Affords(r.Stock) {
			t.Errorf("one sample, with an optimum of %v: %+v", optimum, r)
		}
		r = testkit.Must(solve.SAA(ctx, smallSystem(), model.DefaultSAA(), solve.Options{}))
		if r.Status != want || !(r.Reward > 0) || !math.IsNaN(r.Bound) || !math.IsNaN(r.Gap) ||
			!smallSystem().Affords(r.Stock) {
			t.Errorf("SAA: %+v", r)
		}
	}
}

func TestInterruptingBetweenReplicationsKeepsThem(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := testkit.Must(
		solve.SAA(
			ctx,
			smallSystem(),
			model.SAA{Replications: 50, Scenarios: 100, Evaluation: 100},
			solve.Options{Threads: 1, Progress: func(p solve.Progress) {
				if p.Done == 4 {
					cancel()
				}
			}},
		),
	)
	if r.Status != solve.Interrupted || len(r.Replications) != 4 || math.IsNaN(r.Gap) {
		t.Errorf("%+v", r)
	}
}

func TestABoundHoldsWhenARareProductIsAllThatMatters(t *testing.T) {
	// Stocks that serve only the rare product are the best, but few plain samples show it.
	system := smallSystem()
	rare := &system.Products[1]
	rare.Demand = model.Demand{Distribution: model.Discrete, Values: []int64{0, 1}, Weights: []float64{9999, 1}}
	rare.Rewards, system.ServiceTarget = []float64{1e6}, 0.85
	// It earns 100 of 106 a period. It needs one quick part, and a shared one beyond the 4 that yesterday may claim.
	const least = 1.5 + 5*2
	for _, sizes := range []model.SAA{{}, {Replications: 10, Scenarios: 200, Evaluation: 500}} {
		r := testkit.Must(solve.SAA(t.Context(), system, sizes, solve.Options{}))
		if !(r.Bound <= least) || r.Spend != least {
			t.Errorf("%+v: a spend of %v and a bound of %v, where the least is %v", sizes, r.Spend, r.Bound, least)
		}
	}
}

func TestAHighTargetIsNotPassedOnThinEvidence(t *testing.T) {
	system := smallSystem()
	system.ServiceTarget = 0.99
	exact := testkit.NewExactOracle(system)
	for _, evaluation := range []int{16, 100, 500} {
		met := 0
		for seed := range uint64(20) {
			r := testkit.Must(
				solve.SAA(
					t.Context(),
					system,
					model.SAA{Replications: 2, Scenarios: 20, Evaluation: evaluation, Seed: seed},
					solve.Options{},
				),
			)
			if exact.Reward(r.Stock) >= 0.99*exact.FullReward() {
				met++
			}
		}
		if met < 19 {
			t.Errorf("%d scenarios: the target is met for %d of 20 seeds", evaluation, met)
		}
	}
}

func TestACertainTargetIsMetExactly(t *testing.T) {
	system := &model.System{
		Components:    []model.Component{{Name: "c", Cost: 1}},
		ServiceTarget: 0.8,
		Products: []model.Product{
			{
				Name:    "p",
				BOM:     []model.Use{{Quantity: 1}},
				Demand:  model.Demand{Distribution: model.Constant, Mean: 5},
				Rewards: []float64{1},
			},
		},
	}
	if r := testkit.Must(
		solve.SAA(t.Context(), system, model.DefaultSAA(), solve.Options{}),
	); r.Spend != 4 ||
		r.Gap != 0 {
		t.Errorf("%+v", r)
	}
}

func TestASolveWithNoTimeClaimsNoSample(t *testing.T) {
	system := smallSystem()
	system.Budget, system.ServiceTarget = 0, 0.9
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	r := testkit.Must(solve.SAA(ctx, system, model.SAA{Seed: 1}, solve.Options{}))
	if r.Status != solve.TimeLimit || r.Sizes.Scenarios != 0 {
		t.Errorf("got the status %s, and samples of %d scenarios", r.Status, r.Sizes.Scenarios)
	}
}
