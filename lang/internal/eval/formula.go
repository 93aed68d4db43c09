package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/value"
)

// Formula is an expression that refers to columns, and so has a value for each row of a table.
type Formula struct {
	// Columns lists its calls of column(…), each with the heading as its value.
	Columns []value.Field
	// Tests lists the texts that it compares a column with, each under the column's heading.
	Tests []value.Field
	// Filled lists the headings of the columns that it fills down as they stand.
	Filled []string
	// Lookups lists its calls of lookup(…).
	Lookups []*Lookup

	expr  *syntax.Expr
	scope *Scope
	// headings holds the operands that call column(…), and constants those that are the same in every row.
	headings  map[*syntax.Operand]string
	constants map[*syntax.Operand]value.Value
	key       strings.Builder
	// ofChoice holds the calls of column(…) and lookup(…) that only choose a value: those in the test of an if(…), and
	// in the key of a lookup.
	ofChoice map[*syntax.Operand]bool
	// calls holds the operand of each of the Columns.
	calls []*syntax.Operand
}

// Describe names a formula in a message.
func (*Formula) Describe() string { return "a value for each row of a table" }

// Key is the same for two formulas that are written alike, and whose params have the same values.
func (f *Formula) Key() string { return f.key.String() }

// Source spells the formula as it is written, on one line.
func (f *Formula) Source() string { return sourceOf(f.expr) }

func sourceOf(expr *syntax.Expr) string {
	var text strings.Builder
	end := expr.Tokens[0].Pos.Offset
	for _, token := range expr.Tokens {
		if token.Pos.Offset > end {
			text.WriteByte(' ')
		}
		text.WriteString(token.Value)
		end = token.Pos.Offset + len(token.Value)
	}
	return text.String()
}

// Within is Source for an operand of an operator with some [syntax.Precedence]. It adds any parentheses that it needs.
func (f *Formula) Within(precedence int) string {
	bindsLess := func(o *syntax.Operation) bool { return syntax.Precedence(o.Operator.Value) < precedence }
	if slices.ContainsFunc(f.expr.Rest, bindsLess) {
		return "(" + f.Source() + ")"
	}
	return f.Source()
}

// MainColumn is the heading of the first column that the formula does more with than to choose a value by it, or else
// of its first.
func (f *Formula) MainColumn() string {
	if len(f.Columns) == 0 {
		return ""
	}
	return f.Columns[max(slices.IndexFunc(f.calls, f.givesValue), 0)].Value.(string)
}

// MainLookup returns the lookup from which the formula has its value, or nil if it has that from its own table.
func (f *Formula) MainLookup() *Lookup {
	at := slices.IndexFunc(f.Lookups, func(l *Lookup) bool { return f.givesValue(l.call) })
	if at < 0 || slices.ContainsFunc(f.calls, f.givesValue) {
		return nil
	}
	return f.Lookups[at]
}

func (f *Formula) givesValue(o *syntax.Operand) bool { return !f.ofChoice[o] }

func (f *Formula) markAsChoice(expr *syntax.Expr) {
	expr.Walk(func(o *syntax.Operand) bool {
		f.ofChoice[o] = true
		return true
	})
}

// IsColumn reports whether the formula is one column as it stands, or filled down.
func (f *Formula) IsColumn() bool {
	expr := f.expr
	if isCallAlone(expr, "fill_down") && len(expr.First.Call.Arguments) == 1 {
		expr = expr.First.Call.Arguments[0].Value
	}
	return isCallAlone(expr, "column")
}

func isCallAlone(expr *syntax.Expr, function string) bool {
	o := expr.First
	return o.Calls(function) && len(expr.Rest)+len(o.Signs)+len(o.Nots)+len(o.Indices) == 0
}

// calls does not look into a history, whose columns are those of its own table.
func calls(expr *syntax.Expr, function string) bool {
	found := false
	expr.Walk(func(o *syntax.Operand) bool {
		found = found || o.Calls(function)
		return !found && !o.Calls("history")
	})
	return found
}

// FieldOfTable is [Evaluator.Field] for an expression that may refer to columns. If it does, the value is a *Formula.
func (e *Evaluator) FieldOfTable(name string, expr *syntax.Expr, s *Scope) value.Field {
	if !hasColumns(expr) {
		return e.Field(name, expr, s)
	}
	at := s.Span(expr.Tokens...)
	field := value.Field{Name: name, NameAt: at, At: at}
	if !e.log.Spend(len(expr.Tokens), at) {
		return field
	}
	outside := *s
	outside.row = nil
	f := &Formula{
		expr:      expr,
		scope:     &outside,
		headings:  map[*syntax.Operand]string{},
		ofChoice:  map[*syntax.Operand]bool{},
		constants: map[*syntax.Operand]value.Value{},
	}
	f.key.WriteString(f.Source())
	if e.prepare(f, expr, false) {
		field.Value = f
	}
	return field
}

// prepare works out the parts of an expression that do not depend on the row, and reports whether they are valid.
// A part that is conditional may fail, since it may be a branch that no row takes.
func (e *Evaluator) prepare(f *Formula, expr *syntax.Expr, conditional bool) bool {
	valid := true
	for k, o := range expr.Operands() {
		if k > 0 && syntax.Precedence(expr.Rest[k-1].Operator.Value) <= syntax.Conjunction {
			conditional = true
		}
		switch {
		case o.Calls("column"):
			valid = e.prepareColumn(f, o) && valid
		case o.Calls("lookup"):
			valid = e.prepareLookup(f, o, conditional) && valid
		case o.Calls("history") || !slices.ContainsFunc(o.Inner(), hasColumns):
			valid = e.prepareConstant(f, o, conditional) && valid
		case o.Call != nil && !e.isCallable(o, f.scope):
			valid = false
		default:
			for position, inner := range o.Inner() {
				// Within a block, a generator may give the same operand other values.
				mayVary := o.Record != nil && hasGenerator(o.Record)
				isBranch := o.Calls("if") && position > 0
				if !mayVary {
					valid = e.prepare(f, inner, conditional || isBranch) && valid
				}
				if o.Calls("if") && !isBranch {
					f.markAsChoice(inner)
				}
				if o.Calls("fill_down") && isCallAlone(inner, "column") {
					f.Filled = append(f.Filled, f.headings[inner.First])
				}
			}
		}
	}
	f.findTests(expr)
	return valid
}

func hasColumns(expr *syntax.Expr) bool { return calls(expr, "column") || calls(expr, "lookup") }

func hasGenerator(block *syntax.Record) bool {
	return slices.ContainsFunc(block.Entries, func(entry *syntax.Entry) bool { return entry.Loop != nil })
}

func (e *Evaluator) prepareColumn(f *Formula, o *syntax.Operand) bool {
	at := f.scope.Span(o.Tokens...)
	arguments := o.Call.Arguments
	if len(arguments) != 1 || arguments[0].Name.Value != "" || hasColumns(arguments[0].Value) {
		e.log.Report(at.Errorf("column takes one heading, in quotes").Hintf(`write it like column("Unit cost")`))
		return false
	}
	heading, ok := e.Field("a heading", arguments[0].Value, f.scope).Text(e.log)
	f.headings[o], f.calls = heading, append(f.calls, o)
	f.Columns = append(f.Columns, value.Field{Name: "column", Value: heading, At: at})
	fmt.Fprintf(&f.key, " %q", heading)
	return ok
}

func (e *Evaluator) prepareConstant(f *Formula, o *syntax.Operand, conditional bool) bool {
	var result value.Value
	isUnknownName := o.Call == nil && o.Name.Type == syntax.Ident && e.variable(o.Name, f.scope) == nil
	if isUnknownName {
		return false
	}
	problems := e.log.Try(func() { result = e.operand(o, f.scope) })
	if result == nil && !conditional {
		for _, problem := range problems {
			e.log.Report(problem)
		}
		return false
	}
	if result != nil && len(problems) == 0 {
		f.constants[o] = result
	}
	fmt.Fprintf(&f.key, " %#v", result)
	return true
}

// findTests notes each comparison such as column("Status") != "Cancelled".
func (f *Formula) findTests(expr *syntax.Expr) {
	operands := expr.Operands()
	for k, operation := range expr.Rest {
		if operation.Operator.Value != "==" && operation.Operator.Value != "!=" {
			continue
		}
		for _, pair := range [][2]*syntax.Operand{{operands[k], operands[k+1]}, {operands[k+1], operands[k]}} {
			heading, isColumn := f.headings[pair[0]]
			text, _ := f.constants[pair[1]].(string)
			test := value.Field{Name: heading, Value: text, At: f.scope.Span(pair[1].Tokens...)}
			at := slices.IndexFunc(f.Lookups, func(l *Lookup) bool { return l.call == pair[0] })
			switch {
			case text == "":
			case isColumn:
				f.Tests = append(f.Tests, test)
			case at >= 0 && f.Lookups[at].otherwise == nil:
				test.Name, _ = f.Lookups[at].Column.Value.(string)
				f.Lookups[at].Tests = append(f.Lookups[at].Tests, test)
			}
		}
	}
}
