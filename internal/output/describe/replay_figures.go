package describe

// This file draws what policies have delivered over a history, for the pages of a plan and of a backtest.

import (
	"math"
	"strings"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
)

// timeAxis is that of periods which are named as one is: by dates, or by numbers.
func (u units) timeAxis(one answer.Start) chart.Axis {
	if _, isNumber := one.Number(); isNumber {
		return chart.Axis{Label: u.period()}
	}
	return chart.Axis{Dates: true}
}

// placeOf returns a period's place on that axis.
func placeOf(start answer.Start) float64 {
	if number, isNumber := start.Number(); isNumber {
		return float64(number)
	}
	day, _, _ := calendar.ParseUnambiguous(string(start))
	return float64(day)
}

// spelled names a period for a page, as in "the week of 5 January 2026", "May 2026" or "week 61".
func (u units) spelled(start answer.Start) string {
	day := calendar.Day(placeOf(start))
	switch {
	case !u.timeAxis(start).Dates:
		return u.dated(start)
	case u.Period == calendar.Months.String():
		return day.Format("January 2006")
	case u.Period == calendar.Weeks.String():
		return "the week of " + day.Words()
	}
	return day.Words()
}

// namedPolicy is a policy with the name that a page gives it.
type namedPolicy struct {
	name string
	*answer.Policy
}

// replay is what some policies delivered, against what was promised. The plans come first.
type replay struct {
	answer.Promises
	units
	policies []namedPolicy
}

// compare returns what was promised for some periods, and what was delivered: the service level or, if that was not
// promised, the mean fill rate of the products that have floors and orders.
func (r replay) compare(d *answer.Delivered) (promised, delivered float64) {
	if r.ServiceTarget != nil {
		return float64(*r.ServiceTarget), float64(d.ServiceLevel)
	}
	products := those(answer.ByFallingValue(r.MinFillRate), func(name string) bool { return d.FillRate[name].Known() })
	for _, name := range products {
		promised, delivered = promised+float64(r.MinFillRate[name]), delivered+float64(d.FillRate[name])
	}
	return promised / float64(len(products)), delivered / float64(len(products))
}

func (r replay) promiseName() string {
	if r.ServiceTarget != nil {
		return ServiceAxis.Label
	}
	if !r.isAllPromised() {
		return "mean fill rate of the products with floors"
	}
	return "mean fill rate"
}

// isAllPromised reports whether that figure is for all products, as the stored means and their ranges are.
func (r replay) isAllPromised() bool {
	return r.ServiceTarget != nil || len(r.MinFillRate) == len(r.policies[0].FillRate)
}

// bySpan returns a line of some figure of a policy's months or quarters.
func bySpan(name string, p *answer.Policy, figure func(*answer.Delivered) float64) chart.Series {
	series := chart.Series{Name: name}
	for k := range p.Spans {
		series.Points = append(series.Points, chart.PointAt(placeOf(p.Spans[k].Start), figure(&p.Spans[k].Delivered)))
	}
	return series
}

// overTime draws a figure of each policy, and any further lines.
func (r replay) overTime(y chart.Axis, figure func(*answer.Delivered) float64, more ...chart.Series) *chart.Chart {
	var series []chart.Series
	for _, p := range r.policies {
		series = append(series, bySpan(p.name, p.Policy, figure))
	}
	return chart.Timeline(r.timeAxis(r.policies[0].First), y, append(series, more...))
}

// deliveryFigure draws promised against delivered over time.
func (r replay) deliveryFigure() view.Figure {
	promise := bySpan("promised", r.policies[0].Policy, func(d *answer.Delivered) float64 {
		promised, _ := r.compare(d)
		return promised
	})
	promise.IsLevel = true
	delivered := func(d *answer.Delivered) float64 {
		_, delivered := r.compare(d)
		return delivered
	}
	return view.Figure{
		Chart: r.overTime(chart.Axis{Label: r.promiseName(), Percent: true}, delivered, promise),
		Caption: "Each point is for the orders from its date until the next. " +
			"The promise is for the long run, so one point can fall short of it by chance.",
	}
}

// card says what a policy delivered and held.
func (r replay) card(question string, p *answer.Policy) view.Card {
	promised, delivered := r.compare(&p.Delivered)
	c := view.Card{Question: question, Figures: []string{r.money(p.OnHandValue) + " on the shelves"}}
	if math.IsNaN(delivered) {
		c.Text = "There were no orders."
		return c
	}
	c.Figures = append(c.Figures, plain.PercentBeside(answer.Number(delivered), answer.Number(promised), nil)+
		" delivered")
	c.Text = "That is the " + r.promiseName() + when(r.isAllPromised(), describeRange(p, r.Promises)) +
		", for a promise of " + plain.Percent(promised) + "."
	if len(r.MinFillRate) > 0 && p.Ranges != nil {
		c.Text += " " + strings.Join(verdictsOn(p, r.Promises).countFloors(), ", ") + "."
	}
	return c
}

// policySpots have the colours of the policies' lines.
var policySpots = []chart.SpotKind{chart.Disc, chart.Square, chart.Triangle}

// productSection shows what each product got, from the one that fared worst under the plans.
func (r replay) productSection(products view.Table) view.Section {
	products, planned := products.Ranked(), r.policies[0]
	var rows []chart.DotRow
	for k := range min(products.Len(), maxBars) {
		name := products.Cell(k, 0).Words
		row := chart.DotRow{Name: name, Description: products.Description(k, 0)}
		for n, p := range r.policies {
			row.Spots = append(row.Spots, chart.Spot{Name: p.name, Kind: policySpots[n], X: float64(p.FillRate[name])})
		}
		if floor := r.MinFillRate[name]; floor > 0 {
			row.Spots = append(row.Spots, chart.Spot{Name: "floor", Kind: chart.Stroke, X: float64(floor)})
		}
		if planned.Ranges != nil && planned.Ranges.FillRate[name] != nil {
			row.Low, row.High = float64(planned.Ranges.FillRate[name][0]), float64(planned.Ranges.FillRate[name][1])
		}
		rows = append(rows, row)
	}
	section := FillRateSection(view.Figure{
		Chart: chart.Dots(FillRateAxis, "the plans' likely range", rows),
		Caption: "Fill rates over the history, from the product that fared worst under the plans." +
			when(products.Len() > maxBars, " The table has all "+plain.Count(products.Len())+"."),
	})
	section.Title, section.Tables = "What each product got", []view.Table{products}
	return section
}

// spanTable has a row for each month or quarter of each policy.
func (r replay) spanTable() view.Table {
	type row struct {
		policy string
		*answer.Span
	}
	spans := view.List[row]{Noun: "span"}
	for _, p := range r.policies {
		for k := range p.Spans {
			spans.Items = append(spans.Items, row{p.name, &p.Spans[k]})
		}
	}
	return spans.Table(
		view.Names("policy", func(s row) string { return s.policy }, nil),
		view.Cells("from", func(s row) view.Cell { return startCell(s.Start) }),
		view.Numbers("mean fill rate", view.Percent, func(s row) answer.Number { return s.MeanFillRate }),
		view.Numbers("service level", view.Percent, func(s row) answer.Number { return s.ServiceLevel }),
		view.Numbers(r.inCurrency("on the shelves"), view.Whole, func(s row) answer.Number { return s.OnHandValue }))
}

// startCell holds a period's date or its number.
func startCell(start answer.Start) view.Cell {
	if number, isNumber := start.Number(); isNumber {
		return view.Of(number, view.Format{Write: func(float64) string { return string(start) }, Sheet: "0"})
	}
	return view.Cell{Words: string(start)}
}
