package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// input is an open table, with what its block says.
type input struct {
	*table.Table
	named  *decl.Table
	log    *report.Log
	reader *Reader
	// excluded marks the rows that the block leaves out, and may be nil if there are none. notChosen counts those of
	// them for which where holds.
	excluded     []bool
	notChosen    int
	lookupTables []*lookupTable
	// doubts holds those that finish has reported.
	doubts diag.List
	// isUndated is set for a history whose periods have no years.
	isUndated bool

	// keyword is that of its statement, if the table lacks a required column.
	keyword string
	// entries holds what the rows of a components or a products table declare.
	entries []entry
	// parents holds, by row, the parent of each line of a BOM, and "" for a row that is no line.
	parents []string
	// hasSignAdvice is set once the error for a negative quantity has proposed a remedy.
	hasSignAdvice bool
}

// report records diagnostics that may propose lines for the block.
func (in *input) report(found ...*diag.Diagnostic) {
	for _, d := range found {
		in.log.Report(in.named.Adapt(d))
	}
}

func (in *input) isExcluded(row int) bool { return in.excluded != nil && in.excluded[row] }

// kept lists the rows that the block does not leave out.
func (in *input) kept() []int {
	rows := make([]int, 0, in.Len())
	for row := range in.Len() {
		if !in.isExcluded(row) {
			rows = append(rows, row)
		}
	}
	return rows
}

// gives reports whether the table has a field, in any of its units.
func (in *input) gives(field string) bool {
	return len(durationColumns(in.Table, field)) > 0 || in.named.Block.Has(field)
}

// lacks returns those of some fields that the table does not give.
func (in *input) lacks(fields []string) []string {
	return slices.DeleteFunc(slices.Clone(fields), in.gives)
}

// reading describes the table for package doubt, with the rows that count.
func (in *input) reading(rows []int) *doubt.Reading {
	reading := &doubt.Reading{
		Table: in.Table, Rows: rows, Stated: map[string]doubt.Formula{}, IsUndated: in.isUndated,
		Setting: in.reader.setting,
	}
	for _, f := range in.named.Block.Fields {
		if isField(f.Name) {
			reading.Stated[f.Name] = doubt.Formula{
				Expression: spell(f.Value, syntax.Product), Headings: headingsOf(f), IsLookedUp: mainLookup(f) != nil,
			}
		}
	}
	if in.parents != nil {
		reading.Parent = func(row int) string { return in.parents[row] }
	}
	isSame := func(other *input) bool { return other != in && other.Title() == in.Title() }
	reading.IsItemMaster = slices.ContainsFunc(in.reader.byKeyword["components"], isSame) &&
		(in.gives("on_hand") || in.gives("on_order") || in.gives("base_stock") || in.gives("reorder_point"))
	reading.IsUsedElsewhere = func(position int) bool {
		return slices.ContainsFunc(in.reader.opened, func(other *input) bool {
			return isSame(other) && slices.Equal(other.Header, in.Header) && other.IsClaimed(position)
		})
	}
	return reading
}

// headingsOf lists the columns that a line of a block reads, in its own table and in those that it looks in.
func headingsOf(f value.Field) []string {
	line := &value.Record{Fields: []value.Field{f}}
	headings := headingsIn(line)
	for _, l := range lookupsIn(line) {
		headings = append(headings, l.Column.Value.(string))
	}
	return headings
}

// expression spells how a field is read.
func (in *input) expression(field string) string {
	if f, isStated := in.named.Block.Find(field); isStated {
		return spell(f.Value, syntax.Product)
	}
	return table.Reference(in.Get(headerRow, field).Heading())
}

// joinLines writes lines of a block in one.
func joinLines(lines []string) string { return strings.Join(lines, ", ") }

// inAll ends a message about the first of some rows.
func inAll(count int) string {
	if count < 2 {
		return ""
	}
	return fmt.Sprintf(" (in all there are %d like it)", count)
}

// spell writes the value of a block's line, as an operand of an operator with the given precedence.
func spell(v value.Value, precedence int) string {
	switch v := v.(type) {
	case *eval.Formula:
		return v.Within(precedence)
	case string:
		return syntax.QuoteLiteral(v)
	case float64:
		return value.FormatNumber(v)
	case value.Days:
		return "days(" + value.FormatNumber(float64(v)) + ")"
	case *value.Distribution:
		return string(v.Kind) + "(…)"
	}
	return "…"
}

// finish ends the reading of any table, given the rows that gave figures. It reports the doubts about its unused
// columns. Each cause accounts for some of the other rows that the block has kept, and may be "".
func (in *input) finish(rows []int, causes ...string) {
	reading := in.reading(rows)
	isUsed := make([]bool, in.Len())
	for _, row := range rows {
		isUsed[row] = true
	}
	reading.Others = slices.DeleteFunc(in.kept(), func(row int) bool { return isUsed[row] })
	in.doubts = append(reading.Doubts(), in.reviewLookups(reading)...)
	in.report(in.doubts...)
	in.reader.setting.Units.Learn(reading)
	in.describe(len(rows), causes)
}

// describe records which column became which field and how many rows were used, and notes the columns that were not.
func (in *input) describe(used int, causes []string) {
	t := report.Table{Title: in.Title(), Rows: in.Len(), Used: used}
	for _, f := range in.named.Block.Fields {
		if isField(f.Name) {
			t.Fields = append(t.Fields, report.TableField{Name: f.Name, Expression: spell(f.Value, syntax.Disjunction)})
		}
	}
	for _, column := range in.Bindings() {
		name, expression, _ := strings.Cut(table.Line(column, in.Header[in.Column(column)]), " = ")
		t.Fields = append(t.Fields, report.TableField{Name: name, Expression: expression})
	}
	causes = append([]string{
		rowsWith(in.Len()-len(in.kept())-in.notChosen, "for which where is false"),
		rowsWith(in.notChosen, "whose key has a row that is preferred"),
	}, causes...)
	t.LeftOut = slices.DeleteFunc(causes, func(cause string) bool { return cause == "" })
	in.log.AddTable(t)
	in.log.Note(in.NoteIgnored(in.Ignored())...)
}

// rowsWith spells a cause for finish. It returns "" if there are no such rows.
func rowsWith(count int, cause string) string {
	if count <= 0 {
		return ""
	}
	return value.Plural(float64(count), "row") + " " + cause
}
