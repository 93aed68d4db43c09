package stockfile

import (
	"math"

	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// Changes returns the table of the stocks that change, with the fields that ERP systems have for them. The reorder
// point is for a system that orders at or below it, and the minimum for one that orders only below. The safety stock is
// what the reorder point holds beyond the mean demand over the lead time, which such a system adds itself.
func Changes(system *model.System, changes []answer.Change, facts map[string]answer.Record) ([]string, [][]any) {
	header := []string{
		"component", "reorder_point", "safety_stock", "minimum", "maximum", "base_stock", "old_base_stock", "reason",
	}
	stocked := system.Stocked()
	byName := map[string]*model.Component{}
	for i := range stocked {
		byName[stocked[i].Name] = &stocked[i]
	}
	var rows [][]any
	for _, change := range changes {
		c := byName[change.Component]
		// Levels are counted in steps: whole pieces, or the smallest fraction in which the part is used.
		step := float64(c.Piece())
		stepsIn := func(units float64) float64 {
			const roundingError = 1e-9
			return math.Ceil(units/c.InUnits(step) - roundingError)
		}
		inUnits := func(steps float64) float64 { return c.InUnits(steps * step) }
		level := stepsIn(change.To)
		if level == stepsIn(change.From) {
			continue
		}
		inLeadTime := float64(float64(facts[c.Name].MeanDemand) * leadtime.Of(c).Mean())
		safety := max(stepsIn(inUnits(level-1)-inLeadTime), 0)
		var reason any
		if change.Reason != nil {
			reason = string(*change.Reason)
		}
		rows = append(rows, []any{
			c.Name, inUnits(level - 1), inUnits(safety), inUnits(level), inUnits(level), inUnits(level), change.From,
			reason,
		})
	}
	return header, rows
}
