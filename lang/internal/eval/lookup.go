package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
)

// Lookup is a call of lookup(file, key column, key, column) in a formula. Whoever binds the formula to a table opens
// the file.
type Lookup struct {
	// These three hold text.
	File, KeyColumn, Column value.Field
	// WrittenIn is the file to which the path is relative.
	WrittenIn string
	// Options holds those of [syntax.TableOptions] that the call gives.
	Options value.Record
	// Tests lists the texts that the formula compares the result with.
	Tests []value.Field

	call           *syntax.Operand
	key, otherwise *syntax.Expr
}

// The arguments of lookup, by position.
const (
	fileArgument = iota
	keyColumnArgument
	keyArgument
	columnArgument
	lookupArguments
)

// Of writes the same lookup for another column.
func (l *Lookup) Of(heading string) string {
	var arguments []string
	for position, argument := range l.call.Call.Arguments {
		switch name := argument.Name.Value; {
		case position == columnArgument:
			arguments = append(arguments, syntax.QuoteLiteral(heading))
		case name == "otherwise":
			arguments = append(arguments, `otherwise = ""`)
		case name != "":
			arguments = append(arguments, name+" = "+sourceOf(argument.Value))
		default:
			arguments = append(arguments, sourceOf(argument.Value))
		}
	}
	return "lookup(" + strings.Join(arguments, ", ") + ")"
}

// prepareLookup works out all but the key, and reports whether the call is valid.
func (e *Evaluator) prepareLookup(f *Formula, o *syntax.Operand, conditional bool) bool {
	l := &Lookup{WrittenIn: f.scope.Module.File.Name, call: o}
	reject := func(at syntax.Span, format string, args ...any) bool {
		word, _ := syntax.Functions.Find("lookup")
		e.log.Report(at.Errorf(format, args...).Hintf("write %s", word.Usage))
		return false
	}
	arguments := o.Call.Arguments
	isNamed := func(argument *syntax.Argument) bool { return argument.Name.Value != "" }
	if len(arguments) < lookupArguments || slices.ContainsFunc(arguments[:lookupArguments], isNamed) {
		return reject(f.scope.Span(o.Tokens...), "lookup takes %d arguments by position", lookupArguments)
	}
	texts := []*value.Field{fileArgument: &l.File, keyColumnArgument: &l.KeyColumn, columnArgument: &l.Column}
	valid := true
	for position, argument := range arguments {
		name, at := argument.Name.Value, f.scope.Span(argument.Value.Tokens...)
		_, isOption := syntax.TableOptions.Find(name)
		switch {
		case position == keyArgument:
			l.key = argument.Value
			f.markAsChoice(l.key)
			valid = e.prepare(f, l.key, conditional) && valid
		case name == "otherwise" && l.otherwise == nil:
			l.otherwise = argument.Value
			valid = e.prepare(f, l.otherwise, true) && valid
		case position >= lookupArguments && (!isOption || l.Options.Has(name)):
			return reject(at, "after its column, lookup takes only %s, each by name and once",
				diag.Names(syntax.LookupOptions.Names()))
		case hasColumns(argument.Value):
			return reject(at, "this argument of lookup must be the same for all rows")
		default:
			given := e.Field("this argument of lookup", argument.Value, f.scope)
			text, isText := given.Text(e.log)
			valid = valid && isText
			fmt.Fprintf(&f.key, " %q", text)
			if isOption {
				l.Options.Add(given.Named(name))
			} else {
				*texts[position] = given
			}
		}
	}
	fmt.Fprintf(&f.key, " %q", l.WrittenIn)
	f.Lookups = append(f.Lookups, l)
	return valid
}

// joined is a lookup with its table.
type joined struct {
	*Lookup
	index  *table.Index
	column int
	// These hold the results of [table.Index.Join] and [table.Index.Alike], if the key is a column as it stands. Rows
	// that have found theirs then need no evaluation.
	rowOf, alike []int32
}

func (r *Rows) join(l *Lookup, index *table.Index) *joined {
	found := &joined{Lookup: l, index: index}
	found.column, _ = index.Position(l.Column.Value.(string))
	if isCallAlone(l.key, "column") {
		found.rowOf = index.Join(r.table, int(r.known[l.key.First].(position)))
		found.alike = index.Alike(found.rowOf, found.column)
	}
	return found
}

// known returns a row's cell if rowOf has it. The lookup may be nil.
func (l *joined) known(row int) (table.Cell, bool) {
	if l == nil || l.rowOf == nil || l.rowOf[row] < 0 {
		return table.Cell{}, false
	}
	l.index.Take(int(l.rowOf[row]))
	return l.index.Cell(int(l.alike[l.rowOf[row]]), l.column), true
}

// lookUp evaluates a call of lookup(…). Its value is a cell of the other table.
func (e *Evaluator) lookUp(o *syntax.Operand, s *Scope) value.Value {
	var l *joined
	if s.row != nil {
		l = s.row.joins[o]
	}
	if l == nil {
		e.log.Report(s.Span(o.Tokens...).Errorf("lookup(…) joins two tables, so it needs a table").
			Hintf("use it in a table's block, and not within a generator there"))
		return nil
	}
	if cell, isKnown := l.known(s.row.row); isKnown {
		return cell
	}
	key, ok := e.keyOf(l.key, s)
	if !ok {
		return nil
	}
	first, second := l.index.Row(key)
	switch {
	case second >= 0:
		const message = "%s has %q twice in the column %q, in rows %d and %d"
		one, other := l.index.Cell(first, l.column).Row(), l.index.Cell(second, l.column).Row()
		e.log.Report(s.Span(o.Tokens...).Errorf(message, l.index.Title(), key, l.KeyColumn.Value, one, other).
			Hintf("export one row for each key"))
	case first >= 0:
		l.index.Take(first)
		return l.index.Cell(first, l.column)
	case l.otherwise != nil:
		return e.expr(l.otherwise, s)
	default:
		e.log.Report(l.missing(key, s.Span(o.Tokens...)))
	}
	return nil
}

func (e *Evaluator) keyOf(expr *syntax.Expr, s *Scope) (string, bool) {
	switch key := e.expr(expr, s).(type) {
	case nil:
	case table.Cell:
		if key.Empty() {
			return "", true
		}
		fault := key.Fault()
		e.log.Report(fault)
		return key.Text(), fault == nil
	case string:
		return key, true
	case float64:
		return value.FormatNumber(key), true
	default:
		e.log.Report(s.Span(expr.Tokens...).Errorf("a key must be text or a number, not %s", value.Describe(key)))
	}
	return "", false
}

func (l *joined) missing(key string, at syntax.Span) *diag.Diagnostic {
	const remedy = `end the arguments of lookup with the value for such rows, as in otherwise = ""`
	if key == "" {
		return at.Errorf("the key to look up in %s is empty", l.index.Title()).Hintf("fill it in, or %s", remedy)
	}
	// A search of more keys for a like one would take long, in each of many rows.
	const mostCompared = 2000
	keys := make([]string, min(l.index.Len(), mostCompared))
	for row := range keys {
		keys[row] = l.index.Cell(row, l.index.KeyColumn).Text()
	}
	problem := at.Errorf("%s has no %q in the column %q", l.index.Title(), key, l.KeyColumn.Value).
		Hintf("add it there, or %s", remedy)
	if name, isAlike := diag.SpellingsOf(keys).Find(key); isAlike {
		return problem.Meant(key, name)
	}
	return problem
}
