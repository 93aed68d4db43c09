package simulate

import (
	"math"
	"testing"

	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// wSystem has two products with a part of their own and a common one, and minimises the cost.
func wSystem(allocation model.Allocation, leadTimes [2]int, backlogCosts [2]float64) *model.System {
	system := &model.System{Allocation: allocation, Objective: model.MinCost, Components: []model.Component{
		{Name: "own1", Cost: 3, HoldingCost: 1, LeadTime: leadTimes[0]},
		{Name: "own2", Cost: 3, HoldingCost: 1, LeadTime: leadTimes[0]},
		{Name: "common", Cost: 6, HoldingCost: 2, LeadTime: leadTimes[1]},
	}}
	for j, name := range []string{"p1", "p2"} {
		p := product(name, model.Demand{Distribution: model.Poisson, Mean: 4}, []float64{5}, j, 2)
		p.BacklogCost, p.Priority = backlogCosts[j], j+1
		system.Products = append(system.Products, p)
	}
	return system
}

func TestCostsAreTheExactOnesOfAWSystem(t *testing.T) {
	for _, c := range []struct {
		system *model.System
		stock  []int64
		cost   float64
	}{
		{wSystem(model.FirstCome, [2]int{0, 0}, [2]float64{20, 4}), []int64{7, 6, 11}, 16.354888},
		{wSystem(model.FirstCome, [2]int{1, 2}, [2]float64{20, 4}), []int64{12, 11, 29}, 26.210821},
		{wSystem(model.Priority, [2]int{1, 1}, [2]float64{10, 10}), []int64{11, 11, 19}, 21.279878},
	} {
		const runs = 60
		covered, sum := 0, 0.0
		for seed := range uint64(runs) {
			r := run(t, c.system, c.stock, Options{Periods: 3000, Seed: seed})
			sum += r.HoldingCost + r.BacklogCost
			if r.CostInterval.Low <= c.cost && c.cost <= r.CostInterval.High {
				covered++
			}
			if !testkit.Close(r.OnHandValue, 3*r.HoldingCost) || !(r.OnHandInterval.Low < r.OnHandValue) ||
				!testkit.Close(r.Money.Profit.Mean, r.Reward-r.HoldingCost-r.BacklogCost) {
				t.Fatalf("the figures %+v disagree", r.Money)
			}
		}
		if covered < 53 || math.Abs(sum/runs/c.cost-1) > 0.01 {
			t.Errorf("%v: the mean cost is %v, and %d of %d intervals hold it", c.cost, sum/runs, covered, runs)
		}
	}
}

// One unit a period takes a part that is never in stock, and waits 4 periods for it, of which the window forgives 1.
func TestBacklogIsChargedFromTheEndOfTheWindow(t *testing.T) {
	for _, allocation := range []model.Allocation{model.Optimal, model.FirstCome, model.Priority} {
		system := oneAPeriod(model.Component{LeadTime: 3}, model.Component{HoldingCost: 0.5})
		system.Allocation, system.Products[0].Rewards, system.Products[0].BacklogCost = allocation, []float64{1, 1}, 7
		r := run(t, system, []int64{0, 0}, Options{Periods: 100})
		if r.BacklogCost != 3*7 || r.HoldingCost != 3*0.5 {
			t.Errorf("%s: backlog costs %v, and holding %v", allocation, r.BacklogCost, r.HoldingCost)
		}
	}
}

// With the same demand, this holds for every run, and not only on average.
func TestOptimalAllocationServesTheStatedObjective(t *testing.T) {
	better := 0
	for seed := range testkit.Seeds(60) {
		system, stock := randomCase(seed)
		system.Budget = 0
		for i := range system.Components {
			system.Components[i].HoldingCost = float64(1 + i%2)
		}
		for j := range system.Products {
			system.Products[j].BacklogCost = float64(1 + 5*j)
		}
		// A run's costs are those of its periods, and this adds up those of its orders.
		profit := func(objective model.Objective) (total float64) {
			system.Objective = objective
			r := run(t, system, stock, Options{Periods: 30, Seed: seed})
			for j, p := range system.Products {
				for wait, units := range r.Waits[j] {
					total -= float64(units) * p.BacklogCost * float64(max(wait+1-len(p.Rewards), 0))
					for _, use := range p.BOM {
						total -= float64(units*use.Quantity*int64(wait)) * system.Components[use.Component].HoldingCost
					}
				}
			}
			return total + 30*r.Reward
		}
		switch best, other := profit(model.MaxProfit), max(profit(model.MinCost), profit("")); {
		case testkit.Close(best, other):
		case best > other:
			better++
		default:
			t.Errorf("seed %d: allocating for profit earns %v, and otherwise %v", seed, best, other)
		}
	}
	if better < 10 {
		t.Errorf("the objective mattered only %d times", better)
	}
}
