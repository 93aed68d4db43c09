package answer

import (
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/internal/study/simulate"
	"github.com/ato-lang/ato/model"
)

// Simulation is what simulate prints.
type Simulation struct {
	Evaluation
	Floors *FloorCheck `json:"floors,omitempty"`

	Periods       int                `json:"periods"`
	CutShort      bool               `json:"cut_short,omitempty"` // by the time limit or an interruption
	Spells        int                `json:"spells,omitempty"`
	WarmUpPeriods int                `json:"warm_up_periods"`
	OnHand        map[string]Number  `json:"on_hand"`
	OnOrder       map[string]Number  `json:"on_order"`
	Waiting       map[string]Waiting `json:"waiting"`
	LateUnits     int64              `json:"late_units"`
	// LateUnitsLacking counts, by item, the late units that were short of it. See [plant.Shortage].
	LateUnitsLacking map[string]int64 `json:"late_units_lacking"`
}

// FloorCheck says what a simulation shows about the floors on fill rates. See [measure.FloorCheck].
type FloorCheck struct {
	Tested       int      `json:"tested"`
	Refuted      []string `json:"refuted"`
	TooFewOrders []string `json:"too_few_orders"`
}

// Waiting is how many periods the units of a product waited to be assembled.
type Waiting struct {
	Mean Number `json:"mean"`
	P95  Number `json:"p95"`
	Max  Number `json:"max"`
	// Units counts those that waited 0, 1, 2, … periods.
	Units []int64 `json:"units"`
}

// OfSimulation describes a simulation.
func OfSimulation(system *model.System, r *simulate.Result) *Simulation {
	s := &Simulation{
		Evaluation:       *OfScore(system, &r.Score, true),
		Periods:          r.Scenarios,
		CutShort:         r.CutShort,
		Spells:           r.Spells,
		WarmUpPeriods:    r.WarmUp,
		OnOrder:          map[string]Number{},
		OnHand:           map[string]Number{},
		Waiting:          map[string]Waiting{},
		LateUnits:        r.Late,
		LateUnitsLacking: map[string]int64{},
	}
	for k, name := range plant.Names(r.Items) {
		item := &r.Items[k]
		s.OnHand[name], s.OnOrder[name] = Number(item.InUnits(r.OnHand[k])), Number(item.InUnits(r.OnOrder[k]))
		s.LateUnitsLacking[name] = r.Lacking[k]
	}
	for j, p := range system.Products {
		s.Waiting[p.Name] = waiting(r.Waits[j])
	}
	if r.Floors != nil {
		unfolded := option.Unfold(system)
		s.Floors = &FloorCheck{
			Tested:       r.Floors.Floors,
			Refuted:      productNames(unfolded, r.Floors.Refuted),
			TooFewOrders: productNames(unfolded, r.Floors.TooFewOrders),
		}
	}
	return s
}

// waiting summarises the counts of units that waited 0, 1, 2, … periods.
func waiting(units []int64) Waiting {
	if len(units) == 0 {
		return Waiting{Mean: unknown(), P95: unknown(), Max: unknown(), Units: []int64{}}
	}
	var all int64
	var periods float64
	for wait, count := range units {
		all += count
		periods += float64(float64(wait) * float64(count))
	}
	// The 95th percentile is the first wait by which 19 units in 20 are assembled.
	p95, assembled := 0, units[0]
	for 20*assembled < 19*all {
		p95++
		assembled += units[p95]
	}
	return Waiting{Mean: Number(periods / float64(all)), P95: Number(p95), Max: Number(len(units) - 1), Units: units}
}
