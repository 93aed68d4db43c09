package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ato-lang/ato/internal/input/syntax"
)

// Schema describes the columns of a kind of table.
type Schema struct {
	Kind    string // as in "a components table"
	Columns []Column
	// Named lists headings that are the user's own names, such as those of products. They help to recognise
	// the header. Their columns are numeric, and the caller finds them with Table.Find.
	Named []string

	// Stated lists the headings that a model names itself. They help to recognise the header.
	Stated []string
	// Reserved lists headings that are not taken for any of the Columns.
	Reserved []string
	// InModel is set for a table whose reading a model can change, so that a message can show the line to add.
	InModel bool
}

// Column is a column that a schema looks for, in any case and spacing.
type Column struct {
	Name     string
	Synonyms []string
	// LastResort lists vaguer headings, which count only where no better one is found.
	LastResort []string
	// Likely lists headings that are never taken unasked, but that a message may propose. See [Table.Guess].
	Likely   []string
	Required bool
	// Expected is like Required, except that it is left to the caller to report that the column is missing.
	Expected bool
	Numeric  bool
	// Money lets the heading end in a currency, as in "Cost (EUR)".
	Money bool
	// Exact accepts no heading but the Name itself, letter for letter. See [Table.Resembling] for the others.
	Exact bool
	// Label marks a column that changes no figure. Of several headings that fit it equally well, the first is taken.
	Label bool
}

// Headings that ERP exports give to a column of parts, and to one of products.
var (
	PartHeadings = append([]string{
		"part", "part number", "part no", "part id", "part name", "part code",
		"component code", "component no", "component id", "component name", "component number",
		"material", "material number", "material no",
	}, itemHeadings...)
	ProductHeadings = append([]string{
		"product id", "product name", "product code", "product number", "product no",
	}, itemHeadings...)
	// LikelyNames are vaguer ones for either. See [Column.Likely].
	LikelyNames = []string{
		"stock code", "internal reference", "default code", "no", "ipn", "item code (items)", "order lines/product",
		"product", "product id", "artikel", "artikelnummer", "matnr", "code", "number",
	}
	itemHeadings = []string{
		"item", "item number", "item no", "item code", "item id", "item name",
		"sku", "article", "article number", "article no",
	}
)

// Fold reduces a heading to its letters and digits, in lower case.
func Fold(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

// Loose puts a name in lower case and drops its spaces and underscores. Unlike [Fold], it keeps other punctuation.
func Loose(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// Reference writes a heading as a model refers to its column.
func Reference(heading string) string { return "column(" + syntax.QuoteLiteral(heading) + ")" }

// Line writes the line of a model that takes a column of a schema from a heading.
func Line(column, heading string) string {
	if field, inDays := strings.CutSuffix(column, "_days"); inDays {
		return field + " = days(" + Reference(heading) + ")"
	}
	if field, inWeeks := strings.CutSuffix(column, "_weeks"); inWeeks {
		return field + " = days(7 * " + Reference(heading) + ")"
	}
	return column + " = " + Reference(heading)
}

// Ignore writes the line of a model that passes over some columns.
func Ignore(headings ...string) string {
	quoted := make([]string, len(headings))
	for k, heading := range headings {
		quoted[k] = syntax.QuoteLiteral(heading)
	}
	return "ignore = [" + strings.Join(quoted, ", ") + "]"
}

// Unlike writes the line of a model that leaves out the rows which have one of some texts under a heading.
func Unlike(heading string, texts ...string) string {
	return "where = " + Differs(Reference(heading), texts...)
}

// Differs writes a test that an expression is none of some texts.
func Differs(expression string, texts ...string) string {
	tests := make([]string, len(texts))
	for k, text := range texts {
		tests[k] = expression + " != " + syntax.QuoteLiteral(text)
	}
	return strings.Join(tests, " and ")
}

// IsType reports whether a heading is like that of a column which says whether an item is made or bought.
func IsType(heading string) bool {
	words := []string{
		"type", "replenish", "procure", "make", "buy", "phantom", "assembly", "route", "purchas", "source", "beschaff",
	}
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(Fold(heading), word) })
}
