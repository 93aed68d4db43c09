package rounds

import "github.com/ato-lang/ato/internal/engine/recourse"

// ScenarioWork is about what it takes to draw and score one scenario, in nanoseconds of a usual core.
func ScenarioWork(s *recourse.Structure) float64 {
	const perScenario, perDraw, perRow, perUse = 150, 1.5, 3, 0.6
	// Wide demand has large tables. Supply that varies is worked out for each scenario by itself.
	const perWideDraw, perVaryingRow = 2, 10
	work := perScenario + float64((perDraw+float64(perWideDraw*width(s)))*float64(s.Draws())) +
		float64(perTier*len(s.Tiers)+perRow*len(s.Rows)) + float64(perUse*float64(s.Uses()))
	if !s.HasFixedSupply() {
		work += float64(perVaryingRow * len(s.Rows))
	}
	return work
}

// perTier is the work of counting the units of one tier, or of placing one followed unit in its day.
const perTier = 35

// FollowingWork is what following a unit of each product adds. With wide demand, units are placed by rejection.
func FollowingWork(s *recourse.Structure) float64 {
	const perWideUnit = 80
	return float64((perTier + float64(perWideUnit*width(s))) * float64(len(s.System.Products)))
}

// width is between 0 and 1, and says how widely the products' demand is spread.
func width(s *recourse.Structure) (mean float64) {
	const wide = 300
	for j := range s.System.Products {
		mean += min(s.System.Products[j].Demand.SD/wide, 1) / float64(len(s.System.Products))
	}
	return mean
}

// AllocationWork is what a scenario takes in one pass of a search that holds it.
func AllocationWork(s *recourse.Structure) float64 {
	const perScenario, perUse, perRow, perTier = 100, 3, 25, 80
	return float64(perScenario + perUse*s.Uses() + perRow*len(s.Rows) + perTier*len(s.Tiers))
}

// Beside is how many scenarios a side remark may have, where the main work was that of so many, and each of its own
// takes so many times as long. It takes a twelfth of the main work, or else no more time than anyone would notice.
func Beside(s *recourse.Structure, scenarios int, timesAsLong float64) int {
	const oneIn, unnoticed = 12, 30e6
	return int(max(float64(scenarios)/oneIn, unnoticed/ScenarioWork(s)) / timesAsLong)
}

// Rounded rounds a number of scenarios down to two digits, since people read it and type it.
func Rounded(scenarios int) int {
	unit := 1
	for scenarios >= 100*unit {
		unit *= 10
	}
	return max(scenarios/unit*unit, 1)
}
