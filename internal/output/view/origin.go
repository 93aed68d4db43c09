package view

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/base/version"
)

// Origin is where a page or a workbook comes from, and what it takes to make it again.
type Origin struct {
	// Model is the name of the model's file.
	Model, Version, Command string
	// Title is the one that the model states, and Dates a sentence on those of its data. Either may be empty.
	Title, Dates string
	Sources      []Source
	// Notes says how the model's tables were read.
	Notes []string
}

// Source is an input file. Only a model has its Text shown, since a table may be large.
type Source struct{ Path, Hash, Text string }

// NewOrigin describes a command, and the files that the model at a path has read.
// A page is sent to others, so it holds the model's text only if that is asked for.
func NewOrigin(command, model string, files map[string][]byte, withText bool) Origin {
	o := Origin{Model: filepath.Base(model), Version: version.String(), Command: command}
	for path, content := range files {
		source := Source{Path: textfile.Beside(model, path), Hash: textfile.Hash(content)}
		isModel := source.Path == o.Model || strings.EqualFold(filepath.Ext(path), ".ato")
		if withText && isModel {
			source.Text, _ = textfile.Decode(path, content, "")
		}
		o.Sources = append(o.Sources, source)
	}
	slices.SortFunc(o.Sources, func(a, b Source) int { return strings.Compare(a.Path, b.Path) })
	return o
}

// Titles returns the title of an answer on a subject, and a line to stand under that, which may be empty.
func (o Origin) Titles(subject string) (title, subtitle string) {
	if o.Title == "" {
		return subject + " for " + o.Model, o.Dates
	}
	if o.Dates != "" {
		subject += ". " + o.Dates
	}
	return o.Title, subject
}
