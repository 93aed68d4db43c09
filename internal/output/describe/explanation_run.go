package describe

import (
	"fmt"

	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// runExplanation is the explanation of a system with stages or priorities, which comes from a run of the plant. It
// leads with the causes of late orders, and has no values of lead times.
type runExplanation struct{ *explanation }

// causeWords says what a cause is in the system: as a noun, as a heading of its share, and in a sentence.
func (s *Stocks) causeWords() (noun, heading, meaning string) {
	if s.System.HasStages() {
		return "stage", "late units whose wait began there",
			"A late unit is counted once, at the stage where its wait began. That stage had run out, " +
				"though it had not been waiting for parts itself. Stock there, or at any stage after it, would help."
	}
	return "component", "late units short of it", causesExplained
}

func (e runExplanation) allCauses() view.Table {
	noun, heading, _ := e.causeWords()
	name := func(c answer.Cause) string { return c.Component }
	hasStock := func(c answer.Cause) bool { _, found := e.BaseStock[c.Component]; return found }
	return view.List[answer.Cause]{Noun: noun, Items: e.found.AllCauses, RankedBy: "that make most units late"}.Table(
		view.Names(noun, name, func(c answer.Cause) string { return e.describeComponent(c.Component) }),
		view.Numbers("base stock", e.unitCount, func(c answer.Cause) float64 { return e.BaseStock[c.Component] }).
			Where(hasStock),
		view.Numbers(heading, view.Percent, func(c answer.Cause) answer.Number { return c.Share }))
}

// Text has the rows that matter most first in each table.
func (e runExplanation) Text() view.Text {
	return e.text(e.allCauses(), e.priceTable(), e.heldUpTable())
}

// Page shows first what makes most units late.
func (e runExplanation) Page() view.Page {
	_, heading, meaning := e.causeWords()
	var bars []chart.Bar
	for _, c := range first(maxBars, e.found.AllCauses) {
		bars = append(bars, chart.Bar{Name: c.Component, Parts: []float64{100 * float64(c.Share)}})
	}
	causes := view.Section{
		Title: "The causes of all late units", Tables: []view.Table{ifLong(e.allCauses())},
		Figures: []view.Figure{{Chart: chart.Bars(chart.Axis{Label: heading, Unit: "%"}, nil, bars), Caption: meaning}},
	}
	return e.page(e.worstCause(), onFirstScreen("Causes", e.allCauses().Captioned(meaning)), causes)
}

func (e runExplanation) worstCause() string {
	for _, c := range e.found.AllCauses {
		return fmt.Sprintf("%q holds up most orders: %s of all late units.", c.Component, plain.Percent(c.Share))
	}
	return "No order was late in this run."
}

// Book adds a sheet of prices to that of the stocks.
func (e runExplanation) Book() *view.Book { return e.withPrices(e.book()) }

// Rows returns the table of stocks.
func (e runExplanation) Rows() (header []string, rows [][]any) { return e.Stocks.Rows() }
