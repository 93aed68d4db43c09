package lang

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ato-lang/ato/internal/syntax"
)

func (l *loader) field(name string, expr *syntax.Expr, s *scope) field {
	at, v := site(s.span(expr.Tokens...)), l.eval(expr, s)
	return field{name, v, at, cmp.Or(s.overriddenAt(expr), at)}
}

func (l *loader) eval(expr *syntax.Expr, s *scope) value {
	l.depth++
	defer func() { l.depth-- }()
	if l.depth > maxEvalDepth {
		l.halt(s.span(expr.Tokens...).Errorf("params depend on each other more than the limit of %d deep", maxEvalDepth).Hintf("shorten the chain"))
	}
	if l.steps += 1 + len(expr.Rest); l.halted || l.steps > maxSteps && !l.spend(0, s.span(expr.Tokens...)) {
		return nil
	}
	// sum waits, with its operator, for the product to its right.
	var sum value
	var pending *syntax.Operation
	product := l.operand(expr.First, s)
	for _, operation := range expr.Rest {
		right := l.operand(operation.Operand, s)
		if operation.Operator.Value == "*" || operation.Operator.Value == "/" {
			product = l.apply(operation.Operator, product, right, s)
			continue
		}
		if pending != nil {
			product = l.apply(pending.Operator, sum, product, s)
		}
		sum, pending, product = product, operation, right
	}
	if pending != nil {
		return l.apply(pending.Operator, sum, product, s)
	}
	return product
}

func (l *loader) apply(operator syntax.Token, left, right value, s *scope) value {
	if left == nil || right == nil {
		return nil
	}
	x, leftIsNumber := left.(float64)
	y, rightIsNumber := right.(float64)
	if leftIsNumber && rightIsNumber {
		return l.arithmetic(operator, x, y, s)
	}
	first, leftIsList := left.(list)
	second, rightIsList := right.(list)
	at := s.span(operator)
	if leftIsList && rightIsList && operator.Value == "+" {
		if !l.spend(len(first)+len(second), at) {
			return nil
		}
		return slices.Concat(first, second)
	}
	problem := at.Errorf("%s cannot join %s and %s", strconv.Quote(operator.Value), describe(left), describe(right)).Hintf("arithmetic works on numbers")
	for _, v := range []value{left, right} {
		switch v.(type) {
		case days:
			problem.Hintf("do the arithmetic inside days(…)")
		case string:
			problem.Hintf(`put values into text with braces, as in "c{i}"`)
		}
	}
	l.report(problem)
	return nil
}

func (l *loader) arithmetic(operator syntax.Token, x, y float64, s *scope) value {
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
			l.report(s.span(operator).Errorf("this divides by zero").Hintf("check the value on its right"))
			return nil
		}
		result = x / y
	}
	if math.IsInf(result, 0) {
		l.report(s.span(operator).Errorf("the result of this %s is too large for a number", operator.Value).Hintf("numbers go up to about 1e308"))
		return nil
	}
	return result
}

func (l *loader) operand(o *syntax.Operand, s *scope) value {
	v := l.primary(o, s)
	for _, index := range o.Indices {
		elements, isList := as[list](l, field{name: "what is indexed", value: v, at: s.span(o.Tokens...)}, "a list")
		if !isList {
			return nil
		}
		f := l.field("the index", index, s)
		position, ok := l.whole(f, -maxSteps, maxSteps, roundIt)
		if ok && (position < 1 || position > int64(len(elements))) {
			l.report(f.at.Errorf("a list of %d has no element %d", len(elements), position).Hintf("the first element is 1"))
			ok = false
		}
		if !ok {
			return nil
		}
		v = elements[position-1]
	}
	if len(o.Signs) == 0 {
		return v
	}
	l.steps += len(o.Signs)
	number, ok := as[float64](l, field{name: "what follows a sign", value: v, at: s.span(o.Tokens...)}, "a number")
	if !ok {
		return nil
	}
	if strings.Count(strings.Join(o.Signs, ""), "-")%2 == 1 {
		return -number
	}
	return number
}

func (l *loader) primary(o *syntax.Operand, s *scope) value {
	switch {
	case o.Literal.Type == syntax.Number:
		l.steps += len(o.Literal.Value) / 32
		number, _ := strconv.ParseFloat(o.Literal.Value, 64)
		return number
	case o.Literal.Type == syntax.String:
		return l.text(&o.Literal, s)
	case o.Call != nil:
		return l.call(o, s)
	case o.Name.Type == syntax.Ident:
		l.steps += len(o.Name.Value) / 32
		return l.lookup(o.Name, s)
	case o.Record != nil:
		return l.record(o.Record, s)
	case o.Group != nil:
		return l.eval(o.Group, s)
	}
	values := make(list, len(o.List.Items))
	for k, item := range o.List.Items {
		values[k] = l.eval(item, s)
	}
	return values
}

// repeat runs a generator's body once for each element of its list, or until an error, which the
// other elements would only repeat. It reports whether it ran them all.
func (l *loader) repeat(loop *syntax.Loop, s *scope, body func(*scope)) bool {
	over := l.field("what follows \"in\"", loop.Over, s)
	values, ok := as[list](l, over, "a list, such as range(1, 5)")
	if !ok || !l.spend(len(values), over.at) {
		return false
	}
	variable, errors := normalName(loop.Variable.Value), l.problems.Errors()
	for _, v := range values {
		if l.halted || l.problems.Errors() > errors {
			return false
		}
		body(&scope{module: s.module, outer: s, variable: variable, value: v})
	}
	return true
}

func (l *loader) record(block *syntax.Record, s *scope) *record {
	r := &record{}
	l.addEntries(r, map[string]bool{}, block, s)
	return r
}

func (l *loader) addEntries(r *record, given map[string]bool, block *syntax.Record, s *scope) {
	for _, entry := range block.Entries {
		if entry.Loop != nil {
			l.repeat(entry.Loop, s, func(inner *scope) { l.addEntries(r, given, entry.Body, inner) })
			continue
		}
		name, ok := l.name(entry.Key, s)
		keyAt := site(s.span(entry.Key.Token))
		// A field costs several values' worth of memory.
		if !ok || !l.spend(2, keyAt) {
			continue
		}
		if given[name] {
			problem := keyAt.Errorf("%q is given twice", name).Hintf("remove one")
			if first, _ := r.find(name); first.keyAt == keyAt {
				problem.Hintf(`the generator repeats it; put the loop's variable into the name, as in "c{%s}"`, s.variable)
			}
			l.report(problem)
			continue
		}
		given[name] = true
		f := l.field(name, entry.Value, s)
		f.keyAt = keyAt
		r.fields = append(r.fields, f)
	}
}
