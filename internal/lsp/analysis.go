package lsp

import (
	"errors"
	"path"
	"path/filepath"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang"
)

// analysis is what one load of a model has found.
type analysis struct {
	*workspace
	root     string      // the path of the file that was loaded
	model    *lang.Model // nil after an error
	problems diag.List
	declared map[symbolKind]map[string]diag.Place // by kind and name
}

// load reads a model. The changed texts, by path, take the place of what the editor and the disk hold.
func (w *workspace) load(root string, changed map[string]string) *analysis {
	a := &analysis{workspace: w, root: root, declared: map[symbolKind]map[string]diag.Place{}}
	options := lang.Options{Files: map[string][]byte{}, Declared: a.declare, Plant: &lang.PlantFiles{}, Stocks: true}
	for path, d := range w.open {
		options.Files[path] = []byte(d.text)
	}
	for path, text := range changed {
		options.Files[path] = []byte(text)
	}
	m, err := lang.Load(root, options)
	if err != nil {
		a.problems, _ = errors.AsType[diag.List](err)
	} else {
		a.model, a.problems = m, m.Warnings
	}
	for _, problem := range a.problems {
		problem.File = w.paths.choose(problem.File)
	}
	return a
}

func (a *analysis) declare(kind, name string, at lang.Place) {
	if a.declared[symbolKind(kind)] == nil {
		a.declared[symbolKind(kind)] = map[string]diag.Place{}
	}
	at.File = a.paths.choose(at.File)
	a.declared[symbolKind(kind)][name] = at
}

// analyse loads a document. If that fails, the document may be only a part of a model, so it loads a model that
// imports the document, if there is one.
func (w *workspace) analyse(d *document) *analysis {
	w.resetPaths()
	a := w.load(d.path, nil)
	if a.model == nil {
		for _, importer := range w.importers(d.path, nil) {
			inCycle := includes(w.withImports(d.path), importer)
			if !inCycle {
				a = w.load(importer, nil)
				break
			}
		}
	}
	if a.model != nil {
		d.lastValid = a.model
	}
	return a
}

var severities = map[diag.Severity]protocol.DiagnosticSeverity{
	diag.Error:   protocol.DiagnosticSeverityError,
	diag.Warning: protocol.DiagnosticSeverityWarning,
}

// diagnose returns a document's errors and warnings. Those of a table, or of an import that is not open, are shown
// where the document names that file.
func (w *workspace) diagnose(d *document) []protocol.Diagnostic {
	a := w.analyse(d)
	var found []protocol.Diagnostic
	for _, problem := range a.problems {
		at := problem.Place
		message := problem.Sentence()
		if problem.File != d.path {
			var isNamed bool
			at, isNamed = whereNamed(w.parse(d.path), problem.File)
			// An open file shows its own problems, and a part of a model does not show those of the other parts.
			isOpen := w.open[problem.File] != nil
			isPart := a.root != d.path
			if isOpen || isPart && !isNamed {
				continue
			}
			origin := problem.Place
			origin.File = filepath.Base(origin.File)
			message = origin.String() + ": " + message
		}
		found = append(found, protocol.Diagnostic{
			Range:    rangeOf(at),
			Severity: new(severities[problem.Severity]),
			Source:   new("ato"),
			Message:  message,
		})
	}
	return found
}

// whereNamed returns the first quoted text in a file that ends in the name of another file.
func whereNamed(file *syntax.File, other string) (diag.Place, bool) {
	for _, token := range file.Tokens {
		if token.Type != syntax.String {
			continue
		}
		written, _ := file.FixedName(token)
		if path.Base(written) == filepath.Base(other) {
			return file.Span(token).Place(), true
		}
	}
	return diag.Place{}, false
}
