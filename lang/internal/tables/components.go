package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/value"
)

func (r *Reader) declareComponents(in *input) {
	leadTime, _ := in.named.Block.Find("lead_time")
	read := func(cells row, fields *value.Record) {
		addFields(fields, cells, schema.Component)
		if isHistory(leadTime) {
			fields.Set(withFallback(leadTime, fields))
		}
	}
	var nameless []int
	for _, index := range in.kept() {
		switch {
		case r.log.Halted():
			return
		case in.Get(index, "component").Text() == "":
			nameless = append(nameless, index)
		default:
			in.declareRow("component", r.declared.Components, index, read)
		}
	}
	if len(nameless) > 0 {
		warning := row{input: in, index: nameless[0]}.missingName("component")
		warning.Message += ", so the row is left out" + inAll(len(nameless))
		warning.Severity = diag.Warning
		in.report(warning)
	}
}

// withFallback gives a history of deliveries the lead time in a part's own row, for the case that it has none.
func withFallback(history value.Field, fields *value.Record) value.Field {
	if own, found := fields.Find("lead_time"); found {
		d := *history.Value.(*value.Distribution)
		d.Otherwise = &own
		history.Value = &d
	}
	return history
}

// reviewComponents reports on the rows that are needed, and marks the other declarations as spare or as dropped.
func (r *Reader) reviewComponents(facts Facts) {
	counts := func(d *decl.Declaration) bool { return d.InBlock || facts.IsNeeded(d.Name) }
	readings := map[*table.Table]*doubt.Reading{}
	missing := r.reportMissingFields(counts)
	for _, in := range r.byKeyword["components"] {
		var needed []entry
		var spare []string
		for _, e := range in.entries {
			if counts(e.declaration) {
				needed = append(needed, e)
				continue
			}
			spare = append(spare, e.declaration.Name)
			e.declaration.Spare = true
			e.declaration.Dropped = e.declaration.Dropped || !in.keepsSpare(e)
		}
		reading := in.reading(in.reportEntries(needed))
		readings[in.Table] = reading
		in.finish(reading.Rows, rowsWith(len(spare), "of parts that no product needs"),
			rowsWith(len(in.kept())-len(in.entries), "without a name"))
		in.warnOfNearMisses(needed, missing...)
		if slices.ContainsFunc(in.named.Block.Fields, choosesRows) {
			in.warnOfSpareSpellings(needed)
		}
		if len(spare) > 0 {
			in.log.Note(fmt.Sprintf("%s: no product needs %s", in.Title(), diag.Names(spare)))
		}
		offerColumns(in, schema.Component)
	}
	r.reportConflicts(r.declared.Components, counts, readings)
}

// warnOfSpareSpellings points out a row that would have been among a part's offers, but for its spelling.
func (in *input) warnOfSpareSpellings(needed []entry) {
	var names []string
	var spare []table.Cell
	for _, e := range needed {
		names = append(names, e.declaration.Name)
	}
	for _, e := range in.entries {
		if e.declaration.Spare {
			spare = append(spare, in.Get(e.row, "component"))
		}
	}
	in.warnOfSpellings(spare, names)
}

// keepsSpare reports whether a row that no product needs may stay in the model, to be listed with its minimum stock.
// That suits a table which was written for the model, and not the export of a whole item master.
func (in *input) keepsSpare(e entry) bool {
	d := e.declaration
	isRead := len(e.problems)+len(d.Conflicts) == 0 && e.lenient.IsEmpty()
	isOfExport := func(f value.Field) bool { return isField(f.Name) || f.Name == "where" || choosesRows(f) }
	isExport := slices.ContainsFunc(in.named.Block.Fields, isOfExport)
	minimum := in.Get(e.row, "min_stock")
	return isRead && !isExport && (minimum.Empty() || minimum.Heading() == "min_stock")
}

// reportMissingFields reports the required fields that neither a row nor a block gives. It returns those errors.
func (r *Reader) reportMissingFields(counts func(*decl.Declaration) bool) diag.List {
	var problems diag.List
	for _, f := range schema.Component.Required() {
		// A table that has the column is to blame before one that lacks it.
		for _, hasColumn := range []bool{true, false} {
			tables := slices.Clone(r.byKeyword["components"])
			slices.SortStableFunc(tables, func(a, b *input) int { return b.Guess(f.Name) - a.Guess(f.Name) })
			for _, in := range tables {
				if in.gives(f.Name) == hasColumn {
					problems = append(problems, in.reportMissing(f.Name, counts)...)
				}
			}
		}
	}
	return problems
}

func (in *input) reportMissing(field string, counts func(*decl.Declaration) bool) diag.List {
	var problems diag.List
	for _, e := range in.entries {
		d := e.declaration
		if !counts(d) || d.Fields.Has(field) {
			continue
		}
		columns := durationColumns(in.Table, field)
		var problem *diag.Diagnostic
		switch {
		case len(columns) > 0:
			problem = in.emptyCell(in.Get(e.row, columns[0]), field)
		case len(problems) == 0 && !in.log.Skipped.Anything:
			problem = in.noColumnFor(field)
		}
		if problem != nil {
			in.report(problem)
			problems = append(problems, problem)
		}
		// A field without a value has had its error.
		d.Fields.Add(value.Field{Name: field, NameAt: d.At, At: d.At})
	}
	return problems
}

func (in *input) emptyCell(cell table.Cell, field string) *diag.Diagnostic {
	problem := cell.Errorf("the cell is empty")
	if cell.Heading() == "" {
		return problem.Hintf("give the part a %s", field)
	}
	return problem.Hintf("enter a number, or give the part its %s in another table or in a block", field)
}

// noColumnFor is the error for a required field that no table has.
func (in *input) noColumnFor(field string) *diag.Diagnostic {
	problem, position := in.NoColumn(field).Hintf("the columns are %s", diag.Names(in.Header)), in.Guess(field)
	if isDuration(field) {
		problem = in.NoColumn(field, field+schema.DaysSuffix).
			Hintf("the first counts periods and the second calendar days; %s", problem.Hint)
		for _, miss := range in.NearMisses {
			if position < 0 && strings.HasPrefix(miss.Column, field) {
				position = miss.Position
			}
		}
	}
	if position < 0 {
		return in.ProposeGuess(problem, field)
	}
	line := in.lineFor(field, position)
	if field == "cost" {
		line = doubt.CostLine(in.reading(in.kept()), position)
	}
	return problem.Hintf("if that is %q, write %s", in.Header[position], line).Propose(line)
}

// lineFor writes the line that takes a field from a column. A time is taken in the unit that the heading suggests.
func (in *input) lineFor(field string, position int) string {
	heading := in.Header[position]
	if isDuration(field) {
		return field + " = " + doubt.InDays(heading, table.Reference(heading))
	}
	return table.Line(field, heading)
}
