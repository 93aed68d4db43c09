// Package draft writes a first model for a user's exports.
//
// It looks at each table's headings and cells (sheet.go), decides what the table is and which columns name its parts
// and products (classify.go, roles.go and blocks.go), and then lets the language say what is still missing or doubtful
// (settle.go). What the model cannot be read without is written into it, and so is what is all but sure. Every other
// doubt stays a comment, and most stay a warning too until the user has settled them.
package draft

import (
	"bytes"
	"errors"
	"slices"

	"github.com/ato-lang/ato/lang"
)

// Draft is a first model.
type Draft struct {
	Text []byte
	// Sources says what each file or sheet was taken for, in the order of the files.
	Sources []Source
	// Problems holds what ato check finds in the model as it stands.
	Problems lang.Diagnostics
	// HasDoubts is set if the text has any, whether or not ato check finds them too.
	HasDoubts bool
}

// Source is a file or a sheet, with what it gives in words.
type Source struct{ Title, Use string }

// Write drafts the model that is to be saved at a path.
func Write(path string, files []string) (*Draft, error) {
	sheets, unread, err := survey(path, files)
	if err != nil {
		return nil, err
	}
	plant := classify(sheets)
	if !slices.ContainsFunc(sheets, func(s *sheet) bool { return len(s.kinds) > 0 }) {
		return nil, errors.New("no file looks like a table of parts, products, BOM lines or orders; " +
			"ato init tables shows the columns that those have")
	}
	m := plant.model(path)
	m.settle()
	draft := &Draft{Text: m.text()}
	if formatted, err := lang.Format(path, draft.Text); err == nil {
		draft.Text = formatted
	}
	_, draft.Problems = load(path, draft.Text)
	draft.HasDoubts = len(draft.Problems) > 0 || bytes.Contains(draft.Text, []byte("# "+doubtMark))
	for _, s := range sheets {
		draft.Sources = append(draft.Sources, Source{Title: s.Title(), Use: plant.use(s)})
	}
	draft.Sources = append(draft.Sources, unread...)
	return draft, nil
}

// load returns a model's warnings or, with nil, its errors too.
func load(path string, text []byte) (*lang.Model, lang.Diagnostics) {
	m, err := lang.Load(path, lang.Options{Files: map[string][]byte{path: text}, Plant: &lang.PlantFiles{}})
	if problems, failed := errors.AsType[lang.Diagnostics](err); failed {
		return nil, problems
	}
	return m, m.Warnings
}
