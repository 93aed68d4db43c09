package describe

// This file has the parts of a page and of a workbook that take the place of those on the spend, if there are stages.

import (
	"fmt"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// placeSections say where stock is kept, and what each assembly's saves. The last is to hold the tables.
func (s *Stocks) placeSections() []view.Section {
	n := newNetwork(s.System, s.BaseStock, s.OnHand)
	places := view.Section{
		Title: "Where stock is kept", Paragraphs: []string{s.describePlaces()},
		Figures: []view.Figure{n.figure(s.units)},
	}
	return []view.Section{places, s.savingSection(),
		{Title: "Each item's stock", Paragraphs: []string{baseStockExplained}}}
}

// describePlaces counts the assemblies and products that have a base stock, and gives their share of the value.
func (s *Stocks) describePlaces() string {
	made := those(s.components.Items, s.isMade)
	kept := those(made, func(name string) bool { return s.BaseStock[name] > 0 })
	if len(kept) == 0 {
		return "Every assembly and product is built to order."
	}
	var value answer.Number
	for _, name := range kept {
		value += s.shelfValue(name)
	}
	return fmt.Sprintf("Of the assemblies and products that may be stocked, %s of %s get a base stock%s.",
		plain.Count(len(kept)), plain.Count(len(made)),
		when(s.OnHandValue > 0, ", with "+plain.Percent(value/s.OnHandValue)+" of the value on the shelves"))
}

func (s *Stocks) savingSection() view.Section {
	if s.solve == nil {
		return view.Section{}
	}
	saves := s.solve.StockSaves
	known := those(answer.ByFallingValue(saves), func(name string) bool { return saves[name].Known() })
	axis := chart.Axis{Label: "saved" + s.measure().rate(), Unit: when(s.measure().isMoney(), s.Currency)}
	section := view.Section{
		Title: "What each assembly's stock saves",
		Figures: []view.Figure{{
			Chart: s.componentBars(axis, known, saves),
			Caption: "Each saving is for that stock alone, with the others placed anew, so they do not add up." +
				when(len(known) > maxBars, fmt.Sprintf(" These are the %d largest.", maxBars)),
		}},
	}
	if needed := s.solve.StockNeeded; len(needed) > 0 {
		section.Facts = section.Facts.With("Needed", diag.NamesUpTo(needed, rowsOnFirstScreen)+
			": without such a stock, some product could not be in time as promised")
	}
	section.Remarks = s.savingNotes()
	return section
}

// placeColumns are for the sheet of components, which has the stockable assemblies and products among them.
func (s *Stocks) placeColumns() []view.Column[string] {
	saving := func(name string) view.Cell {
		if amount, isStocked := s.solve.StockSaves[name]; isStocked {
			return view.Of(amount, view.Amount)
		}
		return view.Cell{Words: s.describeSaving(name)}
	}
	return []view.Column[string]{
		view.Words("kind", s.kind),
		view.Numbers("on the shelf", view.Mean, view.In(s.OnHand)),
		view.Numbers(s.inCurrency("its value"), view.Whole, s.shelfValue).Summed(),
		view.Cells("its stock saves", saving).Optional().If(s.solve != nil),
	}
}
