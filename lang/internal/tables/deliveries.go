package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// minDeliveries is how many it takes to say how a lead time varies. With n of them, the next delivery is later than
// they all with a probability of 1/(n+1), and the model takes that to be impossible.
const minDeliveries = 10

// deliveries is a table of past deliveries. It is nil after an error.
type deliveries struct {
	*input
	period string
	// rowsOf is by the name of the part, which is "" in a table without names.
	rowsOf map[string][]int
	used   []int
	open   int
	inDays bool
	few    diag.List
}

// LeadTimes holds those of a part's past deliveries, in ascending order.
type LeadTimes struct {
	Values []int64
	InDays bool // or else in periods
	// Received holds the day on which each arrived. It is nil unless the table dates them all.
	Received []int
}

// LeadTimes reads a part's past deliveries. It is an error if there are none, unless the history has an Otherwise.
func (r *Reader) LeadTimes(d *value.Distribution, component, period string) (LeadTimes, bool) {
	where, valid := r.locationOf(d, "deliveries")
	key, ok := r.keyOf(where)
	if column, given := d.Arguments.Find("column"); given && ok {
		component, ok = column.Text(r.log)
	}
	if !ok || !valid {
		return LeadTimes{}, false
	}
	key.lines += fmt.Sprint(d.InDays, spellLines(where.block, func(string) bool { return true }))
	past, seen := r.deliveries[key]
	if !seen {
		past = r.openDeliveries(where, period)
		r.deliveries[key] = past
		if past != nil {
			past.inDays = d.InDays
			r.deliveriesInOrder = append(r.deliveriesInOrder, past)
		}
	}
	if past == nil {
		return LeadTimes{}, false
	}
	return past.of(component, d)
}

func (r *Reader) openDeliveries(where location, period string) *deliveries {
	in := r.open(where, schema.Table("deliveries"))
	if in == nil {
		return nil
	}
	if missing := in.lacks([]string{"ordered", "received"}); len(missing) > 0 && !in.gives("lead_time") {
		problem := in.NoColumn(missing[0]).
			Hintf(`deliveries need the dates "ordered" and "received", or else "lead_time_days"`)
		if guessed := in.proposeColumns(missing, "", nil); len(guessed.Fix) > 0 {
			problem = guessed
		}
		in.report(problem)
		return nil
	}
	if problem := in.checkDatesOfGroups(); problem != nil {
		in.report(problem)
		return nil
	}
	if position := in.ColumnWithMost(r.declared.Components.Has); position >= 0 && !in.gives("component") {
		line := table.Line("component", in.Header[position])
		in.report(in.NoColumn("component").
			Hintf("if that is %q, write %s", in.Header[position], line).Propose(line))
		return nil
	}
	past := &deliveries{input: in, period: period, rowsOf: map[string][]int{}}
	for _, index := range in.kept() {
		cell := in.Get(index, "component")
		if fault := nameFault(cell); fault != nil {
			r.log.Report(fault)
			return nil
		}
		name := table.Loose(cell.Text())
		past.rowsOf[name] = append(past.rowsOf[name], index)
	}
	return past
}

// checkDatesOfGroups refuses dates that only the first line of each order has. The others would pass for not yet
// arrived.
func (in *input) checkDatesOfGroups() *diag.Diagnostic {
	var lines []string
	first := noColumn
	for _, field := range []string{"ordered", "received"} {
		position := in.Get(headerRow, field).Position()
		formula := in.named.Formula(field)
		if position < 0 || formula != nil && (!formula.IsColumn() || len(formula.Filled) > 0) ||
			in.Grouping(position) == table.OfRow {
			continue
		}
		if first < 0 {
			first = position
		}
		lines = append(lines, field+" = fill_down("+table.Reference(in.Header[position])+")")
		if field == "received" && in.Grouping(position) == table.OfSomeGroups {
			lines = append(lines, "where = "+in.GroupsWith(position))
		}
	}
	continues := func(index int) bool { return !in.StartsGroup(index) }
	if first < 0 || !slices.ContainsFunc(in.kept(), continues) {
		return nil
	}
	return in.Cell(headerRow, first).Errorf("only the first row of each %q has this date", in.Header[in.GroupColumn()]).
		Hintf("to give it to the rows below, write %s", joinLines(lines)).Propose(lines...)
}

// hasDates reports whether the lead times come from two dates. Those say what happened, and a column of lead times
// beside them may only say what was planned.
func (p *deliveries) hasDates() bool {
	isStated := slices.ContainsFunc(durationColumns(p.Table, "lead_time"), p.IsDefined)
	return p.gives("ordered") && p.gives("received") && !isStated
}

func (p *deliveries) of(component string, d *value.Distribution) (LeadTimes, bool) {
	rows := p.rowsOf[""]
	if p.gives("component") {
		rows = p.rowsOf[table.Loose(component)]
		// Two parts may differ only in case or spacing.
		exact := slices.DeleteFunc(
			slices.Clone(rows),
			func(index int) bool { return p.Get(index, "component").Text() != component },
		)
		if len(exact) > 0 {
			rows = exact
		}
	}
	type delivery struct {
		length   int64
		received calendar.Day
	}
	var found []delivery
	inDays, allDated := false, true
	errors := p.log.Errors()
	for _, index := range rows {
		length, isDays, isGiven := p.length(row{input: p.input, index: index})
		if p.log.Errors() > errors {
			return LeadTimes{}, false
		}
		if !isGiven {
			p.open++
			continue
		}
		if len(found) > 0 && isDays != inDays {
			p.log.Report(
				p.Cell(index, noColumn).Errorf("some of the lead times of %q have a unit, and others none", component).
					Hintf("write them all alike"),
			)
			return LeadTimes{}, false
		}
		received, _, problem := p.Get(index, "received").Date()
		allDated = allDated && problem == nil
		found, inDays = append(found, delivery{int64(math.Ceil(value.Tidy(length))), received}), isDays
		p.used = append(p.used, index)
	}
	// The order of the rows must not change a seed's sample.
	slices.SortFunc(found, func(a, b delivery) int {
		return cmp.Or(cmp.Compare(a.length, b.length), cmp.Compare(a.received, b.received))
	})
	times := LeadTimes{InDays: inDays}
	for _, one := range found {
		times.Values = append(times.Values, one.length)
		if allDated {
			times.Received = append(times.Received, int(one.received))
		}
	}
	return times, p.checkCount(component, len(found), d)
}

// length reads the time that a delivery took. One that has not yet arrived has none.
func (p *deliveries) length(r row) (length float64, inDays, isGiven bool) {
	if !p.hasDates() {
		f, isGiven := r.duration("lead_time")
		_, inDays = f.Value.(value.Days)
		length, _ = f.WithoutUnit().Number(p.log, 0, model.MaxDemand)
		return length, inDays || p.inDays, isGiven
	}
	if r.cell("received").Empty() {
		return 0, false, false
	}
	ordered, _, problem := r.cell("ordered").Date()
	p.report(problem)
	received, _, problem := r.cell("received").Date()
	p.report(problem)
	if received == calendar.Never || received == calendar.Always {
		return 0, false, false
	}
	if received < ordered && problem == nil {
		cell := r.cell("received")
		line := fmt.Sprintf("where = not date(%s) < date(%s)", p.expression("received"), p.expression("ordered"))
		p.report(cell.Errorf("the delivery arrived before it was ordered, on %s", ordered).
			Hintf("correct the date, or leave such rows out with %s", line).Propose(line))
	}
	if p.period == calendar.Workdays.String() {
		return float64(calendar.Workdays.Index(received) - calendar.Workdays.Index(ordered)), false, true
	}
	return float64(received - ordered), true, true
}

// checkCount returns false, after an error, for a part without deliveries and without any other lead time.
func (p *deliveries) checkCount(component string, count int, d *value.Distribution) bool {
	switch {
	case count == 0 && d.Otherwise == nil:
		var names []string
		for _, rows := range p.rowsOf {
			names = append(names, p.Get(rows[0], "component").Text())
		}
		slices.Sort(names)
		p.log.Report(d.At.Errorf("%s has no deliveries of %q", p.Title(), component).
			Hintf(`give the name that the table uses with column = "…", or give the part another lead time`).
			Suggest(component, names))
		return false
	case count == 0:
		p.few = append(
			p.few,
			d.Otherwise.At.Errorf("%s has no deliveries of %q, so this lead time is used, and never varies",
				p.Title(), component).Hintf("export a longer history, or give the part a lead_time_sd"),
		)
	case count < minDeliveries:
		deliveries := fmt.Sprint(count, " deliveries")
		if count == 1 {
			deliveries = "1 delivery"
		}
		p.few = append(p.few, d.At.Errorf("%s has only %s of %q, too few to show how its lead time varies",
			p.Title(), deliveries, component).
			Hintf(
				"export at least %d, or give the part a distribution, such as days(gamma(mean = 20, sd = 5))",
				minDeliveries,
			))
	}
	return true
}

// ReviewDeliveries reports on the histories of lead times, once all parts have taken theirs.
func (r *Reader) ReviewDeliveries() {
	for _, p := range r.deliveriesInOrder {
		report.WarnEach(r.log, p.few, "such parts", func(d *diag.Diagnostic) *diag.Diagnostic { return d })
		slices.Sort(p.used)
		reading := p.reading(slices.Compact(p.used))
		if p.hasDates() {
			for _, column := range durationColumns(p.Table, "lead_time") {
				p.Unbind(column)
			}
		} else if !p.inDays {
			p.report(reading.LeadTimeUnit())
		}
		p.finish(reading.Rows, rowsWith(p.open, "of deliveries that have not arrived"),
			rowsWith(len(p.kept())-len(reading.Rows)-p.open, "of other parts"))
	}
}
