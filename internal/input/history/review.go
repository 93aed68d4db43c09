package history

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
)

// minPeriods is the shortest history that says anything about how demand varies.
const minPeriods = 10

// review warns of what is probably not demand, and of too little of it. Whether the periods are alike and independent
// is tested with the stocks that a solve finds: see package plan.
func (r *reader) review(line *timeline) {
	if r.endsInTotal() {
		last := slices.Index(line.periodOf, line.periods-1)
		r.warn(r.table.Cell(r.items[last], -1).Errorf("this row is the sum of all the others, but counts as a period").
			Hintf("delete it if it is a total"))
	} else {
		r.warnOfSpikes(line)
	}
	r.warnOfZeros(line)
	if line.periods < minPeriods {
		r.warn(r.errorf("the history has only %s, too few to show how demand varies",
			diag.Counted(line.periods, line.unit)).
			Hintf("use a longer history, a shorter period or a distribution"))
	}
}

// endsInTotal reports whether the last period of a wide table is, for every product, the sum of all the others.
func (r *reader) endsInTotal() bool {
	// With fewer periods of demand, the last could be their sum by chance.
	const minTerms = 5
	if r.Long || r.across {
		return false
	}
	enoughTerms := false
	for _, demand := range r.Demand {
		if demand == nil {
			continue
		}
		last := len(demand) - 1
		var sum int64
		terms := 0
		for _, units := range demand[:last] {
			sum += units
			if units > 0 {
				terms++
			}
		}
		if sum != demand[last] {
			return false
		}
		enoughTerms = enoughTerms || terms >= minTerms
	}
	return enoughTerms
}
