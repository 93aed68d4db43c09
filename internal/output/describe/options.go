package describe

// This file is about the buyers of each choice, in a model with options. Their floors are judged and counted with those
// of the products, under the names of [option.Name].

import (
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

const choicesExplained = "The fill rate of a choice counts the units that take it, whichever of their parts is late."

// buyers are those of one choice.
type buyers struct {
	product, slot, choice string
	share                 float64
}

func (b buyers) name() string { return option.Name(b.product, b.slot, b.choice) }

// buyersOf lists them in the order of the model.
func buyersOf(system *model.System) (all []buyers) {
	for j := range system.Products {
		p := &system.Products[j]
		for _, slot := range p.Options {
			for _, c := range slot.Choices {
				all = append(all, buyers{p.Name, slot.Name, c.Name, c.Share})
			}
		}
	}
	return all
}

// addFloorsOfChoices gives the buyers of each choice the floor of their product.
func (s *Stocks) addFloorsOfChoices() {
	for _, b := range buyersOf(s.System) {
		if floor := s.floors[b.product]; floor > 0 {
			s.floors[b.name()] = floor
		}
	}
}

// newScored prepares some stocks for looking up the fill rates of products and choices alike.
func newScored(score *answer.Score, intervals *answer.Intervals) *scored {
	s := &scored{Score: score, Intervals: intervals, choiceRates: score.OptionFillRate.Flat(), verdicts: verdicts{}}
	if intervals != nil {
		s.choiceIntervals = intervals.OptionFillRate.Flat()
	}
	return s
}

// fillRateOf returns the fill rate of a product or of the buyers of a choice, and its interval if there is one.
func (s *scored) fillRateOf(name string) (answer.Number, answer.Interval) {
	if rate, isChoice := s.choiceRates[name]; isChoice {
		return rate, s.choiceIntervals[name]
	}
	return s.FillRate[name], s.Intervals.OfFillRate(name)
}

// describeFloorsOfSystem says which floors there are, for products and for their choices.
func (s *Stocks) describeFloorsOfSystem() string {
	ofProducts := map[string]answer.Number{}
	for name, floor := range s.floors {
		if _, isProduct := s.FillRate[name]; isProduct {
			ofProducts[name] = floor
		}
	}
	return describeFloorsAsked(ofProducts, len(s.FillRate)) + andChoices(len(s.floors)-len(ofProducts))
}

// andChoices goes after the floors of the products.
func andChoices(count int) string {
	return when(count > 0, ", and for the buyers of "+when(count > 1, "each of ")+plain.Counted(count, "choice"))
}

// choiceTable has no rows without options.
func (s *Stocks) choiceTable() view.Table {
	all := buyersOf(s.System)
	rate := func(of *scored) func(buyers) answer.Number {
		return func(b buyers) answer.Number { return of.choiceRates[b.name()] }
	}
	// A fill rate without orders is NaN, which this order puts last.
	lead := func(b buyers) answer.Number { return s.floors[b.name()] - s.choiceRates[b.name()] }
	list := view.List[buyers]{Noun: "choice", Items: all, RankedBy: "whose buyers fare worst"}
	list.Ranking = arith.ByFalling(all, lead)
	fillRate := func(b buyers) view.Cell { return s.fillRateCell(b.name(), s.scored, s.Intervals != nil) }
	interval := func(b buyers) string { return plain.PercentRange(s.choiceIntervals[b.name()]) }
	return list.Table(
		view.Names("product", func(b buyers) string { return b.product }, nil),
		view.Names("slot", func(b buyers) string { return b.slot }, nil),
		view.Names("choice", func(b buyers) string { return b.choice }, nil),
		view.Numbers("share", view.Percent, func(b buyers) float64 { return b.share }).Dispensable(1),
		view.Cells("fill rate", fillRate),
		view.Words("95% interval", interval).If(s.Intervals != nil && len(s.floors) > 0).Dispensable(3),
		view.Words("floor", func(b buyers) string { return s.markedFloor(b.name()) }).Optional(),
		view.Numbers("today", view.Percent, rate(s.today)).If(s.today != nil),
	).Captioned(when(len(all) > 0, choicesExplained))
}

// choiceSheets returns the workbook's sheet of choices, if there are any.
func (s *Stocks) choiceSheets() []view.Sheet {
	if !s.System.HasOptions() {
		return nil
	}
	return []view.Sheet{s.choiceTable().Ranked().Sheet("Choices", choicesExplained)}
}

// describeOptions sums up the options of a system, or returns "".
func describeOptions(system *model.System) string {
	products, slots := 0, 0
	for j := range system.Products {
		products, slots = products+min(len(system.Products[j].Options), 1), slots+len(system.Products[j].Options)
	}
	return when(slots > 0, plain.Counted(len(buyersOf(system)), "choice")+" in "+plain.Counted(slots, "slot")+
		when(len(system.Products) > 1, " of "+plain.Counted(products, "product")))
}
