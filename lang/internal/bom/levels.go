package bom

import "github.com/ato-lang/ato/model"

// Levels is the graph as a system keeps it. Its quantities are in whole units, as they were written.
type Levels struct {
	// Assemblies holds the name and the parts of each assembly that a product needs, in their written order.
	Assemblies []model.Assembly
	// Parts is by product.
	Parts [][]model.Part
}

// levels must be called once the products have been flattened, and before any other node has.
func (g *Graph) levels(products []*node) Levels {
	items := map[*node]model.Item{}
	var needed []*node
	for _, n := range g.assemblies {
		if n.done {
			items[n] = model.Item{Kind: model.AssemblyKind, Index: len(needed)}
			needed = append(needed, n)
		}
	}
	for j, n := range products {
		items[n] = model.Item{Kind: model.ProductKind, Index: j}
	}
	partsOf := func(n *node) []model.Part {
		parts := make([]model.Part, 0, len(n.lines))
		for _, line := range n.lines {
			item, known := items[g.nodes[line.Child]]
			if component := g.declared.Components.Find(line.Child); component != nil {
				item, known = model.Item{Kind: model.ComponentKind, Index: component.Index}, true
			}
			if known {
				parts = append(parts, model.Part{Item: item, Quantity: line.Quantity})
			}
		}
		return parts
	}
	var levels Levels
	for _, n := range needed {
		assembly := model.Assembly{Name: n.name, Build: model.Build{Parts: partsOf(n)}}
		levels.Assemblies = append(levels.Assemblies, assembly)
	}
	for _, n := range products {
		levels.Parts = append(levels.Parts, partsOf(n))
	}
	return levels
}
