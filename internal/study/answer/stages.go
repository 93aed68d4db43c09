package answer

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// Stages is the part of a score that only a model with stages has.
type Stages struct {
	// InWorkValue is the mean value of the parts in work that has started.
	InWorkValue *Number `json:"in_work_value,omitempty"`
	// OnHand holds the mean units on every item's shelf, reserved or not.
	OnHand map[string]Number `json:"on_hand,omitempty"`
}

// Savings says what the stocks of assemblies and products are worth. See [solve.Result].
type Savings struct {
	// StockSaves has each item that is stocked and could be done without. It is unknown if it has not been worked out.
	StockSaves map[string]Number `json:"stock_saves,omitempty"`
	// StockNeeded lists the items without whose stock some product would not be in time as promised.
	StockNeeded []string `json:"stock_needed,omitempty"`
}

func stagesOf(system *model.System, s *solve.Score) (described Stages) {
	if !system.HasStages() {
		return described
	}
	described = Stages{InWorkValue: new(Number(s.InWorkValue)), OnHand: map[string]Number{}}
	items := system.Stages()
	for k, name := range plant.Names(items)[:len(s.Shelves)] {
		described.OnHand[name] = Number(items[k].InUnits(s.Shelves[k]))
	}
	return described
}

func savingsOf(system *model.System, r *solve.Result) (described Savings) {
	stocked := system.Stocked()
	for i := len(system.Components); i < len(r.Savings); i++ {
		switch name := stocked[i].Name; {
		case math.IsInf(r.Savings[i], 1):
			described.StockNeeded = append(described.StockNeeded, name)
		case r.Stock[i] > 0:
			if described.StockSaves == nil {
				described.StockSaves = map[string]Number{}
			}
			described.StockSaves[name] = Number(r.Savings[i])
		}
	}
	slices.Sort(described.StockNeeded)
	return described
}
