package lang

import (
	"maps"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/syntax"
)

// override is a value from --set or a sweep, for a param or a field such as saa.scenarios.
type override struct {
	name, text string
	root       *module
}

func (o *override) Place() diag.Place { return diag.Place{File: "--set " + o.name} }

func (o *override) Errorf(format string, args ...any) *diag.Diagnostic {
	return diag.Errorf(o.Place(), format, args...)
}

func (l *loader) applyOverrides(root *module) {
	for _, name := range slices.Sorted(maps.Keys(l.options.Set)) {
		o := &override{normalName(name), l.options.Set[name], root}
		if namesField(root, o.name) {
			l.fieldOverrides = append(l.fieldOverrides, o)
		} else if p := l.findParam(root, o.name, o, "is not a param of the model"); p != nil {
			p.set = o
		}
	}
}

func namesField(root *module, name string) bool {
	return strings.Contains(name, ".") || name == "budget" && root.findParams(name) == nil
}

// overrideValue evaluates an override that replaces the given value, or nil for a field.
func (l *loader) overrideValue(o *override, replaced value) value {
	// A shell takes the quotes off text.
	if _, isText := replaced.(string); isText && !strings.HasPrefix(o.text, `"`) {
		return normalName(o.text)
	}
	file, expr := syntax.ParseValue(o.Place().File, o.text, &l.problems)
	if expr == nil {
		return nil
	}
	return l.eval(expr, &scope{module: &module{file: file, imports: []*module{o.root}}, literal: true})
}

// settableFields lists, for each kind of block, the fields that --set and a sweep can change.
var settableFields = map[string][]string{
	"saa":       saaFields,
	"component": componentFields,
	"product":   {"reward", "window"},
}

// findField returns the block that a name like "cpu.cost" means, and its field. A goal has no block.
func (l *loader) findField(name string, at site) (owner *record, key string, ok bool) {
	if name == "budget" || name == "target.service" {
		return nil, name, true
	}
	dot := strings.LastIndexByte(name, '.')
	ownerName, key := name[:dot], name[dot+1:]
	candidates := map[string]*record{}
	if ownerName == "saa" {
		candidates["saa"] = &l.declared.saa
	}
	for kind, named := range map[string]*namedSet{"component": &l.declared.components, "product": &l.declared.products} {
		if d := named.find(ownerName); d != nil {
			candidates[kind] = d.fields
		}
	}
	var settable []string
	for _, kind := range slices.Sorted(maps.Keys(candidates)) {
		if slices.Contains(settableFields[kind], key) {
			return candidates[kind], key, true
		}
		settable = append(settable, settableFields[kind]...)
	}
	if settable != nil {
		l.report(at.Errorf("%q has no field %q to set", ownerName, key).Hintf("it has %s", diag.Names(settable)).Suggest(key, settable))
	} else {
		l.reportUnknown(ownerName, func() *diag.Diagnostic {
			return at.Errorf("%q is not saa, a component or a product", ownerName).
				Suggest(ownerName, slices.Concat(l.declared.components.names(), l.declared.products.names(), []string{"saa"}))
		})
	}
	return nil, "", false
}

func (l *loader) applyFieldOverrides() {
	for _, o := range l.fieldOverrides {
		owner, key, ok := l.findField(o.name, o)
		if !ok {
			continue
		}
		f := field{name: key, value: l.overrideValue(o, nil), keyAt: o, at: o}
		if owner != nil {
			owner.set(f)
		} else {
			l.declared.goals = []setting{{f, o.root}}
		}
	}
}
