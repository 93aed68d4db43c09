package promise

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/percentile"
	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

func coarse() *rounds.Schedule { return &rounds.Schedule{Tolerance: 0.03, Aim: 0.03} }

func optionsFor(system *model.System, threads int) Options {
	const ranked = 2000
	pool, generator := parallel.NewPool(threads), testkit.Must(draw.NewGenerator(system, ranked))
	sample := (*scenario.Sample)(generator.Sample(draw.Stream{}, draw.Plain, ranked))
	method := UnderOptimal
	if system.FirstCome() {
		method = UnderFirstCome
	}
	return Options{
		Method: method, Generator: generator, Scorer: testkit.Must(score.New(system, pool)), Pool: pool,
		Rule: percentile.FromSample(context.Background(), system, sample, pool), Seed: 2, Gap: 0.001,
	}
}

// workshop has a shared part, a window, and a product with two rewards.
func workshop() *model.System {
	demand := func(mean float64) model.Demand {
		return model.Demand{Distribution: model.Gamma, Mean: mean, SD: mean / 2}
	}
	return &model.System{
		Components: []model.Component{
			{
				Name:     "motor",
				Cost:     8,
				LeadTime: 3,
			}, {Name: "blade", Cost: 1, LeadTime: 2}, {Name: "seal", Cost: 3, LeadTime: 4},
		},
		Products: []model.Product{
			{Name: "fan", BOM: []model.Use{{Quantity: 1}, {Component: 1, Quantity: 3}}, Demand: demand(40)},
			{Name: "pump", BOM: []model.Use{{Quantity: 2}, {Component: 2, Quantity: 1}}, Demand: demand(15)},
		},
	}
}

// kinds holds the workshop with each kind of promise.
func kinds() map[string]*model.System {
	systems := map[string]*model.System{}
	for name, change := range map[string]func(*model.System){
		"target":     func(s *model.System) { s.ServiceTarget = 0.93 },
		"first come": func(s *model.System) { s.ServiceTarget, s.Allocation = 0.93, model.FirstCome },
		"floors":     func(s *model.System) { s.Products[0].MinFillRate, s.Products[1].MinFillRate = 0.9, 0.97 },
		"both":       func(s *model.System) { s.ServiceTarget, s.Products[1].MinFillRate = 0.93, 0.97 },
	} {
		system := workshop()
		system.Products[0].Rewards, system.Products[1].Rewards = []float64{2}, []float64{9, 4}
		change(system)
		systems[name] = system
	}
	return systems
}

// keptOn scores stocks with the scorer, which shares no sums with a calibration under first come.
func keptOn(t *testing.T, s *solver, sample *scenario.Sample, stock []int64, z float64) bool {
	scored := testkit.Must(s.Scorer.Score(t.Context(), sample, sample.Len(), stock))[0]
	kept := keeps(scored.ServiceShare(), z, s.goal.Service)
	for j, floor := range s.goal.Floors {
		kept = kept && keeps(scored.FillRate(j), z, floor)
	}
	return kept
}

func TestACalibrationFindsAboutTheLowestPointThatPasses(t *testing.T) {
	const z = 2
	for name, system := range kinds() {
		s := testkit.Must(newSolver(system, coarse(), optionsFor(system, 1), ""))
		g, sample := s.gridThrough(round{}, []int64{330, 450, 95}), s.sample("test", 0, 5000)
		v := testkit.Must(s.method.calibrate(t.Context(), g, sample, z))
		if len(v.broken)+len(v.unconfirmed) > 0 || !keptOn(t, s, sample, v.stock, z) || !covers(g[v.point], v.stock) {
			t.Errorf("%s: %+v does not keep the promises", name, v)
		}
		// Under the optimal allocation, half a margin may be to spare.
		if keptOn(t, s, sample, g[v.point-1], map[bool]float64{true: z, false: 1.5 * z}[system.FirstCome()]) {
			t.Errorf("%s: the point below %d keeps the promises too", name, v.point)
		}
	}
}

func TestAGridOnlyRises(t *testing.T) {
	system := kinds()["target"]
	system.Limits = []model.Limit{{Name: "shelf", AtMost: 340}}
	system.Components[0].Uses, system.Components[2].MaxStock = map[string]float64{"shelf": 1}, new(int64(120))
	candidate := []int64{330, 450, 95}
	g := testkit.Must(newSolver(system, coarse(), optionsFor(system, 1), "")).gridThrough(round{}, candidate)
	for point := range g.top() {
		if !covers(g[point+1], g[point]) || slices.Equal(g[point+1], g[point]) {
			t.Fatalf("%v comes after %v", g[point+1], g[point])
		}
	}
	hasCandidate := slices.ContainsFunc(g, func(stock []int64) bool { return slices.Equal(stock, candidate) })
	if top := g[g.top()]; !hasCandidate || top[0] != 340 || top[1] < 1e6 || top[2] != 120 {
		t.Errorf("the grid goes from %v to %v", g[0], top)
	}
}

// The count of shortages is binomial, so the chance of a false alarm can be added up exactly.
func TestMarginsHoldForFewShortagesToo(t *testing.T) {
	for _, level := range []float64{0.5, 0.95, 0.999} {
		for _, scenarios := range []int{50, 400, 20_000} {
			for _, risk := range []float64{0.03, 1e-4} {
				margin := noise{variance: level * (1 - level), resolution: 1}.margin(quantile(risk), scenarios)
				n, chance := float64(scenarios), 0.0
				for late := math.Floor((1-level+margin)*n) + 1; late <= n; late++ {
					all, _ := math.Lgamma(n + 1)
					missed, _ := math.Lgamma(late + 1)
					served, _ := math.Lgamma(n - late + 1)
					chance += math.Exp(all - missed - served + late*math.Log(1-level) + (n-late)*math.Log(level))
				}
				if chance > 1.1*risk || scenarios > 400 && chance < risk/5 {
					t.Errorf("%v on %d scenarios: a chance of %v, for a risk of %v", level, scenarios, chance, risk)
				}
			}
		}
	}
}

func TestNeitherThreadsNorAnAmpleDeadlineChangeTheRounds(t *testing.T) {
	ample, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	for name, system := range kinds() {
		one := testkit.Must(Solve(t.Context(), system, coarse(), optionsFor(system, 1)))
		schedule := coarse()
		three := testkit.Must(Solve(ample, system, schedule, optionsFor(system, 3)))
		if !slices.Equal(one.Stock, three.Stock) || one.Bound != three.Bound || one.Gap > 0.03 || schedule.CutShort {
			t.Errorf("%s: %+v, and %+v", name, one, three)
		}
	}
}

func TestWithoutTimeStocksAreConfirmedOrCalledAGuess(t *testing.T) {
	expired, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	for name, system := range kinds() {
		options := optionsFor(system, 1)
		schedule := coarse()
		r := testkit.Must(Solve(expired, system, schedule, options))
		s := testkit.Must(newSolver(system, coarse(), options, ""))
		isExcused := r.IsGuess || len(r.Unconfirmed) > 0
		if !schedule.CutShort || r.Bound > system.Spend(r.Stock) ||
			!isExcused && !keptOn(t, s, s.sample("", 0, 5000), r.Stock, 0) {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestATightLimitIsKeptAndATooTightOneNamed(t *testing.T) {
	for name, system := range kinds() {
		free := testkit.Must(Solve(t.Context(), system, coarse(), optionsFor(system, 2)))
		system.Components[0].Uses = map[string]float64{"shelf": 1}
		system.Limits = []model.Limit{{Name: "shelf", AtMost: float64(free.Stock[0] - 1)}}
		s := testkit.Must(newSolver(system, coarse(), optionsFor(system, 2), ""))
		r, err := Solve(t.Context(), system, coarse(), s.Options)
		if err != nil || !system.Affords(r.Stock) || !keptOn(t, s, s.sample("check", 0, 50_000), r.Stock, 0) {
			t.Errorf("%s: %+v, %v", name, r, err)
		}
		system.Limits[0].AtMost = 200
		if _, err := Solve(t.Context(), system, coarse(), optionsFor(system, 2)); !errors.Is(err, model.ErrInfeasible) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// A shared history ties the products together, so most scenarios have no order for the second.
func TestAFloorThatIsTooRareToConfirmIsNamed(t *testing.T) {
	system := kinds()["floors"]
	const periods = 100_000
	for j := range system.Products {
		values := make([]int64, periods)
		for k := 0; k < periods; k += 1 + j*periods {
			values[k] = 3
		}
		system.Products[j].Demand = model.Demand{Distribution: model.History, Source: "orders", Values: values}
	}
	options := optionsFor(system, 2)
	options.Scenarios = 2000
	if r := testkit.Must(Solve(t.Context(), system, coarse(), options)); !slices.Equal(r.Unconfirmed, []int{1}) {
		t.Errorf("%+v", r)
	}
}
