package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/history"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// This file finds out which products draw from which history, so that each table is read as seldom as possible.

type fileKey struct{ path, sheet string }

// readingKey is the same for two uses of a file that read the same rows in the same way.
type readingKey struct {
	file  fileKey
	lines string
}

// historyReading is one way to read a table of past demand, with the products that read it so.
type historyReading struct {
	location
	file   fileKey
	groups []*historyGroup
	isName map[string]bool // the products' names in the table, in their loose form
}

// historyGroup is the products of a reading that use the same periods.
type historyGroup struct {
	block     *value.Record
	selection string
	users     []historyUser
}

// historyUser is a product that draws from a history.
type historyUser struct {
	product      int
	name, column string // what the model and the history call the product
	at           report.Site
	// isRenamed is set if the model gives the column, and isImplied if the product has no demand of its own.
	isRenamed, isImplied bool
}

func namesOf(users []historyUser) []string {
	names := make([]string, len(users))
	for k, user := range users {
		names[k] = user.column
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (h *historyReading) names() []string {
	var users []historyUser
	for _, group := range h.groups {
		users = append(users, group.users...)
	}
	return namesOf(users)
}

// historyReadings groups the products that have a history.
func (r *Reader) historyReadings() []*historyReading {
	var readings []*historyReading
	byKey := map[readingKey]*historyReading{}
	options := map[fileKey]*value.Record{}
	add := func(where location, users ...historyUser) {
		key, ok := r.keyOf(where)
		if !ok {
			return
		}
		if options[key.file] == nil {
			options[key.file] = &value.Record{}
		}
		r.mergeOptions(options[key.file], where.block)
		if byKey[key] == nil {
			byKey[key] = &historyReading{location: where, file: key.file, isName: map[string]bool{}}
			readings = append(readings, byKey[key])
		}
		byKey[key].add(where.block, users)
	}
	var implied []historyUser
	for _, product := range r.declared.Products.All {
		demand, hasOwn := product.Fields.Find("demand")
		d, isDistribution := demand.Value.(*value.Distribution)
		if !hasOwn {
			user := historyUser{product: product.Index, name: product.Name, column: product.Name, at: product.At}
			user.isImplied = true
			implied = append(implied, user)
		} else if isDistribution && d.IsHistory() {
			where, valid := r.locationOf(d, "demand")
			if user, ok := r.historyUser(product, d); ok && valid {
				add(where, user)
			}
		}
	}
	for _, where := range r.postponed["demand"] {
		if len(implied) > 0 {
			add(where, implied...)
		} else if !r.log.Skipped.AnyName() && len(r.declared.Products.All) > 0 {
			r.log.Warn(where.path.At.Errorf("this history is not used, since every product has a demand of its own").
				Hintf("remove the one or the other"))
		}
	}
	for _, reading := range readings {
		block := *reading.block
		for _, option := range options[reading.file].Fields {
			block.Set(option)
		}
		reading.block = &block
	}
	return readings
}

func (h *historyReading) add(block *value.Record, users []historyUser) {
	selection := spellLines(block, func(name string) bool { return slices.Contains(selections, name) })
	at := slices.IndexFunc(h.groups, func(group *historyGroup) bool { return group.selection == selection })
	if at < 0 {
		at = len(h.groups)
		h.groups = append(h.groups, &historyGroup{block: block, selection: selection})
	}
	h.groups[at].users = append(h.groups[at].users, users...)
	for _, user := range users {
		h.isName[table.Loose(user.column)] = true
	}
}

// locationOf reads the arguments of a history as the block of a kind of table, and reports whether they suit that.
func (r *Reader) locationOf(d *value.Distribution, keyword string) (location, bool) {
	path, _ := d.Arguments.Find("file")
	block := *d.Arguments
	block.Remove("file")
	block.Remove("column")
	return location{path: path, writtenIn: d.WrittenIn, block: &block}, r.checkBlock(&block, keyword, "this history")
}

// keyOf also reports whether the path and the options are valid.
func (r *Reader) keyOf(where location) (readingKey, bool) {
	written, pathValid := where.path.Text(r.log)
	valid := r.checkOptions(where.block) && pathValid
	sheet := (&decl.Table{Block: where.block}).Says("sheet")
	file := fileKey{path: syntax.Resolve(where.writtenIn, written), sheet: sheet}
	lines := spellLines(where.block, func(name string) bool {
		return !slices.Contains(selections, name) && !slices.Contains(schema.HistoryOptions, name)
	})
	return readingKey{file: file, lines: lines}, valid
}

// spellLines returns a text that is the same for two blocks if the lines with some names are.
func spellLines(block *value.Record, counts func(name string) bool) string {
	var lines []string
	for _, f := range block.Fields {
		if !counts(f.Name) {
			continue
		}
		if formula, isFormula := f.Value.(*eval.Formula); isFormula {
			lines = append(lines, f.Name+" "+formula.Key())
		} else {
			lines = append(lines, fmt.Sprintf("%s %T %#[2]v", f.Name, f.Value))
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

// historyUser finds what the history calls a product: the argument "column", or else the product's own name.
func (r *Reader) historyUser(product *decl.Declaration, d *value.Distribution) (historyUser, bool) {
	user := historyUser{product: product.Index, name: product.Name, column: product.Name, at: d.At}
	column, given := d.Arguments.Find("column")
	ok := true
	if given {
		user.column, ok = column.Text(r.log)
		user.at, user.isRenamed = column.At, true
	}
	return user, ok
}

// mergeOptions adds one product's options to those already stated for its file, and reports any that differ.
func (r *Reader) mergeOptions(stated, arguments *value.Record) {
	for _, name := range schema.HistoryOptions {
		option, given := arguments.Find(name)
		if !given {
			continue
		}
		earlier, statedBefore := stated.Find(name)
		if !statedBefore {
			stated.Add(option)
		} else if earlier.Value != option.Value {
			const message = "this history already has %s = %q, at %s"
			r.log.Report(option.At.Errorf(message, name, earlier.Value, earlier.At.Place()).
				Hintf("state it once; it holds for the whole file"))
		}
	}
}

// mark reads a date, a text such as "2026-W11", or the number of a period.
func (r *Reader) mark(f value.Field) *history.Mark {
	const largestNumber = 9_999_999 // a year, and a day within it
	m := &history.Mark{Errorf: f.At.Errorf}
	switch v := f.Value.(type) {
	case calendar.Day:
		m.IsDate, m.Day = true, v
	case string:
		m.Day, m.Unit, m.IsDate = calendar.ParseUnambiguous(v)
		if !m.IsDate {
			r.log.Report(f.At.Errorf("%q is not a date, or its day and month could be either way round", v).
				Hintf(`write it like date("2026-03-14")`))
		}
	default:
		if _, isNumber := value.As[float64](r.log, f, "a date or the number of a period"); isNumber {
			number, _ := f.Whole(r.log, 0, largestNumber)
			m.Number = int(number)
		}
	}
	return m
}
