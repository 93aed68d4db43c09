package describe

import (
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

const (
	// forecastsInView are followed by folded ones, up to mostForecasts. More would make a page too large to send.
	forecastsInView, mostForecasts = 9, 300
	// A forecast is drawn after so many times its own length of history, which is two years for the usual horizon.
	historyInView = 4

	rampsExplained = "Orders for a rise go out at the end of the period before it. In a fall nothing is sent back."
)

// Page shows first how much is in stock when, and when to ramp up and down.
func (p *plan) Page() view.Page {
	parts := p.partMoves()
	ramps := view.Section{Title: "When to ramp up and down", Tables: []view.Table{p.mainRamps(parts)}}
	if len(parts) == 0 {
		ramps = onFirstScreen("The base stocks", p.stockTable().Captioned(baseStockExplained))
	}
	overview := []view.Section{ramps, {Title: "The money in stock", Figures: []view.Figure{p.moneyFigure()}}}
	differences := p.differenceTable().Top(rowsOnFirstScreen)
	sections := []view.Section{
		p.forecastSection(),
		{Title: "Where the firm's forecast and ato's differ most", Tables: []view.Table{
			differences.Captioned("These are the units in all periods of the plan that the firm has forecast."),
		}},
		{Title: "Each part's largest rise or fall", Tables: []view.Table{p.partRampTable(parts)}},
	}
	if p.Backtest != nil {
		sections = append(sections,
			view.Section{Title: "What such plans have delivered", Figures: []view.Figure{p.replay().deliveryFigure()}},
			p.replay().productSection(p.productTable()))
	}
	return view.Page{
		Heading: p.heading(), Cards: p.cards(), Overview: overview, Notes: p.notes(),
		Sections: append(sections,
			view.Section{Title: "Changes from today's base stocks", Tables: []view.Table{p.changeTable()}},
			view.Section{
				Title:      "The base stocks at the start",
				Paragraphs: []string{view.Join(baseStockExplained, pipelineExplained)},
				Tables:     []view.Table{p.stockTable().Ranked()},
			},
			view.Section{Title: "The figures in full", Facts: p.facts(), Tables: []view.Table{p.periodTable()}},
			view.Section{Title: "What the figures assume", Facts: p.assumptions()}),
	}
}

func (p *plan) replay() replay {
	return replay{p.Promises, p.units, []namedPolicy{{"such plans", p.Backtest}}}
}

// series returns a figure of each period.
func (p *plan) series(of func(*answer.PlanPeriod) float64) []float64 {
	levels := make([]float64, len(p.Periods))
	for t := range p.Periods {
		levels[t] = of(&p.Periods[t])
	}
	return levels
}

func spendIn(period *answer.PlanPeriod) float64 { return float64(period.Spend) }

func (p *plan) heading() view.Heading {
	h := view.Heading{
		Subject: "The plan from " + p.spelled(p.Periods[0].Start),
		Action:  "Follow this plan for " + p.lasting(p.Every) + ", and then plan again.",
		Lead:    "The value of the base stocks stays about level for " + p.lasting(len(p.Periods)) + ".",
	}
	for _, m := range first(1, arith.ByFalling(p.wholeMoves(), move.size)) {
		span := "from " + p.spelled(p.Periods[m.from+1].Start) + " to " + p.spelled(p.Periods[m.to].Start)
		if m.to == m.from+1 {
			span = "for " + p.spelled(p.Periods[m.to].Start)
		}
		h.Lead = fmt.Sprintf("The value of the base stocks %s by %s%s, %s.",
			bySign(m.value, "rises", "falls"), p.money(answer.Number(m.size())),
			when(m.levels[m.from] > 0, " ("+plain.Percent(m.size()/m.levels[m.from])+")"), span)
	}
	return h
}

func (p *plan) cards() []view.Card {
	first, peak := &p.Periods[0], p.peak(spendIn)
	cards := []view.Card{card("Safety stock at the start", p.money(first.SafetyValue),
		"With what covers the forecast until reorders arrive, the base stocks are worth "+p.money(first.Spend)+".")}
	if peak != first {
		cards = append(cards, card("Safety stock at the peak", p.money(peak.SafetyValue),
			"The peak is "+p.spelled(peak.Start)+", when the base stocks are worth "+p.money(peak.Spend)+"."))
	}
	if p.Backtest == nil {
		return append(cards, card("Such plans in the past", "Unknown",
			"There is too little history to tell what they deliver. The promise is "+describePromises(p.Promises)+"."))
	}
	past := p.replay().card("Such plans, over "+p.lasting(p.Backtest.Periods)+" of the past", p.Backtest)
	return append(cards, past)
}

func (p *plan) moneyFigure() view.Figure {
	spend, safety := chart.Series{Name: "all base stocks"}, chart.Series{Name: "their safety stock"}
	for _, period := range p.Periods {
		spend.Points = append(spend.Points, chart.PointAt(placeOf(period.Start), float64(period.Spend)))
		safety.Points = append(safety.Points, chart.PointAt(placeOf(period.Start), float64(period.SafetyValue)))
	}
	renewal := chart.Marks{Name: "plan again"}
	if p.Every < len(p.Periods) {
		renewal.At = []float64{placeOf(p.Periods[p.Every].Start)}
	}
	value := chart.Axis{Label: "value", Unit: p.Currency, ZeroLine: true}
	return view.Figure{
		Chart:   chart.Timeline(p.timeAxis(p.Periods[0].Start), value, []chart.Series{spend, safety}, renewal),
		Caption: "At cost. What is not safety stock is mostly on order.",
	}
}

// move is a ramp of one stock, or of the value of all.
type move struct {
	ramp
	name   string
	levels []float64
	value  float64
}

func (m move) size() float64 { return math.Abs(m.value) }

// wholeMoves lists the rises and falls of the value of all base stocks.
func (p *plan) wholeMoves() (moves []move) {
	spends := p.series(spendIn)
	for _, r := range findRamps(spends) {
		moves = append(moves, move{r, "all stocks", spends, r.change(spends)})
	}
	return moves
}

// partMoves lists the largest ramp of each stock that has any, from the one that moves the most money.
func (p *plan) partMoves() (moves []move) {
	for _, item := range p.system.Stocked() {
		levels := p.series(func(period *answer.PlanPeriod) float64 { return period.BaseStock[item.Name] })
		if ramps := findRamps(levels); len(ramps) > 0 {
			r := largestRamp(ramps, levels)
			moves = append(moves, move{r, item.Name, levels, r.change(levels) * float64(p.Components[item.Name].Cost)})
		}
	}
	return arith.ByFalling(moves, move.size)
}

// moveTable says in which period each move starts and ends, and what it is worth.
func (p *plan) moveTable(moves []move, more ...view.Column[move]) view.Table {
	return view.List[move]{Noun: "part", Items: moves}.Table(append([]view.Column[move]{
		view.Names("stock", func(m move) string { return m.name },
			func(m move) string { return p.Components[m.name].Description }),
		view.Cells("starts", func(m move) view.Cell { return startCell(p.Periods[m.from+1].Start) }),
		view.Cells("ends", func(m move) view.Cell { return startCell(p.Periods[m.to].Start) }),
		view.Numbers(p.inCurrency("change"), view.Whole.Signed(), func(m move) float64 { return m.value }),
	}, more...)...)
}

// mainRamps has the next few ramps of the whole, and then those of the parts that move the most money.
func (p *plan) mainRamps(parts []move) view.Table {
	moves := append(first(rowsOnFirstScreen/2, p.wholeMoves()), parts...)
	return p.moveTable(first(rowsOnFirstScreen, moves)).Captioned(rampsExplained)
}

func (p *plan) partRampTable(parts []move) view.Table {
	stock := p.stockFormat()
	return p.moveTable(parts,
		view.Numbers("base stock before", stock, func(m move) float64 { return m.levels[m.from] }),
		view.Numbers("after", stock, func(m move) float64 { return m.levels[m.to] }))
}

func (p *plan) stockFormat() view.Format {
	return view.Quantity(slices.ContainsFunc(p.system.Stocked(), func(c model.Component) bool {
		return c.Subunits > 1
	}))
}

// forecastSection draws each product's history and forecast, from the one whose forecast takes the most value of parts.
func (p *plan) forecastSection() view.Section {
	values, titles := map[string]answer.Number{}, map[string]string{}
	for j := range p.system.Products {
		product := &p.system.Products[j]
		var cost float64
		for use, share := range product.Uses() {
			cost += share * float64(use.Quantity) * p.system.Components[use.Component].Cost
		}
		for t := range p.Periods {
			values[product.Name] += p.Periods[t].Forecast[product.Name] * answer.Number(cost)
		}
		titles[product.Name] = product.Name + when(product.Description != "", ": "+product.Description)
	}
	var figures []view.Figure
	for _, name := range first(mostForecasts, answer.ByFallingValue(values)) {
		figures = append(figures, view.Figure{Chart: p.forecastChart(name).Titled(titles[name])})
	}
	inView := first(forecastsInView, figures)
	return view.Section{
		Title: "Each product's demand", Figures: inView, MoreFigures: figures[len(inView):],
		Paragraphs: []string{"The solid line is the history and the dashed one the forecast, in units " +
			p.perPeriod() +
			". The band is meant to hold the demand 8 times in 10." + when(len(values) > mostForecasts,
			fmt.Sprintf(" These are the %d products that take the most value; the workbook has all.", mostForecasts))},
	}
}

func (p *plan) forecastChart(product string) *chart.Chart {
	history, forecast := chart.Series{Name: "history"}, chart.Series{Name: "forecast"}
	for _, past := range p.History[max(len(p.History)-historyInView*len(p.Periods), 0):] {
		if units, isKnown := past.Demand[product]; isKnown {
			history.Points = append(history.Points, chart.PointAt(placeOf(past.Start), units))
		}
	}
	for _, period := range p.Periods {
		forecast.Points = append(forecast.Points, WithBand(placeOf(period.Start), period.Forecast[product],
			answer.Interval{period.ForecastLow[product], period.ForecastHigh[product]}))
	}
	return chart.Timeline(p.timeAxis(p.Periods[0].Start), chart.Axis{ZeroLine: true}, []chart.Series{history, forecast})
}

func (p *plan) assumptions() view.Facts {
	return append(view.Facts{}.With("Promised", describePromises(p.Promises)).With("Forecast", p.describeForecast()),
		datedAssumptions(p.system, p.Warnings)...)
}

// Book has the base stocks twice: in rows for programs, and with a column for each period.
func (p *plan) Book() *view.Book {
	stock := stockSheet(p, map[string]view.Format{
		"base_stock": p.stockFormat(), "pipeline": view.Mean, "safety_stock": view.Mean, "spend": view.Whole,
	})
	book := &view.Book{
		Heading: p.heading(),
		Summary: []view.Section{
			{Title: "In words", Tables: []view.Table{p.moveTable(p.wholeMoves())}, Facts: p.facts(),
				Remarks: p.notes()},
		},
		Sheets: []view.Sheet{
			stock,
			p.gridSheet().Sheet("By period", "The same base stocks, with a column for each period."),
			p.partRampTable(p.partMoves()).Sheet("Ramps", "Each part's largest rise or fall. "+rampsExplained),
			p.moneySheet().Sheet("Money", "The value of all base stocks in each period."),
			p.forecastSheet().Sheet("Forecast", "Each product's demand, with a band that is to hold it 8 times in 10."),
			p.productTable().Ranked().Sheet("Products", "What such plans have delivered of each product in the past."),
		},
		Assumptions: p.assumptions(),
	}
	if changes := p.changeTable(); changes.Len() > 0 {
		book.Sheets = append(book.Sheets, changes.Sheet("Changes", "How the first period differs from today's stocks."))
	}
	if differences := p.differenceTable(); differences.Len() > 0 {
		book.Sheets = append(book.Sheets, differences.Sheet("Two forecasts", "The firm's totals beside ato's."))
	}
	book.Sheets = append(book.Sheets, recordSheet(&answer.Setting{Components: p.Components}))
	return book
}

func (p *plan) gridSheet() view.Table {
	columns := []view.Column[model.Component]{
		view.Names("component", func(c model.Component) string { return c.Name }, nil),
		view.Words("description", func(c model.Component) string { return c.Description }).Optional(),
	}
	stock := p.stockFormat()
	for _, period := range p.Periods {
		columns = append(columns,
			view.Numbers(p.dated(period.Start), stock, func(c model.Component) float64 {
				return period.BaseStock[c.Name]
			}))
	}
	return view.List[model.Component]{Items: p.system.Stocked()}.Table(columns...)
}

func (p *plan) moneySheet() view.Table {
	type period = answer.PlanPeriod
	return view.List[period]{Items: p.Periods}.Table(
		view.Cells("start", func(t period) view.Cell { return startCell(t.Start) }),
		view.Numbers(p.inCurrency("spend"), view.Whole, func(t period) answer.Number { return t.Spend }),
		view.Numbers("of it for safety", view.Whole, func(t period) answer.Number { return t.SafetyValue }))
}

func (p *plan) forecastSheet() view.Table {
	type row struct {
		product string
		*answer.PlanPeriod
	}
	var rows view.List[row]
	for j := range p.system.Products {
		for t := range p.Periods {
			rows.Items = append(rows.Items, row{p.system.Products[j].Name, &p.Periods[t]})
		}
	}
	return rows.Table(
		view.Names("product", func(r row) string { return r.product }, nil),
		view.Cells("start", func(r row) view.Cell { return startCell(r.Start) }),
		view.Numbers("forecast", view.Mean, func(r row) answer.Number { return r.Forecast[r.product] }),
		view.Numbers("low", view.Mean, func(r row) answer.Number { return r.ForecastLow[r.product] }),
		view.Numbers("high", view.Mean, func(r row) answer.Number { return r.ForecastHigh[r.product] }))
}
