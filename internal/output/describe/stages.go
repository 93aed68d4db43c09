package describe

// This file says where a system with stages keeps its stock.

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

const stockedLabel, unstockedLabel = "Kept in stock", "Built to order"

// isMade reports whether an item with a base stock is an assembly or a product.
func (s *Stocks) isMade(name string) bool { return s.Components[name].Kind != "" }

// placeFacts says what is in work, and which of the stockable assemblies and products have a base stock.
func (s *Stocks) placeFacts() view.Facts {
	if s.InWorkValue == nil {
		return nil
	}
	made := those(s.components.Ranking, s.isMade)
	kept := those(made, func(name string) bool { return s.BaseStock[name] > 0 })
	others := those(made, func(name string) bool { return s.BaseStock[name] == 0 })
	list := func(names []string) string {
		switch {
		case len(names) <= namesInSentence:
			return diag.Names(names)
		case len(names) == len(made):
			return "all " + plain.Count(len(made)) + " stockable items"
		}
		return fmt.Sprintf("%s of %s stockable items, such as %s", plain.Count(len(names)), plain.Count(len(made)),
			diag.Names(names[:namesInSentence]))
	}
	return view.Facts{}.
		With("In work", s.money(*s.InWorkValue)+" of parts on average, whatever the base stocks are").
		With(stockedLabel, when(len(kept) > 0, list(kept))).
		With(unstockedLabel, when(len(others) > 0, list(others)))
}

func (s *Stocks) kind(name string) string {
	return cmp.Or(s.Components[name].Kind, model.ComponentKind.String())
}

func (s *Stocks) shelfValue(name string) answer.Number {
	return s.Components[name].Cost * s.OnHand[name]
}

// placeTable has a row for each item with a base stock. A pipeline would mislead there, since the stock of a later
// stage may cover the time of an earlier one.
func (s *Stocks) placeTable() view.Table {
	c := s.componentColumns()
	return s.components.Table(c.name, view.Words("kind", s.kind).Dispensable(1), c.baseStock,
		view.Numbers("on the shelf", view.Mean, view.In(s.OnHand)).Dispensable(4),
		view.Numbers(s.inCurrency("its value"), view.Whole, s.shelfValue),
		view.Words("its stock saves", s.describeSaving).Optional(),
		c.reorderPoint.Dispensable(3), c.orderQuantity.Dispensable(2), c.minOrder.Dispensable(2), c.today)
}

// describeSaving gives two digits, since a saving is the difference of two answers that are each a little off.
func (s *Stocks) describeSaving(name string) string {
	if s.solve == nil {
		return ""
	}
	if slices.Contains(s.solve.StockNeeded, name) {
		return "is needed"
	}
	saving, isStocked := s.solve.StockSaves[name]
	if !isStocked || !saving.Known() {
		return ""
	}
	rounded := arith.ToDigits(float64(saving), 2)
	if rounded >= 10 {
		return "about " + plain.Count(int(math.Round(rounded)))
	}
	return "about " + strconv.FormatFloat(math.Round(100*rounded)/100, 'f', -1, 64)
}

// savingNotes says what the savings are of, and which are missing.
func (s *Stocks) savingNotes() view.Notes {
	if s.solve == nil || len(s.solve.StockSaves) == 0 {
		return nil
	}
	unknown := 0
	for _, saving := range s.solve.StockSaves {
		if !saving.Known() {
			unknown++
		}
	}
	figure := s.objective
	if figure.Unit() == goal.Share {
		figure = goal.MinOnHand
	}
	text := "What a stock saves is a rough estimate of the " + figure.Name() +
		when(figure.Unit() != goal.Money, " "+s.perPeriod()) +
		when(figure.Maximizes(), " that would be lost") + when(!figure.Maximizes(), " that would be added") +
		" without it."
	text += when(unknown > 0, " It has not been worked out for "+plain.Counted(unknown, "stock")+".")
	return view.Notes{}.With(text, "To check one, solve again with --set NAME.stockable=false.")
}

// describeStages counts the assemblies and the products of a system with stages by what is said of them.
func describeStages(system *model.System) string {
	if !system.HasStages() {
		return ""
	}
	made := system.Stages()[len(system.Components):]
	timed := those(made, func(stage model.Stage) bool { return stage.LeadTime > 0 || stage.RandomLeadTime != nil })
	stockable := those(made, func(stage model.Stage) bool { return stage.Stock >= 0 })
	return fmt.Sprintf("%s built, products included: %s with a lead time, and %s stockable",
		plain.Counted(len(made), "item"), plain.Count(len(timed)),
		plain.Count(len(stockable)))
}

// assumeAssembly says how work is taken to go.
func assumeAssembly(system *model.System) string {
	switch {
	case system.HasStages():
		return "Each order is passed down to every stage at once. Work starts when all its parts are there, " +
			"takes its lead time, and never waits for capacity."
	case slices.ContainsFunc(system.Products, func(p model.Product) bool { return p.FinalAssembly > 0 }):
		return "Assembly takes each product's lead time, and never waits for capacity."
	}
	return "Assembly takes no time."
}
