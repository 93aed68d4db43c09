package answer

// This file turns the results of package solve, which go by index, into answers, which go by name.

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// OfScore describes an evaluation. It has intervals only if the stocks were scored on fresh demand.
func OfScore(system *model.System, s *solve.Score, fresh bool) *Evaluation {
	e := &Evaluation{
		Format:  Format,
		Sense:   goal.Of(system).Objective,
		Score:   score(system, s),
		Setting: setting(system, s.Stock),
	}
	e.Objective = Number(e.Sense.Value(OutcomeOf(system, s)))
	if fresh {
		e.Intervals = intervals(system, s)
		e.Intervals.addCostIntervals(system, s)
	}
	return e
}

// OfResult describes the result of an SAA, or of one sample.
func OfResult(system *model.System, r *solve.Result, saa bool) *Solve {
	e := OfScore(system, &r.Score, saa)
	s := &Solve{
		Format:    Format,
		Status:    r.Status,
		Solver:    r.Solver,
		Sense:     e.Sense,
		Objective: Number(r.Objective),
		Bound:     Number(r.Bound),
		Gap:       Number(r.Gap),
		GapValue:  Number(GapValue(r)),
		Score:     e.Score,
		Intervals: e.Intervals,
		Setting:   e.Setting,
		Savings:   savingsOf(system, r),
		Warnings:  r.Warnings,
	}
	if r.PercentileRule != nil {
		s.PercentileRule = &PercentileRule{Percentile: Number(r.Percentile), Score: score(system, r.PercentileRule)}
		if saa {
			s.PercentileRule.Intervals = intervals(system, r.PercentileRule)
		}
	}
	if r.FirstCome != nil {
		s.FirstCome = firstCome(system, r.FirstCome, saa)
	}
	if saa {
		s.Sizes = new(SAA(r.Sizes))
		s.UnconfirmedFloors = productNames(system, r.Unconfirmed)
		// A time limit may have ended the scoring early.
		s.Sizes.Evaluation = min(s.Sizes.Evaluation, r.Scenarios)
		s.Intervals.Figures["bound"] = Between(r.BoundInterval.Low, r.BoundInterval.High)
		s.Intervals.Figures["gap"] = Between(0, r.Gap)
		s.Replications = []Replication{}
	}
	for _, one := range r.Replications {
		s.Replications = append(s.Replications, Replication{
			Status:    one.Status,
			Objective: Number(one.Objective),
			Bound:     Number(one.Bound),
			BaseStock: InUnits(system, one.Stock),
		})
	}
	return s
}

// GapValue is a result's gap in the unit of its objective.
func GapValue(r *solve.Result) float64 {
	return float64(r.Gap * max(math.Abs(r.Objective), math.Abs(r.Bound)))
}

func firstCome(system *model.System, s *solve.Score, fresh bool) *FirstCome {
	all := score(system, s)
	f := &FirstCome{
		Reward: all.Reward, ServiceLevel: all.ServiceLevel, FillRate: all.FillRate,
		ScoredScenarios: all.ScoredScenarios,
	}
	if fresh {
		f.Intervals = intervals(system, s)
	}
	return f
}

// Unanswered describes a point of an experiment that has no stocks to show. It states no goal: if the point's model
// could not be loaded, the system is that of the model without the swept values.
func Unanswered(system *model.System, solver string, status solve.Status) *Solve {
	return &Solve{
		Format:    Format,
		Status:    status,
		Solver:    solver,
		Sense:     goal.Of(system).Objective,
		Objective: unknown(),
		Bound:     unknown(),
		Gap:       unknown(),
		GapValue:  unknown(),
		Score: Score{
			Reward: unknown(), ServiceLevel: unknown(), Spend: unknown(), OnHandValue: unknown(),
			OnOrderValue: unknown(),
		},
		Setting: Setting{Components: map[string]Component{}},
	}
}

// InUnits names a quantity of each stock, and gives it in the item's own unit. Missing quantities stay nil,
// which is null in JSON.
func InUnits(system *model.System, quantities []int64) map[string]float64 {
	if quantities == nil && len(system.Components) > 0 {
		return nil
	}
	named := make(map[string]float64, len(quantities))
	stocked := system.Stocked()
	for i, quantity := range quantities {
		c := &stocked[i]
		named[c.Name] = c.InUnits(float64(quantity))
	}
	return named
}

// Counted returns the base stocks as the system that they belong to counts them.
func (s *Score) Counted(system *model.System) []int64 {
	stocked := system.Stocked()
	stock := make([]int64, len(stocked))
	for i := range stock {
		c := &stocked[i]
		stock[i] = int64(math.Round(s.BaseStock[c.Name] / c.InUnits(1)))
	}
	return stock
}

// productNames returns the names of some products, sorted. An empty list is not nil, so that it is [] in JSON.
func productNames(system *model.System, products []int) []string {
	names := make([]string, len(products))
	for k, j := range products {
		names[k] = system.Products[j].Name
	}
	slices.Sort(names)
	return names
}

func score(system *model.System, s *solve.Score) Score {
	fillRates := make(map[string]Number, len(s.FillRate))
	for j, rate := range s.FillRate {
		fillRates[system.Products[j].Name] = Number(rate)
	}
	return Score{
		Reward:           Number(s.Reward),
		ServiceLevel:     Number(s.ServiceLevel),
		Spend:            Number(s.Spend),
		BaseStock:        InUnits(system, s.Stock),
		FillRate:         fillRates,
		OptionFillRate:   byChoice(system, s.OptionFillRate, func(rate float64) Number { return Number(rate) }),
		InexactScenarios: s.InexactScenarios,
		ScoredScenarios:  s.Scenarios,
		Costs:            costsOf(system, s),
		OnHandValue:      Number(s.OnHandValue),
		OnOrderValue:     Number(s.OnOrderValue),
		Stages:           stagesOf(system, s),
	}
}
