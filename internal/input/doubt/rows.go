package doubt

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
)

// This file is about rows with amounts that are lost, or that count twice.

var (
	documentWords = anyOf("^(sales |purchase |purch |purchasing )?(order|document|doc|po|so|invoice)"+
		"( no| number| id| ref| reference| nr)?$", "vbeln", "ebeln", `(verkaufs|einkaufs)?beleg(nummer)?`)
	lineWords = anyOf("^(order |document |po |so )?(line|pos|position)( no| number| id| nr| item)?$", "posnr",
		"ebelp")
)

// namelessRows doubts amounts without a part. A grouped report names a part only in the first of its rows.
func (r *Reading) namelessRows() *diag.Diagnostic {
	own, isRead := r.mainColumn(r.key)
	if len(r.amounts) == 0 || r.isBOM || r.isEvents || !isRead {
		return nil
	}
	at := slices.IndexFunc(r.Others, func(row int) bool {
		return r.Table.Get(row, r.key).Empty() && r.hasAmount(row) && !r.Table.IsSubtotal(row)
	})
	if at < 0 {
		return nil
	}
	name := r.expression(r.key)
	fill := r.key + " = fill_down(" + name + ")"
	return own.cell(r.Others[at]).Warningf("the name is missing, so this row is left out").
		Hintf(`if it is that of the row above, write %s; to leave such rows out, write where = %s != ""`, fill, name).
		Propose(fill)
}

// repeatedLines doubts a line of a document that is there twice, as it is where exports overlap, or where a report
// repeats it for each of its deliveries.
func (r *Reading) repeatedLines() *diag.Diagnostic {
	if len(r.amounts) == 0 || r.isBOM || r.isShelves {
		return nil
	}
	document, hasDocument := r.find(func(c column) bool { return c.has(documentWords) })
	line, hasLine := r.find(func(c column) bool {
		// SAP calls a line an item, and a part a material.
		return c.has(lineWords) || c.words == "item" && c.position != r.Table.Get(-1, r.key).Position()
	})
	if !hasDocument || !hasLine || r.Table.IsReserved(line.position) {
		return nil
	}
	name, amount := r.textOf(r.key), r.textOf(r.amount())
	firsts := make(map[[2]string]int32, len(r.Rows))
	for _, row := range r.Rows {
		key := [2]string{document.text(row), line.text(row)}
		first, seen := firsts[key]
		switch {
		case !seen:
			firsts[key] = int32(row)
		case key[0] != "" && name(row) == name(int(first)) && amount(row) == amount(int(first)) && r.hasAmount(row):
			warning := line.cell(row).Warningf("row %d has this line of %q too, and both count",
				r.Table.Cell(int(first), -1).Row(), key[0])
			return line.propose(warning, "to count each line once",
				"keep_per = join("+document.reference()+`, "/", `+line.reference()+")", `keep = "last"`)
		}
	}
	return nil
}

var (
	revisionWords = anyOf("version( no)?", "rev(ision)?( no)?", "forecast name", "scenario")
	ofItemWords   = anyOf("item", "part", "product", "bom")
	plantWords    = anyOf("^(plant|site|company|werks?|subsidiary)( code| id| name| no)?$")
)

// version doubts versions of orders or of a forecast, which may then be in the table once for each.
func (c column) version() *diag.Diagnostic {
	if len(c.amounts) == 0 || c.isShelves || !c.has(revisionWords) || c.has(ofItemWords) || len(c.marks()) < 2 {
		return nil
	}
	return c.confirm(c.warn("this column is not used, so the rows of all versions count"),
		"keep one version with where")
}

// sites doubts the rows of several plants, since a model is of one.
func (c column) sites() *diag.Diagnostic {
	// In a table of customers' orders, a company is more often the customer.
	if len(c.amounts) == 0 || !c.has(plantWords) || !c.isSupply() && strings.Contains(c.words, "company") {
		return nil
	}
	marks := slices.DeleteFunc(c.marks(), func(mark string) bool { return mark == "" })
	if len(marks) < 2 {
		return nil
	}
	return c.confirm(c.warn("this column is not used, so the rows of %s count as those of one plant",
		diag.Names(marks)),
		"choose one, as with where = "+c.reference()+" == "+literal(marks[0]))
}
