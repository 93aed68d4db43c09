package build

import (
	"math"

	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// buildFractions settles what depends on the steps in which each item is counted, once those are known.
func (b *builder) buildFractions() {
	for i, d := range b.declared.Components.All {
		c := &b.System.Components[i]
		c.InPieces = c.Subunits > 1 && b.reader.InPieces(c.Name)
		c.MinStock, c.MaxStock = b.limitsOf(d, c.Subunits)
	}
	for k := range b.System.Assemblies {
		a := &b.System.Assemblies[k]
		if d := b.declared.Assemblies.Find(a.Name); d != nil {
			a.Build.MinStock, a.Build.MaxStock = b.limitsOf(d, a.Subunits)
		}
	}
	for j, d := range b.declared.Products.All {
		build := &b.System.Products[j].Build
		build.MinStock, build.MaxStock = b.limitsOf(d, 1)
	}
}

// limitsOf returns an item's min_stock and max_stock in its steps, each rounded towards the other.
func (b *builder) limitsOf(d *decl.Declaration, subunits int64) (least int64, most *int64) {
	steps := float64(max(subunits, 1))
	inSteps := func(f value.Field) float64 {
		units, _ := f.Number(b.log, 0, model.MaxStock)
		if whole, isWhole := table.NearlyWhole(units); isWhole {
			units = whole
		}
		return min(value.Tidy(units*steps), model.MaxStock)
	}
	if given, isGiven := d.Fields.Find("min_stock"); isGiven {
		least = int64(math.Ceil(inSteps(given)))
	}
	if given, isGiven := d.Fields.Find("max_stock"); isGiven {
		if most = new(int64(math.Floor(inSteps(given)))); *most < least {
			b.log.Report(given.At.Errorf("no base stock of %q lies between its min_stock and its max_stock, "+
				"in steps of %s", d.Name, value.FormatNumber(1/steps)).Hintf("raise the one or lower the other"))
		}
	}
	return least, most
}
