package promise

import (
	"fmt"
	"math"
	"testing"

	"github.com/ato-lang/ato/internal/engine/rounds"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// Each of these products needs a long pipeline of parts of its own. The target allows one and a half of them to be
// given up, which the relaxation does, and no stocks can.
func TestAStreamIsSplitWhereItGivesUpAShareOfAProduct(t *testing.T) {
	const products, twins, leadTime, mean, target, tolerance = 3, 25, 30, 5, 0.5, 0.03
	demand := model.Demand{Distribution: model.Uniform, Min: mean - 1, Max: mean + 1}
	system := &model.System{ServiceTarget: target}
	for j := range products {
		p := model.Product{Name: fmt.Sprint(j), Demand: demand, Rewards: []float64{1}}
		for k := range twins {
			p.BOM = append(p.BOM, model.Use{Component: len(system.Components), Quantity: 1})
			part := model.Component{Name: fmt.Sprint(j, "-", k), Cost: float64(10 + j), LeadTime: leadTime}
			system.Components = append(system.Components, part)
		}
		system.Products = append(system.Products, p)
	}
	one := model.Product{Name: "one", BOM: []model.Use{{Quantity: 1}}, Demand: demand, Rewards: []float64{1}}
	exact := testkit.NewExact(&model.System{Components: system.Components[:1], Products: []model.Product{one}})
	share := func(stock int64) float64 { return exact.Service([]int64{stock}).Reward / (products * mean) }
	// A third stock would cost more than both of these can, so the dearest product is given up.
	optimum, most := math.Inf(1), (leadTime+1)*demand.Max
	for first := range most + 1 {
		for second := range most + 1 {
			if share(first)+share(second) >= target {
				optimum = min(optimum, twins*float64(10*first+11*second))
			}
		}
	}
	schedule := &rounds.Schedule{Tolerance: tolerance, Aim: tolerance}
	s := testkit.Must(newSolver(system, schedule, optionsFor(system, 2), ""))
	if err := s.run(t.Context()); err != nil || len(s.method.(*optimal).leaves) < 2 {
		t.Fatalf("the stream was not split: %v", err)
	}
	service := share(s.Stock[0]) + share(s.Stock[twins]) + share(s.Stock[2*twins])
	if s.Bound > optimum || s.gap() > tolerance || service < target {
		t.Errorf("a spend of %v gives %v, with a bound of %v, for an optimum of %v", s.value, service, s.Bound, optimum)
	}
}

func TestALeafForgetsABoundThatTheAnswerContradicts(t *testing.T) {
	system := smallPair()
	system.ServiceTarget, system.Products[0].MinFillRate, system.Products[1].MinFillRate = 0.9, 0, 0
	s := testkit.Must(newSolver(system, coarse(), optionsFor(system, 1), ""))
	if err := s.play(t.Context(), s.firstRound()); err != nil {
		t.Fatal(err)
	}
	only := s.method.(*optimal).leaves[0]
	only.bound = math.Inf(1)
	if err := s.play(t.Context(), s.newRound(1, 4000, earlyShare)); err != nil || only.bound > s.value {
		t.Errorf("the leaf has a bound of %v, for stocks that cost %v: %v", only.bound, s.value, err)
	}
}
