package draw

import (
	"math/bits"
	"sync"

	"github.com/ato-lang/ato/internal/demand/copula"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// mostTableEntries keeps the tables of all products within about 130 MB.
const mostTableEntries = 4 << 20

// drawsAtOnce is enough draws of one product to keep the memory busy.
const drawsAtOnce = 32

// Generator makes the samples of one system. It is safe for concurrent use.
type Generator struct {
	// system has only the stated products of one that is unfolded. The demand for its choices is left to [Choices].
	system, unfolded *model.System
	sources          []source // by product
	groups           []copula.Group
	// bySize is prepared only if a sample needs it.
	bySize func() *sizeBias
}

// source draws one product's demand.
type source struct {
	keyName string
	sampler *dist.Sampler
	// history is by the period of its source, with leftOut for one that the product lacks. It then draws from own.
	history, own []int64
	ownKey       uint64
	// group is the product's group of correlated products, or nil, and place is its position there.
	group *copula.Group
	place int
}

// NewGenerator prepares a valid system. About so many scenarios will be drawn, which decides only the speed.
func NewGenerator(system *model.System, scenarios int) (*Generator, error) {
	unfolded := system
	if stated := option.Stated(system); stated < len(system.Products) {
		system = new(*unfolded)
		system.Products = system.Products[:stated]
	}
	groups, contradiction := copula.Factor(system)
	if contradiction != nil {
		return nil, contradiction
	}
	g := &Generator{system: system, unfolded: unfolded, groups: groups, sources: make([]source, len(system.Products))}
	g.bySize = sync.OnceValue(g.newSizeBias)
	keyNames, spans := historyKeyNames(system), historySpans(system)
	// A table with more entries than draws would cost more than it saves.
	draws := int64(scenarios) * int64(fixedPeriods(system))
	entries := int(min(draws, mostTableEntries/int64(len(system.Products))))
	for j := range system.Products {
		p := &system.Products[j]
		if p.Demand.Distribution == model.History {
			g.sources[j] = historySource(p, keyNames[p.Demand.Source], spans[p.Demand.Source])
		} else {
			g.sources[j] = source{keyName: p.Name, sampler: dist.New(&p.Demand, entries)}
		}
	}
	for k := range groups {
		for place, j := range groups[k].Products {
			g.sources[j].group, g.sources[j].place = &groups[k], place
		}
	}
	return g, nil
}

// historyKeyNames gives each history the name of its first product, so that renaming a file changes no draw.
func historyKeyNames(system *model.System) map[string]string {
	names := map[string]string{}
	for j := range system.Products {
		p := &system.Products[j]
		first, seen := names[p.Demand.Source]
		if p.Demand.Distribution == model.History && (!seen || p.Name < first) {
			names[p.Demand.Source] = p.Name
		}
	}
	return names
}

// fixedPeriods is how many periods a sample file needs for the fixed lead times, those of dedicated parts too.
func fixedPeriods(system *model.System) int {
	periods := 1
	for i := range system.Components {
		c := &system.Components[i]
		review := max(c.ReviewPeriod, 1)
		if c.RandomLeadTime == nil {
			periods = max(periods, c.LeadTime+review)
		}
		for _, leadTime := range c.DedicatedLeadTime {
			periods = max(periods, leadTime+review)
		}
	}
	return periods
}

// fill draws a scenario's demand. If periods is not nil, it says how many periods of each product are wanted, and
// the others may be left as they are.
func (g *Generator) fill(keys []uint64, scenario int, demand []int64, periods []int) {
	var us [drawsAtOnce]float64
	var drawn [drawsAtOnce]int64
	stride := len(g.sources)
	for j := range g.sources {
		s := &g.sources[j]
		key, end := derive(keys[j], scenario), len(demand)
		if periods != nil {
			end = periods[j] * stride
		}
		switch {
		case s.history != nil:
			for age, at := 0, j; at < end; age, at = age+1, at+stride {
				row, _ := bits.Mul64(derive(key, age), uint64(len(s.history)))
				demand[at] = s.inPeriod(int(row), derive(key, age))
			}
		case s.group == nil:
			for age, at := 0, j; at < end; {
				count := min(drawsAtOnce, (end-at+stride-1)/stride)
				for k := range count {
					us[k] = uniform(derive(key, age+k))
				}
				s.sampler.Quantiles(us[:count], drawn[:])
				for _, units := range drawn[:count] {
					demand[at] = units
					age, at = age+1, at+stride
				}
			}
		}
	}
	normals := make([]float64, 0, 32)
	for k := range g.groups {
		for age := range len(demand) / stride {
			normals = independentNormals(normals[:0], &g.groups[k], keys, scenario, age)
			g.fillGroup(&g.groups[k], normals, demand[age*stride:])
		}
	}
}

func independentNormals(normals []float64, group *copula.Group, keys []uint64, scenario, age int) []float64 {
	for _, j := range group.Products {
		normals = append(normals, dist.NormalQuantile(uniform(derive(derive(keys[j], scenario), age))))
	}
	return normals
}

// fillGroup turns independent normal numbers into one period's demand for a group of correlated products.
func (g *Generator) fillGroup(group *copula.Group, normals []float64, demand []int64) {
	for place, j := range group.Products {
		demand[j] = g.sources[j].sampler.Quantile(inside(dist.Phi(group.Factor[place].Dot(normals))))
	}
}
