package draw

import (
	"math/bits"
	"sync"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/copula"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

const (
	// The tables of all products have at most twice sharedEntries, which is about 200 MB.
	sharedEntries = 6 << 20
	// Where the standard deviations add up to wideDemand, the tables take long enough to be made side by side.
	wideDemand = 1000
)

// Generator makes the samples of one system. It is safe for concurrent use.
type Generator struct {
	// system has only the stated products of one that is unfolded. The demand for its choices is left to [Choices].
	system, unfolded *model.System
	sources          []source // by product
	groups           []copula.Group
	// bySize is prepared only if a sample needs it.
	bySize func() *sizeBias
	// ownOrders is by product, and only for a stratified sample.
	ownOrders func() []*dist.Sampler
}

// source draws one product's demand.
type source struct {
	keyName string
	sampler dist.Sampler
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
	g.bySize, g.ownOrders = sync.OnceValue(g.newSizeBias), sync.OnceValue(g.newOwnOrders)
	keyNames, spans := historyKeyNames(system), historySpans(system)
	for j := range system.Products {
		p := &system.Products[j]
		g.sources[j] = source{keyName: p.Name}
		if p.Demand.Distribution == model.History {
			g.sources[j] = historySource(p, keyNames[p.Demand.Source], spans[p.Demand.Source])
		}
	}
	g.makeSamplers(scenarios)
	for k := range groups {
		for place, j := range groups[k].Products {
			g.sources[j].group, g.sources[j].place = &groups[k], place
		}
	}
	return g, nil
}

// makeSamplers gives a table an equal share of the entries, or its share of the spread of demand if that is more.
func (g *Generator) makeSamplers(scenarios int) {
	products, spread, periods := g.system.Products, 1.0, 1.0
	for j := range products {
		spread += products[j].Demand.SD
	}
	known := leadtime.Known{}
	for i := range g.system.Components {
		c := &g.system.Components[i]
		periods = max(periods, known.Of(c).Mean()+float64(max(c.ReviewPeriod, 1)))
	}
	pool := parallel.NewPool(1)
	if spread > wideDemand {
		pool = parallel.NewPool(0)
	}
	pool.For(len(products), func(j int) {
		if demand := &products[j].Demand; demand.Distribution != model.History {
			share := max(1/float64(len(products)), demand.SD/spread)
			// A table with more entries than draws would cost more than it saves.
			g.sources[j].sampler = *dist.New(demand, int(min(float64(scenarios)*periods, share*sharedEntries)))
		}
	})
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

// fill draws a scenario's demand.
func (g *Generator) fill(keys []uint64, scenario int, demand []int64) {
	stride := len(g.sources)
	for j := range g.sources {
		s, key := &g.sources[j], derive(keys[j], scenario)
		for age, at := 0, j; at < len(demand) && s.group == nil; age, at = age+1, at+stride {
			demand[at] = s.draw(derive(key, age))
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

// draw turns random bits into a demand of a product that is in no group.
func (s *source) draw(random uint64) int64 {
	if s.history == nil {
		return s.sampler.Quantile(uniform(random))
	}
	row, _ := bits.Mul64(random, uint64(len(s.history)))
	return s.inPeriod(int(row), random)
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
