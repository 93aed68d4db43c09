package tables

import (
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
)

// Facts is what the rest of a model says that matters to its tables.
type Facts struct {
	// IsNeeded reports whether some product needs a component, and IsExploded whether one needs a parent's lines.
	IsNeeded, IsExploded func(name string) bool
	// These are "" if the model does not say.
	Period, Currency string
}

// Review reports what is wrong or doubtful in the rows that the products need, and notes how each table was read.
func (r *Reader) Review(facts Facts) {
	for _, in := range r.incomplete {
		in.report(r.missingColumns(in))
	}
	// The clock only gives the date in the lines that doubts propose, and so changes no result.
	today, _, _ := calendar.ParseUnambiguous(time.Now().Format(time.DateOnly))
	r.setting = doubt.Setting{Period: facts.Period, Currency: facts.Currency, Units: doubt.Units{}, Today: today}
	r.reviewComponents(facts)
	r.reviewAssemblies(facts)
	r.reviewProducts()
	r.reviewBOMs(facts)
	r.reviewCorrelations()
}

// InPieces reports whether a table's units say that a part is counted in single pieces. It follows [Reader.Review].
func (r *Reader) InPieces(component string) bool { return r.setting.Units.InPieces(component) }

// missingColumns is the error for a table without its required columns. It proposes lines for all that it can guess.
func (r *Reader) missingColumns(in *input) *diag.Diagnostic {
	kind := kinds[in.keyword]
	required := kind.required(in)
	missing := in.lacks(required)
	var lines []string
	// A parent is guessed last, from the columns that are left.
	for _, field := range slices.Backward(missing) {
		guessed := r.guess(in, field)
		if guessed == nil {
			return in.NoColumn(field).
				Hintf(`a %s table needs %s; this one has %s; name the column with %s = column("…")`,
					schema.Table(in.keyword).Kind, diag.Names(required), diag.Names(in.Header), field)
		}
		lines = append(guessed, lines...)
	}
	return in.NoColumn(missing[0]).
		Hintf("if this is how the table is meant, write %s", joinLines(lines)).Propose(lines...)
}

// guess returns the lines that probably give a field, or nil. It claims the column that it takes.
func (r *Reader) guess(in *input, field string) []string {
	position := noColumn
	switch {
	case in.keyword == "bom" && field == "component":
		position = in.ColumnWithMost(r.declared.Components.Has)
	case field == "component" || field == "assembly" || field == "product":
		position = in.ColumnWithMost(r.namesInBOMs())
	}
	if likely := in.Guess(field); position < 0 ||
		likely >= 0 && in.Cell(0, likely).Text() == in.Cell(0, position).Text() {
		position = likely
	}
	if field == "parent" {
		return r.guessParent(in, position)
	}
	if position < 0 {
		return nil
	}
	in.Claim(position, false)
	return []string{in.Line(field, position)}
}

func (r *Reader) namesInBOMs() func(string) bool {
	names := map[string]bool{}
	for _, line := range r.declared.BOMLines {
		names[line.Parent], names[line.Child] = true, true
	}
	return func(name string) bool { return names[name] }
}

// guessParent knows four layouts: a column of parents, levels, a positive row for what is made, and a file for each
// product. The position is that of a column with a likely heading, or -1.
func (r *Reader) guessParent(in *input, position int) []string {
	level := in.Guess("level")
	if position < 0 && level < 0 {
		position = in.ColumnWithMost(r.declared.Products.Has)
	}
	if position >= 0 {
		reference := table.Reference(in.Header[position])
		if slices.ContainsFunc(in.kept(), func(index int) bool { return in.Cell(index, position).Empty() }) {
			reference = "fill_down(" + reference + ")"
		}
		return []string{"parent = " + reference}
	}
	if made, quantity := in.Get(0, "component"), in.Get(0, "quantity"); made.Heading() != "" && in.mostlyNegative() {
		if number, _ := quantity.Number(); number > 0 {
			amount := table.Reference(quantity.Heading())
			return []string{
				"parent = fill_down(if(" + amount + " > 0, " + table.Reference(made.Heading()) + `, ""))`,
				"quantity = -" + amount + " / fill_down(if(" + amount + " > 0, " + amount + `, ""))`,
				"where = " + amount + " < 0",
			}
		}
	}
	var lines []string
	if level >= 0 {
		lines = append(lines, table.Line("level", in.Header[level]))
		// Under this heading, SAP's multilevel BOM has the quantities for one finished product.
		if slices.ContainsFunc(in.Header, func(h string) bool { return strings.HasPrefix(h, "Comp. Qty (") }) {
			lines = append(lines, `quantities = "extended"`)
		}
		if strings.Trim(in.Cell(0, level).Text(), ". ") == "0" ||
			r.declared.Products.Has(in.Get(0, "component").Text()) {
			return lines
		}
	}
	return append(lines, "parent = "+syntax.QuoteLiteral(r.likelyProduct(in)))
}

// likelyProduct returns the product that a file without parents is probably for: one in the file's name, or else the
// first that has no BOM, or else that name itself.
func (r *Reader) likelyProduct(in *input) string {
	stem := strings.TrimSuffix(filepath.Base(in.File), filepath.Ext(in.File))
	hasLines := r.namesInBOMs()
	withoutBOM := slices.DeleteFunc(slices.Clone(r.declared.Products.All), func(d *decl.Declaration) bool {
		return d.Fields.Has("bom") || hasLines(d.Name)
	})
	best := ""
	for _, d := range withoutBOM {
		if strings.Contains(table.Fold(stem+in.Sheet()), table.Fold(d.Name)) && len(d.Name) > len(best) {
			best = d.Name
		}
	}
	switch {
	case best != "":
		return best
	case len(withoutBOM) > 0:
		return withoutBOM[0].Name
	}
	return stem
}
