package promise

import (
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// smallPair is small enough for exact expectations. One of its suppliers is sometimes late.
func smallPair() *model.System {
	upTo := func(most int64) model.Demand { return model.Demand{Distribution: model.Uniform, Max: most} }
	late := model.Demand{Distribution: model.Discrete, Values: []int64{1, 3}, Weights: []float64{4, 1}}
	return &model.System{
		Components: []model.Component{
			{Name: "shared", Cost: 3, LeadTime: 2},
			{Name: "own", Cost: 2, LeadTime: 1, RandomLeadTime: &model.RandomLeadTime{Draw: late}},
		},
		Products: []model.Product{
			{
				Name: "a", BOM: []model.Use{{Quantity: 1}, {Component: 1, Quantity: 1}}, Demand: upTo(12),
				Rewards: []float64{1}, MinFillRate: 0.9,
			},
			{Name: "b", BOM: []model.Use{{Quantity: 2}}, Demand: upTo(6), Rewards: []float64{1, 1}, MinFillRate: 0.97},
		},
	}
}

func TestStreamedClaimsHoldAgainstExactExpectations(t *testing.T) {
	const count, tolerance = 25, 0.04
	exact, system := testkit.NewExact(smallPair()), testkit.Copies(smallPair(), count)
	optimum, broken, promises := count*exact.Optimum(), 0, 0
	for seed := range testkit.Seeds(4) {
		options := optionsFor(system, 2)
		options.Seed = seed
		s := testkit.Must(newSolver(system, &rounds.Schedule{Tolerance: tolerance, Aim: tolerance}, options, ""))
		if err := s.run(t.Context()); err != nil || s.method.(*firstCome).streaming == nil {
			t.Fatalf("seed %d: the rounds were not streamed to their end: %v", seed, err)
		}
		if s.Bound > optimum || s.gap() > tolerance {
			t.Errorf("seed %d: a spend of %v and a bound of %v, for an optimum of %v", seed, s.value, s.Bound, optimum)
		}
		for stock := range slices.Chunk(s.Stock, 2) {
			for j, rate := range exact.Service(stock).FillRate {
				if promises++; rate < system.Products[j].MinFillRate {
					broken++
				}
			}
		}
	}
	if 20*broken > promises {
		t.Errorf("%d of %d promises are broken", broken, promises)
	}
}

// A stream's bound cannot come within 0.5% here, since a unit is 3% of a stock.
func TestAStreamThatIsStuckGivesWayToBranching(t *testing.T) {
	system := testkit.Copies(smallPair(), 21)
	s := testkit.Must(newSolver(system, &rounds.Schedule{Tolerance: 0.005, Aim: 0.005}, optionsFor(system, 2), ""))
	method := s.method.(*firstCome)
	s.enough = func() bool { return method.streaming == nil }
	if err := s.run(t.Context()); err != nil || method.streaming != nil && s.gap() > 0.005 {
		t.Errorf("the stream has ended with a gap of %v: %v", s.gap(), err)
	}
}

func TestAStreamBoundsTheValueOnTheShelves(t *testing.T) {
	const count = 21
	pair := smallPair()
	pair.Objective, pair.Products[0].Demand.Max, pair.Products[1].Demand.Max = model.MinOnHand, 2, 1
	costs := testkit.NewCosts(pair, func(s *model.System) func([]int64) testkit.Service {
		return testkit.NewExact(s).Service
	})
	optimum := count * costs.Optimum(func(yield func([]int64) bool) {
		for k := range int64(8 * 8) {
			if !yield([]int64{4 + k/8, 1 + k%8}) {
				return
			}
		}
	})
	system := testkit.Copies(pair, count)
	r := testkit.Must(Solve(t.Context(), system, &rounds.Schedule{Tolerance: 0.25, Aim: 0.25}, optionsFor(system, 2)))
	onHand := 0.0
	for stock := range slices.Chunk(r.Stock, 2) {
		onHand += costs.OnHand(stock)
	}
	if r.Bound > optimum || r.Gap > 0.25 || onHand > optimum/(1-r.Gap) {
		t.Errorf("%v on the shelves, bound %v, gap %v, optimum %v", onHand, r.Bound, r.Gap, optimum)
	}
}

// Each method's bound must lie below the other's answer, whatever features the system has.
func TestStreamedAndHeldRoundsAgreeOnRandomSystems(t *testing.T) {
	compared, contradicted := 0, 0
	for seed := range testkit.Seeds(24) {
		system := testkit.System(seed, testkit.Shape{
			Components: 6, Products: 5, LeadTime: 4, Window: 2, Demand: 30, Quantity: 3, StockLimits: seed%4 == 0,
			Target: true, FirstCome: true, Floors: true, Supply: seed%2 == 0,
		})
		if seed%5 == 0 {
			system = testkit.WithOptions(seed, system)
		}
		system = option.Unfold(system)
		var solved [2]*solver
		for k, state := range []*streaming{nil, {}} {
			s, err := newSolver(system, &rounds.Schedule{Tolerance: 0.1, Aim: 0.1}, optionsFor(system, 1), "")
			if err != nil || s.assured != s.system || s.promises() == 0 {
				break
			}
			s.method.(*firstCome).streaming, s.enough = state, func() bool { return s.Result.Scenarios > 4000 }
			if s.run(t.Context()) == nil && s.Stock != nil {
				solved[k] = s
			}
		}
		held, streamed := solved[0], solved[1]
		if held == nil {
			continue
		}
		if streamed == nil || !(streamed.Bound <= streamed.value) {
			t.Errorf("seed %d: only held samples give an answer and a bound", seed)
			continue
		}
		if compared++; streamed.Bound > held.value*(1+1e-9) || held.Bound > streamed.value*(1+1e-9) {
			contradicted++
			t.Logf("seed %d: %v to %v, streamed %v to %v", seed, held.Bound, held.value, streamed.Bound, streamed.value)
		}
	}
	if compared < 10 || 20*contradicted > compared {
		t.Errorf("%d of %d pairs contradict each other", contradicted, compared)
	}
}

func TestAStreamDoesNotDependOnTheThreads(t *testing.T) {
	system := testkit.Copies(smallPair(), 21)
	solved := func(threads int) *Result {
		schedule := &rounds.Schedule{Tolerance: 0.06, Aim: 0.06}
		return testkit.Must(Solve(t.Context(), system, schedule, optionsFor(system, threads)))
	}
	if one, three := solved(1), solved(3); !slices.Equal(one.Stock, three.Stock) || one.Bound != three.Bound {
		t.Errorf("%v with a bound of %v, and %v with %v", one.Stock, one.Bound, three.Stock, three.Bound)
	}
}
