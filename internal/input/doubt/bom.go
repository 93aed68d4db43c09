package doubt

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

var (
	batchWords = anyOf("base (qty|quantity)", "batch( size| qty| quantity)?$",
		"(output|header|parent) (qty|quantity)", "basismenge", "bmeng", "^per$", "(qty|quantity) (produced|to produce)",
		"lot size", "makes")
	versionWords = anyOf("version", "rev(ision)?", "alt(ernative)? bom", "bom alt(ernative)?", "^alternative$",
		"stlal", "bom (id|no|number|name|usage)", "^(id|bom)$", "variants?", "plant", "site")
	ofPartWords      = anyOf("component", "child", "part", "line", "lines")
	alternativeWords = anyOf("alt", "alternates?", "alternatives?", `substitut\w*`, "alpgr", `option (group|class)`)
	groupWords       = anyOf("group", "grp", "class", "alpgr")
	conditionWords   = anyOf("apply", "condition")
	priorityWords    = anyOf("priority", "rank(ing)?", "preference", "alprf")
)

// secondQuantity doubts the number of units that a BOM makes, and a column that could be the lines' own quantity.
func (c column) secondQuantity() *diag.Diagnostic {
	if !c.has(batchWords) && (!c.has(quantityWords) || c.has(stockWords)) {
		return nil
	}
	numbers := c.numbers()
	if numbers == nil {
		return nil
	}
	own, byHeading := c.source("quantity")
	varies := c.variesWithin(c.Parent)
	// The fields of a BOM's header come before those of its lines.
	firstOfLine := c.Table.Get(-1, "component").Position()
	ownIsOfHeader := byHeading && !own.variesWithin(c.Parent) && !c.has(batchWords) &&
		(varies || own.position < firstOfLine && own.position < c.position)
	isOfHeader := c.has(batchWords) || !varies && c.position < firstOfLine
	switch {
	case ownIsOfHeader && (hasOtherThan(numbers, 1) || hasOtherThan(own.numbers(), 1)):
		warning := c.warn("this column is not used, and the quantities are taken from %q, "+
			"which is the same throughout a BOM", own.heading)
		return c.propose(warning, "if that is the number of units that the BOM makes",
			"quantity = "+c.orElse("0")+" / "+own.ofHeader())
	case isOfHeader && hasOtherThan(numbers, 0, 1):
		warning := c.warn("this column is not used, so the quantities are taken to be for one unit of the parent")
		return c.propose(warning, "if they are for this many",
			"quantity = "+c.expression("quantity")+" / "+c.ofHeader())
	case !isOfHeader && byHeading && c.differsAt(own.position):
		return c.rival("quantity", own)
	}
	return nil
}

// ofHeader refers to a column that may be filled only in the first line of each BOM.
func (c column) ofHeader() string {
	if c.Table.Grouping(c.position) == table.OfEveryGroup {
		return c.Table.Reference(c.position)
	}
	filled := map[string]bool{}
	hasEmpty := false
	for _, row := range c.Rows {
		if cell := c.cell(row); !cell.IsNumber() && (!cell.Empty() || !filled[c.Parent(row)]) {
			return c.positiveOrElse("1")
		}
		hasEmpty = hasEmpty || c.cell(row).Empty()
		filled[c.Parent(row)] = true
	}
	if hasEmpty {
		return "fill_down(" + c.reference() + ")"
	}
	return c.positiveOrElse("1")
}

// bomVersion doubts a column by which one parent has several BOMs.
func (c column) bomVersion() *diag.Diagnostic {
	if !c.has(versionWords) || c.has(ofPartWords) && !strings.Contains(c.words, "variant") {
		return nil
	}
	// A line for only some variants stands beside lines with none.
	isForSome := strings.Contains(c.words, "variant") && !c.has(permissionWords) && len(c.marks()) > 1 &&
		slices.Contains(c.marks(), "") && c.has(conditionWords)
	if !isForSome && (!c.variesWithin(c.Parent) || c.isLineNumber()) {
		return nil
	}
	// The last version of each parent is kept, and the first alternative.
	keepsFirst := strings.Contains(c.words, "alt") || c.has(siteWords)
	kept := map[string]string{}
	for _, row := range c.Rows {
		text, parent := c.text(row), c.Parent(row)
		isLater := cmp.Or(len(text)-len(kept[parent]), strings.Compare(text, kept[parent])) > 0
		if text != "" && (kept[parent] == "" || isLater != keepsFirst) {
			kept[parent] = text
		}
	}
	var old, current []string
	for _, row := range c.Rows {
		list, text := &old, c.text(row)
		if text == kept[c.Parent(row)] || text == "" {
			list = &current
		}
		if len(*list) <= mostMarks && !slices.Contains(*list, text) {
			*list = append(*list, text)
		}
	}
	warning := c.warn("this column is not used, so all of a parent's lines count, whatever they have in it")
	inBoth := slices.ContainsFunc(old, func(text string) bool { return slices.Contains(current, text) })
	const purpose = "to keep one version of each BOM"
	switch {
	case len(old) == 0 || slices.Contains(c.marks(), "") || c.expression("parent") == "":
		return c.confirm(warning, "keep one version of each BOM with where")
	case len(old) > mostMarks || inBoth:
		rule := "keep_highest = "
		if keepsFirst {
			rule = "keep_lowest = "
		}
		return c.propose(warning, purpose, "keep_per = "+c.expression("parent"), rule+c.reference())
	}
	return c.propose(warning, purpose, "where = "+c.unlike(old...))
}

// isLineNumber reports whether a column headed ID has another text in every row.
func (c column) isLineNumber() bool {
	seen := map[string]bool{}
	for _, row := range c.Rows {
		seen[c.text(row)] = true
	}
	return c.words == "id" && len(seen) == len(c.Rows)
}

// alternative doubts a column that puts several lines of one parent into a group, of which only one is needed.
func (c column) alternative() *diag.Diagnostic {
	if !c.has(alternativeWords) || c.has(permissionWords) || c.has(versionWords) {
		return nil
	}
	// A column of yes and no marks the alternatives themselves, which is a matter of status.
	if _, marks := c.leavesOut(); c.isFlags() && len(marks) > 0 && !c.has(groupWords) {
		return nil
	}
	component := c.textOf("component")
	isLine := map[[2]string]bool{}
	for _, row := range c.Rows {
		isLine[[2]string{c.Parent(row), component(row)}] = true
	}
	const message = "this column is not used, so %q is needed as well as %q, and not in its place"
	firsts := map[[2]string]int{}
	for _, row := range c.Rows {
		group := [2]string{c.Parent(row), c.text(row)}
		if flag, isFlag := table.Flag(group[1]); isFlag && !flag {
			continue
		}
		if isLine[group] && group[1] != component(row) {
			return c.propose(c.cell(row).Warningf(message, component(row), group[1]),
				"to leave such lines out", "where = "+c.reference()+` == ""`)
		}
		first, seen := firsts[group]
		if !seen {
			firsts[group] = row
		} else {
			return c.propose(c.cell(row).Warningf(message, component(row), component(first)),
				"to keep the first choice", c.firstChoice(first, row))
		}
	}
	return nil
}

// firstChoice returns a line that keeps the first of two alternatives, by their priority if there is one.
func (r *Reading) firstChoice(first, second int) string {
	for _, c := range r.unused() {
		if c.has(priorityWords) && c.cell(first).IsNumber() && c.cell(second).IsNumber() {
			one, _ := c.cell(first).Number()
			other, _ := c.cell(second).Number()
			return fmt.Sprintf("where = not %s > %v", c.reference(), min(one, other))
		}
	}
	return "where = " + r.expression("component") + " != " + literal(r.textOf("component")(second))
}
