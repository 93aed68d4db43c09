package describe

import (
	"cmp"
	"slices"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
)

// Page returns the report. Its first screen says what to do, what that holds and delivers, and how sure that is.
func (s *Stocks) Page() view.Page {
	main := s.stockTable().Captioned(baseStockExplained, pipelineExplained, s.explainReorderPoints())
	if len(s.changes) > 0 {
		main = s.changeTable().Captioned(baseStockExplained)
	}
	page := view.Page{
		Heading: s.heading(), Cards: s.cards(), Notes: s.notes, Sections: s.details(),
		Overview: []view.Section{
			onFirstScreen("The base stocks", main),
			{Title: "Money against service", Figures: []view.Figure{s.moneyAgainstService()}},
		},
	}
	if s.System.HasStages() {
		// The savings are explained where they are drawn.
		page.Notes = those(s.notes, func(n view.Note) bool { return !slices.Contains(s.savingNotes(), n) })
		if len(s.changes) == 0 {
			// The network says more than a few rows would.
			page.Overview, page.Sections = page.Sections[:1], page.Sections[1:]
		}
	}
	return page
}

// onFirstScreen returns a section with the rows of a table that matter most. If those are not all, its title says so.
func onFirstScreen(title string, t view.Table) view.Section {
	t = t.Top(rowsOnFirstScreen)
	return view.Section{Title: cmp.Or(when(t.Excerpt != "", "The "+t.Excerpt), title), Tables: []view.Table{t}}
}

// details returns the sections on the components, on the products, and on what the figures rest on.
func (s *Stocks) details() []view.Section {
	tables := []view.Table{s.stockTable().Ranked().Captioned(s.explainReorderPoints()), s.shelfTable.Ranked()}
	money := []view.Section{SpendSection(SpendByComponent(s.Setting))}
	if s.System.HasStages() {
		money = s.placeSections()
	}
	money[len(money)-1].Tables = tables
	fillRates := FillRateSection(s.fillRateFigure())
	fillRates.Paragraphs[0] += when(len(s.floors) > 0, " "+floorExplained)
	fillRates.Tables = []view.Table{s.productTable.Ranked(), s.choiceTable().Ranked()}
	_, _, causes := s.causeWords()
	return slices.Concat(money, []view.Section{
		fillRates,
		{Title: "Limits", Paragraphs: []string{limitExplained}, Tables: []view.Table{s.limitTable()}},
		{Title: "What makes orders late", Paragraphs: []string{causes}, Tables: []view.Table{s.causeTable()}},
		{Title: "The figures in full", Facts: slices.Concat(s.facts, s.method), Paragraphs: []string{rewardExplained}},
		{Title: "What the figures assume", Facts: s.assumptions()},
	})
}

// causeTable has each product's first few causes, which is all that a manager needs. The workbook has the rest.
func (s *Stocks) causeTable() view.Table {
	hasMore := func(product string) bool { return len(s.HeldUpBy[product]) > causesForAProduct }
	return s.causes(causesForAProduct).Table(
		view.Names("product", cause.productName, func(c cause) string { return s.describeProduct(c.product) }),
		view.Names("held up by", cause.componentName, func(c cause) string { return s.describeComponent(c.Component) }),
		view.Numbers("share of its late units", view.Percent, cause.share),
	).Captioned(when(slices.ContainsFunc(s.products.Items, hasMore),
		"Only the "+plain.Count(causesForAProduct)+" worst causes of each product are listed."))
}
