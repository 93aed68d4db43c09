package build

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/lang/internal/bom"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// buildAssemblies reads the fields of the assemblies that the products need. The other blocks are only checked.
func (b *builder) buildAssemblies(needed []model.Assembly) {
	b.System.Assemblies = needed
	byName := make(map[string]*model.Assembly, len(needed))
	for k := range needed {
		byName[needed[k].Name] = &needed[k]
	}
	r := &fieldReader{builder: b}
	for _, d := range b.declared.Assemblies.All {
		assembly := byName[d.Name]
		if assembly == nil && d.InBlock {
			assembly = &model.Assembly{}
		}
		if assembly != nil && !b.log.Halted() {
			r.name, r.owner = d.Name, fmt.Sprintf("assembly %q", d.Name)
			store(assembly, schema.Assembly, d.Fields, r)
			b.checkDeviation(d, r.owner)
		}
	}
}

// checkDeviation reports a lead_time_sd without a lead time, which an assembly or a product need not have.
func (b *builder) checkDeviation(d *decl.Declaration, owner string) {
	f, found := d.Fields.Find("lead_time_sd")
	if !found || d.Fields.Has("lead_time") {
		return
	}
	if sd, _ := f.WithoutUnit().Number(b.log, 0, model.MaxDemand); sd > 0 {
		b.log.Report(f.At.Errorf("%s has a lead_time_sd, but no lead_time", owner).Hintf("give it one"))
	}
}

// checkStockableNames reports stockable products that could not be told from a component in a list of stocks.
func (b *builder) checkStockableNames() {
	for j, d := range b.declared.Products.All {
		if b.System.Products[j].Build.Stockable && b.declared.Components.Has(d.Name) {
			f, _ := d.Fields.Find("stockable")
			b.log.Report(f.At.Errorf("product %q cannot be stockable, since a component has its name", d.Name).
				Hintf("if it is built here, remove the component; if it is bought, it is stocked already"))
		}
	}
}

// shortenWindows takes the products' lead times off their windows, if those times are all that would make stages.
func (b *builder) shortenWindows() {
	products := b.System.Products
	for _, build := range b.builds() {
		for _, part := range build.Parts {
			if part.Item.Kind == model.ProductKind && products[part.Item.Index].Build.LeadTime > 0 {
				return
			}
		}
	}
	instant := *b.System
	instant.Products = slices.Clone(products)
	for j := range instant.Products {
		p := &instant.Products[j]
		if p.Build.LeadTime >= len(p.Rewards) {
			return // The last pass explains that no stocks can serve it.
		}
		p.Rewards, p.FinalAssembly, p.Build.LeadTime = p.Rewards[p.Build.LeadTime:], p.Build.LeadTime, 0
	}
	if !instant.HasStages() {
		b.System.Products = instant.Products
	}
}

// countStagesInSubunits makes every quantity of a system with stages whole, and derives the flat BOMs from those.
// From the products down, each item is counted in the fewest subunits of which one subunit of each parent takes a
// whole number.
func (b *builder) countStagesInSubunits() {
	const million = 1_000_000
	stages := b.System.Stages()
	subunits := make(map[model.Item]int64, len(stages))
	for _, stage := range stages {
		subunits[stage.Item] = 1
	}
	// fraction is a line's quantity for one subunit of its parent, in lowest terms.
	fraction := func(parent model.Item, part model.Part) (int64, int64) {
		above, below := bom.Millionths(part.Quantity), million*subunits[parent]
		divisor := arith.GCD(above, below)
		return above / divisor, below / divisor
	}
	made := stages[len(b.System.Components):]
	for _, stage := range slices.Backward(made) {
		for k, part := range b.buildOf(stage.Item).Parts {
			above, below := fraction(stage.Item, part)
			factor := below / arith.GCD(below, subunits[part.Item])
			var cause string
			switch {
			case above == 0:
				cause = "is 0 to six decimals"
			case factor > 1 && part.Item.Kind == model.ProductKind:
				cause = "needs fractions of a product"
			case factor > model.MaxQuantity/subunits[part.Item]:
				cause = fmt.Sprintf("divides a unit into more than the limit of %d steps", model.MaxQuantity)
			default:
				subunits[part.Item] *= factor
				continue
			}
			b.log.Report(b.declared.PlaceOf(stage.Name).Errorf("%s %q takes %s of %q, which %s", stage.Item.Kind,
				stage.Name, value.FormatNumber(part.Quantity), stages[stage.Inputs[k].Stage].Name, cause).
				Hintf("round the quantities to fewer decimals, or count the part in a smaller unit"))
			return
		}
	}
	for _, stage := range made {
		parts := b.buildOf(stage.Item).Parts
		for k, part := range parts {
			above, below := fraction(stage.Item, part)
			parts[k].Quantity = float64(above) * float64(subunits[part.Item]/below)
		}
	}
	for i := range b.System.Components {
		b.restate(&b.System.Components[i], subunits[stages[i].Item], b.declared.Components.All[i].At)
	}
	for k := range b.System.Assemblies {
		b.restateAssembly(&b.System.Assemblies[k], subunits[model.Item{Kind: model.AssemblyKind, Index: k}])
	}
	if err := b.System.Flatten(); err != nil {
		b.log.Report(b.declared.Products.All[0].At.Errorf("once fractions are counted in whole steps, %v", err).
			Hintf("round the quantities to fewer decimals"))
	}
}

// restateAssembly is restate for an assembly.
func (b *builder) restateAssembly(a *model.Assembly, subunits int64) {
	build := &a.Build
	c := model.Component{Name: a.Name, Uses: build.Uses, MinStock: build.MinStock}
	b.restate(&c, subunits, b.declared.PlaceOf(a.Name))
	a.Subunits = c.Subunits
	for _, perUnit := range []*float64{build.Cost, build.HoldingCost} {
		if perUnit != nil {
			*perUnit /= float64(subunits)
		}
	}
}

func (b *builder) buildOf(item model.Item) *model.Build {
	if item.Kind == model.AssemblyKind {
		return &b.System.Assemblies[item.Index].Build
	}
	return &b.System.Products[item.Index].Build
}

// builds lists how each assembly is made, and then each product.
func (b *builder) builds() []*model.Build {
	var builds []*model.Build
	for k := range b.System.Assemblies {
		builds = append(builds, &b.System.Assemblies[k].Build)
	}
	for j := range b.System.Products {
		builds = append(builds, &b.System.Products[j].Build)
	}
	return builds
}
