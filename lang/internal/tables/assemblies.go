package tables

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// DeclareAssemblies declares the rows of the assemblies tables. A row may name a product, so this must follow all
// the statements.
func (r *Reader) DeclareAssemblies() {
	read := func(cells row, fields *value.Record) { addFields(fields, cells, schema.Assembly) }
	for _, in := range r.byKeyword["assemblies"] {
		for _, index := range in.kept() {
			if r.log.Halted() {
				return
			}
			set := r.declared.Assemblies
			if r.declared.Products.Has(in.Get(index, "assembly").Text()) {
				set = r.declared.Products
			}
			in.declareRow("assembly", set, index, read)
		}
	}
}

func (r *Reader) reviewAssemblies(facts Facts) {
	isProduct := func(d *decl.Declaration) bool { return r.declared.Products.Find(d.Name) == d }
	counts := func(d *decl.Declaration) bool { return d.InBlock || isProduct(d) || facts.IsExploded(d.Name) }
	readings := map[*table.Table]*doubt.Reading{}
	for _, in := range r.byKeyword["assemblies"] {
		var needed, bought, unknown []entry
		for _, e := range in.entries {
			switch name := e.declaration.Name; {
			case counts(e.declaration):
				needed = append(needed, e)
			case facts.IsNeeded(name):
				bought = append(bought, e)
			case !r.declared.IsParent(name) && !r.declared.Components.Has(name):
				unknown = append(unknown, e)
			}
		}
		rows := in.reportEntries(needed)
		readings[in.Table] = in.reading(rows)
		in.reportBought(bought)
		r.warnOfUnknownAssemblies(in, unknown)
		in.warnOfMissingFields()
		in.finish(rows, rowsWith(len(in.entries)-len(needed), "of assemblies that no product needs"))
		in.warnOfNearMisses(needed)
	}
	r.reportConflicts(r.declared.Assemblies, counts, readings)
}

// reportBought gives the error for rows that name components, as when both tables read all of one item master.
func (in *input) reportBought(entries []entry) {
	if len(entries) == 0 {
		return
	}
	problem := in.Get(entries[0].row, "assembly").
		Errorf("%q is a component too%s", entries[0].declaration.Name, inAll(len(entries)))
	in.report(problem.Hintf("an item is either bought or made; leave it out of one of the two tables, with where"))
}

// warnOfUnknownAssemblies points out rows whose names are in no BOM. If one is misspelt, its time would be lost.
func (r *Reader) warnOfUnknownAssemblies(in *input, entries []entry) {
	const confirm = `other_products = "ignore"`
	if in.named.Says("other_products") != "" || r.log.Skipped.Anything {
		return
	}
	report.WarnEach(r.log, entries, "such rows", func(e entry) *diag.Diagnostic {
		name := e.declaration.Name
		warning := in.Get(e.row, "assembly").Errorf("%q is not a product and has no BOM, so its row is ignored", name).
			Suggest(name, slices.Concat(r.declared.Parents(), r.declared.Products.Names()))
		if warning.Hint == "" {
			warning.Hintf("to confirm that, write %s", confirm).Propose(confirm)
		}
		return in.named.Adapt(warning)
	})
}

// warnOfMissingFields points out a column that seems to hold a field which the table does not give. No field is
// required, so nothing else would.
func (in *input) warnOfMissingFields() {
	for _, field := range []string{"lead_time", "cost", "stockable"} {
		position := in.Guess(field)
		if in.gives(field) || position < 0 || in.IsReserved(position) {
			continue
		}
		line := in.lineFor(field, position)
		in.report(in.Cell(headerRow, position).Warningf("this column is not used, and the table gives no %s", field).
			Hintf("to use it, write %s; otherwise write %s", line, table.Ignore(in.Header[position])).Propose(line))
	}
}
