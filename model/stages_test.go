package model_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ato-lang/ato/model"
)

func part(kind model.Kind, index int, quantity float64) model.Part {
	return model.Part{Item: model.Item{Kind: kind, Index: index}, Quantity: quantity}
}

// pumpPlant lists its assemblies and products before their parts. A kit holds a pump, which is also sold alone.
func pumpPlant(t *testing.T) *model.System {
	t.Helper()
	product := func(name string, build model.Build) model.Product {
		demand := model.Demand{Distribution: model.Poisson, Mean: 3}
		return model.Product{Name: name, Demand: demand, Rewards: []float64{1}, MinFillRate: 0.9, Build: build}
	}
	system := &model.System{
		Components: []model.Component{{Name: "rotor", Cost: 50, LeadTime: 6}, {Name: "shell", Cost: 20}},
		Assemblies: []model.Assembly{
			{Name: "drive", Build: model.Build{
				Parts:    []model.Part{part(model.AssemblyKind, 1, 2), part(model.ComponentKind, 1, 1)},
				LeadTime: 2, Stockable: true, MinStock: 4,
			}},
			{Name: "core", Build: model.Build{Parts: []model.Part{part(model.ComponentKind, 0, 3)}, Cost: new(160.0)}},
		},
		Products: []model.Product{
			product("kit", model.Build{Parts: []model.Part{part(model.ProductKind, 1, 2)}, Stockable: true}),
			product("pump", model.Build{Parts: []model.Part{part(model.AssemblyKind, 0, 1)}}),
		},
	}
	if err := system.Flatten(); err != nil {
		t.Fatal(err)
	}
	return system
}

func TestStagesFollowTheirParts(t *testing.T) {
	system := pumpPlant(t)
	if err := system.Validate(); err != nil {
		t.Fatal(err)
	}
	type row struct {
		name  string
		cost  float64
		stock int
	}
	var got []row
	for _, stage := range system.Stages() {
		got = append(got, row{stage.Name, stage.Cost, stage.Stock})
	}
	want := []row{
		{"rotor", 50, 0}, {"shell", 20, 1}, {"core", 160, -1}, {"drive", 340, 2}, {"pump", 340, -1}, {"kit", 680, 3},
	}
	if !slices.Equal(got, want) {
		t.Errorf("the stages are %v, want %v", got, want)
	}
	if bom := system.Products[0].BOM; !slices.Equal(bom, []model.Use{{Quantity: 12}, {Component: 1, Quantity: 2}}) {
		t.Errorf("the kit's flat BOM is %v", bom)
	}
	if least := system.MinimumStocks(); !slices.Equal(least, []int64{0, 0, 4, 0}) {
		t.Errorf("the minimum stocks are %v", least)
	}
	if spend := system.Spend([]int64{1, 1, 1, 1}); spend != 1090 {
		t.Errorf("one of each spends %v", spend)
	}
}

func TestAssembliesWithoutStagesAreIgnored(t *testing.T) {
	system := pumpPlant(t)
	system.Assemblies[0].Build.LeadTime, system.Assemblies[0].Build.Stockable = 0, false
	system.Products[0].Build.Stockable = false
	system.Products[1].BOM = []model.Use{{Component: 1, Quantity: 7}}
	if err := system.Validate(); err != nil {
		t.Fatal(err)
	}
	if stages := system.Stages(); len(stages) != 4 || stages[3].Inputs[0] != (model.Input{Stage: 1, Quantity: 7}) {
		t.Errorf("the stages are %v", stages)
	}
}

func TestInvalidStages(t *testing.T) {
	for want, spoil := range map[string]func(*model.System){
		"goes into itself":    func(s *model.System) { s.Assemblies[1].Build.Parts[0] = part(model.ProductKind, 0, 1) },
		"no assembly with":    func(s *model.System) { s.Products[1].Build.Parts[0].Item.Index = 2 },
		"a whole number":      func(s *model.System) { s.Products[1].Build.Parts[0].Quantity = 0.5 },
		"takes more than":     func(s *model.System) { s.Products[1].Build.Parts[0].Quantity = model.MaxQuantity },
		"System.Flatten":      func(s *model.System) { s.Products[1].BOM[0].Quantity++ },
		"name of a component": func(s *model.System) { s.Assemblies[0].Name = "rotor" },
		"lead_time must be":   func(s *model.System) { s.Assemblies[1].Build.LeadTime = -1 },
		"is not a limit":      func(s *model.System) { s.Products[0].Build.Uses = map[string]float64{"room": 1} },
		"the allocation":      func(s *model.System) { s.Allocation = model.Optimal },
	} {
		system := pumpPlant(t)
		spoil(system)
		if err := system.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}
