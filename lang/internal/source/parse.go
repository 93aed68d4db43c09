package source

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/report"
)

var tableExtensions = []string{".csv", ".tsv", ".xlsx"}

// parser parses each file once, and holds all the files together to the limits on a model's size.
type parser struct {
	log    *report.Log
	parsed map[string]*syntax.File
	bytes  int
	tokens int
}

// parse returns a file's statements, or nil if it cannot be read as a model at all.
func (p *parser) parse(path string, data []byte) *syntax.File {
	if file, done := p.parsed[path]; done {
		return file
	}
	wholeFile := diag.Place{File: path}
	if slices.Contains(tableExtensions, strings.ToLower(filepath.Ext(path))) {
		const remedy = "name it in a .ato file, as in components from %q; ato init tables writes an example"
		p.log.Report(diag.Errorf(wholeFile, "this is a table, not a model").Hintf(remedy, filepath.Base(path)))
		return nil
	}
	p.bytes += len(data)
	if p.bytes > syntax.MaxBytes {
		const megabytes = syntax.MaxBytes >> 20
		p.log.Halt(diag.Errorf(wholeFile, "the model and its imports are larger than the limit of %d MB", megabytes).
			Hintf("move bulk data into tables"))
		return nil
	}
	text, notice := textfile.Decode(path, data, "")
	p.log.Report(notice)
	if notice != nil && notice.Severity == diag.Error {
		return nil
	}

	file := syntax.Parse(path, text, p.log.Collector())
	p.log.HaltIfFull()
	p.tokens += len(file.Tokens)
	if p.tokens > syntax.MaxTokens {
		p.log.Halt(syntax.TooManyTokens(wholeFile))
	}
	p.parsed[path] = file
	for _, tokens := range file.Broken {
		noteSkipped(&p.log.Skipped, tokens)
	}
	return file
}

// noteSkipped records what a statement with a syntax error was probably declaring.
func noteSkipped(skipped *report.Skipped, tokens []syntax.Token) {
	switch tokens[0].Value {
	case "component", "product", "assembly", "limit", "param", "commonality":
		if hasClearName(tokens) {
			skipped.Add(syntax.Normalize(strings.Trim(tokens[1].Value, `"`)))
		} else {
			skipped.Anything = true
		}
	case "budget", "target", "minimize", "maximize":
		skipped.Goal = true
	case "saa", "plan", "allocation", "currency", "title", "holding_rate", "position", "backlog", "correlate",
		"stock", "experiment":
		// No other statement refers to these.
	default:
		skipped.Anything = true
	}
}

// hasClearName reports whether a statement's keyword is followed by a single name, and then by its block or its value.
func hasClearName(tokens []syntax.Token) bool {
	return len(tokens) > 2 && tokens[1].Type != syntax.Invalid && (tokens[2].Value == "{" || tokens[2].Value == "=")
}
