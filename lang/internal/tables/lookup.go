package tables

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/value"
)

// This file opens the tables in which a block's formulas look values up.

// lookupKind is the kind of table that has no block of its own.
const lookupKind = "lookup"

// lookupTable is one that some lookups share, since they read it alike and by the same key column.
type lookupTable struct {
	*table.Index
	lookups []*eval.Lookup
}

func lookupsIn(block *value.Record) []*eval.Lookup {
	var lookups []*eval.Lookup
	for _, formula := range formulasIn(block) {
		lookups = append(lookups, formula.Lookups...)
	}
	return lookups
}

// mainLookup returns the lookup from which a line of a block has its value, or nil.
func mainLookup(f value.Field) *eval.Lookup {
	if formula, isFormula := f.Value.(*eval.Formula); isFormula {
		return formula.MainLookup()
	}
	return nil
}

func pathOf(l *eval.Lookup) string { return syntax.Resolve(l.WrittenIn, l.File.Value.(string)) }

// openLookups returns false after an error.
func (r *Reader) openLookups(in *input) bool {
	byKey := map[[3]string]*lookupTable{}
	for _, l := range lookupsIn(in.named.Block) {
		key := [3]string{pathOf(l), l.KeyColumn.Value.(string),
			spellLines(&l.Options, func(string) bool { return true })}
		if byKey[key] == nil {
			byKey[key] = &lookupTable{}
			in.lookupTables = append(in.lookupTables, byKey[key])
		}
		byKey[key].lookups = append(byKey[key].lookups, l)
	}
	for _, other := range in.lookupTables {
		if !r.openLookupTable(in, other) {
			return false
		}
	}
	return true
}

func (r *Reader) openLookupTable(in *input, other *lookupTable) bool {
	first := other.lookups[0]
	// Tables that are joined come from one system, which writes them alike.
	options := value.Record{Fields: slices.Clone(first.Options.Fields)}
	for _, name := range []string{"decimal", "dates", "encoding"} {
		if option, isStated := in.named.Block.Find(name); isStated && !options.Has(name) {
			options.Add(option)
		}
	}
	headings := []value.Field{first.KeyColumn}
	for _, l := range other.lookups {
		headings = append(headings, l.Column)
	}
	wanted := table.Schema{Kind: lookupKind, Reserved: in.named.Ignored()}
	for _, heading := range headings {
		wanted.Stated = append(wanted.Stated, heading.Value.(string))
	}
	t, _ := r.parse(location{path: first.File, writtenIn: first.WrittenIn, block: &options}, wanted)
	if t == nil || !r.countRows(t, first.File.At) {
		return false
	}
	complete := true
	for k, heading := range headings {
		complete = claimColumn(t, heading, k > 0, r.log) && complete
	}
	if !complete {
		return false
	}
	position, _ := t.Position(first.KeyColumn.Value.(string))
	other.Index = t.IndexBy(position)
	var tests []value.Field
	for _, l := range other.lookups {
		tests = append(tests, l.Tests...)
	}
	warnOfAbsent(t, tests, r.log)
	return true
}

// indexOf returns the table of one of the block's lookups.
func (in *input) indexOf(l *eval.Lookup) *table.Index {
	at := slices.IndexFunc(in.lookupTables, func(other *lookupTable) bool { return slices.Contains(other.lookups, l) })
	return in.lookupTables[at].Index
}

// reviewLookups returns the doubts about the tables that were looked in. An order's status, say, may be only there.
func (in *input) reviewLookups(reading *doubt.Reading) diag.List {
	var warnings diag.List
	for _, other := range in.lookupTables {
		found := doubt.Lookup{
			Table: other.Table, Rows: other.Taken(), Key: other.KeyColumn, Fields: map[string]int{},
			Write: other.lookups[0].Of,
		}
		for _, f := range in.named.Block.Fields {
			if l := mainLookup(f); isField(f.Name) && slices.Contains(other.lookups, l) {
				found.Fields[f.Name], _ = other.Position(l.Column.Value.(string))
			}
		}
		warnings = slices.Concat(warnings, other.Warnings, reading.OfLookup(found))
		in.log.Note(other.NoteIgnored(other.Ignored())...)
	}
	return slices.DeleteFunc(warnings, func(d *diag.Diagnostic) bool { return d == nil })
}
