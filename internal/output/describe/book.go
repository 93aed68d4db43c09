package describe

// This file chooses the sheets of a workbook of stocks, and their columns. Users' own sheets refer to both by name.

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/stockfile"
)

// Book returns the workbook.
func (s *Stocks) Book() *view.Book { return s.book() }

// book is Book with some more columns for the components.
func (s *Stocks) book(more ...view.Column[string]) *view.Book {
	stock := stockSheet(s, map[string]view.Format{
		"base_stock": s.unitCount, "reorder_point": s.unitCount, "order_quantity": s.unitCount,
		"pipeline": view.Mean, "safety_stock": view.Mean, "spend": s.moneyFormat,
	})
	noun, _, causes := s.causeWords()
	return &view.Book{
		Heading: s.heading(),
		Summary: []view.Section{
			{Title: "In words", Tables: []view.Table{s.headlineTable(), s.limitTable()}, Facts: s.facts,
				Remarks: s.notes},
			{Title: "Terms", Facts: s.terms()},
		},
		Sheets: append([]view.Sheet{
			stock,
			s.componentSheet(more).Sheet(stockfile.ComponentSheet,
				"Each "+s.components.Noun+"'s stock and money, from the one "+s.components.RankedBy+"."),
			s.productSheet().Sheet("Products", "Each product's fill rate, from the one that fares worst."),
			s.causeSheet().Sheet("Causes", "The "+noun+"s that make each product late. "+causes),
			recordSheet(s.Setting),
		}, s.choiceSheets()...),
		Assumptions: slices.Concat(s.assumptions(), s.method),
	}
}

// stockSheet holds an answer's Rows, given the formats of their columns.
func stockSheet(a view.Answer, formats map[string]view.Format) view.Sheet {
	header, rows := a.Rows()
	return view.FromRows(header, rows, formats).Sheet(stockfile.StockSheet,
		"The base stocks, for programs. This is the sheet that ato reads back.")
}

func recordSheet(setting *answer.Setting) view.Sheet {
	header, rows := stockfile.RecordTable(setting.Records())
	return view.FromRows(header, rows, nil).Sheet(stockfile.RecordSheet,
		"The facts behind these stocks, from which a later answer tells why they change.")
}

func (s *Stocks) supplier(component string) string { return s.Components[component].Supplier }

func (s *Stocks) componentSheet(more []view.Column[string]) view.Table {
	type component = answer.Component
	type number = answer.Number
	money := func(heading string, of func(component) number) view.Column[string] {
		return s.ofComponents(s.inCurrency(heading), s.moneyFormat, of).Summed()
	}
	change := func(name string) float64 { return s.BaseStock[name] - s.today.BaseStock[name] }
	inMoney := func(name string) float64 { return float64(s.Components[name].Cost) * change(name) }
	c := s.componentColumns()
	held := []view.Column[string]{
		c.pipeline, c.safetyStock, c.spend.Summed(),
		money("of it for safety", func(c component) number { return number(c.Money().Safety) }),
		money("of it for order quantities", func(c component) number { return number(c.Money().Surplus) }).Optional(),
		s.ofComponents("share of spend", view.Percent, func(c component) number { return c.Spend / s.Spend }).Summed(),
	}
	if s.System.HasStages() {
		held = s.placeColumns()
	}
	return s.components.Table(slices.Concat([]view.Column[string]{
		c.name, view.Words("description", s.describeComponent).Optional(),
		view.Words("supplier", s.supplier).Optional(),
		c.baseStock, c.reorderPoint, c.orderQuantity, c.minOrder, c.today,
		view.Numbers("change", s.unitCount.Signed(), change).If(s.today != nil),
		view.Numbers(s.inCurrency("change in spend"), s.moneyFormat.Signed(), inMoney).Summed().
			If(s.today != nil && !s.System.HasStages()),
		s.reasons(),
	}, more, held, []view.Column[string]{
		s.ofComponents(s.inCurrency("unit cost"), view.Price, func(c component) number { return c.Cost }),
		s.ofComponents(s.inPeriods("lead time"), view.Mean, func(c component) number { return c.LeadTime }),
		s.ofComponents("its deviation", view.Mean, func(c component) number { return c.LeadTimeSD }).Optional(),
		s.ofComponents(s.inPeriods("review period"), view.Whole,
			func(c component) number { return number(c.ReviewPeriod) }).Optional(),
	})...).Ranked()
}

func (s *Stocks) productSheet() view.Table {
	hasInterval := func(name string) bool { return s.Intervals.OfFillRate(name) != nil }
	intervalEnd := func(heading string, end int) view.Column[string] {
		at := func(name string) answer.Number { return s.Intervals.OfFillRate(name)[end] }
		return view.Numbers(heading, view.Percent, at).Where(hasInterval)
	}
	product := view.In(s.productByName)
	// A mean can take long to work out, and each is needed for two cells and their totals.
	ordered := map[string]float64{}
	for j, mean := range dist.Means(s.System) {
		ordered[s.System.Products[j].Name] = mean
	}
	late := func(name string) float64 { return ordered[name] * float64(1-s.FillRate[name]) }
	return s.products.Table(
		view.Names("product", view.Itself, nil),
		view.Words("description", s.describeProduct).Optional(),
		s.fillRates("fill rate", s.scored, nil),
		intervalEnd("95% interval, from", 0), intervalEnd("95% interval, to", 1),
		view.Numbers("floor", view.Percent, view.In(s.floors)).Optional(),
		view.Words("against the floor", func(name string) string { return string(s.verdicts[name]) }).Optional(),
		s.fillRates("fill rate under first come", s.underFirstCome(), nil),
		s.fillRates("fill rate today", s.today, nil),
		view.Numbers("units ordered "+s.perPeriod(), view.Cents, view.In(ordered)).Summed(),
		view.Numbers("units late "+s.perPeriod(), view.Cents, late).Summed(),
		view.Numbers(s.inPeriods("window"), view.Whole, func(name string) int {
			return len(product(name).Rewards) - 1
		}),
		view.Numbers("reward for a unit", view.Price, func(name string) float64 { return product(name).Rewards[0] }),
		view.Words("demand", func(name string) string { return string(product(name).Demand.Distribution) }),
	).Ranked()
}

func (s *Stocks) causeSheet() view.Table {
	return s.causes(math.MaxInt).Table(
		view.Names("product", cause.productName, nil),
		view.Words("product's description", func(c cause) string { return s.describeProduct(c.product) }).Optional(),
		view.Numbers("fill rate", view.Percent, func(c cause) answer.Number { return s.FillRate[c.product] }),
		view.Names("held up by", cause.componentName, nil),
		view.Words("component's description", func(c cause) string {
			return s.describeComponent(c.Component)
		}).Optional(),
		view.Words("supplier", func(c cause) string { return s.supplier(c.Component) }).Optional(),
		view.Numbers("share of the late units", view.Percent, cause.share),
	).Captioned(when(s.HeldUpBy == nil, "The causes were not found. If time ran out, raise --time-limit."))
}
