package percentile

import "github.com/ato-lang/ato/internal/engine/recourse"

// OfNeeds ranks, in the first scenarios of a sample, the stock of each component that fills every order in time.
func OfNeeds(structure *recourse.Structure, scenarios *recourse.Scenarios, most int) *Rule {
	count := min(scenarios.Len(), most)
	demands := make([][]int64, len(structure.System.Components))
	for i := range demands {
		demands[i] = make([]int64, count)
	}
	for k := range count {
		scenario := scenarios.At(k)
		for r, row := range structure.Rows {
			demands[row.Component][k] = max(demands[row.Component][k], scenario.Ahead[r]+scenario.Need[r])
		}
	}
	for _, column := range demands {
		sortCounts(column)
	}
	return newRule(structure.System, demands)
}
