// Package override is the pass that applies --set. It also tells a sweep whether its name is one that --set accepts.
//
// A name means a param (B), a setting (budget, target.service), or a field of a block (cpu.cost, saa.seed).
// Params are set before the statements run, and the rest after, when the blocks are known.
package override

import (
	"maps"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/source"
	"github.com/ato-lang/ato/lang/internal/value"
)

// Overrides applies the overrides of one load.
type Overrides struct {
	program   *source.Program
	declared  *decl.Model
	evaluator *eval.Evaluator
	log       *report.Log

	// pending holds the overrides of settings and fields, from SetParams until SetFields.
	pending []*eval.Override
}

// New returns Overrides for a program and for the declarations that its statements will make.
func New(program *source.Program, declared *decl.Model, evaluator *eval.Evaluator, log *report.Log) *Overrides {
	return &Overrides{program: program, declared: declared, evaluator: evaluator, log: log}
}

// SetParams takes the text of each override, by name. It applies those for params, and keeps the rest for SetFields.
func (o *Overrides) SetParams(set map[string]string) {
	for _, name := range slices.Sorted(maps.Keys(set)) {
		given := &eval.Override{Name: syntax.Normalize(name), Text: set[name]}
		if !o.MeansParam(given.Name) {
			o.pending = append(o.pending, given)
			continue
		}
		param := o.findParam(given.Name, given, "is not a param of the model")
		if param != nil {
			o.evaluator.SetParam(param, given)
		}
	}
}

// SetFields applies the overrides of settings and fields to the declarations.
func (o *Overrides) SetFields() {
	setBy := map[target]*eval.Override{}
	for _, given := range o.pending {
		t, ok := o.findTarget(given.Name, given)
		if !ok {
			continue
		}
		if earlier := setBy[t]; earlier != nil {
			remedy := "keep one of the two"
			if t.topic == decl.Goal || t.topic == decl.Objective {
				remedy = "a model has one goal, so set or sweep only one of the two"
			}
			o.log.Report(given.Errorf("%s is set as well", earlier.Name).Hintf("%s", remedy))
		}
		setBy[t] = given
		f := value.Field{Name: given.Name, Value: o.valueOf(given, t), NameAt: given, At: given}
		if t.block != nil {
			t.block.Set(f.Named(t.field))
		} else {
			o.declared.Settings.Replace(t.topic, decl.Setting{Field: f, Module: o.program.Root})
		}
	}
}

// valueOf evaluates an override. A shell takes the quotes off text, so a setting or a field that holds text needs none.
func (o *Overrides) valueOf(given *eval.Override, t target) value.Value {
	holdsText := t.topic == decl.Allocating || t.topic == decl.Objective || holdsText(t.field)
	if holdsText && !strings.HasPrefix(given.Text, `"`) {
		return syntax.Normalize(given.Text)
	}
	return o.evaluator.OverrideValue(given)
}

func holdsText(field string) bool {
	f := schema.Component.Find(field)
	return f != nil && f.Cell == schema.TextCell
}

// CheckSwept returns whether --set accepts the name of a sweep, and reports an error if it does not.
func (o *Overrides) CheckSwept(name string, at report.Site) bool {
	if o.MeansParam(name) {
		return o.findParam(name, at, "is not a param, commonality, or a field such as saa.scenarios") != nil
	}
	_, ok := o.findTarget(name, at)
	return ok
}
