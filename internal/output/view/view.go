// Package view holds what an answer is made of: typed tables, facts, sentences and figures. Package describe builds
// them once for each kind of answer, and the packages terminal, report and workbook only draw them.
package view

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/output/chart"
)

// Answer is a command's result for people. Each method chooses and arranges the parts for one medium.
type Answer interface {
	Text() Text
	Page() Page
	// Book returns nil if the workbook is to hold only the Rows.
	Book() *Book
	// Rows is the table for programs, which a CSV file holds. A cell is a string, an int64, a float64 or nil.
	Rows() (header []string, rows [][]any)
}

// Text is an answer for a terminal.
type Text struct {
	// Whole goes to a pipe, a file, or a screen that has room for it.
	Whole []Block
	// A smaller screen gets the first of the Summaries that leaves room for a table, and under it the rows of the
	// Tables that matter most. A text without a summary is always shown whole.
	Summaries [][]Block
	Tables    []Table
}

// Block is a Table, Facts, Notes or Code. An empty one is left out.
type Block interface{ isBlock() }

func (Table) isBlock() {}
func (Facts) isBlock() {}
func (Notes) isBlock() {}
func (Code) isBlock()  {}

// Listed returns the usual text: tables, and then facts and notes, which a long table so leaves in view.
func Listed(facts Facts, notes Notes, tables ...Table) Text {
	text := Text{Summaries: [][]Block{{facts, notes}}}
	for _, t := range tables {
		if t.Len() > 0 {
			text.Whole, text.Tables = append(text.Whole, t), append(text.Tables, t)
		}
	}
	text.Whole = append(text.Whole, facts, notes)
	return text
}

// Code is text whose lines are kept as they are. It ends in a line end.
type Code string

// Fact is a label, such as "Spend", and what there is to say of it.
type Fact struct{ Label, Text string }

// Facts is a list of facts.
type Facts []Fact

// With returns the list and one more fact, unless its text is empty.
func (f Facts) With(label, text string) Facts {
	if text == "" {
		return f
	}
	return append(slices.Clip(f), Fact{label, text})
}

// Without returns the list without the facts that have some labels.
func (f Facts) Without(labels ...string) Facts {
	return slices.DeleteFunc(slices.Clone(f), func(fact Fact) bool { return slices.Contains(labels, fact.Label) })
}

// Note is a paragraph. Its remedy, such as a flag to try, is for the person who runs ato and not for a page's reader.
type Note struct{ Text, Remedy string }

func (n Note) String() string { return Join(n.Text, n.Remedy) }

// Notes is a list of notes.
type Notes []Note

// With returns the list and one more note, unless its text is empty.
func (n Notes) With(text string, remedy ...string) Notes {
	if text == "" {
		return n
	}
	return append(slices.Clip(n), Note{text, Join(remedy...)})
}

// Join makes a paragraph of the sentences that are not empty.
func Join(sentences ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(sentences), func(s string) bool { return s == "" }), " ")
}

// Heading starts a page or a workbook.
type Heading struct {
	// Subject is the kind of answer, such as "Base stocks". The model's name or title follows it.
	Subject string
	// Action says what to do, and Lead what that changes.
	Action, Lead string
}

// Page is an answer for a browser or for paper, in the order of the fields. All before Sections is its first screen.
type Page struct {
	Heading
	Cards []Card
	Facts Facts
	// Overview holds sections that stand side by side.
	Overview []Section
	Notes    Notes
	Sections []Section
}

// Card answers one of a manager's questions with a large figure or two, and explains its terms in a text.
type Card struct {
	Question string
	Figures  []string
	Text     string
}

// Section is a title and what stands under it, in the order of the fields.
// Empty figures and tables are left out, and so is a section that then has no figure, table or fact.
type Section struct {
	Title      string
	Facts      Facts
	Paragraphs []string
	Figures    []Figure
	// MoreFigures start folded.
	MoreFigures []Figure
	Tables      []Table
	Remarks     Notes
	Code        Code
}

// Figure is a chart with its caption. The chart is nil if there was nothing to draw.
type Figure struct {
	// Name is that of its files, without an extension, if it gets any.
	Name    string
	Chart   *chart.Chart
	Caption string
}

// Book is an answer for a spreadsheet. It opens on the summary, which comes after the first of the sheets.
type Book struct {
	Heading
	// Summary shows the titles, facts, tables and remarks of its sections.
	Summary []Section
	// Sheets starts with the one for programs.
	Sheets      []Sheet
	Assumptions Facts
}

// Sheet is a table of a workbook. About says what it holds.
type Sheet struct {
	Name, About string
	Table       Table
}

// Sheet makes a sheet of the table.
func (t Table) Sheet(name, about string) Sheet { return Sheet{name, about, t} }
