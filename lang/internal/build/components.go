package build

import (
	"fmt"

	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/model"
)

// buildComponents builds all but the PerProduct fields.
func (b *builder) buildComponents() {
	shape := shapeOf(schema.Component)
	r := &fieldReader{builder: b}
	defer func() { b.quiet = false }()
	for _, d := range b.declared.Components.All {
		b.System.Components = append(b.System.Components, model.Component{Name: d.Name})
		r.owner = fmt.Sprintf("component %q", d.Name)
		r.name, b.quiet = d.Name, d.Spare
		shape.Check(b.log, d.Fields, r.owner, d.At)
		store(&b.System.Components[d.Index], schema.Component, d.Fields, r)
		b.System.Components[d.Index].Deliveries, r.deliveries = r.deliveries, nil
		if b.log.Halted() {
			return
		}
	}
}

// buildPerProductFields builds the fields that need to know which products use a component.
func (b *builder) buildPerProductFields() {
	for i, d := range b.declared.Components.All {
		for k := range schema.Component {
			f := &schema.Component[k]
			if !f.PerProduct {
				continue
			}
			if given, found := d.Fields.Find(f.Name); found {
				owner := fmt.Sprintf("component %q", d.Name)
				r := &fieldReader{builder: b, name: d.Name, owner: owner, users: b.UserNames(i)}
				f.Store(&b.System.Components[i], r.start(given))
			}
		}
	}
}

// countInSubunits restates the components that are used in fractions, whose fields were given for whole units.
func (b *builder) countInSubunits(subunits []int64) {
	if b.System.HasStages() {
		b.countStagesInSubunits()
		return
	}
	for _, build := range b.builds() {
		for k, part := range build.Parts {
			if part.Item.Kind == model.ComponentKind {
				build.Parts[k].Quantity *= float64(subunits[part.Item.Index])
			}
		}
	}
	for i, count := range subunits {
		b.restate(&b.System.Components[i], count, b.declared.Components.All[i].At)
	}
}

// restate turns the fields of an item, given for a whole unit, into those for one of so many subunits. The limits on
// its stock are left to buildFractions.
func (b *builder) restate(c *model.Component, count int64, at report.Site) {
	if count == 1 {
		return
	}
	c.Subunits = count
	c.Cost /= float64(count)
	c.HoldingCost /= float64(count)
	for _, perUnit := range []map[string]float64{c.DedicatedCost, c.Uses} {
		for name := range perUnit {
			perUnit[name] /= float64(count)
		}
	}
	if max(c.MinStock, c.OrderQuantity, c.MinOrder) > model.MaxStock/count {
		const message = "%q is counted in %d parts of a unit, which takes its stock past the limit"
		b.log.Report(at.Errorf(message, c.Name, count).Hintf("round its quantities to fewer decimals"))
		return
	}
	c.OrderQuantity *= count
	c.MinOrder *= count
}
