package history

// A firm's own forecast has the layouts of a history. But its figures keep their own days, since a month's may have to
// be spread over weeks. A period without a figure is not one of 0, and a period may have been forecast several times.

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/model"
)

// ForecastSchema describes a forecast from which some products are wanted.
func ForecastSchema(names []string) table.Schema {
	schema := Schema(names)
	schema.Kind = "forecast"
	for k := range schema.Columns {
		switch column := &schema.Columns[k]; column.Name {
		case "date":
			column.Synonyms = []string{"forecast date", "period start", "start date", "start", "demand date", "datum"}
			column.LastResort = []string{"due date", "requirement date", "ship date", "delivery date", "order date"}
		case "quantity":
			column.Synonyms = []string{"forecast", "forecast quantity", "forecast qty", "qty", "planned quantity"}
		}
	}
	schema.Columns = append(schema.Columns, table.Column{
		Name:     "made",
		Synonyms: []string{"made on", "date made", "forecast made"},
		Likely:   []string{"as of", "snapshot date", "vintage", "created on", "version date"},
	})
	return schema
}

// Forecast is a firm's own forecast of some products.
type Forecast struct {
	// Figures holds those of each name asked for, in the order of time. It is nil for a name that the table lacks.
	Figures [][]model.Forecast
	// Rows lists the rows that gave figures.
	Rows     []int
	Note     string
	Warnings diag.List
}

// figureKey tells the figures of a forecast apart. The rows that share one are added up.
type figureKey struct{ product, period, made int }

// forecastReader gathers the figures.
type forecastReader struct {
	*reader
	line     *timeline
	times    *model.Timeline
	units    map[figureKey]float64
	negative cellTally
}

// ReadForecast reads a table that has the [ForecastSchema].
func ReadForecast(t *table.Table, request Request) (*Forecast, *diag.Diagnostic) {
	r := newReader(t, &request)
	r.isForecast = true
	line, problem := r.timeline()
	if problem == nil {
		problem = r.keepSelected(line)
	}
	if problem != nil {
		return nil, problem
	}
	f := &forecastReader{reader: r, line: line, times: line.times(r.Periods), units: map[figureKey]float64{}}
	read := f.readWide
	if r.Long || r.across {
		read = f.readByProduct
	}
	if problem := read(); problem != nil {
		return nil, problem
	}
	r.warnOfSubtotals()
	if request.Returns == "" {
		r.warnOfCells(f.negative, "the forecast is negative, and counts as 0",
			`to take it off its period's total, write returns = "net"; otherwise write returns = "ignore"`)
	}
	return &Forecast{
		Figures: f.figures(), Rows: slices.Compact(r.Rows), Warnings: r.Warnings,
		Note: fmt.Sprintf("%s: %s", t.Title(), line.description),
	}, nil
}

func (f *forecastReader) readWide() *diag.Diagnostic {
	columns, problem := f.table.Find(f.names)
	for item, row := range f.items {
		for product, column := range columns {
			if problem == nil && column >= 0 && !f.isExcluded(row) {
				problem = f.add(product, item, row, f.table.Cell(row, column))
			}
		}
	}
	var unknown []table.Cell
	for _, column := range f.table.Ignored() {
		if f.table.Cell(f.items[0], column).IsNumber() {
			unknown = append(unknown, f.table.Cell(-1, column))
		}
	}
	f.warnOfUnknown(unknown)
	return problem
}

func (f *forecastReader) readByProduct() *diag.Diagnostic {
	products, problem := f.eachQuantity(f.line, f.add)
	if problem != nil {
		return problem
	}
	var unknown []table.Cell
	for _, other := range products.unused {
		unknown = append(unknown, other.first)
	}
	f.warnOfUnknown(unknown)
	return nil
}

// warnOfUnknown takes the first cell that names each product which the model lacks.
func (f *forecastReader) warnOfUnknown(unknown []table.Cell) {
	if len(unknown) == 0 || f.request.OthersAreIgnored {
		return
	}
	var names []string
	for _, cell := range unknown {
		names = append(names, cell.Text())
	}
	const fix = `other_products = "ignore"`
	f.warn(unknown[0].Errorf("the model does not have %s, so that part of the forecast is unused", diag.Names(names)).
		Hintf("declare a new product, with its BOM; for the rest, write %s", fix).Propose(fix).
		Suggest(names[0], f.names))
}

// add takes a cell of a row as part of a product's figure for the period of an item.
func (f *forecastReader) add(product, item, row int, cell table.Cell) *diag.Diagnostic {
	if !f.line.has(item) || cell.Empty() {
		return nil
	}
	key := figureKey{product: product, period: f.line.periodOf[item]}
	var units float64
	var problem *diag.Diagnostic
	if !cell.IsDash() {
		units, problem = cell.Number()
	}
	if problem == nil && f.table.Column("made") >= 0 {
		key.made, problem = f.made(f.table.Get(row, "made"))
	}
	if problem != nil {
		return problem
	}
	if units < 0 && f.request.Returns != "net" {
		f.negative.add(cell)
		units = 0
	}
	// Whole millionths add up to the same in any order.
	f.units[key] += math.Round(min(max(units, -model.MaxDemand), model.MaxDemand+1) * millionthsPerUnit)
	if f.units[key] > model.MaxDemand*millionthsPerUnit {
		return cell.Errorf("the forecast for %q passes the limit of %d units", f.names[product], model.MaxDemand).
			Hintf("count it in a larger unit")
	}
	f.Rows = append(f.Rows, row)
	return nil
}

// made reads a day or, in a forecast without dates, the number of a period.
func (f *forecastReader) made(cell table.Cell) (int, *diag.Diagnostic) {
	if !f.times.Dated {
		number, problem := cell.Whole(0, maxPeriodNumber)
		return int(number), problem
	}
	day, _, problem := cell.Date()
	return int(day), problem
}

func (f *forecastReader) figures() [][]model.Forecast {
	figures := make([][]model.Forecast, len(f.names))
	for _, key := range slices.SortedFunc(maps.Keys(f.units), func(a, b figureKey) int {
		return cmp.Or(cmp.Compare(a.period, b.period), cmp.Compare(a.made, b.made))
	}) {
		start := f.times.Starts[key.period]
		figure := model.Forecast{
			First: start, Last: start, Dated: f.times.Dated, Units: max(f.units[key], 0) / millionthsPerUnit,
		}
		if f.line.dated {
			figure.Last = f.line.spanOf(f.Periods[key.period]).last
		} else if figure.Dated {
			unit := calendar.UnitNamed(f.times.Period)
			figure.Last = daysOf(unit, unit.Index(calendar.Day(start))).last
		}
		if f.table.Column("made") >= 0 {
			figure.Made = &key.made
		}
		figures[key.product] = append(figures[key.product], figure)
	}
	return figures
}

// forecastTimeline makes a period of the time that each date stands for: a month, a quarter, a week or a fortnight.
// Any other dates are single days, which are summed into the model's periods.
func (d *dates) forecastTimeline(writtenUnit calendar.Unit) *timeline {
	firstDay, lastDay := d.distinct[0], d.distinct[len(d.distinct)-1]
	unit := max(writtenUnit, d.spacing())
	if len(d.distinct) < minDatesForSpacing && unit == calendar.Days {
		switch {
		case firstDay.OfMonth() == 1 && lastDay.OfMonth() == 1:
			unit = calendar.Months
		case (lastDay-firstDay)%7 == 0 && (lastDay > firstDay || d.request.Period == "week"):
			unit = calendar.Weeks
		}
	}
	step, areDays := 1, unit == calendar.Days
	if areDays {
		unit = calendar.UnitNamed(cmp.Or(d.request.Period, "day"))
		d.warnOfUnevenDates(unit)
	} else if len(d.distinct) >= minDatesForSpacing {
		var common int64
		for _, day := range d.distinct {
			common = arith.GCD(common, int64(unit.Index(day)-unit.Index(firstDay)))
		}
		step = max(int(common), 1)
	}
	first := unit.Index(firstDay)
	line := &timeline{periodOf: make([]int, len(d.items)), unit: unit.String(), dated: true}
	line.periods = (unit.Index(lastDay)-first)/step + 1
	line.spanOf = func(period int) span {
		days := span{int(unit.Start(first + period*step)), int(unit.Start(first+(period+1)*step)) - 1}
		// Days that begin or end within a period say nothing of the rest of it.
		if areDays && period == 0 && d.hasBusinessDay(calendar.Day(days.first), firstDay) {
			days.first = int(firstDay)
		}
		if areDays && period == line.periods-1 && d.hasBusinessDay(lastDay+1, calendar.Day(days.last+1)) {
			days.last = int(lastDay)
		}
		return days
	}
	for item, day := range d.byItem {
		line.periodOf[item] = (unit.Index(day) - first) / step
	}
	line.description = fmt.Sprintf("%s from %s to %s, each part of the forecast for %s",
		d.countItems(), firstDay, lastDay, diag.Counted(step, line.unit))
	return line
}

// warnOfUnevenDates points out single days that lie so far apart that they probably stand for more.
func (d *dates) warnOfUnevenDates(unit calendar.Unit) {
	const fortnight = 14
	for k := 1; k < len(d.distinct); k++ {
		before, after := d.distinct[k-1], d.distinct[k]
		if after-before >= fortnight && unit.Index(after) > unit.Index(before)+1 {
			d.warn(d.timeCell(slices.Index(d.byItem, before)).
				Errorf("the forecast's dates are not evenly spaced, so this figure counts for its %s alone, "+
					"though the next is for %s", unit, after).
				Hintf("put weekly and monthly figures into two tables, each with a forecast from of its own"))
			return
		}
	}
}
