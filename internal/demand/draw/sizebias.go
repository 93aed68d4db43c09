package draw

// Service is a share of what is ordered, so a day counts in proportion to its orders. Plain scenarios waste most of
// their number on days without an order for a slow mover, and see a lumpy product's large orders too rarely.
// Size-biased sampling draws a day with the probability
//
//	Q(day) = P(day) · full(day) / E[full]
//
// where full is the reward of all of the day's orders. The service level E[reward] / E[full] is then the plain mean,
// under Q, of reward / full. That lies between 0 and 1, however rare or lumpy the orders are.
//
// Since full = Σ_j r_j·d_j, Q is a mixture: pick product j in proportion to r_j·E[d_j], draw its demand with a
// probability in proportion to d_j·P(d_j), and draw the other products as usual, given that. Demands are grouped
// into buckets. A bucket is picked in proportion to its probability times its largest demand h, a demand d is drawn
// inside it, and that is accepted with the probability d / h. The result is exact.

import (
	"math/bits"
	"sort"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

const (
	// A bucket ends 1/bucketGrowth above its start, so that about 15 draws of 16 are accepted.
	bucketGrowth = 8
	// Rounding can leave a bucket with a probability and no demand above 0. The attempts must end even then.
	mostAttempts = 200
	// With guideSlices, most slices pick only one bucket.
	guideSlices = 256
)

type sizeBias struct {
	products []biasedProduct
	// byName lists the products, and cumulative adds up their rewards times the weights of their buckets.
	byName     []int
	cumulative []float64
	meanFull   float64
	// sharers lists the products of each history, and dependent marks products whose demand is tied to another's.
	sharers   map[string][]int
	dependent []bool
	means     []float64
	nameKeys  []uint64
}

// biasedProduct holds a product's buckets. For a history, each row is a bucket.
type biasedProduct struct {
	buckets    []bucket
	cumulative []float64
	// guide holds, for each equal slice of [0, 1), the first bucket that it can pick.
	guide [guideSlices]int32
}

// bucket holds the demands that the random numbers between low and high give.
type bucket struct {
	low, high float64
	largest   int64
}

func (g *Generator) newSizeBias() *sizeBias {
	products := g.system.Products
	b := &sizeBias{
		byName:  arith.ByName(len(products), func(j int) string { return products[j].Name }),
		sharers: map[string][]int{}, means: dist.Means(g.unfolded),
	}
	for j := range products {
		b.products = append(b.products, newBiasedProduct(&products[j].Demand))
		b.products[j].makeGuide()
		b.nameKeys = append(b.nameKeys, nameKey(products[j].Name))
		if g.sources[j].history != nil {
			b.sharers[g.sources[j].keyName] = append(b.sharers[g.sources[j].keyName], j)
		}
	}
	for j := range products {
		s := &g.sources[j]
		b.dependent = append(b.dependent, s.group != nil || s.history != nil && len(b.sharers[s.keyName]) > 1)
	}
	total := 0.0
	for _, j := range b.byName {
		total += float64(products[j].Rewards[0] * b.products[j].weight())
		b.cumulative = append(b.cumulative, total)
	}
	b.meanFull = dist.FullReward(g.unfolded, b.means)
	return b
}

func newBiasedProduct(demand *model.Demand) (p biasedProduct) {
	total := 0.0
	add := func(b bucket, probability float64) {
		total += float64(probability * float64(b.largest))
		p.buckets, p.cumulative = append(p.buckets, b), append(p.cumulative, total)
	}
	if demand.Distribution == model.History {
		for _, units := range demand.Values {
			add(bucket{largest: units}, 1/float64(len(demand.Values)))
		}
		return p
	}
	atMost := dist.CDF(demand)
	low := atMost(0)
	for largest := int64(1); low < 1; largest = min(largest+1+largest/bucketGrowth, model.MaxDemand) {
		high := max(low, atMost(largest))
		if largest == model.MaxDemand {
			high = 1
		}
		if high > low {
			add(bucket{low: low, high: high, largest: largest}, high-low)
		}
		low = high
	}
	return p
}

func (p *biasedProduct) makeGuide() {
	for slice := 0; slice < guideSlices && p.weight() > 0; slice++ {
		p.guide[slice] = int32(pick(p.cumulative, float64(slice)/guideSlices))
	}
}

func (p *biasedProduct) weight() float64 {
	if len(p.cumulative) == 0 {
		return 0
	}
	return p.cumulative[len(p.cumulative)-1]
}

// pick returns a position with the probability that its step in an ascending list has. The last must be above 0.
func pick(cumulative []float64, u float64) int {
	return sort.SearchFloat64s(cumulative, max(u*cumulative[len(cumulative)-1], 0x1p-1000))
}

// pickBucket is [pick] among the buckets.
func (p *biasedProduct) pickBucket(u float64) int {
	at, wanted := int(p.guide[uint8(u*guideSlices)]), u*p.cumulative[len(p.cumulative)-1]
	for p.cumulative[at] < wanted {
		at++
	}
	return at
}

// place turns a random number into one of those that give the bucket's demands.
func (b *bucket) place(u float64) float64 { return inside(b.high - float64(u*(b.high-b.low))) }

// accepts is true with the probability units / largest.
func accepts(r *random, units, largest int64) bool {
	rank, _ := bits.Mul64(r.bits(), uint64(largest))
	return int64(rank) < units
}

// propose draws a demand inside a bucket. It returns the bucket, the random number that gives the demand, and the
// demand, which is 0 if it is rejected.
func (p *biasedProduct) propose(s *source, r *random) (at int, u float64, units int64) {
	at = p.pickBucket(r.uniform())
	b := &p.buckets[at]
	if s.history != nil {
		return at, 0, b.largest
	}
	u = b.place(r.uniform())
	if units = s.sampler.Quantile(u); !accepts(r, units, b.largest) {
		return at, u, 0
	}
	return at, u, units
}

// redrawByReward turns a plain day into one drawn from Q, and returns its weight.
func (s *Sample) redrawByReward(index int, today []int64) (weight float64) {
	g := s.generator
	b := g.bySize()
	if b.meanFull == 0 || b.cumulative[len(b.cumulative)-1] == 0 {
		return 1
	}
	r := random{key: derive(s.sizeKey, index)}
	for range mostAttempts {
		j := b.byName[pick(b.cumulative, r.uniform())]
		row, u, units := b.products[j].propose(&g.sources[j], &r)
		if units > 0 {
			s.condition(index, today, j, row, u)
			today[j] = units
			break
		}
	}
	full := 0.0
	for _, j := range b.byName {
		full += float64(g.system.Products[j].Rewards[0] * float64(today[j]))
	}
	if full == 0 {
		return 1
	}
	return b.meanFull / full
}

// condition redraws the demands that are tied to a product's, given its row of a history or its random number.
func (s *Sample) condition(index int, today []int64, product, row int, u float64) {
	g := s.generator
	source := &g.sources[product]
	switch {
	case source.history != nil:
		key := derive(derive(s.sizeKey^source.ownKey, index), 1)
		period := source.periodGiven(&g.system.Products[product].Demand, row, key)
		for _, j := range g.bySize().sharers[source.keyName] {
			today[j] = g.sources[j].inPeriod(period, key)
		}
	case source.group != nil:
		// The product's normal number is the length of the independent ones along its row of the factor, which is a
		// unit vector. Moving them along that row sets it, and leaves what is independent of it as it was.
		normals := independentNormals(nil, source.group, s.keys, index, 0)
		direction := &source.group.Factor[source.place]
		shift := dist.NormalQuantile(u) - direction.Dot(normals)
		for k, weight := range direction.Weights {
			normals[k] += float64(shift * weight)
		}
		g.fillGroup(source.group, normals, today)
	}
}

// IsTied reports whether a product's demand is tied to another's, so that its followed units have different weights.
func (g *Generator) IsTied(product int) bool {
	owner, _ := option.Owner(g.unfolded, product)
	return g.bySize().dependent[owner]
}

// Means is each product's mean demand.
func (g *Generator) Means() []float64 { return g.bySize().means }
