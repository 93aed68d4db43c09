package plant

import (
	"cmp"
	"slices"

	"github.com/ato-lang/ato/model"
)

// work is the making of an assembly or a product, in a system with stages.
type work struct {
	store  int
	inputs []model.Input
	// An order for more than mostUnits would take more of a part than can be counted.
	mostUnits int64
	// starts holds the orders that wait for parts, by the period in which they will have them. ends holds those that
	// have started, by the period in which they will be done.
	starts, ends lots
	// spare is how far the position stood above the base stock before today's orders. So many of them are not passed
	// on to the parts. It is 0 unless the base stock has changed, or the run opened with other stocks.
	spare int64
}

// Items lists what has a store: every stage, or only the components if the system has no stages.
func Items(system *model.System) []model.Stage {
	if system.HasStages() {
		return system.Stages()
	}
	return system.Stages()[:len(system.Components)]
}

// Names returns a name for each item, by which no other goes. Only a product can share its name.
func Names(items []model.Stage) []string {
	uses := map[string]int{}
	for k := range items {
		uses[items[k].Name]++
	}
	names := make([]string, len(items))
	for k := range items {
		if names[k] = items[k].Name; uses[names[k]] > 1 && items[k].Item.Kind == model.ProductKind {
			names[k] += " (product)"
		}
	}
	return names
}

// listWorks returns the works, each after those of its parts. Their order, and that of their inputs, does not depend
// on the order of declarations.
func listWorks(items []model.Stage) (works []work) {
	level := make([]int, len(items))
	compare := func(a, b int) int {
		return cmp.Or(level[a]-level[b], cmp.Compare(items[a].Name, items[b].Name),
			cmp.Compare(items[a].Item.Kind, items[b].Item.Kind))
	}
	for k := range items {
		if items[k].Item.Kind == model.ComponentKind {
			continue
		}
		w := work{store: k, inputs: slices.Clone(items[k].Inputs), mostUnits: model.MaxStock}
		level[k] = 1
		for _, input := range w.inputs {
			level[k] = max(level[k], level[input.Stage]+1)
			w.mostUnits = min(w.mostUnits, model.MaxStock/input.Quantity)
		}
		slices.SortFunc(w.inputs, func(a, b model.Input) int { return compare(a.Stage, b.Stage) })
		works = append(works, w)
	}
	slices.SortFunc(works, func(a, b work) int { return compare(a.store, b.store) })
	return works
}

// orderWork brings each assembly and product up to its base stock, from the products down.
func (p *Plant) orderWork(stock []int64) error {
	for k := len(p.works) - 1; k >= 0; k-- {
		w := &p.works[k]
		s := &p.Stores[w.store]
		shortfall := s.baseStock(stock) - s.position()
		w.spare = s.asked - shortfall
		s.Reordered = max(shortfall, 0)
		if s.Reordered == 0 {
			continue
		}
		if s.Reordered > w.mostUnits {
			return s.tooManyUnits()
		}
		s.unstarted += s.Reordered
		for _, input := range w.inputs {
			if part := &p.Stores[input.Stage]; !part.owe(s.Reordered * input.Quantity) {
				return part.tooManyUnits()
			}
		}
	}
	return nil
}

// runWorks starts the orders whose parts have come, and shelves what is done. It adds the parts that it takes to
// p.parts.
func (p *Plant) runWorks() {
	for k := range p.works {
		w := &p.works[k]
		s := &p.Stores[w.store]
		if started := w.starts.takeDue(p.Period); started > 0 {
			for _, input := range w.inputs {
				p.parts[input.Stage] += started * input.Quantity
			}
			s.unstarted -= started
			s.OnOrder += started
			w.ends.add(lot{period: p.Period + s.leadTime, units: started})
		}
		s.receive(w.ends.takeDue(p.Period))
	}
}
