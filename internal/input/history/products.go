package history

import (
	"cmp"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

// severalProducts stands for the number of a product where a loose name fits more than one.
const severalProducts = -1

// productIndex numbers the products of a long table: first those that are wanted, and then the others as they occur.
type productIndex struct {
	wanted      int
	bySpelling  map[string]int // the model's names, and every other spelling that has been met
	byLooseName map[string]int
	unused      []unusedProduct
	// respelled counts the spellings that differ from the model's only in case and spacing.
	respelled cellTally
}

// eachQuantity goes through a table with a column of products: a long one, or one whose periods run across it. It
// gives add each quantity of a wanted product, with its item and its row.
func (r *reader) eachQuantity(
	line *timeline, add func(product, item, row int, quantity table.Cell) *diag.Diagnostic,
) (*productIndex, *diag.Diagnostic) {
	t, products, rows := r.table, newProductIndex(r.names), r.items
	if r.across {
		rows = arith.Indices(t.Len())
	}
	productColumn, quantityColumn := t.Column("product"), t.Column("quantity")
	for k, row := range rows {
		if r.isExcluded(row) {
			continue
		}
		name := t.Cell(row, productColumn)
		if name.Empty() && t.IsSubtotal(row) {
			if !r.isForecast {
				r.subtotals.add(name)
			}
			continue
		}
		product, problem := products.find(name)
		switch {
		case problem != nil:
		case product >= len(r.names):
			if !r.across && line.has(k) {
				products.unused[product-len(r.names)].add(t.Cell(row, quantityColumn))
			}
		case r.across:
			for item, column := range r.items {
				problem = cmp.Or(problem, add(product, item, row, t.Cell(row, column)))
			}
		default:
			problem = add(product, k, row, t.Cell(row, quantityColumn))
		}
		if problem != nil {
			return nil, problem
		}
	}
	return products, nil
}

func newProductIndex(names []string) *productIndex {
	index := &productIndex{wanted: len(names), bySpelling: map[string]int{}, byLooseName: map[string]int{}}
	for product, name := range names {
		index.bySpelling[name] = product
		loose := table.Loose(name)
		if _, taken := index.byLooseName[loose]; taken {
			index.byLooseName[loose] = severalProducts
		} else {
			index.byLooseName[loose] = product
		}
	}
	return index
}

// find returns the number of the product that a cell names.
func (p *productIndex) find(cell table.Cell) (int, *diag.Diagnostic) {
	name := cell.Text()
	if product, known := p.bySpelling[name]; known {
		return product, nil
	}
	if fault := cell.Fault(); fault != nil {
		return 0, fault
	}
	product, isWanted := p.byLooseName[table.Loose(name)]
	switch {
	case name == "":
		fix := cell.Unlike("")
		return 0, cell.Errorf("the product is missing").
			Hintf("fill it in, or leave such rows out with %s", fix).Propose(fix)
	case product == severalProducts:
		return 0, cell.Errorf("%q could be more than one product", name).Hintf("spell it exactly as the model does")
	case isWanted:
		p.respelled.add(cell)
	default:
		product = p.wanted + len(p.unused)
		p.unused = append(p.unused, unusedProduct{first: cell})
	}
	p.bySpelling[name] = product
	return product, nil
}
