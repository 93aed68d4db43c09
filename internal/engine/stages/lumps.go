package stages

// A lumpy product has much of its volume in rare, large orders, and a slow mover has only rare ones. A run meets too
// few of those to tell a fill rate. So such periods are left out of the count, and made-up ones stand for them: a
// period of the run gets a large demand in place of its own, drawn in proportion to its size, and one of its units is
// followed. The unit cannot change what was served before it came, so only the stages that could still supply it within
// its window are worked out again.

import (
	"math"
	"slices"
	"sort"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/model"
)

const (
	// Demands count as large if they come in at most rareChance of the periods. They are followed if they hold at least
	// leastLumpShare of the volume.
	rareChance, leastLumpShare = 0.05, 0.25
	// A range of sizes is so much narrower than its sizes, which moves a fill rate by about 0.00001.
	rangeFraction = 64
	// mostVisits limits the stages that the following of one unit may visit.
	mostVisits = 10_000
)

// lumps describes the large demands of a product.
type lumps struct {
	// Demands up to usual are counted as they come. It is infinite if all are.
	usual float64
	// The large ones fall into ranges. volumes adds up the mean units a period in each.
	ranges  [][2]int64
	volumes []float64
	// One unit is followed in so many periods.
	every int
}

// weight is the units that a followed one stands for.
func (l *lumps) weight() float64 { return float64(l.volumes[len(l.volumes)-1] * float64(l.every)) }

func (l *lumps) draw(random *draw.Random) int64 {
	sizes := l.ranges[sort.SearchFloat64s(l.volumes, random.Uniform()*l.volumes[len(l.volumes)-1])]
	return sizes[0] + int64(random.Below(int(sizes[1]-sizes[0]+1)))
}

func (n *network) addLumps() {
	// A product whose demand is tied to another's cannot have a period of its own.
	isTied := make([]bool, len(n.products))
	for _, c := range n.system.Correlations {
		isTied[c.A], isTied[c.B] = true, true
	}
	visits, allVisits := map[[2]int]int{}, 0
	for j := range n.products {
		p, demand := &n.products[j], &n.system.Products[j].Demand
		p.lumps.usual = math.Inf(1)
		if isTied[j] || demand.Distribution == model.History || p.mean == 0 {
			continue
		}
		l := lumpsOf(demand)
		if len(l.volumes) == 0 || l.volumes[len(l.volumes)-1] < leastLumpShare*p.mean {
			continue
		}
		if count := n.countVisits(p.customers, p.window(), visits); count <= mostVisits {
			p.lumps, allVisits = l, allVisits+count*len(p.steps)
		}
	}
	// The following then takes about as long as the rest of the run.
	for j := range n.products {
		n.products[j].lumps.every = 1 + 2*allVisits/len(n.stages)
	}
}

func lumpsOf(demand *model.Demand) (l lumps) {
	atMost := dist.CDF(demand)
	usual := int64(sort.Search(model.MaxDemand, func(k int) bool { return atMost(int64(k)) >= 1-rareChance }))
	l.usual = float64(usual)
	listed := slices.Sorted(slices.Values(demand.Values))
	const negligible = 1e-15 // a probability that rounding errors can account for
	volume := 0.0
	for high, below := usual, atMost(usual); below < 1-negligible && high < model.MaxDemand; {
		low := high + 1
		high = min(low+low/rangeFraction, model.MaxDemand)
		if next, _ := slices.BinarySearch(listed, low); next < len(listed) {
			low, high = listed[next], listed[next]
		}
		if upTo := atMost(high); upTo > below {
			volume += float64((upTo - below) * float64(low+high) / 2)
			l.ranges, l.volumes, below = append(l.ranges, [2]int64{low, high}), append(l.volumes, volume), upTo
		}
	}
	return l
}

// countVisits returns the most stages that a unit is followed through from a stage, with so many periods to spare.
func (n *network) countVisits(k, spare int, known map[[2]int]int) int {
	s := &n.stages[k]
	if spare -= s.delay.shortest; spare < 0 {
		return 1
	}
	count, isKnown := known[[2]int{k, spare}]
	if !isKnown {
		count = 1
		for _, input := range s.inputs {
			count = min(count+n.countVisits(input.stage, spare, known), mostVisits+1)
		}
		known[[2]int{k, spare}] = count
	}
	return count
}

// follower follows a made-up demand through a run. Its moments stretch the period so that it ends with that demand.
type follower struct {
	*run
	// own is the product's stream. By the moment last, it has so many extra units beyond those of the run.
	own   int
	last  moment
	extra float64
}

// beginFollowing turns to a product. It returns the first period in which to make up a large demand, or the end of the
// spell if the product needs none.
func (r *run) beginFollowing(p *product) int {
	if p.lumps.volumes == nil {
		return r.end
	}
	for _, t := range r.followed {
		r.multiples[t.stream] = 0
	}
	r.followed = r.streams[r.network.stages[p.customers].stream].partOf
	for _, t := range r.followed {
		r.multiples[t.stream] = float64(t.multiple)
	}
	return r.first + r.random.Below(p.lumps.every)
}

// followUnit follows one unit, which comes at a random moment of a period with a large demand.
func (r *run) followUnit(p *product, period int) follower {
	f := follower{run: r, own: r.network.stages[p.customers].stream}
	f.last = moment{period, float64(r.random.Below(slots)) / slots}
	units := 1 + r.random.Binomial(p.lumps.draw(&r.random)-1, f.last.share)
	cv := &r.demand.curves[f.own]
	f.extra = float64(units) - (cv.upTo(f.last) - cv.totals[period])
	return f
}

// followAll follows all of a large demand, spread evenly over its period.
func (r *run) followAll(p *product, period int) follower {
	f := follower{run: r, own: r.network.stages[p.customers].stream, last: moment{period, 1}}
	f.extra = float64(p.lumps.draw(&r.random)) - r.demand.curves[f.own].rate(period)
	return f
}

// asked returns a stage's demand before the period, and that within it.
func (f *follower) asked(s *stage) (before, within float64) {
	cv := &f.demand.curves[s.stream]
	before = cv.totals[f.last.period]
	within = cv.upTo(f.last) - before + float64(f.multiples[s.stream]*f.extra)
	return float64(s.multiple * before), float64(s.multiple * within)
}

// supply is that of a stage by a period from the followed one on.
func (f *follower) supply(k, period int) float64 {
	s, st := &f.network.stages[k], &f.states[k]
	source := int(st.source[period-st.from])
	switch {
	case source < f.last.period && s.item >= 0:
		return st.supply[period-st.from]
	case s.isBought:
		return math.Inf(1)
	}
	_, served := f.slowestInput(k, source)
	if served.period < f.last.period {
		return f.startedBy(s, served) + f.stock[k]
	}
	before, within := f.asked(s)
	return f.inUnits(s, before+float64(served.share*within)) + f.stock[k]
}

// slowestInput returns the part that has served least by a period, or -1 if all have served everything.
func (f *follower) slowestInput(k, period int) (slowest int, served moment) {
	slowest, served = -1, moment{f.last.period, 1}
	for _, input := range f.network.stages[k].inputs {
		part, supply := &f.network.stages[input.stage], f.supply(input.stage, period)
		before, within := f.asked(part)
		var m moment
		switch {
		case supply+slack >= before+within:
			continue
		case supply+slack >= before && f.isSplit(part):
			m = moment{f.last.period, 1 - f.lackingFor(part, k, before+within-supply)}
		case supply+slack >= before:
			m = moment{f.last.period, max(supply-before, 0) / within}
		default:
			m = f.demand.curves[part.stream].reach(supply / part.multiple)
			if f.isSplit(part) {
				m = f.servedFor(part, k, m)
			}
		}
		if m.before(served) {
			slowest, served = input.stage, m
		}
	}
	return slowest, served
}

// pull passes the slope of the loss in a stage's supply on to the stocks and starts that the supply comes from.
func (f *follower) pull(k, period int, slope float64, gradient []float64) {
	s, st := &f.network.stages[k], &f.states[k]
	gradient[k] += slope
	source := int(st.source[period-st.from])
	if s.isBought {
		return
	}
	if source < f.last.period {
		st.slope[source-st.startsFrom] += slope
		return
	}
	slowest, served := f.slowestInput(k, source)
	if slowest < 0 {
		return
	}
	rate := func(s *stage) float64 {
		if served.period == f.last.period {
			_, within := f.asked(s)
			return within
		}
		return float64(s.multiple * f.demand.curves[s.stream].rate(served.period))
	}
	f.pull(slowest, source, slope*rate(s)/rate(&f.network.stages[slowest]), gradient)
}
