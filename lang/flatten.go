package lang

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

const (
	maxBOMDepth = 1000
	// The flat BOMs of a table can be far larger than the table.
	maxFlatLines     = 10_000_000
	maxFlatAdditions = 200_000_000
)

// flattener multiplies BOMs out through their assemblies, each assembly once.
type flattener struct {
	*loader
	nodes map[string]*bomNode
	path  []*bomNode
	// unneeded is set once the products are done. What remains is searched for cycles only.
	unneeded bool

	totals           []float64 // by component; zero between calls
	lines, additions int
}

func (f *flattener) flatten(n *bomNode) {
	if n.done || f.halted {
		return
	}
	if !n.inBlock && n.lines == nil && !f.anyMayExist && !f.mistypedBOM(n) {
		f.report(n.at.Errorf("%s has no BOM", n).Hintf("add bom = { … }, or list its parts in a BOM table under exactly this name"))
	}
	lines := n.lines
	if !f.unneeded || n.inBlock {
		lines = f.mergedLines(n)
	}
	n.visiting, f.path = true, append(f.path, n)
	for _, line := range lines {
		if f.declared.components.find(line.child) == nil {
			f.descend(n, line)
		}
	}
	n.visiting, n.done, f.path = false, true, f.path[:len(f.path)-1]
	if !f.unneeded && !f.halted {
		f.combine(n, lines)
	}
}

// mistypedBOM reports whether an unknown field, already reported, was meant to be the BOM.
func (f *flattener) mistypedBOM(n *bomNode) bool {
	d := f.declared.products.find(n.name)
	return d != nil && slices.ContainsFunc(d.fields.fields, func(entry field) bool {
		_, isBlock := entry.value.(*record)
		return isBlock
	})
}

func (f *flattener) descend(n *bomNode, line bomLine) {
	child := f.nodes[line.child]
	switch {
	case child == nil && f.unneeded && !n.inBlock:
	case child == nil:
		f.reportUnknown(line.child, func() *diag.Diagnostic {
			return line.childAt.Errorf("%s uses %q, which is not a component", n, line.child).
				Hintf("declare it with its cost and lead time").
				Suggest(line.child, slices.Concat(f.declared.components.names(), f.declared.assemblies.names()))
		})
	case child.visiting:
		var cycle []string
		for _, member := range append(slices.Clone(f.path[slices.Index(f.path, child):]), child) {
			cycle = append(cycle, member.name)
		}
		f.report(line.childAt.Errorf("the BOM has a cycle: %s", strings.Join(cycle, " → ")).Hintf("a part cannot go into itself; remove one of these lines"))
	default:
		if len(f.path) < maxBOMDepth {
			f.flatten(child)
		}
		if n.height = max(n.height, child.height+1); max(n.height, len(f.path)) >= maxBOMDepth && !f.halted {
			f.halt(line.childAt.Errorf("the BOM is nested deeper than the limit of %d levels", maxBOMDepth))
		}
	}
}

func (f *flattener) combine(n *bomNode, lines []bomLine) {
	var touched []int
	add := func(component int, quantity float64) {
		if f.totals[component] == 0 {
			touched = append(touched, component)
		}
		f.totals[component] += quantity
	}
	for _, line := range lines {
		if c := f.declared.components.find(line.child); c != nil {
			add(c.index, line.quantity)
		} else if child := f.nodes[line.child]; child != nil && f.additions <= maxFlatAdditions {
			f.additions += len(child.flat)
			for _, use := range child.flat {
				add(use.Component, line.quantity*float64(use.Quantity))
			}
		}
	}
	slices.Sort(touched)
	n.flat = make([]model.Use, 0, len(touched))
	for _, i := range touched {
		if f.totals[i] > model.MaxQuantity {
			f.report(n.at.Errorf("%s takes %s of %q, above the limit of %d", n, formatNumber(f.totals[i]), f.declared.components.list[i].name, model.MaxQuantity).
				Hintf("count the part in a larger unit"))
		} else {
			n.flat = append(n.flat, model.Use{Component: i, Quantity: int64(f.totals[i])})
		}
		f.totals[i] = 0
	}
	if f.lines += len(touched); f.lines > maxFlatLines || f.additions > maxFlatAdditions {
		f.halt(n.at.Errorf("the flattened BOMs pass the limit of %d lines, or of %d additions", maxFlatLines, maxFlatAdditions).
			Hintf("stock large shared assemblies, by listing them as components"))
	}
}
