package bom

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// A BOM is flattened depth first, and each assembly only once. For a parent p and a component c,
//
//	flat(p, c) = quantity(p, c) + Σ quantity(p, a) · flat(a, c)
//
// where the sum is over the assemblies and products a in p's own lines.

// These limits are far above real needs. The last two exist because flat BOMs can be far larger than their table.
const (
	maxDepth     = 1000
	maxFlatLines = 10_000_000
	maxAdditions = 200_000_000
)

// flattener multiplies BOMs out through their assemblies.
type flattener struct {
	*Graph
	// checkOnly is set once the products are done. The assemblies that remain are checked, and not flattened.
	// Those of tables are checked only for cycles, since a table may hold the BOMs of a whole firm.
	checkOnly bool

	path      []*node   // the nodes that are being visited, from the top down
	totals    []float64 // by component; all 0 between calls of combine
	flatLines int
	additions int
	repeats   []*repeats
}

func (f *flattener) flatten(n *node) {
	if n.done || f.log.Halted() {
		return
	}
	if f.lacksBOM(n) {
		f.log.Report(n.at.Errorf("%s has no BOM", n).
			Hintf("add bom = { … }, or list its parts in a BOM table under exactly this name"))
	}
	lines := n.lines
	if f.checksLines(n) {
		f.checkNoChoices(n)
		lines = f.mergedLines(n)
		n.lines = lines
	}

	n.visiting = true
	f.path = append(f.path, n)
	for k := range lines {
		if !f.declared.Components.Has(lines[k].Child) {
			f.descend(n, &lines[k])
		}
	}
	f.path = f.path[:len(f.path)-1]
	n.visiting = false
	n.done = true

	if !f.checkOnly && !f.log.Halted() {
		f.combine(n, lines)
	}
}

// checksLines reports whether the names and quantities in a node's lines have to be valid.
func (f *flattener) checksLines(n *node) bool { return !f.checkOnly || n.inBlock }

// lacksBOM reports whether a node has no BOM, and no earlier error explains why.
func (f *flattener) lacksBOM(n *node) bool {
	if n.inBlock || n.lines != nil || n.hasOptions || f.log.Skipped.Anything {
		return false
	}
	// A block under another name was probably meant as the BOM, and that name has had its error.
	isBlock := func(field value.Field) bool {
		_, ok := field.Value.(*value.Record)
		return ok
	}
	product := f.declared.Products.Find(n.name)
	return product == nil || !slices.ContainsFunc(product.Fields.Fields, isBlock)
}

// descend flattens the child in one of a node's lines, which is not a component.
func (f *flattener) descend(n *node, line *decl.BOMLine) {
	child := f.nodes[line.Child]
	if child == nil {
		if f.checksLines(n) {
			f.reportUnknownChild(n, line)
		}
		return
	}
	if child.hasOptions && f.checksLines(n) {
		f.log.Report(line.ChildAt.Errorf("%s has options, so it cannot go into %s", child, n).
			Hintf("make an assembly of its fixed parts, and give each product the slots"))
		return
	}
	if child.visiting {
		f.reportCycle(child, line)
		return
	}
	if len(f.path) < maxDepth {
		f.flatten(child)
	}
	// The path alone would miss a deep BOM whose lower levels were flattened earlier.
	n.height = max(n.height, child.height+1)
	depth := max(n.height, len(f.path))
	if depth >= maxDepth && !f.log.Halted() {
		f.log.Halt(line.ChildAt.Errorf("the BOM is nested deeper than the limit of %d levels", maxDepth))
	}
}

func (f *flattener) reportUnknownChild(n *node, line *decl.BOMLine) {
	f.log.ReportUnknown(line.Child, func() *diag.Diagnostic {
		if f.declared.Assemblies.Has(line.Child) {
			return line.ChildAt.Errorf("%s uses assembly %q, which has no BOM", n, line.Child).
				Hintf("list its parts in a BOM table or, if it is bought, make it a component")
		}
		return line.ChildAt.Errorf("%s uses %q, which is not a component", n, line.Child).
			Hintf("declare it with its cost and lead time").
			Suggest(line.Child, slices.Concat(f.declared.Components.Names(), f.declared.Assemblies.Names()))
	})
}

// reportCycle reports a line that leads back to a node on the path.
func (f *flattener) reportCycle(start *node, line *decl.BOMLine) {
	var names []string
	for _, member := range f.path[slices.Index(f.path, start):] {
		names = append(names, member.name)
	}
	names = append(names, start.name)
	f.log.Report(line.ChildAt.Errorf("the BOM has a cycle: %s", strings.Join(names, " → ")).
		Hintf("a part cannot go into itself; remove one of these lines"))
}

// combine works out a node's flat BOM from those of its children.
func (f *flattener) combine(n *node, lines []decl.BOMLine) {
	components := f.addUp(lines)
	n.flat = make([]use, 0, len(components))
	for _, i := range components {
		total := f.totals[i]
		f.totals[i] = 0
		if total > model.MaxQuantity {
			const message = "%s takes %s of %q, above the limit of %d"
			name := f.declared.Components.All[i].Name
			f.log.Report(n.at.Errorf(message, n, value.FormatNumber(total), name, model.MaxQuantity).
				Hintf("count the part in a larger unit"))
			continue
		}
		n.flat = append(n.flat, use{component: i, quantity: total})
	}
	f.flatLines += len(components)
	if f.flatLines > maxFlatLines || f.additions > maxAdditions {
		const message = "the flattened BOMs pass the limit of %d lines, or of %d additions"
		f.log.Halt(n.at.Errorf(message, maxFlatLines, maxAdditions).
			Hintf("stock large shared assemblies, by listing them as components"))
	}
}

// addUp adds to f.totals what some lines take of each component. It returns those components in order.
func (f *flattener) addUp(lines []decl.BOMLine) []int {
	var components []int
	add := func(component int, quantity float64) {
		if f.totals[component] == 0 && quantity > 0 {
			components = append(components, component)
		}
		f.totals[component] += quantity
	}
	for _, line := range lines {
		if component := f.declared.Components.Find(line.Child); component != nil {
			add(component.Index, line.Quantity)
			continue
		}
		child := f.nodes[line.Child]
		if child == nil || f.additions > maxAdditions {
			continue
		}
		f.additions += len(child.flat)
		for _, use := range child.flat {
			add(use.component, line.Quantity*use.quantity)
		}
	}
	slices.Sort(components)
	return components
}
