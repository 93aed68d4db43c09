package decl

import (
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// Table is what a model says about one of its tables.
type Table struct {
	// At is where the model names the file.
	At report.Site
	// Block holds the lines of the table's block, or the arguments of a history.
	Block *value.Record
}

// TableOf returns the table that a place is in, or nil for a place in a model's own text.
func (m *Model) TableOf(at report.Site) *Table {
	cell, isCell := at.(table.Cell)
	if !isCell {
		return nil
	}
	return m.Tables[cell.Table()]
}

// Says returns the text of an option, or "" if the block lacks it. The table may be nil.
func (t *Table) Says(option string) string {
	if t == nil {
		return ""
	}
	f, _ := t.Block.Find(option)
	text, _ := f.Value.(string)
	return text
}

// Formula returns the value of a line of the block if that refers to columns, and otherwise nil.
func (t *Table) Formula(name string) *eval.Formula {
	f, _ := t.Block.Find(name)
	formula, _ := f.Value.(*eval.Formula)
	return formula
}

// Adapt fits the lines that a diagnostic proposes to the table's block, and returns the diagnostic.
// A block has one where and one ignore, so the proposed ones take in those that it has.
func (t *Table) Adapt(d *diag.Diagnostic) *diag.Diagnostic {
	if d == nil || d.FixAt.File != "" || len(d.Fix) == 0 {
		return d
	}
	d.FixAt = t.At.Place()
	if flag, isFlag := strings.CutPrefix(d.FixAt.File, "--"); isFlag && d.FixAt.Line == 0 {
		d.Hint += " (in the model, in a block after " + flag + ` from "…")`
	}
	var replacements []string
	if test := t.Formula("where"); test != nil {
		replacements = append(replacements, "where = ", "where = "+test.Within(syntax.Conjunction)+" and ")
	}
	if ignored := t.Ignored(); len(ignored) > 0 {
		replacements = append(replacements, "ignore = [", strings.TrimSuffix(table.Ignore(ignored...), "]")+", ")
	}
	replacer := strings.NewReplacer(replacements...)
	d.Hint = replacer.Replace(d.Hint)
	for k := range d.Fix {
		d.Fix[k] = replacer.Replace(d.Fix[k])
	}
	return d
}

// Ignored lists the headings in the block's ignore. One heading needs no brackets.
func (t *Table) Ignored() []string {
	f, _ := t.Block.Find("ignore")
	list, isList := f.Value.(value.List)
	if !isList {
		list = value.List{f.Value}
	}
	var headings []string
	for _, item := range list {
		if heading, isText := item.(string); isText {
			headings = append(headings, heading)
		}
	}
	return headings
}
