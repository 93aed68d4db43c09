package simulate

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// The shelf has parts for 60% of a period's two billion units, and every unit is as likely as any other to get one.
func TestBillionsOfUnitsShareTheShelfEvenly(t *testing.T) {
	system := &model.System{
		Allocation: model.FirstCome,
		Components: []model.Component{{Name: "c"}},
		Products: []model.Product{
			product("cheap", between(1e9, 1e9), []float64{1}, 0),
			product("dear", between(1e9, 1e9), []float64{9}, 0),
		},
	}
	r := run(t, system, []int64{1.2e9}, Options{Periods: 1000})
	if math.Abs(r.FillRate[0]-0.6) > 1e-5 || r.Late != 1000*0.8e9 {
		t.Errorf("the fill rates are %v, and %d units were late", r.FillRate, r.Late)
	}
}

// With the same demand, this holds for every run, and not only on average.
func TestFirstComeNeverEarnsMoreThanOptimal(t *testing.T) {
	less := 0
	for seed := range testkit.Seeds(100) {
		system, stock := randomCase(seed)
		options := Options{Periods: 100, Seed: seed}
		optimal := run(t, system, stock, options).Reward
		system.Allocation = model.FirstCome
		firstCome := run(t, system, stock, options).Reward
		switch {
		case testkit.Close(firstCome, optimal):
		case firstCome < optimal:
			less++
		default:
			t.Errorf("seed %d: first come earns %v, and optimal allocation %v", seed, firstCome, optimal)
		}
	}
	if less < 30 {
		t.Errorf("first come earned less only %d times", less)
	}
}

func TestTheOrderOfDeclarationsChangesNoSequenceOrSpell(t *testing.T) {
	system, stock := tinySystem(model.FirstCome)
	features["order quantities"](&system.Components[0], &system.Components[1])
	features["random lead times"](&system.Components[0], &system.Components[1])
	want := run(t, system, stock, Options{Periods: 1000}).Waits
	slices.Reverse(system.Products)
	slices.Reverse(system.Components)
	slices.Reverse(stock)
	for _, p := range system.Products {
		p.BOM[0].Quantity, p.BOM[1].Quantity = p.BOM[1].Quantity, p.BOM[0].Quantity
	}
	got := run(t, system, stock, Options{Periods: 1000}).Waits
	slices.Reverse(got)
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the waits changed from %v to %v", want, got)
	}
}
