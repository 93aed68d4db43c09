package formulation

import (
	"strconv"

	"github.com/ato-lang/ato/mip"
)

// Up to mostOpenRows products of a row each get a row x ≤ demand·z, which says that nothing is assembled unless
// earlier orders leave some stock. With more products, those rows slow the relaxation more than they tighten it.
const mostOpenRows = 6

func (t *strongBuilder) nameScenarios(labels []string) {
	t.x, t.order, t.stock = t.tierStems("x"), t.tierStems("order"), t.rowStems("stock", labels)
	t.open = make([][]string, len(t.structure.Rows))
	for r, stem := range t.rowStems("open", labels) {
		for k := range t.structure.Rows[r].Terms {
			t.open[r] = append(t.open[r], stem+"_"+strconv.Itoa(k+1))
		}
	}
}

// addProducts adds a column for each tier that can be served, and notes it in columns.
func (t *strongBuilder) addProducts(s int, columns []int) {
	tiers, demand, weight := t.structure.Tiers, t.scenarios.At(s).Demand, t.scenarios.At(s).Weight
	for l := range tiers {
		if demand[l] == 0 {
			continue
		}
		start := t.start.unitsOf(s*len(tiers) + l)
		columns[l] = t.whole(mip.Name{Stem: t.x[l], Number: s + 1}, 0, demand[l], t.tiers[l].Gain*weight, start)
		t.waiting.save(columns[l], weight, l, l)
		if l > 0 && !tiers[l-1].Last && demand[l-1] > 0 {
			t.AddTerm(columns[l-1], 1)
			t.AddTerm(columns[l], -1)
			t.atMost(mip.Name{Stem: t.order[l], Number: s + 1}, 0)
		}
	}
}

// addComponents limits each row's use to (S - d)⁺ - (S - d - need)⁺. The second part
// changes no whole solution, but keeps a relaxation from using stock that lies beyond the need.
func (t *strongBuilder) addComponents(s int, columns []int) {
	scenario := t.scenarios.At(s)
	for r, row := range t.structure.Rows {
		chain, ahead, need := t.chains[row.Component], scenario.Ahead[r], scenario.Need[r]
		certain := max(t.low[row.Component]-ahead, 0)
		if need <= certain {
			continue
		}
		from, to := chain.from(ahead), chain.from(ahead+need)
		// The end of the need lies between two points, each of which bounds the second part from below.
		limitUse := func(stem string, end int) (products int) {
			for _, term := range row.Terms {
				if scenario.Demand[term.Tier] > 0 {
					t.AddTerm(columns[term.Tier], float64(term.Quantity))
					products++
				}
			}
			chain.addAbove(end, chain.points[end]-ahead-need)
			t.atMost(mip.Name{Stem: stem, Number: s + 1}, certain+chain.addExcess(from, -1)+chain.addExcess(end, 1))
			return products
		}
		products := limitUse(t.stock[r], to)
		switch {
		case certain > 0:
			// Even the lowest stock leaves something for today, so no row can be closed.
		case products <= mostOpenRows:
			for k, term := range row.Terms {
				units := scenario.Demand[term.Tier]
				if units > 0 {
					t.AddTerm(columns[term.Tier], 1)
					chain.addAbove(from, -units)
					t.atMost(mip.Name{Stem: t.open[r][k], Number: s + 1}, 0)
				}
			}
		case to == len(chain.z):
			limitUse(t.open[r][0], to-1)
		}
	}
}
