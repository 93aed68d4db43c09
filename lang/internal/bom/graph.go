// Package bom ties the bills of materials (BOMs) of blocks and tables into one graph, and derives from it the flat
// BOMs, which list only components.
package bom

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// node is a product or an assembly, with the lines that it is the parent of.
type node struct {
	kind, name string
	at         report.Site
	lines      []decl.BOMLine
	inBlock    bool // its BOM is written in a block, and not in a table
	tableLines int  // how many lines of tables are still to be added

	// reached is set if a product needs its lines, and fromStock for a product that is sold from a component's stock.
	reached, fromStock bool

	// These are a product's options (options.go). hasOptions is set even if all of them are in error.
	hasOptions bool
	slots      []slot
	choices    int
	// chosen is set for the node of a choice.
	chosen *chosen

	flat     []use
	height   int // the levels of assemblies below it
	visiting bool
	done     bool
}

// use is a line of a flat BOM.
type use struct {
	component int
	quantity  float64
}

func (n *node) String() string { return fmt.Sprintf("%s %q", n.kind, n.name) }

// Graph holds the products and assemblies of a model.
type Graph struct {
	declared   *decl.Model
	log        *report.Log
	nodes      map[string]*node
	assemblies []*node // in their written order

	needed map[string]bool
	// stockedParents holds the first line of each parent that is a component.
	stockedParents []decl.BOMLine
}

// NewGraph ties the declared BOMs together.
func NewGraph(declared *decl.Model, log *report.Log) *Graph {
	g := &Graph{declared: declared, log: log, nodes: map[string]*node{}}
	g.addBlocks()
	g.addTableLines(g.addTableChoices(declared.BOMLines))
	g.findNeeds()
	if g.sellFromStock() {
		g.findNeeds()
	}
	g.warnOfStockedParents()
	return g
}

// Flatten returns the flat BOM of each declared product. After an error some of them may be incomplete.
func (g *Graph) Flatten() Flat {
	declared, log := g.declared, g.log
	declared.BOMLines = nil // The nodes have copies, and a large table's take much memory.
	f := &flattener{Graph: g, totals: make([]float64, len(declared.Components.All))}
	products := make([]*node, len(declared.Products.All))
	for j, product := range declared.Products.All {
		products[j] = g.nodes[product.Name]
		f.flatten(products[j])
		f.flattenChoices(products[j])
	}
	f.warnOfRepeats()

	levels := g.levels(products)
	unused := slices.DeleteFunc(g.assemblies, func(n *node) bool { return n.done })
	// A statement that could not be read may be the product that uses them.
	if len(unused) > 0 && !log.Skipped.AnyName() {
		g.warnOfUnused(unused)
	}
	f.checkOnly = true
	for _, n := range unused {
		f.flatten(n)
	}
	flat := f.inSubunits(products)
	flat.Levels = levels
	return flat
}

func (g *Graph) addBlocks() {
	for _, product := range g.declared.Products.All {
		g.addOptions(g.addBlock("product", product), product)
	}
	shape := value.Shape{Known: schema.Assembly.Names()}
	for _, assembly := range g.declared.Assemblies.All {
		if !assembly.InBlock {
			continue // A row has no BOM of its own. If a BOM table has one, its lines make the node.
		}
		if g.declared.HasComponentOrProduct(assembly.Name) {
			g.log.Report(assembly.At.Errorf("assembly %q has the name of a product or a component", assembly.Name).
				Hintf("rename it; a stocked assembly is just a component"))
			continue
		}
		shape.Check(g.log, assembly.Fields, fmt.Sprintf("assembly %q", assembly.Name), assembly.At)
		g.assemblies = append(g.assemblies, g.addBlock("assembly", assembly))
	}
}

// addBlock adds the node of a declaration, with the lines of its field "bom" if it has one.
func (g *Graph) addBlock(kind string, d *decl.Declaration) *node {
	field, given := d.Fields.Find("bom")
	n := &node{kind: kind, name: d.Name, at: d.At, inBlock: given}
	g.nodes[n.name] = n
	if !given {
		return n
	}
	block, ok := value.As[*value.Record](g.log, field, "a block like { cpu = 1 }")
	if !ok || !g.log.Spend(len(block.Fields), field.At) {
		return n
	}
	for _, entry := range block.Fields {
		quantity, ok := entry.Named("a quantity").Number(g.log, 0, model.MaxQuantity)
		if !ok {
			continue
		}
		n.lines = append(n.lines, decl.BOMLine{
			Parent:     d.Name,
			Child:      entry.Name,
			Quantity:   quantity,
			ParentAt:   d.At,
			ChildAt:    entry.NameAt,
			QuantityAt: entry.At,
		})
	}
	return n
}

// addTableLines gives each line to its parent. It counts them first, because making room for all of a node's lines
// at once halves the memory that a large table takes.
func (g *Graph) addTableLines(lines []decl.BOMLine) {
	parents := make([]*node, len(lines))
	isStocked := map[string]bool{}
	for k := range lines {
		parents[k] = g.parentOf(&lines[k])
		if parents[k] != nil {
			parents[k].tableLines++
		} else if !isStocked[lines[k].Parent] {
			isStocked[lines[k].Parent] = true
			g.stockedParents = append(g.stockedParents, lines[k])
		}
	}
	for k, n := range parents {
		if n != nil {
			n.lines = append(slices.Grow(n.lines, n.tableLines), lines[k])
			n.tableLines--
		}
	}
}

// parentOf returns the node that a table's line belongs to. A parent that nothing declares is a new assembly.
// It returns nil for a component: that is taken from stock, so its own parts are not needed when an order comes in.
func (g *Graph) parentOf(line *decl.BOMLine) *node {
	n := g.nodes[line.Parent]
	switch {
	case n == nil && g.declared.Components.Has(line.Parent):
		return nil
	case n == nil:
		n = &node{kind: "assembly", name: line.Parent, at: line.ParentAt}
		g.nodes[n.name] = n
		g.assemblies = append(g.assemblies, n)
	case n.inBlock:
		g.log.Report(line.ParentAt.Errorf("%s already has a BOM, at %s", n, n.at.Place()).
			Hintf("keep its BOM in one place"))
		n.inBlock = false // Its other lines in the table need no error of their own.
	}
	return n
}

// warnOfUnused warns of the assemblies that no product uses.
func (g *Graph) warnOfUnused(unused []*node) {
	var used []string
	for name, n := range g.nodes {
		if n.done {
			used = append(used, name)
		}
	}
	// Only the first few are shown, so those that look like another spelling of a used parent go first.
	spellings := diag.SpellingsOf(used)
	var respelled, others []*node
	for _, n := range unused {
		if _, alike := spellings.Find(n.name); alike {
			respelled = append(respelled, n)
		} else if g.declared.TableOf(n.at).Says("other_products") == "" {
			others = append(others, n)
		}
	}
	describe := func(n *node) *diag.Diagnostic {
		if n.inBlock {
			return n.at.Errorf("no product uses %s", n).Hintf("remove it, or add it to a BOM")
		}
		const confirm = `other_products = "ignore"`
		warning := n.at.Errorf("%q has a BOM, but it is not a product and no product uses it", n.name).
			Suggest(n.name, used)
		if warning.Hint != "" {
			return warning
		}
		return g.declared.TableOf(n.at).
			Adapt(warning.Hintf("its lines are ignored; to confirm that, write %s", confirm).Propose(confirm))
	}
	report.WarnEach(g.log, slices.Concat(respelled, others), "assemblies that no product uses", describe)
}
