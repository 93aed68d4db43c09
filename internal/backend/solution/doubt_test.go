package solution_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/backend/solution"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// The stocks cost 50, earn 7, and have a service level of 0.7.
func TestDoubt(t *testing.T) {
	none := math.NaN()
	for _, c := range []struct {
		target, objective, bound float64
		want                     string
	}{
		{0, none, none, ""},
		{0, 7.000001, 6.999999, ""},
		{0, 6, 8, "has a reward of 6, where ato finds 7: ato takes only its stocks"},
		{0, 7.001, none, "claims a reward of 7.001, but its stocks earn 7;"},
		{0, 6, 6.5, "claims a bound of 6.5, but its stocks earn 7;"},
		{0.7, none, none, ""},
		{0.7, 50, 40, ""},
		{0.7, 49, none, "claims a spend of 49, but its stocks cost 50;"},
		{0.7, 51, none, "claims a spend of 51, but its stocks cost 50;"},
		{0.7, 50, 51, "claims a bound of 51, but its stocks cost 50;"},
		{0.7001, 50, none, "has stocks with a service level of 0.7, below the target;"},
	} {
		system := plant()
		system.ServiceTarget = c.target
		found := solution.Solution{Stock: []int64{5, 0, 0}, Objective: c.objective, Bound: c.bound}
		got := found.Doubt(system, goal.Outcome{Reward: 7, Spend: system.Spend(found.Stock)}, 0.7, nil)
		if !strings.HasPrefix(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestAMissedFloorIsDoubted(t *testing.T) {
	system := plant()
	system.Products = []model.Product{{Name: "rare", MinFillRate: 0.9}, {Name: "pump", MinFillRate: 0.8}}
	none := math.NaN()
	found := solution.Solution{Stock: []int64{5, 0, 0}, Objective: none, Bound: none}
	if got := found.Doubt(system, goal.Outcome{Reward: 7}, 0.7, []float64{none, 0.8}); got != "" {
		t.Errorf("floors that are met or have no orders: got %q", got)
	}
	const want = `has stocks that give "pump" a fill rate of 0.75, below its floor;`
	if got := found.Doubt(system, goal.Outcome{Reward: 7}, 0.7, []float64{1, 0.75}); !strings.HasPrefix(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestALossIsNotTakenForAProfit(t *testing.T) {
	system := plant()
	system.Objective = model.MaxProfit
	loss := goal.Outcome{Reward: 7, HoldingCost: 12}
	found := solution.Solution{Stock: []int64{5, 0, 0}, Objective: 5, Bound: 4.9}
	if got := found.Doubt(system, loss, 0.7, nil); got != "" {
		t.Errorf("got %q", got)
	}
	found.Objective = 4
	const want = "claims a profit of -4, but its stocks make -5;"
	if got := found.Doubt(system, loss, 0.7, nil); !strings.HasPrefix(got, want) {
		t.Errorf("got %q", got)
	}
}
