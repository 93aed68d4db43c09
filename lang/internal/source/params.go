package source

import (
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// Param is a param of one module, with the expression that gives its value.
type Param struct {
	Name  string
	At    syntax.Span // its name in its declaration
	Index int         // its position in Program.Params

	// Expr is the expression in its declaration, unless an import's block overrides that.
	Expr *syntax.Expr
	// WrittenIn is the module in which Expr is written, and whose params it can use.
	WrittenIn *Module
	// OverriddenAt is the place of Expr in an import's block, or nil.
	OverriddenAt report.Site
}

// Reference is a name that should be that of a param.
type Reference struct {
	Name string
	At   report.Site
	// Unknown follows the name in the error if there is no such param, as in "is not a param".
	Unknown string
	// NeedsQuotes, if set, recognises the names of components and products, which a user may have meant as text.
	NeedsQuotes func(name string) bool
}

func (p *Program) declareParam(m *Module, statement *syntax.Param) {
	name := syntax.Normalize(statement.Name.Value)
	at := m.File.Span(statement.Name)
	if len(name) > value.MaxNameBytes {
		p.log.Report(value.NameTooLong(at))
	}
	if first := m.Params[name]; first != nil {
		p.log.Report(at.Errorf("param %q is declared twice", name).Hintf("the first is at %s", first.At.Place()))
		return
	}
	param := &Param{Name: name, At: at, Index: len(p.Params), Expr: statement.Value, WrittenIn: m}
	m.Params[name] = param
	p.Params = append(p.Params, param)
}

// FindParams returns the module's own param of that name, or else those of its imports.
// An import's param in turn hides those of the modules that it imports.
func (m *Module) FindParams(name string) []*Param {
	if own := m.Params[name]; own != nil {
		return []*Param{own}
	}
	var found []*Param
	for _, reached := range m.walk(func(m *Module) bool { return m.Params[name] == nil }) {
		if param := reached.Params[name]; param != nil {
			found = append(found, param)
		}
	}
	return found
}

// HasParam reports whether the module or one of its imports has a param of that name.
func (m *Module) HasParam(name string) bool { return m.FindParams(name) != nil }

// ParamNames lists the names of the params of the module and its imports, in alphabetical order.
func (m *Module) ParamNames() []string {
	var names []string
	for _, reached := range m.WithImports() {
		names = slices.AppendSeq(names, maps.Keys(reached.Params))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Resolve returns the param that a name means in a module. If there is none, or more than one, it reports an error
// and returns nil.
func (p *Program) Resolve(m *Module, ref Reference) *Param {
	if own := m.Params[ref.Name]; own != nil {
		return own
	}
	if !p.log.Spend(len(p.modules), ref.At) {
		return nil
	}
	found := m.FindParams(ref.Name)
	switch len(found) {
	case 1:
		return found[0]
	case 0:
		p.log.ReportUnknown(ref.Name, func() *diag.Diagnostic { return unknownParam(ref, m.ParamNames()) })
	default:
		first, second := found[0].At.Place(), found[1].At.Place()
		p.log.Report(ref.At.Errorf("%q could be the param at %s or the one at %s", ref.Name, first, second).
			Hintf("declare a param of your own, and pass it to each import"))
	}
	return nil
}

func unknownParam(ref Reference, known []string) *diag.Diagnostic {
	problem := ref.At.Errorf("%q %s", ref.Name, ref.Unknown)
	callable, isCallable := slices.Concat(schema.DistributionWords(), syntax.Functions).Find(ref.Name)
	switch {
	case isCallable:
		return problem.Hintf("write %s", callable.Usage)
	case ref.NeedsQuotes != nil && ref.NeedsQuotes(ref.Name):
		return problem.Hintf("as a value, the name of a component or a product stands in quotes")
	case len(known) > 0:
		return problem.Hintf("the params are %s", diag.Names(known)).Suggest(ref.Name, known)
	}
	return problem.Hintf("declare it with param %s = …", ref.Name)
}

// overrideParams gives a module's params the expressions in the block of the statement that imports it.
func (p *Program) overrideParams(m *Module, block *syntax.Record, importer *Module) {
	given := map[string]bool{}
	for _, entry := range block.Entries {
		if p.log.Halted() {
			return
		}
		if entry.Key == nil || entry.Key.Token.Type != syntax.Ident {
			at := importer.File.Span(block.Tokens...)
			p.log.Report(at.Errorf("an import's block sets params by their bare names").
				Hintf("write it like { mean = 20 }"))
			continue
		}
		name := syntax.Normalize(entry.Key.Token.Value)
		at := importer.File.Span(entry.Key.Token)
		if given[name] {
			p.log.Report(at.Errorf("%q is given twice", name).Hintf("remove one"))
			continue
		}
		given[name] = true
		param := p.Resolve(m, Reference{Name: name, At: at, Unknown: "is not a param of " + m.File.Name})
		if param == nil {
			continue
		}
		// A file that two modules import without overrides is read once, and has one value for each param.
		setByAnotherImport := param.OverriddenAt != nil && !slices.Contains(m.WithImports(), param.WrittenIn)
		if setByAnotherImport {
			const message = "%q belongs to %s, which is read once, and another import sets it at %s"
			p.log.Report(at.Errorf(message, name, param.At.File.Name, param.OverriddenAt.Place()).
				Hintf("keep one of them"))
		}
		param.Expr = entry.Value
		param.WrittenIn = importer
		param.OverriddenAt = importer.File.Span(entry.Value.Tokens...)
	}
}
