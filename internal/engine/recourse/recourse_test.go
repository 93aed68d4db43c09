package recourse

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// twoProducts has constant demands, so that every claim can be worked out by hand.
func twoProducts() *model.System {
	constant := func(units float64) model.Demand { return model.Demand{Distribution: model.Constant, Mean: units} }
	return &model.System{
		Components: []model.Component{
			{Name: "slow", LeadTime: 3},
			{Name: "fast", MinStock: 1, MaxStock: new(int64(4))},
		},
		Products: []model.Product{
			{Name: "b", BOM: []model.Use{{Quantity: 2}}, Demand: constant(5), Rewards: []float64{10, 10, 4}},
			{
				Name: "a", BOM: []model.Use{{Quantity: 1}, {Component: 1, Quantity: 1}},
				Demand: constant(7), Rewards: []float64{3},
			},
		},
	}
}

func TestTiersEndWhereRewardsFall(t *testing.T) {
	s := testkit.Must(New(twoProducts()))
	wantTiers := []Tier{{1, 0, 3, true}, {0, 1, 6, false}, {0, 2, 4, true}}
	wantRows := []Row{
		{1, 0, []Term{{0, 1}}},
		{0, 0, []Term{{0, 1}}},
		{0, 1, []Term{{0, 1}, {1, 2}}},
		{0, 2, []Term{{0, 1}, {2, 2}}},
	}
	if !slices.Equal(s.Tiers, wantTiers) || !reflect.DeepEqual(s.Rows, wantRows) {
		t.Errorf("got the tiers %v and the rows %v", s.Tiers, s.Rows)
	}
	if s.Rows[3].QuantityOf(0) != 1 || s.Rows[3].QuantityOf(2) != 2 {
		t.Error("QuantityOf finds the wrong term")
	}
	if unreduced := testkit.Must(NewUnreduced(twoProducts())); len(unreduced.Tiers) != 4 {
		t.Errorf("without reduction there is a tier for each period, not %v", unreduced.Tiers)
	}
}

func TestEarlierOrdersClaimTheRestOfTheLeadTime(t *testing.T) {
	system := twoProducts()
	s := testkit.Must(New(system))
	held := testkit.Must(s.Load(t.Context(), testkit.Draw(t, system, 1, 2), parallel.NewPool(1)))
	// Each period claims 2×5 + 7 = 17 of the slow part.
	want := Scenario{Demand: []int64{7, 5, 5}, Ahead: []int64{0, 51, 34, 17}, Need: []int64{7, 7, 17, 17}}
	want.Weight, want.Rows = 1, []int32{0, 1, 2, 3}
	if !reflect.DeepEqual(held.At(1), want) || s.FullReward(want) != 71 {
		t.Errorf("got %+v, with a full reward of %v", held.At(1), s.FullReward(want))
	}
	if !slices.Equal(held.UsefulStocks(), []int64{58, 4}) {
		t.Errorf("the useful stocks are %v", held.UsefulStocks())
	}
}

func TestLimitsOnSize(t *testing.T) {
	system := twoProducts()
	s := testkit.Must(New(system))
	if s.CheckSize(model.MaxScenarios) != nil || s.CheckSize(model.MaxScenarios+1) == nil {
		t.Error("the limit on scenarios is not the model's")
	}
	system.Products[0].BOM[0].Quantity, system.Products[0].Demand.Mean = model.MaxQuantity, model.MaxDemand
	_, err := testkit.Must(New(system)).Load(t.Context(), testkit.Draw(t, system, 1, 1), parallel.NewPool(1))
	if err == nil || !strings.Contains(err.Error(), `"slow"`) {
		t.Errorf("a demand past the limit on stocks gave %v", err)
	}
}
