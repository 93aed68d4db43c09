package leadtime

import (
	"math"
	"testing"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/model"
)

func random(draw model.Demand, daysPerPeriod float64) *Distribution {
	return Of(&model.Component{RandomLeadTime: &model.RandomLeadTime{Draw: draw, DaysPerPeriod: daysPerPeriod}})
}

func TestDaysAreRoundedToDaysAndThenUpToPeriods(t *testing.T) {
	draw := model.Demand{Distribution: model.Gamma, Mean: 28, SD: 11}
	days, weeks := dist.New(&draw, 1000), random(draw, 7)
	for u := 0.0005; u < 1; u += 0.001 {
		if got, want := weeks.Periods(u), int(days.Quantile(u)+6)/7; got != want {
			t.Fatalf("at %v: %d weeks, want %d", u, got, want)
		}
	}
	if got := random(model.Demand{Distribution: model.Constant, Mean: 7}, 1.4); got.Longest() != 5 || got.Varies() {
		t.Errorf("7 days are %+v workdays, want 5", got)
	}
}

func TestMoments(t *testing.T) {
	for _, draw := range []model.Demand{
		{Distribution: model.Discrete, Values: []int64{20, 25, 50}, Weights: []float64{2, 2, 1}},
		{Distribution: model.History, Values: []int64{50, 20, 25, 25, 20}},
	} {
		d := random(draw, 0)
		if math.Abs(d.Mean()-28) > 1e-9 || math.Abs(d.Variance()-126) > 1e-9 || d.Shortest != 20 || d.Longest() != 50 {
			t.Errorf("%s: mean %v, variance %v, from %d to %d",
				draw.Distribution, d.Mean(), d.Variance(), d.Shortest, d.Longest())
		}
	}
}

func TestDrawsPastTheLimitAreCut(t *testing.T) {
	d := random(model.Demand{Distribution: model.Discrete, Values: []int64{3, 9000}, Weights: []float64{3, 1}}, 0)
	if d.Periods(0.9) != model.MaxPeriods || d.Periods(0.75) != 3 {
		t.Errorf("got %d and %d", d.Periods(0.75), d.Periods(0.9))
	}
}
