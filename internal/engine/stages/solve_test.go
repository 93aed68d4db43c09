package stages

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// quick is the periods of a solve in these tests.
const quick = 30_000

func mustSolve(t *testing.T, system *model.System) (*Solver, []int64) {
	t.Helper()
	s := solverOf(system, quick)
	stock, unconfirmed, err := s.Solve(t.Context())
	if err != nil || unconfirmed != nil {
		t.Fatal(err, unconfirmed)
	}
	return s, stock
}

func small(seed uint64) *model.System {
	return testkit.Stages(seed, testkit.StageShape{
		Components: 2, Assemblies: 1, Products: 2, MostMean: 4, Plain: seed%4 < 2, StockableProducts: seed%2 == 0,
	})
}

func TestSerialPlantsReachTheOptimumOfClarkAndScarf(t *testing.T) {
	for _, system := range []*model.System{
		testkit.Serial(5, 37.12, []int{1, 1, 1}, []float64{2, 4, 7}),
		testkit.Serial(0.5, 9, []int{3, 2}, []float64{1, 3}),
		testkit.Serial(60, 20, []int{0, 2, 1, 3}, []float64{1, 1.1, 3, 3.5}),
	} {
		_, stock := mustSolve(t, system)
		if got, least := testkit.ClarkScarf(system, stock), testkit.ClarkScarf(system, nil); got > 1.01*least {
			t.Errorf("%v costs %v, and the best stocks %v", stock, got, least)
		}
	}
}

func TestFloorsHoldInThePlant(t *testing.T) {
	for seed := range testkit.Seeds(2) {
		system := small(3 * seed)
		s, stock := mustSolve(t, system)
		options := measure.Options{Periods: 40_000, Stream: draw.Stream{Seed: seed}, Threads: 1}
		r := testkit.Must(measure.Run(t.Context(), system, stock, options))
		if len(r.Floors.Refuted) > 0 {
			t.Errorf("seed %d: %v gives %v", seed, stock, r.FillRates)
		}
		// No unit can be spared with room to keep every floor.
		own := s.scoreOf(t, stock, quick)
		for i := range stock {
			less := slices.Clone(stock)
			less[i] = max(less[i]-1, 0)
			other, room := s.scoreOf(t, less, quick), 1.0
			for j, fill := range other.FillRates {
				room = min(room, fill.Mean-6*fill.Error-system.Products[j].MinFillRate)
			}
			if room > 0 && other.OnHand.Mean < 0.99*own.OnHand.Mean {
				t.Errorf("seed %d: %v would do in place of %v", seed, less, stock)
			}
		}
	}
}

// withoutFloors returns a small system that asks for something else.
func withoutFloors(ask func(*model.System)) *model.System {
	system := small(1)
	for j := range system.Products {
		system.Products[j].MinFillRate = 0
	}
	ask(system)
	return system
}

// No step of one stock may be clearly better and allowed.
func TestOtherGoalsEndAtALocalOptimum(t *testing.T) {
	for name, ask := range map[string]func(*model.System){
		"service":   func(s *model.System) { s.ServiceTarget = 0.65 },
		"profit":    func(s *model.System) { s.Objective = model.MaxProfit },
		"reward":    func(s *model.System) { s.OnHandBudget = new(150.0) },
		"fill rate": func(s *model.System) { s.Objective, s.OnHandBudget = model.MaxFillRate, new(150.0) },
		"cost within a limit": func(s *model.System) {
			s.Objective, s.Limits = model.MinCost, []model.Limit{{Name: "room", AtMost: 8}}
			s.Components[0].Uses, s.Components[1].MinStock = map[string]float64{"room": 1}, 3
			s.Assemblies[0].Build.Uses, s.Assemblies[0].Build.MaxStock = map[string]float64{"room": 2}, new(int64(2))
		},
	} {
		system := withoutFloors(ask)
		s, stock := mustSolve(t, system)
		// room is the least share by which stocks are within a constraint.
		rate := func(stock []int64) (loss, room float64) {
			e := s.estimate(t.Context(), s.sample("check", quick), s.byStage(stock), false)
			room = min(e.serviceLevel().Mean-system.ServiceTarget, 1-e.onHand().Mean/s.aims.budget)
			for i, item := range system.Stocked() {
				if !item.Allows(stock[i]) || !system.Affords(stock) {
					room = -1
				}
			}
			return s.lossOf(e), room
		}
		s.setAims()
		loss, room := rate(stock)
		if room < -0.01 {
			t.Errorf("%s: %v misses a constraint by %v", name, stock, -room)
		}
		for i := range 2 * len(stock) {
			other := slices.Clone(stock)
			other[i/2] += int64(2*(i%2) - 1)
			if otherLoss, room := rate(other); room > 0.03 && otherLoss < loss-0.005*math.Abs(loss) {
				t.Errorf("%s: %v has the loss %v, and %v only %v", name, stock, loss, other, otherLoss)
			}
		}
	}
}

func TestALargerNetworkKeepsItsPromisesAndItsLimit(t *testing.T) {
	shape := testkit.StageShape{Components: 12, Assemblies: 4, Products: 4, MostMean: 3, Plain: true}
	system := testkit.Stages(3, shape)
	_, free := mustSolve(t, system)
	system.Limits = []model.Limit{{Name: "room", AtMost: float64(free[0]+free[1]) * 0.97}}
	system.Components[0].Uses, system.Components[1].Uses = map[string]float64{"room": 1}, map[string]float64{"room": 1}
	s, stock := mustSolve(t, system)
	if !system.Affords(stock) {
		t.Errorf("%v passes the limit", stock)
	}
	for j, fill := range s.scoreOf(t, stock, quick).FillRates {
		if fill.Mean+3*fill.Error < system.Products[j].MinFillRate {
			t.Errorf("product %d gets %+v", j, fill)
		}
	}
}

func TestAShelfThatIsAlwaysEmptyGetsNoBaseStock(t *testing.T) {
	// Holding costs more at the second stage than at the third, so nothing should wait there.
	system := testkit.Serial(50, 30, []int{2, 3, 1}, []float64{1, 5, 4})
	s, stock := mustSolve(t, system)
	if stock[1] != 0 || testkit.ClarkScarf(system, stock) > 1.01*testkit.ClarkScarf(system, nil) {
		t.Errorf("the stocks are %v", stock)
	}
	savings := s.Savings(t.Context(), stock, s.scoreOf(t, stock, 1000))
	if !math.IsNaN(savings[0]) || savings[1] != 0 {
		t.Errorf("the savings are %v", savings)
	}
}

func TestSavingsAreThoseOfSolvingWithout(t *testing.T) {
	system := testkit.Serial(20, 30, []int{0, 6, 1}, []float64{1, 1.2, 6})
	s, stock := mustSolve(t, system)
	got := s.Savings(t.Context(), stock, s.scoreOf(t, stock, 1000))
	// Without its stock, the second stage's time is part of the third's.
	without := testkit.Serial(20, 30, []int{0, 7}, []float64{1, 6})
	want := testkit.ClarkScarf(without, nil) - testkit.ClarkScarf(system, nil)
	if math.Abs(got[1]-want) > 0.15*want || !(got[2] > got[1] && got[2] < 1000) {
		t.Errorf("the savings are %v, want %v for the second", got, want)
	}
}

func TestResultsDependOnNeitherThreadsNorDeclarations(t *testing.T) {
	system := small(2)
	_, want := mustSolve(t, system)
	slices.Reverse(system.Products)
	for j := range system.Products {
		for k, part := range system.Products[j].Build.Parts {
			if part.Item.Kind == model.ProductKind {
				system.Products[j].Build.Parts[k].Item.Index = 1 - part.Item.Index
			}
		}
	}
	options := Options{Pool: parallel.NewPool(3), Seed: 1, Periods: quick, Progress: func(string) {}}
	got, _, err := testkit.Must(NewSolver(system, options)).Solve(t.Context())
	slices.Reverse(got[len(got)-2:])
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func TestGoalsOutOfReach(t *testing.T) {
	for want, spoil := range map[string]func(*model.System){
		"cannot be reached": func(s *model.System) {
			s.Components[0].MaxStock, s.Assemblies[0].Build.MaxStock = new(int64(1)), new(int64(0))
		},
		"within the budget of 5": func(s *model.System) { s.OnHandBudget = new(5.0) },
		"service target of 0.9":  func(s *model.System) { s.ServiceTarget = 0.9 },
		"can never be in time":   func(s *model.System) { s.Products[0].Build.LeadTime = 9 },
	} {
		system := small(1)
		spoil(system)
		_, _, err := solverOf(system, 3000).Solve(t.Context())
		if !errors.Is(err, model.ErrInfeasible) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAnEndedContextGivesNoUnconfirmedAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := solverOf(small(1), quick)
	if stock, _, err := s.Solve(ctx); !s.CutShort || (stock == nil) != errors.Is(err, goal.ErrNoAnswerYet) {
		t.Errorf("got %v and %v", stock, err)
	}
}

// The descent starts with every unit late here, and so without a gradient in the fill rate.
func TestAStockMakesUpForAPartThatMayHaveNone(t *testing.T) {
	system := testkit.Serial(50, 0, []int{30, 1}, []float64{0, 0})
	system.Objective, system.Products[0].MinFillRate, system.Components[0].MaxStock = "", 0.95, new(int64(0))
	if _, stock := mustSolve(t, system); stock[1] < 32*50 || stock[1] > 34*50 {
		t.Errorf("the stocks are %v", stock)
	}
}

// Without any stock, 950 dear parts would wait for the cheap ones.
func TestABudgetThatIsTooLowGetsTheLeastValueThatWasSeen(t *testing.T) {
	system := testkit.Serial(50, 0, []int{20, 1}, []float64{0, 0})
	system.Objective, system.OnHandBudget = "", new(1.0)
	system.Components = append(system.Components, model.Component{Name: "dear", Cost: 100, LeadTime: 1})
	p := &system.Products[0]
	p.BOM = append(p.BOM, model.Use{Component: 1, Quantity: 1})
	p.Build.Parts = append(p.Build.Parts, model.Part{Item: model.Item{Index: 1}, Quantity: 1})
	_, _, err := solverOf(system, 3000).Solve(t.Context())
	_, figure, _ := strings.Cut(fmt.Sprint(err), "the least was about ")
	figure, _, _ = strings.Cut(figure, ",")
	if least, _ := strconv.ParseFloat(figure, 64); least <= 1 || least > 1000 {
		t.Errorf("got %v", err)
	}
}
