package simulate

import (
	"reflect"
	"testing"

	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/model"
)

func discrete(values []int64, weights ...float64) model.Demand {
	return model.Demand{Distribution: model.Discrete, Values: values, Weights: weights}
}

func TestFillRateIntervalsContainTheTruth(t *testing.T) {
	coin := between(0, 1)
	for name, c := range map[string]struct {
		component    model.Component
		demand       model.Demand
		stock        int64
		truth        float64
		mostCoverage float64
	}{
		// An order is in time if at most 5 of the 12 periods before it had one.
		"long shortages": {model.Component{LeadTime: 12}, coin, 6, 1586.0 / 4096, 0.99},
		"rare shortages": {model.Component{LeadTime: 12}, coin, 11, 1 - 13.0/4096, 1},
		"rare orders":    {model.Component{LeadTime: 12}, discrete([]int64{0, 1}, 0.996, 0.004), 1, 0.95304, 1},
		// Most runs meet no order of 1000, though those are a third of the demand.
		"rare lumps": {model.Component{}, discrete([]int64{1, 1000}, 0.9995, 0.0005), 1, 1 / 1.4995, 1},
		// Two lead times in a hundred are too long, and a run has 40 spells.
		"rarely late": {model.Component{RandomLeadTime: &model.RandomLeadTime{
			Draw: discrete([]int64{0, 3}, 0.98, 0.02),
		}}, between(1, 1), 1, 0.98, 1},
	} {
		system := oneAPeriod(c.component)
		system.Allocation, system.Products[0].Demand = model.FirstCome, c.demand
		const runs = 300
		covered := 0.0
		for seed := range uint64(runs) {
			interval := run(t, system, []int64{c.stock}, Options{Periods: 2000, Seed: seed}).FillRateIntervals[0]
			if interval.Low <= c.truth && c.truth <= interval.High {
				covered++
			}
		}
		if covered/runs < 0.93 || covered/runs > c.mostCoverage {
			t.Errorf("%s: the interval holds the truth in %.1f%% of runs", name, 100*covered/runs)
		}
	}
}

// floorsOf returns a system in which each product has a component of its own, with a lead time of 0.
func floorsOf(products ...model.Product) *model.System {
	system := &model.System{Products: products}
	for j := range products {
		name := string(rune('A' + j))
		system.Components = append(system.Components, model.Component{Name: name})
		products[j].Name, products[j].Rewards = name, []float64{1}
		products[j].BOM = []model.Use{{Component: j, Quantity: 1}}
	}
	return system
}

func TestFloorsAreRefutedOrHaveTooFewOrders(t *testing.T) {
	rare := discrete([]int64{0, 1}, 0.999, 0.001)
	system := floorsOf(
		model.Product{Demand: between(1, 3), MinFillRate: 0.8}, // A stock of 2 fills 5 units in 6.
		model.Product{Demand: between(1, 3), MinFillRate: 0.86},
		model.Product{Demand: rare, MinFillRate: 0.95},
		model.Product{Demand: rare, MinFillRate: 0.95}, // It has no stock, which even a few orders show.
		model.Product{Demand: discrete([]int64{0, 1}, 1-1e-9, 1e-9), MinFillRate: 0.95},
		model.Product{Demand: between(0, 0), MinFillRate: 0.95},
		model.Product{Demand: between(1, 3)},
	)
	r := run(t, system, []int64{2, 2, 1, 0, 1, 0, 0}, Options{Periods: 10_000})
	want := &measure.FloorCheck{Floors: 5, Refuted: []int{1, 3}, TooFewOrders: []int{2, 4}}
	if !reflect.DeepEqual(r.Floors, want) {
		t.Errorf("got %+v, want %+v", r.Floors, want)
	}
	neverLate := r.FillRateIntervals[2]
	if r.FillRate[2] != 1 || neverLate.Low > 0.8 || neverLate.High != 1 {
		t.Errorf("about ten orders, all in time, give the interval %v", neverLate)
	}
}

// Twenty separate tests at 95% would refute one of these floors in most runs.
func TestFloorsThatJustHoldAreSeldomRefuted(t *testing.T) {
	var products []model.Product
	var stock []int64
	for range 20 {
		products = append(products, model.Product{Demand: between(1, 3), MinFillRate: 5.0 / 6})
		stock = append(stock, 2)
	}
	system := floorsOf(products...)
	refuted := 0
	for seed := range uint64(100) {
		if len(run(t, system, stock, Options{Periods: 1000, Seed: seed}).Floors.Refuted) > 0 {
			refuted++
		}
	}
	if refuted > 10 {
		t.Errorf("a floor was refuted in %d runs of 100", refuted)
	}
}

func TestARunWithoutShortagesDoesNotClaimFullService(t *testing.T) {
	system := oneAPeriod(model.Component{LeadTime: 1})
	system.Products[0].Demand = discrete([]int64{0, 1}, 0.97, 0.03)
	r := run(t, system, []int64{1}, Options{Periods: 300, Seed: 1})
	// An order is late if there was one the day before.
	const truth = 0.97
	if r.Late != 0 || r.ServiceInterval.Low > truth {
		t.Errorf("with %d late units, the interval is %v", r.Late, r.ServiceInterval)
	}
}
