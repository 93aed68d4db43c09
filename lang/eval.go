package lang

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ato-lang/ato/internal/syntax"
)

func (l *loader) field(name string, expr *syntax.Expr, s *scope) field {
	at := site(s.span(expr.Tokens...))
	return field{name, l.eval(expr, s), at, at}
}

func (l *loader) eval(expr *syntax.Expr, s *scope) value {
	l.depth++
	defer func() { l.depth-- }()
	if l.depth > maxEvalDepth {
		l.halt(s.span(expr.Tokens...).Errorf("params depend on each other more than the limit of %d deep", maxEvalDepth))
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
	problem := at.Errorf("%s cannot join %s and %s", operator.Value, describe(left), describe(right)).Hintf("arithmetic works on numbers")
	if _, isDays := left.(days); isDays {
		problem.Hintf("do the arithmetic inside days(…)")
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
			l.report(s.span(operator).Errorf("this divides by zero"))
			return nil
		}
		result = x / y
	}
	if math.IsInf(result, 0) {
		l.report(s.span(operator).Errorf("the result of this %s is too large for a number", operator.Value))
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

// text evaluates a quoted name, filling in its values.
func (l *loader) text(quoted *syntax.Token, s *scope) value {
	if s.literal {
		text, _ := strconv.Unquote(quoted.Value)
		return normalName(text)
	}
	pieces, parsed := l.templates[quoted]
	if !parsed {
		pieces = s.module.file.Pieces(*quoted, &l.problems)
		l.templates[quoted] = pieces
	}
	if pieces == nil {
		return nil
	}
	var text strings.Builder
	for _, piece := range pieces {
		text.WriteString(piece.Text)
		if piece.Value != nil {
			f := l.field("a value in a name", piece.Value, s)
			if number, isNumber := f.value.(float64); isNumber {
				f.value = formatNumber(number)
			}
			part, ok := as[string](l, f, "a number or text")
			if !ok {
				return nil
			}
			text.WriteString(part)
		}
		if text.Len() > maxNameBytes {
			l.report(s.span(*quoted).Errorf("this text is longer than the limit of %d bytes", maxNameBytes))
			return nil
		}
	}
	l.steps += 1 + text.Len()/16
	return normalName(text.String())
}

// name evaluates a bare or quoted name.
func (l *loader) name(n *syntax.Name, s *scope) (string, bool) {
	name, ok := n.Token.Value, true
	if n.Token.Type == syntax.String {
		name, ok = l.text(&n.Token, s).(string)
	}
	switch {
	case !ok:
	case name == "" || strings.TrimSpace(name) != name:
		l.report(s.span(n.Token).Errorf("a name cannot be empty, or start or end with a space"))
	case len(name) > maxNameBytes:
		l.report(s.span(n.Token).Errorf("this name is longer than the limit of %d bytes", maxNameBytes))
	default:
		l.steps += len(name) / 32
		return normalName(name), true
	}
	return "", false
}

// repeat runs a generator's body once for each element of its list. It reports whether it could.
func (l *loader) repeat(loop *syntax.Loop, s *scope, body func(*scope)) bool {
	over := l.field("what follows \"in\"", loop.Over, s)
	values, ok := as[list](l, over, "a list, such as range(1, 5)")
	if !ok || !l.spend(len(values), over.at) {
		return false
	}
	variable := normalName(loop.Variable.Value)
	for _, v := range values {
		if l.halted {
			break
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
			l.report(keyAt.Errorf("%q is given twice", name).Hintf("remove one"))
			continue
		}
		given[name] = true
		f := l.field(name, entry.Value, s)
		f.keyAt = keyAt
		r.fields = append(r.fields, f)
	}
}

// names evaluates a list in which bare words stand for themselves, as in [full, none].
func (l *loader) names(expr *syntax.Expr, s *scope) field {
	at := site(s.span(expr.Tokens...))
	if token, alone := expr.Alone(); alone && token.Type == syntax.Ident {
		return field{"a name", normalName(token.Value), at, at}
	}
	if first := expr.First; first.List != nil && len(expr.Rest)+len(first.Indices)+len(first.Signs) == 0 && l.spend(len(first.List.Items), at) {
		var values list
		for _, item := range first.List.Items {
			values = append(values, l.names(item, s).value)
		}
		return field{"the names", values, at, at}
	}
	return l.field("the names", expr, s)
}
