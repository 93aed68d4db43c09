package lsp

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
)

// symbolKind says what a name stands for. Messages show it as it is spelled.
type symbolKind string

const (
	kindParam    symbolKind = "param"
	kindVariable symbolKind = "loop variable"
	// These are spelled as lang.Options.Declared reports them.
	kindComponent   symbolKind = "component"
	kindProduct     symbolKind = "product"
	kindAssembly    symbolKind = "assembly"
	kindLimit       symbolKind = "limit"
	kindCommonality symbolKind = "commonality"
	// kindSlot marks the keys of a product's options. Nothing refers to them, so they are no symbols.
	kindSlot symbolKind = "slot"
)

// symbol is something with a name, and the place that declares it.
type symbol struct {
	kind symbolKind
	name string
	at   diag.Place
}

// visibleParams lists the params that a file can use. Of two with the same name, the earlier hides the later.
func (w *workspace) visibleParams(path string) []symbol {
	var params []symbol
	for _, file := range w.withImports(path) {
		for _, statement := range file.Statements {
			if statement.Param != nil {
				name, _ := file.FixedName(statement.Param.Name)
				at := file.Span(statement.Param.Name).Place()
				params = append(params, symbol{kind: kindParam, name: name, at: at})
			}
		}
	}
	return params
}

// resolver finds the symbols that mentions stand for in one model.
type resolver struct {
	*analysis
	params map[string][]symbol // a cache of visibleParams, by path
}

func (a *analysis) newResolver() resolver {
	return resolver{analysis: a, params: map[string][]symbol{}}
}

// resolve tries the kinds that a mention may have, in their order.
func (r resolver) resolve(m mention) (symbol, bool) {
	for _, kind := range m.kinds {
		if at, found := r.declaration(m, kind); found {
			return symbol{kind: kind, name: m.name, at: at}, true
		}
	}
	return symbol{}, false
}

func (r resolver) declaration(m mention, kind symbolKind) (diag.Place, bool) {
	switch kind {
	case kindVariable:
		return m.loopVariable.Place(), true
	case kindParam:
		if _, cached := r.params[m.module]; !cached {
			r.params[m.module] = r.visibleParams(m.module)
		}
		params := r.params[m.module]
		index := slices.IndexFunc(params, func(param symbol) bool { return param.name == m.name })
		if index < 0 {
			return diag.Place{}, false
		}
		return params[index].at, true
	}
	at, found := r.declared[kind][m.name]
	return at, found
}

// symbol returns what the name under the cursor stands for, and the span of that name.
func (c *cursor) symbol() (symbol, syntax.Span, bool) {
	for _, m := range mentionsIn(c.file) {
		if m.span.Start <= c.offset && c.offset <= m.span.End {
			target, found := c.newResolver().resolve(m)
			return target, m.span, found
		}
	}
	return symbol{}, syntax.Span{}, false
}

// isEditableModel reports whether a file is a part of the cursor's model, and neither a table nor a standard module.
func (c *cursor) isEditableModel(path string) bool {
	return includes(c.withImports(c.root), path) && c.canOpen(path)
}

// usesOf returns every mention of a symbol, with its declaration, and the models that it looked for them in.
func (c *cursor) usesOf(target symbol) ([]syntax.Span, []*analysis) {
	models := c.modelsThatMayUse(target)
	var uses []syntax.Span
	seen := map[syntax.Span]bool{}
	for _, a := range models {
		r := a.newResolver()
		for _, file := range c.withImports(a.root) {
			for _, m := range mentionsIn(file) {
				if m.name != target.name || seen[m.span] {
					continue
				}
				resolved, _ := r.resolve(m)
				if resolved == target {
					uses = append(uses, m.span)
					seen[m.span] = true
				}
			}
		}
	}
	return uses, models
}

// modelsThatMayUse loads the cursor's model, the file that declares a symbol, and all the models that import that file.
// For a symbol of a table or a standard module, it takes those that import the cursor's model.
func (c *cursor) modelsThatMayUse(target symbol) []*analysis {
	home := c.root
	if c.isEditableModel(target.at.File) {
		home = target.at.File
	}
	models := []*analysis{c.analysis}
	for _, root := range append(c.importers(home, c.folders), home) {
		if root != c.root {
			models = append(models, c.load(root, nil))
		}
	}
	return models
}
