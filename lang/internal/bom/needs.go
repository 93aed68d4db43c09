package bom

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
)

// This file finds out which components and which lines the products need.

// IsNeeded reports whether a component is in the BOM of a product, or in that of a block.
func (g *Graph) IsNeeded(component string) bool { return g.needed[component] }

// IsExploded reports whether some product needs the lines that a table gives for a parent.
func (g *Graph) IsExploded(parent string) bool {
	n := g.nodes[parent]
	return n != nil && n.reached && !n.fromStock
}

// findNeeds follows the lines from every product, and from every assembly in a block.
func (g *Graph) findNeeds() {
	g.needed = map[string]bool{}
	var pending []*node
	for _, n := range g.nodes {
		n.reached = n.kind == "product" || n.inBlock
		if n.reached {
			pending = append(append(pending, n), n.choiceNodes()...)
		}
	}
	for len(pending) > 0 {
		n := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for k := range n.lines {
			name := n.lines[k].Child
			if g.needed[name] {
				continue
			}
			if g.declared.Components.Has(name) {
				g.needed[name] = true
			} else if child := g.nodes[name]; child != nil && !child.reached {
				child.reached = true
				pending = append(pending, child)
			}
		}
	}
}

// sellFromStock gives a product that is also a stocked sub-assembly, or a part without a BOM, one unit of that stock as
// its BOM. It reports whether there is any such product.
func (g *Graph) sellFromStock() bool {
	found := false
	for _, product := range g.declared.Products.All {
		n := g.nodes[product.Name]
		namesItself := slices.ContainsFunc(n.lines, func(line decl.BOMLine) bool { return line.Child == n.name })
		isStocked := g.needed[n.name] ||
			len(n.lines) == 0 && g.declared.Components.Has(n.name) && !g.log.Skipped.Anything
		if !isStocked || n.inBlock || n.hasOptions || namesItself {
			continue
		}
		if len(n.lines) > 0 {
			g.stockedParents = append(g.stockedParents, n.lines[0])
		}
		n.lines = []decl.BOMLine{
			{Parent: n.name, Child: n.name, Quantity: 1, ParentAt: n.at, ChildAt: n.at, QuantityAt: n.at},
		}
		n.fromStock, found = true, true
		g.log.Note(n.String() + " is also a component, so it is sold from that stock")
	}
	return found
}

// warnOfStockedParents points out needed components that have lines in a BOM, since they may not be stocked at all.
// There is one warning for each table.
func (g *Graph) warnOfStockedParents() {
	var firsts []decl.BOMLine
	names := map[*decl.Table][]string{}
	for _, line := range g.stockedParents {
		named := g.declared.TableOf(line.ParentAt)
		if !g.needed[line.Parent] || named == nil || named.Says("stocked_parents") != "" {
			continue
		}
		if names[named] == nil {
			firsts = append(firsts, line)
		}
		names[named] = append(names[named], line.Parent)
	}
	for _, line := range firsts {
		named := g.declared.TableOf(line.ParentAt)
		g.log.Warn(g.describeStockedParents(line, named, names[named]))
	}
}

func (g *Graph) describeStockedParents(first decl.BOMLine, bom *decl.Table, names []string) *diag.Diagnostic {
	const confirm = `stocked_parents = "ignore"`
	message := "%s is a component, so it is stocked as it is, and its BOM lines go unused"
	if len(names) > 1 {
		message = "%s are components, so they are stocked as they are, and their BOM lines go unused"
	}
	warning := first.ParentAt.Errorf(message, diag.Names(names))
	component := g.declared.Components.Find(first.Parent)
	cell, isRow := component.At.(table.Cell)
	if !isRow || cell.Heading() == "" || g.declared.Products.Has(first.Parent) {
		return bom.Adapt(
			warning.Hintf("if that is right, write %s; otherwise remove the component", confirm).Propose(confirm),
		)
	}
	line := g.withoutRows(cell, names)
	warning.Hintf("to build from those lines, write %s", line).Propose(line)
	g.declared.TableOf(cell).Adapt(warning)
	return warning.Hintf(
		"%s for %s; if that is right as it is, write %s for the BOM",
		warning.Hint,
		cell.Table().File,
		confirm,
	)
}

// withoutRows returns a test that leaves some components out of the table that a cell is in. It goes by a column such
// as the type of procurement or the BOM's number if that tells them from the other needed components, and otherwise by
// their names.
func (g *Graph) withoutRows(cell table.Cell, names []string) string {
	const mostTypes = 3
	t := cell.Table()
	isListed := map[string]bool{}
	for _, name := range names {
		isListed[name] = true
	}
	for _, position := range t.Ignored() {
		var types []string
		ofOthers := map[string]bool{}
		for row := range t.Len() {
			name, text := t.Get(row, "component").Text(), t.Cell(row, position).Text()
			if isListed[name] && len(types) <= mostTypes && !slices.Contains(types, text) {
				types = append(types, text)
			} else if !isListed[name] && g.needed[name] {
				ofOthers[text] = true
			}
		}
		namesBOM := strings.Contains(table.Fold(t.Header[position]), "bom") &&
			!t.Cell(cell.Index(), position).IsNumber()
		if namesBOM && len(ofOthers) == 1 && ofOthers[""] && !slices.Contains(types, "") {
			return "where = " + table.Reference(t.Header[position]) + ` == ""`
		}
		tellsApart := !slices.ContainsFunc(types, func(text string) bool { return ofOthers[text] })
		if tellsApart && len(types) <= mostTypes && len(ofOthers) <= mostTypes &&
			!t.Cell(cell.Index(), position).IsNumber() &&
			table.IsType(t.Header[position]) {
			return table.Unlike(t.Header[position], types...)
		}
	}
	return cell.Unlike(names...)
}
