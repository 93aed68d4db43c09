package tables

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// This file opens a table as its block says: with which options, which fields worked out, and which rows left out.

const (
	// maxRows limits the rows of all of a model's tables together.
	maxRows = 5_000_000
	// stepsPerTable lets a model open at most 2000 tables, or a generator could read one file without end.
	stepsPerTable = report.MaxSteps / 2000
)

// choices lists the options that are text, each with the values that it may have, or nil for any.
var choices = map[string][]string{
	"sheet":           nil,
	"encoding":        nil,
	"decimal":         {".", ","},
	"dates":           {"dmy", "mdy", "ymd"},
	"quantities":      {"per_parent", "extended"},
	"repeats":         {"add", "once"},
	"keep":            {"first", "last"},
	"returns":         {"ignore", "net"},
	"stocked_parents": {"ignore"},
	"assemblies":      {"count", "ignore"},
	"other_products":  {"ignore"},
}

// selections are the options that say which periods of a history are used.
var selections = []string{"since", "until", "skip"}

// labels are the fields that hold no amounts. A column that one of them takes is not found for another field.
var labels = []string{
	"component", "product", "parent", "product_a", "product_b", "level", "date", "year", "ordered", "received",
	"made", "distribution", "file", "column", "assembly", "due",
}

// remarks are the other fields that hold text.
var remarks = []string{schema.Description, "supplier", "late_with", "stockable", "reference"}

// isField tells a line of a block that gives a value for each row from an option.
func isField(name string) bool {
	_, isChoice := choices[name]
	return !isChoice && name != "where" && name != "ignore" && !slices.Contains(selections, name) &&
		!slices.Contains(keepLines, name)
}

func isDuration(field string) bool {
	f := schema.Component.Find(field)
	return f != nil && f.Cell == schema.DurationCell || field == "window"
}

// formulasIn yields the lines of a block that refer to columns, with their names.
func formulasIn(block *value.Record) iter.Seq2[string, *eval.Formula] {
	return func(yield func(string, *eval.Formula) bool) {
		for _, f := range block.Fields {
			if formula, isFormula := f.Value.(*eval.Formula); isFormula && !yield(f.Name, formula) {
				return
			}
		}
	}
}

// location says where a table is, and how it is to be read.
type location struct {
	path      value.Field
	writtenIn string // the file to which the path is relative, or "" for the command line
	block     *value.Record
}

// parse reads a table, and finds the wanted columns that its block does not give. It returns nil after an error.
func (r *Reader) parse(where location, wanted table.Schema) (*table.Table, *decl.Table) {
	written, isText := where.path.Text(r.log)
	named := &decl.Table{At: where.path.At, Block: where.block}
	if !r.checkOptions(where.block) || !isText || !r.log.Spend(stepsPerTable, where.path.At) {
		return nil, nil
	}
	path := syntax.Resolve(where.writtenIn, written)
	data, err := r.files.Read(path, table.MaxBytes)
	if err != nil {
		problem := where.path.At.Errorf("cannot read %s: %v", path, err)
		if where.writtenIn != "" {
			problem.Hintf("paths are relative to the file that names them")
		}
		r.log.Report(problem)
		return nil, nil
	}
	options := table.Options{
		Sheet:    named.Says("sheet"),
		Decimal:  named.Says("decimal"),
		Dates:    named.Says("dates"),
		Encoding: named.Says("encoding"),
	}
	t, problem := table.Read(path, data, withBlock(wanted, named), options)
	if problem != nil {
		r.log.Report(named.Adapt(problem))
		return nil, nil
	}
	return t, named
}

// open reads a table, finds or works out the wanted columns, and applies its where. It returns nil after an error.
func (r *Reader) open(where location, wanted table.Schema) *input {
	t, named := r.parse(where, wanted)
	if t == nil {
		return nil
	}
	r.declared.Tables[t] = named
	in := &input{Table: t, named: named, log: r.log, reader: r}
	in.report(t.Warnings...)
	if !r.countRows(t, where.path.At) || !r.openLookups(in) || !in.claimColumns() {
		return nil
	}
	r.opened = append(r.opened, in)
	for _, f := range where.block.Fields {
		if isField(f.Name) && !isHistory(f) || slices.Contains(keepLines, f.Name) {
			r.define(in, f)
		}
	}
	if !r.applyWhere(in) || !in.applyKeep() {
		return nil
	}
	in.warnOfFillingAcrossGroups()
	return in
}

// countRows reports whether the model's tables are still within their limit with one more.
func (r *Reader) countRows(t *table.Table, at report.Site) bool {
	r.rows += t.Len()
	if r.rows > maxRows {
		r.log.Halt(at.Errorf("the model's tables have more than the limit of %d rows", maxRows))
	}
	return r.rows <= maxRows
}

// warnOfFillingAcrossGroups points out a document that lacks a value, and so takes that of the document above it.
func (in *input) warnOfFillingAcrossGroups() {
	for name, formula := range formulasIn(in.named.Block) {
		for _, heading := range formula.Filled {
			position, _ := in.Position(heading)
			if in.Grouping(position) != table.OfSomeGroups {
				continue
			}
			for _, index := range in.kept() {
				if cell := in.Cell(index, position); cell.Empty() && in.StartsGroup(index) {
					line := "where = " + in.GroupsWith(position)
					in.report(cell.Warningf("the cell is empty, so %s takes the value of an earlier %q",
						name, in.Header[in.GroupColumn()]).
						Hintf("fill it in, or leave out those that have none with %s", line).Propose(line))
					break
				}
			}
		}
	}
}

// isHistory reports whether a line gives all rows their lead times from past deliveries.
func isHistory(f value.Field) bool {
	d, isDistribution := f.Value.(*value.Distribution)
	return f.Name == "lead_time" && isDistribution && d.IsHistory()
}

// checkOptions reports the invalid options of a block, and returns whether all its lines have values.
func (r *Reader) checkOptions(block *value.Record) bool {
	valid := true
	for _, f := range block.Fields {
		allowed, isChoice := choices[f.Name]
		ok := f.Value != nil
		switch {
		case isChoice:
			var text string
			text, ok = f.Text(r.log)
			if ok && allowed != nil && !slices.Contains(allowed, text) {
				r.log.Report(f.At.Errorf("%s cannot be %q", f.Name, text).
					Hintf(`write "%s"`, strings.Join(allowed, `" or "`)))
				ok = false
			}
		case f.Name == "ignore":
			ok = r.checkHeadings(f)
		}
		valid = valid && ok
	}
	return valid
}

func (r *Reader) checkHeadings(f value.Field) bool {
	if _, isText := f.Value.(string); isText {
		return true
	}
	if _, isList := value.As[value.List](r.log, f, `a list of headings, such as ["Maximum Stock"]`); !isList {
		return false
	}
	items, valid := f.Items(r.log)
	for _, item := range items {
		_, isText := item.Text(r.log)
		valid = valid && isText
	}
	return valid
}

// withBlock leaves out of a schema the fields that a block gives, and adds the headings that it names.
func withBlock(wanted table.Schema, named *decl.Table) table.Schema {
	wanted.InModel = wanted.Kind != lookupKind
	wanted.Reserved = append(wanted.Reserved, named.Ignored()...)
	var given []string
	for _, f := range named.Block.Fields {
		if isField(f.Name) && !isHistory(f) {
			given = append(given, schema.FieldOf(f.Name))
		}
	}
	for name, formula := range formulasIn(named.Block) {
		if formula.IsColumn() && slices.Contains(labels, name) {
			wanted.Reserved = append(wanted.Reserved, formula.MainColumn())
		}
	}
	wanted.Stated = slices.Compact(slices.Sorted(slices.Values(append(wanted.Stated, headingsIn(named.Block)...))))
	wanted.Columns = slices.DeleteFunc(slices.Clone(wanted.Columns), func(column table.Column) bool {
		return slices.Contains(given, schema.FieldOf(column.Name))
	})
	return wanted
}

// claimColumns finds the headings that the block names, and returns whether the table has those that it needs.
func (in *input) claimColumns() bool {
	complete := true
	for name, formula := range formulasIn(in.named.Block) {
		holdsAmounts := isField(name) && !slices.Contains(labels, name) && !slices.Contains(remarks, name)
		for _, column := range formula.Columns {
			isTested := slices.ContainsFunc(formula.Tests,
				func(test value.Field) bool { return test.Name == column.Value })
			complete = claimColumn(in.Table, column, holdsAmounts && !isTested, in.log) && complete
		}
	}
	list, _ := in.named.Block.Find("ignore")
	for _, heading := range in.named.Ignored() {
		isLookedIn := func(other *lookupTable) bool { return hasHeading(other.Table, heading) }
		if !hasHeading(in.Table, heading) && !slices.ContainsFunc(in.lookupTables, isLookedIn) {
			in.log.Warn(noHeading(in.Table, list.At, heading))
		}
	}
	return complete
}

// claimColumn reports an error, and returns false, unless just one column has a heading.
func claimColumn(t *table.Table, named value.Field, isNumeric bool, log *report.Log) bool {
	heading := named.Value.(string)
	position, count := t.Position(heading)
	switch count {
	case 0:
		log.Report(noHeading(t, named.At, heading))
	case 1:
		t.Claim(position, isNumeric)
	default:
		log.Report(named.At.Errorf("%s has %d columns headed %q", t.Title(), count, heading).
			Hintf("export only one of them, or rename the others"))
	}
	return count == 1
}

func hasHeading(t *table.Table, heading string) bool {
	_, count := t.Position(heading)
	return count > 0
}

func noHeading(t *table.Table, at report.Site, heading string) *diag.Diagnostic {
	const mostListed = 40
	return at.Errorf("%s has no column %q%s", t.Title(), heading, t.HeaderLimit()).
		Hintf("it has %s", diag.NamesUpTo(t.Header, mostListed)).
		Suggest(heading, t.Header)
}

// define makes a line of the block a column of the table.
func (r *Reader) define(in *input, f value.Field) {
	definition := table.Definition{
		Name:       f.Name,
		Source:     noColumn,
		Origin:     origin(f),
		Expression: spell(f.Value, syntax.Product),
		Value:      func(int) any { return f.Value },
	}
	if formula, isFormula := f.Value.(*eval.Formula); isFormula {
		if len(formula.Columns) > 0 {
			definition.Source, _ = in.Position(formula.MainColumn())
		}
		definition.Value = r.evaluator.Rows(formula, in.Table, definition.Origin, in.indexOf).Value
	}
	in.Define(definition)
}

func origin(f value.Field) string { return fmt.Sprintf("%s at %s", f.Name, f.At.Place()) }

// applyWhere marks the rows that the block's test leaves out. It returns false after an error.
func (r *Reader) applyWhere(in *input) bool {
	where, found := in.named.Block.Find("where")
	if !found {
		return true
	}
	formula, isFormula := where.Value.(*eval.Formula)
	if !isFormula {
		holds, ok := value.As[bool](r.log, where, `a test, such as column("Status") != "Cancelled"`)
		in.excluded = slices.Repeat([]bool{!holds}, in.Len())
		return ok
	}
	rows := r.evaluator.Rows(formula, in.Table, origin(where), in.indexOf)
	in.excluded = make([]bool, in.Len())
	for row := range in.excluded {
		holds, problem := rows.Holds(row)
		if problem != nil || r.log.Halted() {
			r.log.Report(problem)
			return false
		}
		in.excluded[row] = !holds
	}
	warnOfAbsent(in.Table, formula.Tests, r.log)
	return true
}

// warnOfAbsent warns of the texts in some tests that no cell of their column has, since they may be misspelt. But a
// list of a system's statuses names some that one export lacks, and so is doubted only if it has none of them.
func warnOfAbsent(t *table.Table, tests []value.Field, log *report.Log) {
	const shortestList = 3
	tested, found := map[string]int{}, map[string]bool{}
	texts := make([][]string, len(tests))
	for k, test := range tests {
		tested[test.Name]++
		texts[k] = textsWithout(t, test.Name, test.Value.(string))
		found[test.Name] = found[test.Name] || texts[k] == nil
	}
	for k, test := range tests {
		wanted := test.Value.(string)
		_, isAlike := diag.Closest(wanted, texts[k])
		if texts[k] != nil && (isAlike || tested[test.Name] < shortestList || !found[test.Name]) {
			log.Warn(test.At.Errorf("no row of %s has %q in the column %q", t.Title(), wanted, test.Name).
				Hintf("it has %s", diag.Names(texts[k])).
				Suggest(wanted, texts[k]))
		}
	}
}

// textsWithout lists a column's different texts, or returns nil if a wanted one is among them.
func textsWithout(t *table.Table, heading, wanted string) (texts []string) {
	const mostCompared = 1000
	position, _ := t.Position(heading)
	seen := map[string]bool{}
	for row := range t.Len() {
		text := t.Cell(row, position).Text()
		if text == wanted {
			return nil
		}
		if len(texts) < mostCompared && !seen[text] {
			seen[text] = true
			texts = append(texts, text)
		}
	}
	return texts
}
