package recourse

import (
	"encoding/binary"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/model"
)

// tooMany stands for any number of units that is past [model.MaxStock].
const tooMany = 2 * model.MaxStock

// shape is a column of the BOM, divided by the greatest common divisor of its quantities. The parts of one assembly
// have the same shape, so its sums are taken once for them all.
type shape struct {
	products   []int32
	quantities []float64
}

// column is a component's column of the BOM.
type column struct {
	shape
	// short is the same, with the total of each set of alike products in place of its members.
	short    shape
	multiple float64
	// first is the first component with the same shape.
	first int
	// These are copied from the component, whose other fields would crowd the processor's cache.
	leadTime                int
	isPunctual, hasMinOrder bool
	quantity                int64
}

func newColumns(system *model.System) []column {
	columns := make([]column, len(system.Components))
	divisors := make([]int64, len(columns))
	// The columns lie one after another in memory, since they are read in that order.
	counts, total := make([]int, len(columns)), 0
	for j := range system.Products {
		for _, use := range system.Products[j].BOM {
			counts[use.Component]++
			total++
		}
	}
	products, quantities := make([]int32, total), make([]float64, total)
	for i := range columns {
		c, count := &system.Components[i], counts[i]
		columns[i] = column{
			leadTime: c.LeadTime, isPunctual: c.RandomLeadTime == nil && c.ReviewPeriod <= 1,
			hasMinOrder: c.HasMinOrder(), quantity: c.OrderQuantity,
		}
		if count > 0 {
			columns[i].shape = shape{products: products[:0:count], quantities: quantities[:0:count]}
			products, quantities = products[count:], quantities[count:]
		}
	}
	for j := range system.Products {
		for _, use := range system.Products[j].BOM {
			c := &columns[use.Component]
			c.products, c.quantities = append(c.products, int32(j)), append(c.quantities, float64(use.Quantity))
			divisors[use.Component] = arith.GCD(divisors[use.Component], use.Quantity)
		}
	}
	firsts := map[string]int{}
	var key []byte
	for i := range columns {
		c := &columns[i]
		c.multiple, key = float64(divisors[i]), key[:0]
		for k, j := range c.products {
			c.quantities[k] /= c.multiple
			key = binary.AppendVarint(binary.AppendVarint(key, int64(j)), int64(c.quantities[k]))
		}
		if _, found := firsts[string(key)]; !found {
			firsts[string(key)] = i
		}
		c.first = firsts[string(key)]
		c.shape = columns[c.first].shape
	}
	return columns
}

// fewestAlike products are worth adding up first.
const fewestAlike = 3

// shorten sets the columns' short shapes. It returns the sets of products that have the same BOM, as the outlets that
// sell one item do.
func shorten(columns []column, system *model.System) (totals [][]int32) {
	sets := map[string][]int32{}
	keys := make([]string, len(system.Products))
	for j := range keys {
		var key []byte
		for _, use := range system.Products[j].BOM {
			key = binary.AppendVarint(binary.AppendVarint(key, int64(use.Component)), use.Quantity)
		}
		keys[j] = string(key)
		sets[keys[j]] = append(sets[keys[j]], int32(j))
	}
	// standsFor is the product that takes each one's place, or -1 if an earlier member of its set has taken it.
	standsFor := make([]int32, len(keys))
	for j, key := range keys {
		switch set := sets[key]; {
		case len(set) < fewestAlike:
			standsFor[j] = int32(j)
		case set[0] == int32(j):
			standsFor[j], totals = int32(len(keys)+len(totals)), append(totals, set)
		default:
			standsFor[j] = -1
		}
	}
	for i := range columns {
		c := &columns[i]
		switch {
		case totals == nil:
			c.short = c.shape
		case c.first < i:
			c.short = columns[c.first].short
		default:
			for k, j := range c.products {
				if standsFor[j] >= 0 {
					c.short.products = append(c.short.products, standsFor[j])
					c.short.quantities = append(c.short.quantities, c.quantities[k])
				}
			}
		}
	}
	return totals
}

// scale turns a sum of the shape into units of the component. Floats are exact below the limit on stocks, in any order,
// and cannot wrap around above it.
func (c *column) scale(sum float64) int64 {
	units := float64(c.multiple * sum)
	if units > tooMany {
		return tooMany
	}
	return int64(units)
}

// unitsFor is the units of a component in so many of each product. Past [model.MaxStock] it is not exact.
func (l *Ledger) unitsFor(component int, products []int64) int64 {
	c, sum := &l.columns[component], 0.0
	for k, j := range c.products {
		sum += float64(c.quantities[k] * float64(products[j]))
	}
	return c.scale(sum)
}
