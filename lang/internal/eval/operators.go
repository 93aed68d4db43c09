package eval

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
)

// chain evaluates the operations of an expression from left to right, those that bind more tightly first.
type chain struct {
	*Evaluator
	scope *Scope
	rest  []*syntax.Operation // those that are still to come
}

func (e *Evaluator) operations(expr *syntax.Expr, s *Scope) value.Value {
	if len(expr.Rest)+len(expr.First.Nots) == 0 {
		return e.operand(expr.First, s)
	}
	c := chain{Evaluator: e, scope: s, rest: expr.Rest}
	return c.from(expr.First, syntax.Disjunction)
}

// nextBinds reports whether there is another operator, and it has at least the given precedence.
func (c *chain) nextBinds(precedence int) bool {
	return len(c.rest) > 0 && syntax.Precedence(c.rest[0].Operator.Value) >= precedence
}

// from evaluates an operand with the operations after it that have at least the given precedence.
func (c *chain) from(first *syntax.Operand, precedence int) value.Value {
	if len(first.Nots) > 0 && precedence > syntax.Comparison {
		c.log.Report(c.scope.Span(first.Tokens[0]).Errorf(`"not" cannot stand within a sum or a comparison`).
			Hintf("put parentheses around it and its test"))
		return nil
	}
	left := c.operand(first, c.scope)
	if len(first.Nots) > 0 {
		left = c.truth(c.extend(left, first, syntax.Comparison), first.Tokens, c.scope)
		if holds, ok := left.(bool); ok {
			left = holds == (len(first.Nots)%2 == 0)
		}
	}
	return c.extend(left, first, precedence)
}

// extend applies to a value, which starts with an operand, the next operations that have at least a precedence.
func (c *chain) extend(left value.Value, first *syntax.Operand, least int) value.Value {
	for c.nextBinds(least) {
		operator, operand := &c.rest[0].Operator, c.rest[0].Operand
		c.rest = c.rest[1:]
		precedence := syntax.Precedence(operator.Value)
		if precedence > syntax.Conjunction {
			left = c.apply(operator, left, c.from(operand, precedence+1), c.scope)
			continue
		}
		left = c.truth(left, first.Tokens, c.scope)
		isDecided := left == nil || left == (precedence == syntax.Disjunction)
		if !isDecided {
			left = c.truth(c.from(operand, precedence+1), operand.Tokens, c.scope)
		}
		for c.nextBinds(precedence + 1) {
			c.rest = c.rest[1:]
		}
	}
	return left
}

// apply works out one operation: a comparison, arithmetic on numbers or times, or + on two lists, which joins them.
func (e *Evaluator) apply(operator *syntax.Token, left, right value.Value, s *Scope) value.Value {
	if left == nil || right == nil {
		return nil
	}
	if syntax.Precedence(operator.Value) == syntax.Comparison {
		return e.compare(operator, left, right, s)
	}
	left, right = e.forArithmetic(left, s), e.forArithmetic(right, s)
	if left == nil || right == nil {
		return nil
	}
	x, leftIsNumber := left.(float64)
	y, rightIsNumber := right.(float64)
	if leftIsNumber && rightIsNumber {
		return e.arithmetic(operator, x, y, s)
	}
	if time := timeArithmetic(operator.Value, left, right); time != nil {
		return time
	}
	first, leftIsList := left.(value.List)
	second, rightIsList := right.(value.List)
	if !leftIsList || !rightIsList || operator.Value != "+" {
		e.log.Report(wrongOperands(operator, left, right, s))
		return nil
	}
	if !e.log.Spend(len(first)+len(second), s.Span(*operator)) {
		return nil
	}
	return slices.Concat(first, second)
}

// forArithmetic reads a cell as a number. Any other value stays as it is.
func (e *Evaluator) forArithmetic(v value.Value, s *Scope) value.Value {
	cell, isCell := v.(table.Cell)
	if !isCell {
		return v
	}
	number, problem := cell.Share()
	if problem == nil {
		return number
	}
	reference := table.Reference(cell.Heading())
	if s.row != nil && cell.Table() != s.row.table {
		reference = "lookup(…)"
	}
	switch {
	case cell.Empty():
		problem.Hintf(`fill it in, or say what an empty cell counts as: if(%s == "", 0, %[1]s)`, reference)
	case cell.IsDate():
		problem.Hintf("to calculate with a date, write date(%s)", reference)
	}
	e.log.Report(problem)
	return nil
}

func wrongOperands(operator *syntax.Token, left, right value.Value, s *Scope) *diag.Diagnostic {
	remedy := "arithmetic works on numbers"
	for _, operand := range []value.Value{left, right} {
		switch operand.(type) {
		case value.Days:
			remedy = "do the arithmetic inside days(…)"
		case string:
			remedy = `put values into text with braces, as in "c{i}", or with join(…)`
		}
	}
	return s.Span(*operator).
		Errorf("%q cannot join %s and %s", operator.Value, value.Describe(left), value.Describe(right)).
		Hintf("%s", remedy)
}

func (e *Evaluator) arithmetic(operator *syntax.Token, x, y float64, s *Scope) value.Value {
	var result float64
	switch operator.Value {
	case "+":
		result = x + y
	case "-":
		result = x - y
	case "*":
		result = x * y
	case "/":
		if y == 0 {
			e.log.Report(s.Span(*operator).Errorf("this divides by zero").Hintf("check the value on its right"))
			return nil
		}
		result = x / y
	}
	if math.IsInf(result, 0) {
		e.log.Report(s.Span(*operator).Errorf("the result of this %s is too large for a number", operator.Value).
			Hintf("numbers go up to about 1e308"))
		return nil
	}
	return result
}
