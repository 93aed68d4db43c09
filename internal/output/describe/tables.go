package describe

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// makeLists lists the components and the products in the order of the model, and chooses the formats of their tables.
func (s *Stocks) makeLists() {
	// From this total on, cents do not matter.
	const centsMatterBelow = 100_000
	hasCents := func(spend answer.Number) bool { return spend.Rounded() != math.Trunc(spend.Rounded()) }
	s.moneyFormat, s.unitCount = view.Whole, view.Quantity(false)
	s.components = view.List[string]{Noun: "component", Ranking: s.ByFallingSpend(), RankedBy: "with the most spend"}
	if s.System.HasStages() {
		s.components = view.List[string]{Noun: "item", Ranking: s.ByFallingShelfValue(s.Score)}
		s.components.RankedBy = "with the most value on the shelf"
	}
	for _, c := range s.System.Stocked() {
		s.components.Items = append(s.components.Items, c.Name)
		if s.Spend < centsMatterBelow && (hasCents(s.Components[c.Name].Spend) ||
			s.today != nil && hasCents(s.solve.Today.Components[c.Name].Spend)) {
			s.moneyFormat = view.Cents
		}
		if c.Subunits > 1 {
			s.unitCount = view.Quantity(true)
		}
	}
	s.products = view.List[string]{Noun: "product", Ranking: s.ByRisingFillRate(),
		RankedBy: "with the lowest fill rates"}
	if len(s.floors) > 0 {
		s.products.Ranking = s.worstFirst(s.scored, s.products.Ranking)
		s.products.RankedBy = "that fare worst against their floors"
	}
	s.productByName = map[string]*model.Product{}
	for j := range s.System.Products {
		p := &s.System.Products[j]
		s.products.Items, s.productByName[p.Name] = append(s.products.Items, p.Name), p
	}
}

func (s *Stocks) describeComponent(name string) string { return s.Components[name].Description }

func (s *Stocks) describeProduct(name string) string {
	if p := s.productByName[name]; p != nil {
		return p.Description
	}
	return ""
}

func (s *Stocks) isRandom(component string) bool { return s.Components[component].LeadTimeSD > 0 }

func (s *Stocks) hasReorderPoint(component string) bool {
	return s.Components[component].ReorderPoint != nil
}

func (s *Stocks) hasReorderPoints() bool {
	return slices.ContainsFunc(s.components.Items, s.hasReorderPoint)
}

// componentColumns are those that several tables of components have.
type componentColumns struct {
	name, baseStock, pipeline, safetyStock, spend, reorderPoint, orderQuantity, minOrder, today view.Column[string]
}

// ofComponents is a column of one of the figures of each component.
func (s *Stocks) ofComponents(
	heading string, f view.Format, of func(answer.Component) answer.Number,
) view.Column[string] {
	return view.Numbers(heading, f, func(name string) answer.Number { return of(s.Components[name]) })
}

func (s *Stocks) componentColumns() componentColumns {
	type component = answer.Component
	type number = answer.Number
	return componentColumns{
		name:        view.Names(s.components.Noun, view.Itself, s.describeComponent),
		baseStock:   view.Numbers("base stock", s.unitCount, view.In(s.BaseStock)),
		pipeline:    s.ofComponents("pipeline", view.Mean, func(c component) number { return c.Pipeline }),
		safetyStock: s.ofComponents("safety stock", view.Mean, func(c component) number { return c.SafetyStock }),
		spend:       s.ofComponents(s.inCurrency("spend"), s.moneyFormat, func(c component) number { return c.Spend }),
		reorderPoint: s.ofComponents("reorder point", s.unitCount,
			func(c component) number { return number(*c.ReorderPoint) }).Where(s.hasReorderPoint),
		orderQuantity: s.ofComponents("order quantity", s.unitCount,
			func(c component) number { return number(c.OrderQuantity) }).Optional(),
		minOrder: s.ofComponents("minimum order", s.unitCount,
			func(c component) number { return number(c.MinOrder) }).Optional(),
		today: view.Numbers("today", s.unitCount,
			func(name string) float64 { return s.today.BaseStock[name] }).If(s.today != nil),
	}
}

func (s *Stocks) stockTable() view.Table {
	if s.System.HasStages() {
		return s.placeTable()
	}
	c := s.componentColumns()
	return s.components.Table(c.name, c.baseStock, c.pipeline.Dispensable(1), c.safetyStock, c.spend.Summed(),
		c.reorderPoint.Dispensable(3), c.orderQuantity.Dispensable(2), c.minOrder.Dispensable(2), c.today)
}

// fillRates is the column of some stocks, which may be nil. Each rate is written so that it stays on its own side of
// its floor and, if intervals are given, within its own.
func (s *Stocks) fillRates(heading string, of *scored, intervals *answer.Intervals) view.Column[string] {
	return view.Cells(heading, func(product string) view.Cell {
		return s.fillRateCell(product, of, intervals != nil)
	}).If(of != nil)
}

func (s *Stocks) fillRateCell(name string, of *scored, hasInterval bool) view.Cell {
	rate, ends := of.fillRateOf(name)
	if !hasInterval {
		ends = nil
	}
	return view.Of(rate, view.Percent.Writing(func(rate float64) string {
		if math.IsNaN(rate) {
			return "no orders"
		}
		return plain.PercentBeside(answer.Number(rate), s.floors[name], ends)
	}))
}

// productColumns start a table of products. The intervals are left out if they are nil.
func (s *Stocks) productColumns(intervals *answer.Intervals) []view.Column[string] {
	interval := func(product string) string { return plain.PercentRange(intervals.OfFillRate(product)) }
	return []view.Column[string]{
		view.Names("product", view.Itself, s.describeProduct),
		s.fillRates("fill rate", s.scored, intervals),
		view.Words("95% interval", interval).If(intervals != nil).Dispensable(3),
		view.Words("floor", s.markedFloor).Optional(),
	}
}

func (s *Stocks) fillRateTable() view.Table {
	intervals := s.Intervals
	if len(s.floors) == 0 {
		intervals = nil
	}
	return s.products.Table(append(s.productColumns(intervals), s.fillRates("today", s.today, nil))...)
}

// limitTable lists the limits, the tightest first.
func (s *Stocks) limitTable() view.Table {
	today := func(name string) answer.Number { return s.solve.Today.Limits[name].Used }
	return view.List[string]{Noun: "limit", Items: s.TightestLimits()}.Table(
		view.Names("limit", view.Itself, nil),
		view.Numbers("used", view.Amount, func(name string) answer.Number { return s.Limits[name].Used }),
		view.Numbers("at most", view.Amount, func(name string) answer.Number { return s.Limits[name].AtMost }),
		view.Numbers("today", view.Amount, today).If(s.today != nil))
}

// cause is a component that a share of a product's late units lack.
type cause struct {
	product string
	answer.Cause
}

func (c cause) productName() string   { return c.product }
func (c cause) componentName() string { return c.Component }
func (c cause) share() answer.Number  { return c.Share }

// causes lists up to so many causes of each product, from the product that fares worst.
func (s *Stocks) causes(most int) view.List[cause] {
	causes := view.List[cause]{Noun: "cause"}
	for _, product := range s.products.Ranking {
		for _, c := range first(most, s.HeldUpBy[product]) {
			causes.Items = append(causes.Items, cause{product, c})
		}
	}
	return causes
}
