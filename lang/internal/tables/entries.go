package tables

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// This file has what the tables of components, assemblies and products share.

// entry is a row that gives fields to a declaration. Its errors are held back until it is known to be needed.
type entry struct {
	row         int
	declaration *decl.Declaration
	problems    diag.List
	lenient     report.Lenient
}

// declareRow adds a row's fields to the declaration that it names in a column, if that name is valid.
func (in *input) declareRow(column string, set *decl.Set, index int, read func(row, *value.Record)) {
	e := entry{row: index}
	cells := row{input: in, index: index, lenient: &e.lenient}
	name, ok := cells.name(column)
	if !ok {
		return
	}
	fields := &value.Record{}
	e.problems = in.log.Try(func() { read(cells, fields) })
	e.declaration = set.DeclareRow(name.Name, name.At, fields)
	if e.declaration != nil {
		in.entries = append(in.entries, e)
	}
}

// reportEntries reports the errors in some entries, and returns their rows.
func (in *input) reportEntries(entries []entry) []int {
	rows := make([]int, len(entries))
	var lenient report.Lenient
	for k, e := range entries {
		rows[k] = e.row
		in.report(e.problems...)
		lenient.Join(e.lenient)
	}
	lenient.Warn(in.log)
	return rows
}

// reportConflicts reports the fields that have two values. For two rows of one table it looks for a test that keeps
// one.
func (r *Reader) reportConflicts(
	set *decl.Set,
	counts func(*decl.Declaration) bool,
	rowsOf map[*table.Table]*doubt.Reading,
) {
	chosen := map[*table.Table]bool{}
	for _, d := range set.All {
		if len(d.Conflicts) == 0 || !counts(d) {
			continue
		}
		first, second := d.Conflicts[0].First, d.Conflicts[0].Second
		problem := second.At.Errorf("%s %q has another %s at %s", set.Kind, d.Name, second.Name, first.At.Place())
		firstCell, _ := first.At.(table.Cell)
		cell, isCell := second.At.(table.Cell)
		switch t := cell.Table(); {
		case isCell && t == firstCell.Table() && chosen[t]:
			continue
		case isCell && t == firstCell.Table() && rowsOf[t] != nil:
			problem.Message = fmt.Sprintf("%s: %s %q is declared twice, and has another %s in row %d",
				cell.Address(), set.Kind, d.Name, second.Name, firstCell.Row())
			chosen[t] = true
			lines := doubt.Choice(rowsOf[t], set.Kind)
			problem.Hintf("keep one row for each %s, as with %s", set.Kind, joinLines(lines)).Propose(lines...)
		default:
			if !isCell || cell.IsDefined() {
				cell = firstCell
			}
			problem.Hintf("give it in one place only")
			if cell.Table() != nil && !cell.IsDefined() {
				line := table.Ignore(cell.Heading())
				problem.Hintf("%s; to pass over the column of %s, write %s", problem.Hint, cell.Table().File, line).
					Propose(line)
			}
		}
		if len(problem.Fix) > 0 {
			r.declared.TableOf(cell).Adapt(problem)
		}
		r.log.Report(problem)
	}
}

// offerColumns notes the columns that could give a field which is found only under its exact heading.
func offerColumns[T any](in *input, fields schema.Fields[T]) {
	for _, f := range fields {
		if !f.Exact || in.gives(f.Name) {
			continue
		}
		for _, column := range f.Columns() {
			position := in.Resembling(column.Name)
			if position < 0 || in.IsReserved(position) {
				continue
			}
			heading := in.Header[position]
			line := table.Line(column.Name, heading)
			switch {
			case f.Cell == schema.ShareCell && hasAny(in, position, func(x float64) bool { return x > 1 }):
				line += " / 100"
			case f.Name == "order_quantity" && hasAny(in, position, func(x float64) bool { return x == 0 }):
				line = fmt.Sprintf("%s = if(%s > 0, %[2]s, 1)", f.Name, table.Reference(heading))
			}
			in.offer(position, line)
			break
		}
	}
}

// offer notes the line that would put a column to use.
func (in *input) offer(position int, line string) {
	const note = "%s: to use the column %q, write %s in the table's block"
	in.log.Note(fmt.Sprintf(note, in.Title(), in.Header[position], line))
}

func hasAny(in *input, position int, test func(float64) bool) bool {
	return slices.ContainsFunc(in.entries, func(e entry) bool {
		cell := in.Cell(e.row, position)
		if !cell.IsShare() {
			return false
		}
		number, problem := cell.Share()
		return problem == nil && test(number)
	})
}

// warnOfNearMisses gives the table's warnings of misspelt headings, but for fields that come from elsewhere and for
// columns that a doubt or an error has already named.
func (in *input) warnOfNearMisses(entries []entry, errors ...*diag.Diagnostic) {
	said := slices.Concat(in.doubts, errors)
	for _, miss := range in.NearMisses {
		field := schema.FieldOf(miss.Column)
		lacksIt := slices.ContainsFunc(entries, func(e entry) bool { return !e.declaration.Fields.Has(field) })
		isSaid := slices.ContainsFunc(said, func(d *diag.Diagnostic) bool { return d.Place == miss.Warning.Place })
		if lacksIt && !isSaid {
			line := table.Ignore(in.Header[miss.Position])
			in.report(miss.Warning.Hintf("%s; otherwise write %s", miss.Warning.Hint, line).Propose(line))
		}
	}
}
