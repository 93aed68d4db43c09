package goal

import (
	"errors"
	"math"
	"testing"

	"github.com/ato-lang/ato/model"
)

func onePart(budget, service float64) *model.System {
	return &model.System{
		Components: []model.Component{{Name: "motor", Cost: 10, MinStock: 2}},
		Budget:     budget, ServiceTarget: service,
	}
}

func TestMetAppliesOnlyTheStatedConstraint(t *testing.T) {
	for _, c := range []struct {
		name         string
		system       *model.System
		stock        int64
		reward, full float64
		want         bool
	}{
		{"at the budget, earning nothing", onePart(30, 0), 3, 0, 20, true},
		{"above the budget", onePart(30, 0), 4, 20, 20, false},
		{"19 orders of 20, at any cost", onePart(30, 0.95), 400, 19, 20, true},
		{"18 orders of 20", onePart(30, 0.95), 3, 18, 20, false},
	} {
		if got := Met(c.system, []int64{c.stock}, c.reward, c.full); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestToMatchTakesTheObjectiveFromTheIncumbent(t *testing.T) {
	incumbent := &Outcome{Reward: 70, Spend: 25}
	if got := Of(onePart(30, 0)).ToMatch(incumbent, 100); got != (Outcome{Reward: 70, Spend: 30}) {
		t.Errorf("within a budget: %+v", got)
	}
	if got := Of(onePart(0, 0.5)).ToMatch(incumbent, 100); got.Spend != 25 || math.Abs(got.Reward-50) > 1e-9 {
		t.Errorf("for a service target: %+v", got)
	}
	if got := Of(onePart(0, 0.5)).ToMatch(nil, 100); !math.IsInf(got.Spend, 1) {
		t.Errorf("without an incumbent: %+v", got)
	}
}

func TestObjectivesOrderTheirValues(t *testing.T) {
	for objective, pair := range map[Objective][2]float64{MaxReward: {3, 2}, MinSpend: {2, 3}, MaxProfit: {-2, -3}} {
		good, bad := pair[0], pair[1]
		if !objective.Better(good, bad) || objective.Better(bad, good) || objective.Better(good, math.NaN()) {
			t.Errorf("%s: Better has the wrong order", objective)
		}
		if objective.Lead(good, bad) != 1 || !objective.ClearlyBetter(good, bad) {
			t.Errorf("%s: %v does not lead %v by 1", objective, good, bad)
		}
		if objective.ClearlyBetter(math.Nextafter(bad, good), bad) {
			t.Errorf("%s: a rounding error counts as clearly better", objective)
		}
		worse := objective.JustOutsideGap(good, 0.1)
		if objective.Better(worse, good) || Gap(good, worse) <= 0.1 {
			t.Errorf("%s: %v is within the gap of %v", objective, worse, good)
		}
		bound := objective.WithinGap(good, 0.1)
		if objective.Better(good, bound) || math.Abs(Gap(good, bound)-0.1) > 1e-9 {
			t.Errorf("%s: %v is no bound at a gap of 0.1 from %v", objective, bound, good)
		}
	}
}

func TestErrorsMatchErrInfeasible(t *testing.T) {
	if err := CheckMinimumStocks(onePart(20, 0)); err != nil {
		t.Errorf("a budget that just pays for the minimum stocks: %v", err)
	}
	target := Of(onePart(0, 0.9))
	for _, err := range []error{CheckMinimumStocks(onePart(19, 0)), target.Unreachable(0.8), target.NoneFound()} {
		if !errors.Is(err, model.ErrInfeasible) {
			t.Errorf("%v does not match", err)
		}
	}
}
