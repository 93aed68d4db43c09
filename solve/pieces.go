package solve

import (
	"fmt"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// The engines count a part that is used in fractions in those fractions, and so do their bounds. If the part comes in
// pieces, its base stock is rounded up afterwards, which keeps every promise on service.

// countRounding widens a result's gap by what rounding up has cost.
func (a *approximation) countRounding(r *Result) {
	before := r.Gap
	r.Gap = max(r.Gap, goal.Gap(r.Objective, r.Bound))
	if before <= a.schedule.Tolerance && r.Gap > a.schedule.Tolerance {
		a.warnings = append(a.warnings, "the gap is wider than asked for only because some base stocks are rounded up "+
			"to whole pieces, while the bound allows fractions")
	}
}

// warningsOfFractions names the parts that come in pieces, but whose base stocks could not be rounded.
func warningsOfFractions(system *model.System, stock []int64) []string {
	var names []string
	for i := range system.Components {
		if c := &system.Components[i]; stock[i]%c.Piece() != 0 {
			names = append(names, c.Name)
		}
	}
	if names == nil {
		return nil
	}
	return []string{fmt.Sprintf("the base stock of %s is not a whole number of pieces; purchases are rounded up to "+
		"those",
		diag.Names(names))}
}
