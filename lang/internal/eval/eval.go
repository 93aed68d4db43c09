// Package eval works out the values of expressions, names and blocks. The later passes call it for each one they meet.
//
// After an error it returns a nil value. Whatever is computed from that is nil too, and causes no further error.
package eval

import (
	"cmp"
	"strconv"

	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/source"
	"github.com/ato-lang/ato/lang/internal/value"
)

const (
	// maxDepth limits how deeply evaluations nest, through brackets and params, so that the stack cannot overflow.
	maxDepth = 5000
	// Reading a long name or number counts as one more step for this many bytes.
	bytesPerStep = 32
)

// Evaluator evaluates the expressions of one program, and remembers the values of its params.
type Evaluator struct {
	program     *source.Program
	log         *report.Log
	needsQuotes func(name string) bool

	params    []paramState // by source.Param.Index
	templates source.Templates
	depth     int
}

// New returns an evaluator for a program. The function needsQuotes improves the error for an unknown param:
// see [source.Reference].
func New(program *source.Program, log *report.Log, needsQuotes func(name string) bool) *Evaluator {
	params := make([]paramState, len(program.Params))
	for k, param := range program.Params {
		params[k].overriddenAt = param.OverriddenAt
	}
	return &Evaluator{
		program:     program,
		log:         log,
		needsQuotes: needsQuotes,
		params:      params,
		templates:   source.Templates{},
	}
}

// Field evaluates an expression, and gives the result its place and the name that messages will call it by.
func (e *Evaluator) Field(name string, expr *syntax.Expr, s *Scope) value.Field {
	var at report.Site = s.Span(expr.Tokens...)
	result := e.expr(expr, s)
	return value.Field{Name: name, Value: result, NameAt: at, At: cmp.Or(e.overriddenAt(expr, s), at)}
}

func (e *Evaluator) expr(expr *syntax.Expr, s *Scope) value.Value {
	e.depth++
	defer func() { e.depth-- }()
	if e.depth > maxDepth {
		e.log.Halt(
			s.Span(expr.Tokens...).Errorf("params depend on each other more than the limit of %d deep", maxDepth).
				Hintf("shorten the chain"),
		)
	}
	// This is the innermost loop of a load, so the place is worked out only if it is needed for the error.
	e.log.Charge(1 + len(expr.Rest))
	if e.log.OverLimit() {
		e.log.Spend(0, s.Span(expr.Tokens...))
	}
	if e.log.Halted() {
		return nil
	}
	return e.operations(expr, s)
}

// operand evaluates a value with the indices after it and the signs before it.
func (e *Evaluator) operand(o *syntax.Operand, s *Scope) value.Value {
	if s.row != nil {
		switch known := s.row.known[o].(type) {
		case nil:
		case position:
			if len(o.Signs)+len(o.Indices) == 0 {
				return s.row.cell(known)
			}
		default:
			return known
		}
	}
	result := e.primary(o, s)
	for _, index := range o.Indices {
		indexed := value.Field{Name: "what is indexed", Value: result, At: s.Span(o.Tokens...)}
		var ok bool
		result, ok = e.element(indexed, index, s)
		if !ok {
			return nil
		}
	}
	if len(o.Signs) == 0 {
		return result
	}
	e.log.Charge(len(o.Signs))
	signed := value.Field{Name: "what follows a sign", Value: result, At: s.Span(o.Tokens...)}
	number, ok := value.As[float64](e.log, signed, "a number")
	if !ok {
		return nil
	}
	for _, sign := range o.Signs {
		if sign == "-" {
			number = -number
		}
	}
	return number
}

// element returns an element of a list, counting from 1.
func (e *Evaluator) element(list value.Field, index *syntax.Expr, s *Scope) (value.Value, bool) {
	elements, ok := value.As[value.List](e.log, list, "a list")
	if !ok {
		return nil, false
	}
	f := e.Field("the index", index, s)
	// No list can be longer than the limit on steps.
	position, ok := f.Whole(e.log, -report.MaxSteps, report.MaxSteps)
	if !ok {
		return nil, false
	}
	if position < 1 || position > int64(len(elements)) {
		e.log.Report(f.At.Errorf("a list of %d has no element %d", len(elements), position).
			Hintf("the first element is 1"))
		return nil, false
	}
	return elements[position-1], true
}

// primary evaluates an operand without its signs and indices.
func (e *Evaluator) primary(o *syntax.Operand, s *Scope) value.Value {
	switch {
	case o.Literal.Type == syntax.Number:
		e.log.Charge(len(o.Literal.Value) / bytesPerStep)
		number, _ := strconv.ParseFloat(o.Literal.Value, 64) // The scanner has checked it.
		return number
	case o.Literal.Type == syntax.String:
		return e.text(&o.Literal, s)
	case o.Call != nil:
		return e.call(o, s)
	case o.Name.Type == syntax.Ident:
		e.log.Charge(len(o.Name.Value) / bytesPerStep)
		return e.variable(o.Name, s)
	case o.Record != nil:
		return e.Record(o.Record, s)
	case o.Group != nil:
		return e.expr(o.Group, s)
	}
	values := make(value.List, len(o.List.Items))
	for k, item := range o.List.Items {
		values[k] = e.expr(item, s)
	}
	return values
}
