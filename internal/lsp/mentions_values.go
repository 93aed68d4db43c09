package lsp

import (
	"slices"

	"github.com/ato-lang/ato/internal/input/syntax"
)

// listOfNames walks a list, or a list of lists, in which a bare word is a name of some kind and not a param.
func (f *mentionFinder) listOfNames(expr *syntax.Expr, kind symbolKind) {
	list := expr.ListAlone()
	if list == nil {
		f.value(expr)
		return
	}
	for _, item := range list.Items {
		if token, isAlone := item.Alone(); isAlone {
			f.name(token, kind)
		} else {
			f.listOfNames(item, kind)
		}
	}
}

// record walks a block whose keys are names of some kinds. If no kind is given, the keys are fields.
func (f *mentionFinder) record(record *syntax.Record, keys ...symbolKind) {
	if record == nil {
		return
	}
	for _, entry := range record.Entries {
		if entry.Loop != nil {
			f.loop(entry.Loop, func() { f.record(entry.Body, keys...) })
			continue
		}
		if slices.Contains(keys, kindSlot) {
			f.name(entry.Key.Token)
			f.value(entry.Value, partKinds...)
			continue
		}
		f.name(entry.Key.Token, keys...)
		f.value(entry.Value, keyKinds(entry.Key.Token.Value)...)
	}
}

// keyKinds returns what the keys stand for in a block that is the value of a field.
func keyKinds(field string) []symbolKind {
	switch field {
	case "bom":
		return partKinds
	case "options":
		return []symbolKind{kindSlot}
	case "uses":
		return []symbolKind{kindLimit}
	case "dedicated_cost", "dedicated_lead_time":
		return []symbolKind{kindProduct}
	}
	return nil
}

// value walks an expression, which may be nil. The keys of any block in it are names of the given kinds.
func (f *mentionFinder) value(expr *syntax.Expr, keys ...symbolKind) {
	if expr == nil {
		return
	}
	for _, o := range expr.Operands() {
		inner := o.Inner()
		switch {
		case o.Record != nil:
			f.record(o.Record, keys...)
			inner = o.Indices
		case o.Call == nil && o.Name.Type == syntax.Ident:
			f.variable(o.Name)
		default:
			f.name(o.Literal)
		}
		for _, expr := range inner {
			f.value(expr, keys...)
		}
	}
}

// variable records a bare word in an expression. It is the variable of the innermost loop that has one of that name,
// and otherwise a param.
func (f *mentionFinder) variable(token syntax.Token) {
	f.name(token, kindParam)
	used := f.last()
	for _, loop := range f.loops {
		if loop.name == used.name {
			used.kinds = loop.kinds
			used.loopVariable = loop.span
		}
	}
}
