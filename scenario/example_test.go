package scenario_test

import (
	"context"
	"log"
	"os"

	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

func ExampleDraw() {
	system := &model.System{
		Components: []model.Component{{Name: "wheel", Cost: 30, LeadTime: 1}},
		Products: []model.Product{{
			Name: "bike", BOM: []model.Use{{Component: 0, Quantity: 2}},
			Demand: model.Demand{Distribution: model.Poisson, Mean: 5}, Rewards: []float64{90},
		}},
	}
	sample, err := scenario.Draw(system, scenario.Stream{Seed: 1}, 2)
	if err != nil {
		log.Fatal(err)
	}
	if err := sample.Write(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// scenario,period,bike
	// 1,0,6
	// 1,-1,5
	// 2,0,3
	// 2,-1,5
}
