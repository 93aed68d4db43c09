// Package tables is the pass that reads a model's tables. It turns each row into the fields that a block would have,
// so that the later passes treat the two alike. It also reads the histories of demand and of lead times.
//
// A table is read in two steps. Its statement declares its rows (this file, block.go and one file for each kind).
// Once it is known which rows the products need, [Reader.Review] reports what is wrong or doubtful in those.
package tables

import (
	"slices"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/source"
	"github.com/ato-lang/ato/lang/internal/value"
)

// Reader reads the tables of one load.
type Reader struct {
	files     *source.Files
	declared  *decl.Model
	evaluator *eval.Evaluator
	log       *report.Log
	rows      int // of all tables so far
	// opened holds every table that has a block, and setting what their doubts need to know of the model.
	opened  []*input
	setting doubt.Setting

	// byKeyword holds the tables whose rows have been declared, and incomplete those that lack a required column.
	byKeyword  map[string][]*input
	incomplete []*input
	// postponed holds the statements whose tables are read only once the products are known, by keyword.
	postponed map[string][]location

	explosions map[string]explosion // by sub-assembly, the first in any indented BOM
	deliveries map[readingKey]*deliveries
	// deliveriesInOrder holds those that could be read, as they were opened.
	deliveriesInOrder []*deliveries
}

// NewReader returns a reader that adds the rows of tables to the given declarations.
func NewReader(files *source.Files, declared *decl.Model, evaluator *eval.Evaluator, log *report.Log) *Reader {
	return &Reader{
		files:      files,
		declared:   declared,
		evaluator:  evaluator,
		log:        log,
		byKeyword:  map[string][]*input{},
		postponed:  map[string][]location{},
		explosions: map[string]explosion{},
		deliveries: map[readingKey]*deliveries{},
	}
}

// Declare runs a statement such as components from "parts.csv".
func (r *Reader) Declare(statement *syntax.Table, s *eval.Scope) {
	keyword, block := string(statement.Kind), &value.Record{}
	if statement.Options != nil {
		block = r.evaluator.BlockOfTable(statement.Options, s)
	}
	path := r.evaluator.Field("the path", statement.Path, s)
	where := location{path: path, writtenIn: s.Module.File.Name, block: block}
	if written, isText := path.Value.(string); isText {
		// Most commands never read the position, for example, and must not write over it either.
		textfile.MarkInput(syntax.Resolve(where.writtenIn, written))
	}
	for _, l := range lookupsIn(block) {
		textfile.MarkInput(pathOf(l))
	}
	if !r.checkBlock(block, keyword, "a "+keyword+" table") {
		r.log.Skipped.Anything = true
		return
	}
	kind, declaresRows := kinds[keyword]
	if !declaresRows {
		r.postponed[keyword] = append(r.postponed[keyword], where)
		return
	}
	in := r.open(where, schema.Table(keyword))
	switch {
	case in == nil:
		r.log.Skipped.Anything = true
	case len(in.lacks(kind.required(in))) > 0:
		in.keyword = keyword
		r.incomplete = append(r.incomplete, in)
		r.log.Skipped.Anything = true
	default:
		r.byKeyword[keyword] = append(r.byKeyword[keyword], in)
		kind.declare(r, in)
	}
}

// HasTable reports whether there is a table for "demand", "forecast", "position" or "backlog".
func (r *Reader) HasTable(keyword string) bool { return len(r.postponed[keyword]) > 0 }

// checkBlock reports the lines that a kind of table does not have, and returns whether there are none.
func (r *Reader) checkBlock(block *value.Record, keyword, owner string) bool {
	known := schema.TableBlock(keyword).Names()
	// A time may also be given under the name of its column, such as lead_time_days.
	for _, f := range block.Fields {
		if field := schema.FieldOf(f.Name); field != f.Name && slices.Contains(known, field) && isDuration(field) {
			known = append(known, f.Name)
		}
	}
	return value.Shape{Known: known}.Check(r.log, block, owner, nil)
}
