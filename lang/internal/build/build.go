// Package build is the pass that turns declarations into a system. It resolves their names, and checks each value.
package build

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/lang/internal/bom"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/tables"
	"github.com/ato-lang/ato/model"
)

// Result is a built model. After an error it is incomplete.
type Result struct {
	System *model.System
	SAA    model.SAA
	// StatedSAA has 0 for each size that is left at its default.
	StatedSAA model.SAA
	Planning  model.Planning
	// These are "" if the model does not say.
	Period, Currency string

	// Users holds, for each component, the products that use it. It is nil after an error, since a BOM may then be
	// incomplete.
	Users [][]int
	// GoalAt is the place of the budget or the service target, or else of a floor, or else of the objective. It is nil
	// if there is none.
	GoalAt report.Site
}

// UserNames lists the products that use a component, in alphabetical order.
func (r *Result) UserNames(component int) []string {
	names := make([]string, len(r.Users[component]))
	for k, j := range r.Users[component] {
		names[k] = r.System.Products[j].Name
	}
	slices.Sort(names)
	return names
}

type builder struct {
	Result
	declared *decl.Model
	log      *report.Log
	reader   *tables.Reader
	// quiet holds back the notes on a component that no product needs.
	quiet bool
	// conversions counts the times in days that have been turned into periods.
	conversions int
	// periodRequested is set once the user has been told that the model needs a period.
	periodRequested bool
	lenient         report.Lenient
}

// Model builds what is declared. The path is that of the model's own file. It returns nil if the load halts on the way.
func Model(path string, declared *decl.Model, reader *tables.Reader, log *report.Log) *Result {
	b := &builder{Result: Result{System: &model.System{}}, declared: declared, log: log, reader: reader}
	b.buildPeriod()
	b.buildCurrency()
	b.buildSAA()
	b.buildPlanning()
	b.buildLimits()
	graph := bom.NewGraph(declared, log)
	reader.Review(tables.Facts{
		IsNeeded:   graph.IsNeeded,
		IsExploded: graph.IsExploded,
		Period:     b.Period,
		Currency:   b.Currency,
	})
	b.dropSpareComponents()
	b.buildComponents()
	b.buildProducts()
	b.lenient.Warn(log)
	if log.Halted() {
		return nil
	}
	reader.ReadHistories(b.System.Products, b.Period)
	flat := graph.Flatten()
	for j := range flat.BOMs {
		b.System.Products[j].BOM = flat.BOMs[j]
		b.System.Products[j].Options = flat.Options[j]
		b.System.Products[j].Build.Parts = flat.Parts[j]
	}
	b.buildAssemblies(flat.Assemblies)
	b.checkStockableNames()
	b.shortenWindows()
	b.checkOptionsWithoutStages()
	if log.Halted() {
		return nil
	}
	b.buildCorrelations()
	b.applyHoldingRate()
	b.buildGoal()
	b.checkComplete(diag.Place{File: path, Line: 1, Column: 1})
	if !log.Failed() {
		b.Users = b.System.Users()
		b.buildPerProductFields()
		b.countInSubunits(flat.Subunits)
		b.buildFractions()
	}
	reader.ReviewDeliveries()
	b.noteOtherConversions()
	return &b.Result
}

// checkComplete reports a model without products or without a goal, unless an earlier error may explain it.
func (b *builder) checkComplete(top diag.Place) {
	hasProducts := len(b.System.Products) > 0
	mayHaveGoal := b.GoalAt != nil || b.log.Skipped.Goal || b.log.Skipped.Anything
	target, hasTarget := b.declared.Settings.Prevailing(decl.FillRates)
	earns := func(p model.Product) bool { return slices.Max(append([]float64{0}, p.Rewards...)) > 0 }
	switch {
	case !hasProducts && !b.log.Failed():
		b.log.Report(diag.Errorf(top, "the model has no products").
			Hintf("declare one, or start from a working model with ato init"))
	case hasProducts && !mayHaveGoal && hasTarget:
		b.log.Report(target.At.Errorf("no product is left with a floor above 0, so the model asks for nothing").
			Hintf("raise the target or a product's own min_fill_rate, or add budget = …"))
	case hasProducts && !b.log.Failed() && b.System.ServiceTarget > 0 && !slices.ContainsFunc(b.System.Products, earns):
		b.log.Report(b.GoalAt.Errorf("every reward is 0, so no order earns anything, and any stocks meet this target").
			Hintf("give the products rewards, or write target fill_rate in its place, which counts units"))
	case hasProducts && !mayHaveGoal && b.System.HasStages():
		b.log.Report(diag.Errorf(top, "the model has no budget and no service target").
			Hintf("add target fill_rate = 0.95 for each product, or target service = 0.95, or budget on_hand = …"))
	case hasProducts && !mayHaveGoal:
		b.log.Report(diag.Errorf(top, "the model has no budget and no service target").
			Hintf("add budget = … or target service = 0.95, or target fill_rate = 0.95 for each product"))
	}
}
