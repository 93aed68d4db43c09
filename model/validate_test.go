package model_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// workshop has a cpu that three products use, a fan with a stock limit that two use, and a gpu that one uses.
func workshop() *model.System {
	product := func(name string, bom ...model.Use) model.Product {
		return model.Product{
			Name:    name,
			BOM:     bom,
			Demand:  model.Demand{Distribution: model.Poisson, Mean: 2},
			Rewards: []float64{1},
		}
	}
	return &model.System{
		Components: []model.Component{
			{
				Name:              "cpu",
				Cost:              10,
				LeadTime:          2,
				DedicatedCost:     map[string]float64{"gaming": 8, "home": 7},
				DedicatedLeadTime: map[string]int{"gaming": 5},
			},
			{Name: "fan", Cost: 0.1, LeadTime: 1, MinStock: 3},
			{Name: "gpu", Cost: 0.2, LeadTime: 3, DedicatedCost: map[string]float64{"gaming": 99}},
		},
		Products: []model.Product{
			product("office", model.Use{Component: 0, Quantity: 1}, model.Use{Component: 1, Quantity: 1}),
			product("home", model.Use{Component: 0, Quantity: 2}),
			product(
				"gaming",
				model.Use{Component: 0, Quantity: 3},
				model.Use{Component: 1, Quantity: 4},
				model.Use{Component: 2, Quantity: 1},
			),
		},
		Budget: 100,
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestValidate(t *testing.T) {
	if err := workshop().Validate(); err != nil {
		t.Fatal(err)
	}
	history := func(values ...int64) model.Demand {
		return model.Demand{Distribution: model.History, Values: values, Source: "orders"}
	}
	for want, spoil := range map[string]func(*model.System){
		"has no products":              func(s *model.System) { s.Products = nil },
		"the budget must be between":   func(s *model.System) { s.Budget = math.Inf(1) },
		"the service target must be":   func(s *model.System) { s.ServiceTarget = 95 },
		`component "cpu": its name`:    func(s *model.System) { s.Components[1].Name = "cpu" },
		`product "": its name`:         func(s *model.System) { s.Products[1].Name = "" },
		"cost must be between 0":       func(s *model.System) { s.Components[0].Cost = math.NaN() },
		"lead_time must be between 0":  func(s *model.System) { s.Components[0].LeadTime = -1 },
		"max_stock (2) is below":       func(s *model.System) { s.Components[1].MaxStock = new(int64(2)) },
		"dedicated_cost must be":       func(s *model.System) { s.Components[0].DedicatedCost["home"] = -1 },
		"dedicated_lead_time must be":  func(s *model.System) { s.Components[0].DedicatedLeadTime["home"] = 1e6 },
		"it needs between 1 and":       func(s *model.System) { s.Products[0].Rewards = nil },
		"reward must be between 0":     func(s *model.System) { s.Products[0].Rewards[0] = -1 },
		"rewards cannot rise":          func(s *model.System) { s.Products[0].Rewards = []float64{1, 2} },
		"no component with index 3":    func(s *model.System) { s.Products[0].BOM[0].Component = 3 },
		"lists component 1 twice":      func(s *model.System) { s.Products[0].BOM[0].Component = 1 },
		"a quantity must be between 1": func(s *model.System) { s.Products[0].BOM[0].Quantity = 0 },
		`"" is not a distribution`:     func(s *model.System) { s.Products[0].Demand = model.Demand{} },
		"needs two different products": func(s *model.System) {
			s.Correlations = []model.Correlation{{A: 1, B: 1}}
		},
		"must be between -1 and 1": func(s *model.System) {
			s.Correlations = []model.Correlation{{B: 1, Value: math.NaN()}}
		},
		"differ in their number of periods": func(s *model.System) {
			s.Products[0].Demand, s.Products[1].Demand = history(1), history(1, 2)
		},
		"has a history": func(s *model.System) {
			s.Products[0].Demand, s.Correlations = history(1), []model.Correlation{{B: 1}}
		},
	} {
		system := workshop()
		spoil(system)
		wantError(t, system.Validate(), want)
	}
}

func TestValidateDemand(t *testing.T) {
	for want, demand := range map[string]model.Demand{
		"mean must be between 0":     {Distribution: model.Normal, Mean: math.NaN()},
		"sd must be between 0":       {Distribution: model.Gamma, Mean: 1, SD: -1},
		"with mean 0 cannot vary":    {Distribution: model.Lognormal, SD: 1},
		"above the square root":      {Distribution: model.NegativeBinomial, Mean: 4, SD: 2},
		"is above max":               {Distribution: model.Uniform, Min: 2, Max: 1},
		"min must be between 0":      {Distribution: model.Uniform, Min: -1},
		"must be a whole number":     {Distribution: model.Constant, Mean: 0.5},
		"no values to draw from":     {Distribution: model.History},
		"each value must be":         {Distribution: model.History, Values: []int64{-1}},
		"weights cannot be negative": {Distribution: model.Discrete, Values: []int64{1, 2}, Weights: []float64{2, -1}},
		"add up to a finite number": {
			Distribution: model.Discrete, Values: []int64{1}, Weights: []float64{math.NaN()},
		},
		"there are 1 values but 0 we": {Distribution: model.Discrete, Values: []int64{1}},
	} {
		wantError(t, demand.Validate(), want)
	}
}

func TestValidateSAA(t *testing.T) {
	saa := model.DefaultSAA()
	if err := saa.Validate(); err != nil {
		t.Error(err)
	}
	saa.Scenarios = model.MaxScenarios + 1
	wantError(t, saa.Validate(), "scenarios must be between 1 and")
	wantError(t, model.SAA{Replications: -1}.Validate(), "replications must be between 1 and")
}

func TestMoneyAddsUpExactly(t *testing.T) {
	system := workshop()
	system.Budget = 0.3
	if stock := []int64{
		0,
		1,
		1,
	}; system.Spend(stock) != 0.3 || !system.Affords(stock) ||
		system.Affords([]int64{0, 2, 1}) {
		t.Errorf("0.1 and 0.2 spend %v", system.Spend(stock))
	}
	if err := goal.CheckMinimumStocks(system); err != nil {
		t.Error(err)
	}
	system.Budget = 0.29
	if err := goal.CheckMinimumStocks(system); !errors.Is(err, model.ErrInfeasible) {
		t.Errorf("got %v", err)
	}
	system.ServiceTarget = 0.9
	if err := goal.CheckMinimumStocks(system); err != nil {
		t.Errorf("a target has no budget, but: %v", err)
	}
}
