package model_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/ato-lang/ato/model"
)

// configured has a product that takes a fan always and again with its gpu, and another that takes only gpus.
func configured() *model.System {
	fan, gpu := model.Use{Component: 0, Quantity: 1}, model.Use{Component: 1, Quantity: 1}
	demand, rewards := model.Demand{Distribution: model.Poisson, Mean: 5}, []float64{1}
	card := model.Slot{Name: "card", Choices: []model.Choice{{Name: "gpu", Share: 0.1, BOM: []model.Use{fan, gpu}}}}
	return &model.System{
		Components: []model.Component{{Name: "fan", Cost: 1}, {Name: "gpu", Cost: 9}},
		Products: []model.Product{
			{Name: "pc", BOM: []model.Use{fan}, Options: []model.Slot{card}, Demand: demand, Rewards: rewards},
			{Name: "rig", BOM: []model.Use{gpu}, Demand: demand, Rewards: rewards},
		},
		Budget: 100,
	}
}

func TestOptionsCountAsUsesAndImplyFirstCome(t *testing.T) {
	system := configured()
	if got, want := system.Users(), [][]int{{0}, {0, 1}}; !reflect.DeepEqual(got, want) {
		t.Errorf("the users are %v, want %v", got, want)
	}
	if !system.FirstCome() {
		t.Errorf("the allocation is %s", system.EffectiveAllocation())
	}
}

func TestAChoiceDrawsOnThePoolOfItsProduct(t *testing.T) {
	system := configured()
	split, err := system.Split(model.Splits{"gpu": {{"rig"}, {"pc"}}})
	if err != nil {
		t.Fatal(err)
	}
	if got := split.Components[split.Products[0].Options[0].Choices[0].BOM[1].Component].Name; got != "gpu@pc" {
		t.Errorf("the choice takes %q", got)
	}
	if !reflect.DeepEqual(system, configured()) {
		t.Error("splitting has changed the original system")
	}
}

func TestInvalidOptionsAreRefused(t *testing.T) {
	for want, change := range map[string]func(*model.System, *model.Slot){
		"more than 1": func(_ *model.System, s *model.Slot) {
			s.Choices = append(s.Choices, model.Choice{Name: "other", Share: 0.95})
		},
		"must be above 0":      func(_ *model.System, s *model.Slot) { s.Choices[0].Share = 0 },
		"has no choices":       func(_ *model.System, s *model.Slot) { s.Choices = nil },
		"used twice":           func(_ *model.System, s *model.Slot) { s.Choices = append(s.Choices, s.Choices[0]) },
		"no component with":    func(_ *model.System, s *model.Slot) { s.Choices[0].BOM[0].Component = 2 },
		"needs the allocation": func(s *model.System, _ *model.Slot) { s.Allocation = model.Optimal },
		"cannot have options":  func(s *model.System, _ *model.Slot) { s.Products[1].Build.Stockable = true },
	} {
		system := configured()
		change(system, &system.Products[0].Options[0])
		if err := system.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
