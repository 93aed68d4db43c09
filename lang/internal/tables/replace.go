package tables

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
)

// flagSite is the place of a path that the command line gives.
type flagSite string

func (s flagSite) Place() diag.Place { return diag.Place{File: string(s)} }

func (s flagSite) Errorf(format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(s.Place(), format, args...)
}

// Replace puts a file in the place of the model's statements with a keyword, unless its path is "". The file is a fresh
// export or a table in ato's own form, so it takes the block of the first statement whose columns it has, or none.
func (r *Reader) Replace(keyword, path, sheet, decimal string) {
	if path == "" {
		return
	}
	at := flagSite("--" + keyword)
	with := func(block value.Record) location {
		block.Fields = slices.Clone(block.Fields)
		for _, option := range [][2]string{{"sheet", sheet}, {"decimal", decimal}} {
			if option[1] != "" {
				block.Set(value.Field{Name: option[0], Value: option[1], NameAt: at, At: at})
			}
		}
		return location{path: value.Field{Name: "the path", Value: path, At: at}, block: &block}
	}
	stated := r.postponed[keyword]
	r.postponed[keyword] = []location{with(value.Record{})}
	for _, statement := range stated {
		if candidate := with(*statement.block); r.hasColumnsOf(candidate, schema.Table(keyword)) {
			r.postponed[keyword] = []location{candidate}
			return
		}
	}
	if slices.ContainsFunc(stated, func(l location) bool { return len(headingsIn(l.block)) > 0 }) {
		r.log.Note(fmt.Sprintf("%s lacks columns that %q names, so it is read by its headings", path, keyword+" from"))
	}
}

// hasColumnsOf reports whether a table can be read, and has every column that its block names.
func (r *Reader) hasColumnsOf(where location, wanted table.Schema) bool {
	var t *table.Table
	_ = r.log.Try(func() { t, _ = r.parse(where, wanted) })
	return t != nil &&
		!slices.ContainsFunc(headingsIn(where.block), func(heading string) bool { return !hasHeading(t, heading) })
}

// headingsIn lists the headings that a block's formulas name.
func headingsIn(block *value.Record) []string {
	var headings []string
	for _, formula := range formulasIn(block) {
		for _, column := range formula.Columns {
			headings = append(headings, column.Value.(string))
		}
	}
	return headings
}
