package rounds

import "github.com/ato-lang/ato/internal/engine/recourse"

// ScenarioWork is about what it takes to draw and score one scenario, in nanoseconds of a usual core.
func ScenarioWork(s *recourse.Structure) float64 {
	const perDraw, perFollowedUnit, perThreshold = 10, 150, 2
	// The tables of a wide distribution do not fit in the processor's cache.
	const wide, perWideDraw = 300, 15
	width := 0.0
	for j := range s.System.Products {
		width += min(s.System.Products[j].Demand.SD/wide, 1) / float64(len(s.System.Products))
	}
	work := float64((perDraw+float64(perWideDraw*width))*float64(s.Draws())) + AllocationWork(s)
	if s.System.FirstCome() {
		work += float64(perFollowedUnit*len(s.System.Products) + perThreshold*s.Uses())
	}
	return work
}

// AllocationWork is the part of that which a scenario still takes once it is drawn and held.
func AllocationWork(s *recourse.Structure) float64 {
	const perScenario, perUse, perRow, perTier = 100, 3, 25, 80
	return float64(perScenario + perUse*s.Uses() + perRow*len(s.Rows) + perTier*len(s.Tiers))
}

// Rounded rounds a number of scenarios down to two digits, since people read it and type it.
func Rounded(scenarios int) int {
	unit := 1
	for scenarios >= 100*unit {
		unit *= 10
	}
	return max(scenarios/unit*unit, 1)
}
