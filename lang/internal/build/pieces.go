package build

import (
	"math"

	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// buildFractions settles what depends on the steps in which each component is counted, once those are known.
func (b *builder) buildFractions() {
	for i, d := range b.declared.Components.All {
		c := &b.System.Components[i]
		c.InPieces = c.Subunits > 1 && b.reader.InPieces(c.Name)
		// A limit that is not a whole number of units was stored rounded outwards. It now moves in to the next step.
		inSteps := func(f value.Field) float64 {
			units, _ := f.Number(b.log, 0, model.MaxStock)
			return min(value.Tidy(units*float64(max(c.Subunits, 1))), model.MaxStock)
		}
		if least, isGiven := d.Fields.Find("min_stock"); isGiven {
			c.MinStock = int64(math.Ceil(inSteps(least)))
		}
		if most, isGiven := d.Fields.Find("max_stock"); isGiven {
			c.MaxStock = new(int64(math.Floor(inSteps(most))))
			if *c.MaxStock < c.MinStock {
				b.log.Report(most.At.Errorf("no base stock of %q lies between its min_stock and its max_stock, "+
					"in steps of %s", c.Name, value.FormatNumber(c.InUnits(1))).
					Hintf("raise the one or lower the other"))
			}
		}
	}
}
