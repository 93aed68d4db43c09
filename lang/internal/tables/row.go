package tables

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// These are the positions by which table.Table.Cell means the header, and no column in particular.
const (
	headerRow = -1
	noColumn  = -1
)

const daysPerWeek = 7

// row turns the cells of one row into values.
type row struct {
	*input
	index   int
	lenient *report.Lenient
}

// cell returns the row's cell in a column of the table's schema. It is empty if the table lacks that column.
func (r row) cell(column string) table.Cell { return r.Get(r.index, column) }

// addFields adds to a record those of some fields that a row gives.
func addFields[T any](into *value.Record, r row, fields schema.Fields[T]) {
	for k := range fields {
		addField(into, r, &fields[k])
	}
}

// addField adds a field to a record, unless its cell is empty. A field that the model asks for is never lenient.
func addField[T any](into *value.Record, r row, f *schema.Field[T]) {
	if f.OnlyStated && !r.gives(f.Name) {
		return
	}
	if !f.Lenient || r.named.Block.Has(f.Name) {
		readField(into, r, f)
		return
	}
	read := &value.Record{}
	problems := r.log.Try(func() { readField(read, r, f) })
	if len(problems) > 0 {
		r.lenient.Add(f.Name, problems[0])
	} else if len(read.Fields) > 0 {
		read.Fields[0].Lenient = true
		into.Add(read.Fields[0])
	}
}

func readField[T any](into *value.Record, r row, f *schema.Field[T]) {
	switch {
	case f.Cell == schema.UsesCell:
		r.addUses(into, f.Name)
	case f.Cell == schema.DurationCell:
		if duration, given := r.duration(f.Name); given {
			into.Add(duration)
		}
	case r.cell(f.Name).Empty():
	case f.Cell == schema.ShareCell:
		into.Add(r.read(f.Name, func(cell table.Cell) (value.Value, *diag.Diagnostic) { return cell.Share() }))
	case f.Cell == schema.FlagCell:
		into.Add(r.read(f.Name, value.Flag))
	case f.Cell == schema.TextCell:
		into.Add(r.read(f.Name, func(cell table.Cell) (value.Value, *diag.Diagnostic) { return cell.Text(), nil }))
	default:
		into.Add(r.number(f.Name))
	}
}

// addUses reads the columns such as "uses:pallets", and the block that the model may give for each row.
func (r row) addUses(into *value.Record, field string) {
	uses := &value.Record{}
	if !r.cell(field).Empty() {
		stated := r.number(field)
		block, isBlock := stated.Value.(*value.Record)
		if !isBlock {
			into.Add(stated)
			return
		}
		uses.Fields = slices.DeleteFunc(
			slices.Clone(block.Fields),
			func(f value.Field) bool { return value.IsEmpty(f.Value) },
		)
	}
	for position, heading := range r.Header {
		limit, isUse := strings.CutPrefix(heading, schema.UsesPrefix)
		if !isUse || r.IsReserved(position) || uses.Has(limit) {
			continue
		}
		r.Claim(position, true)
		if cell := r.Cell(r.index, position); !cell.Empty() {
			use, problem := cell.Number()
			r.log.Report(problem)
			uses.Add(value.Field{Name: limit, Value: use, NameAt: r.Cell(headerRow, position), At: cell})
		}
	}
	if len(uses.Fields) > 0 {
		into.Add(value.Field{Name: field, Value: uses, NameAt: uses.Fields[0].At, At: uses.Fields[0].At})
	}
}

// name reads a cell that names a component, a product or an assembly.
func (r row) name(column string) (decl.Mention, bool) {
	cell := r.cell(column)
	name := cell.Text()
	if column == "parent" && cell.Empty() {
		name = "" // A part may be called NULL, but as a parent that says that there is none.
	}
	switch fault := nameFault(cell); {
	case fault != nil:
		r.log.Report(fault)
	case name == "":
		r.report(r.missingName(column))
	case len(name) > value.MaxNameBytes:
		r.log.Report(value.NameTooLong(cell))
	default:
		return decl.Mention{Name: name, At: cell}, true
	}
	r.log.Skipped.Anything = true
	return decl.Mention{}, false
}

func nameFault(cell table.Cell) *diag.Diagnostic {
	switch computed := cell.Computed().(type) {
	case nil, string, float64, calendar.Day, *diag.Diagnostic:
		return cell.Fault()
	default:
		return cell.Errorf("a name must be text, not %s", value.Describe(computed))
	}
}

func (r row) missingName(column string) *diag.Diagnostic {
	cell := r.cell(column)
	problem := cell.Errorf("the name is missing")
	if cell.Heading() == "" {
		return problem.Hintf("give it one")
	}
	leaveOut := cell.Unlike("")
	if column == "parent" && r.index > 0 && !r.cell("component").Empty() {
		fill := "parent = fill_down(" + table.Reference(cell.Heading()) + ")"
		const remedy = "if it is that of the row above, write %s; to leave such rows out, write %s"
		return problem.Hintf(remedy, fill, leaveOut).Propose(fill)
	}
	return problem.Hintf("fill it in, or leave such rows out with %s", leaveOut).Propose(leaveOut)
}

// read turns a cell into a field. A value that the model has worked out is taken as it is, unless a file could hold it.
func (r row) read(column string, parse func(table.Cell) (value.Value, *diag.Diagnostic)) value.Field {
	cell := r.cell(column)
	var at report.Site = cell
	f := value.Field{Name: column, NameAt: at, At: at}
	switch computed := cell.Computed().(type) {
	case *diag.Diagnostic:
		r.report(computed)
	case nil, string, float64:
		content, problem := parse(cell)
		r.report(problem)
		if problem == nil {
			f.Value = content
		}
	default:
		f.Value = computed
	}
	return f
}

// number reads a cell that holds a number or a list of them.
func (r row) number(column string) value.Field { return r.read(column, value.NumberOrList) }

// duration reads a lead time or a window from its column in periods, in days or in weeks.
// It returns false if the row leaves it out.
func (r row) duration(name string) (value.Field, bool) {
	filled := slices.DeleteFunc(
		durationColumns(r.Table, name),
		func(column string) bool { return r.cell(column).Empty() },
	)
	switch {
	case len(filled) == 0:
		return value.Field{}, false
	case len(filled) > 1:
		r.log.Report(
			r.cell(filled[1]).Errorf("the %s is also given in the column %q", name, r.cell(filled[0]).Heading()).
				Hintf("keep one of the two"),
		)
		return value.Field{Name: name}, true
	}
	column := filled[0]
	f := r.read(column, func(cell table.Cell) (value.Value, *diag.Diagnostic) {
		length, inDays, problem := cell.Duration()
		switch {
		case inDays || strings.HasSuffix(column, schema.DaysSuffix):
			return value.Days(length), problem
		case strings.HasSuffix(column, schema.WeeksSuffix):
			return value.Days(daysPerWeek * length), problem
		}
		return length, problem
	})
	return f.Named(name), true
}

// durationColumns lists the columns that a table has for a duration.
func durationColumns(t *table.Table, name string) []string {
	columns := []string{name, name + schema.DaysSuffix, name + schema.WeeksSuffix}
	return slices.DeleteFunc(columns, func(column string) bool { return t.Column(column) < 0 })
}
