package eval

import (
	"cmp"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/source"
	"github.com/ato-lang/ato/lang/internal/value"
)

// paramState is what is known of a param's value. A param is evaluated when it is first used, so that the order of
// the statements does not matter.
type paramState struct {
	override *Override // from --set, or nil

	value value.Value
	// overriddenAt is where the value was given, if that was in an import's block or with --set.
	overriddenAt report.Site

	evaluating bool
	done       bool
	used       bool
}

// Override is a value from --set or from a sweep, as the user typed it.
type Override struct {
	Name, Text string
}

// Place names the override as the flag that gave it.
func (o *Override) Place() diag.Place { return diag.Place{File: "--set " + o.Name} }

// Errorf returns an error about the override.
func (o *Override) Errorf(format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(o.Place(), format, args...)
}

// SetParam makes an override replace a param's value. It must be called before anything is evaluated.
func (e *Evaluator) SetParam(param *source.Param, o *Override) { e.params[param.Index].override = o }

// OverrideValue evaluates an override, which may use the params of the model's own file.
func (e *Evaluator) OverrideValue(o *Override) value.Value {
	file, expr := syntax.ParseValue(o.Place().File, o.Text, e.log.Collector())
	if expr == nil {
		return nil
	}
	module := &source.Module{File: file, Imports: []*source.Module{e.program.Root}}
	return e.expr(expr, &Scope{Module: module, onCommandLine: true})
}

// Used reports whether an expression has used a param so far.
func (e *Evaluator) Used(param *source.Param) bool { return e.params[param.Index].used }

// variable returns the value of a loop variable, of a param, or else of true or false.
func (e *Evaluator) variable(token syntax.Token, s *Scope) value.Value {
	name := syntax.Normalize(token.Value)
	if loop := s.loopOf(name); loop != nil {
		return loop.value
	}
	if _, isFlag := syntax.Flags.Find(name); isFlag && !s.Module.HasParam(name) {
		return name == "true"
	}
	ref := source.Reference{Name: name, At: s.Span(token), Unknown: "is not a param", NeedsQuotes: e.needsQuotes}
	param := e.program.Resolve(s.Module, ref)
	if param == nil {
		return nil
	}
	e.params[param.Index].used = true
	return e.Param(param, ref.At)
}

// Param returns a param's value. If that depends on itself, the error is reported at usedAt.
func (e *Evaluator) Param(param *source.Param, usedAt report.Site) value.Value {
	state := &e.params[param.Index]
	if state.evaluating {
		e.log.Report(usedAt.Errorf("param %q depends on itself", param.Name).
			Hintf("give one param in the cycle a value of its own"))
		return nil
	}
	if state.done {
		return state.value
	}
	defer e.log.SuspendTrial()()
	state.evaluating = true
	// The written value is evaluated even if --set replaces it, for its errors and for its type.
	s := &Scope{Module: param.WrittenIn}
	state.value = e.expr(param.Expr, s)
	state.overriddenAt = cmp.Or(e.overriddenAt(param.Expr, s), state.overriddenAt)
	if state.override != nil {
		state.value = e.replace(state.value, state.override)
		state.overriddenAt = state.override
	}
	state.evaluating = false
	state.done = true
	return state.value
}

// replace returns the value of an override for a param that has the written value.
func (e *Evaluator) replace(written value.Value, o *Override) value.Value {
	// A shell takes the quotes off text, so a param that holds text needs none.
	_, holdsText := written.(string)
	if holdsText && !strings.HasPrefix(o.Text, `"`) {
		return syntax.Normalize(o.Text)
	}
	return e.OverrideValue(o)
}

// overriddenAt returns the place of an override, if an evaluated expression is just a param that has one. Otherwise
// it returns nil. A bad value is reported at that place, and not in a module that the user may never have seen.
func (e *Evaluator) overriddenAt(expr *syntax.Expr, s *Scope) report.Site {
	name, isBare := bareName(expr)
	if !isBare || s.IsLoopVariable(name) {
		return nil
	}
	found := s.Module.FindParams(name)
	if len(found) != 1 {
		return nil
	}
	return e.params[found[0].Index].overriddenAt
}
