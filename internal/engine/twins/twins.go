// Package twins finds components that some optimum stocks in proportion, and merges them.
//
// Two components are twins if they have the same fixed lead time, the same review period and proportional BOM
// columns, and neither stock limits nor an order quantity. Counted in multiples of its column's greatest common
// divisor, each faces the same demand, so only the smaller stock matters.
package twins

import (
	"encoding/binary"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// Member is a component in a class of twins. One unit of the class is Multiple units of the component.
type Member struct {
	Component int
	Multiple  int64
}

// Classes groups the used components into twins, in the order of their names. A component for which alone returns
// true gets a class to itself.
func Classes(system *model.System, alone func(*model.Component) bool) [][]Member {
	system = option.Unfold(system)
	divisors := make([]int64, len(system.Components))
	for j := range system.Products {
		for _, use := range system.Products[j].BOM {
			divisors[use.Component] = arith.GCD(divisors[use.Component], use.Quantity)
		}
	}
	columns := make([][]byte, len(system.Components))
	for j := range system.Products {
		for _, use := range system.Products[j].BOM {
			i := use.Component
			columns[i] = binary.AppendVarint(binary.AppendVarint(columns[i], int64(j)), use.Quantity/divisors[i])
		}
	}
	var classes [][]Member
	known := map[string]int{}
	for _, i := range arith.ByName(len(columns), func(i int) string { return system.Components[i].Name }) {
		c := &system.Components[i]
		timing := binary.AppendVarint(binary.AppendVarint(nil, int64(c.LeadTime)), int64(max(c.ReviewPeriod, 1)))
		key := string(timing) + string(columns[i])
		class, found := known[key]
		switch {
		case columns[i] == nil:
			// No product uses it.
		case alone(c) || c.RandomLeadTime != nil || c.LeastOrder() > 1:
			classes = append(classes, []Member{{Component: i, Multiple: 1}})
		case found:
			classes[class] = append(classes[class], Member{Component: i, Multiple: divisors[i]})
		default:
			known[key] = len(classes)
			classes = append(classes, []Member{{Component: i, Multiple: divisors[i]}})
		}
	}
	return classes
}

// Merged is a system with one component for each class of twins, and none that is unused.
type Merged struct {
	System   *model.System
	Original *model.System
	// FixedSpend is the cost of the unused components' minimum stocks, and of the surplus of order quantities. It is
	// not taken off the budget. FixedUses is the same for each limit.
	FixedSpend float64
	FixedUses  []float64
	// Classes holds the members of each merged component.
	Classes [][]Member
}

// Merge returns a system with the same optimum, and with its options unfolded.
func Merge(system *model.System) *Merged {
	system = option.Unfold(system)
	merged := *system
	m := &Merged{System: &merged, Original: system, Classes: Classes(system, (*model.Component).HasStockLimits)}
	merged.Components = make([]model.Component, len(m.Classes))
	// The first member of each class stands for it in the BOMs.
	leaders := map[int]Member{}
	unused := system.MinimumStocks()
	for k, class := range m.Classes {
		merged.Components[k] = system.Components[class[0].Component]
		c := &merged.Components[k]
		c.Cost, c.HoldingCost, c.Uses = 0, 0, nil
		if len(system.Limits) > 0 {
			c.Uses = map[string]float64{}
		}
		for _, member := range class {
			c.Cost += float64(float64(member.Multiple) * system.Components[member.Component].Cost)
			c.HoldingCost += float64(float64(member.Multiple) * system.Components[member.Component].HoldingCost)
			for limit, amount := range system.Components[member.Component].Uses {
				c.Uses[limit] += float64(float64(member.Multiple) * amount)
			}
			unused[member.Component] = 0
		}
		leaders[class[0].Component] = Member{Component: k, Multiple: class[0].Multiple}
	}
	m.FixedSpend = system.Spend(unused)
	for k := range system.Limits {
		m.FixedUses = append(m.FixedUses, system.Used(k, unused))
	}
	merged.Products = append([]model.Product(nil), system.Products...)
	for j := range merged.Products {
		var bom []model.Use
		for _, use := range system.Products[j].BOM {
			if leader, ok := leaders[use.Component]; ok {
				bom = append(bom, model.Use{Component: leader.Component, Quantity: use.Quantity / leader.Multiple})
			}
		}
		merged.Products[j].BOM = bom
	}
	return m
}

// Expand turns stocks of the merged system into the original's.
func (m *Merged) Expand(stock []int64) []int64 {
	expanded := m.Original.MinimumStocks()
	for k, class := range m.Classes {
		for _, member := range class {
			expanded[member.Component] = stock[k] * member.Multiple
		}
	}
	return expanded
}

// Contract turns stocks of the original system into merged ones that serve as well and cost no more.
func (m *Merged) Contract(stock []int64) []int64 {
	contracted := make([]int64, len(m.Classes))
	for k, class := range m.Classes {
		contracted[k] = model.MaxStock
		for _, member := range class {
			contracted[k] = min(contracted[k], stock[member.Component]/member.Multiple)
		}
	}
	return contracted
}

// MostStock is the largest stock of a merged component that Expand keeps within [model.MaxStock].
func (m *Merged) MostStock(component int) int64 {
	most := int64(model.MaxStock)
	for _, member := range m.Classes[component] {
		most = min(most, model.MaxStock/member.Multiple)
	}
	return most
}

// Rates are those of the merged system, with the minimum stocks of the components that it leaves out in their base.
func (m *Merged) Rates(means []float64) *goal.Rates {
	rates := goal.RatesOf(m.System, means)
	for i, units := range m.Expand(make([]int64, len(m.Classes))) {
		rates.Base = rates.Base.Plus(float64(units), goal.OnShelf(&m.Original.Components[i]))
	}
	rates.Base.Spend = m.FixedSpend
	return rates
}
