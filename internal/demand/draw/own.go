package draw

// Under the design [ByUnit], a followed unit finds its own product's demand d with a chance in proportion to d·P(d).

import (
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/model"
)

// mostOwnOrders is the largest demand for which a table of that distribution is worth making.
const mostOwnOrders = 2000

func (g *Generator) newOwnOrders() []*dist.Sampler {
	samplers := make([]*dist.Sampler, len(g.sources))
	for j := range samplers {
		p := &g.bySize().products[j]
		if g.sources[j].history != nil || p.weight() == 0 || p.buckets[len(p.buckets)-1].largest > mostOwnOrders {
			continue
		}
		own, atMost := model.Demand{Distribution: model.Discrete}, dist.CDF(&g.system.Products[j].Demand)
		for units, below := int64(1), atMost(0); units <= p.buckets[len(p.buckets)-1].largest; units++ {
			upTo := max(atMost(units), below)
			own.Values, own.Weights = append(own.Values, units), append(own.Weights, float64(units)*(upTo-below))
			below = upTo
		}
		samplers[j] = dist.New(&own, 0)
	}
	return samplers
}

// ownOrders is nil unless a product has such a table, and the sample may use it.
func (b *Block) ownOrders(product int) *dist.Sampler {
	if b.sample.strataBits == 0 {
		return nil
	}
	return b.sample.generator.ownOrders()[product]
}

// drawOwnDemand draws a product's demand on the day of a unit that is followed, and the units that this one stands for.
// Without a table for that, it is [biasedProduct.propose] until a demand is accepted, one step at a time for
// all lanes.
func (b *Block) drawOwnDemand(product int, bias *sizeBias) {
	p, source := &bias.products[product], &b.sample.generator.sources[product]
	demand, units := b.Own(product), b.Units(product)
	if sampler := b.ownOrders(product); sampler != nil {
		b.drawRows(b.rows[b.starts[product]+ownRow:][:1], sampler, b.sample.sizeKey^bias.nameKeys[product])
		units.Fill(bias.means[product])
		return
	}
	*demand, *units = vector.Floats{}, vector.Floats{}
	var randoms [vector.Lanes]random
	key := b.sample.sizeKey ^ bias.nameKeys[product]
	for lane, index := range &b.indices {
		randoms[lane].key = derive(key, index)
	}
	// The first pick of a bucket decides most, so a stratified sample stratifies that.
	var picks [vector.Lanes]uint64
	isStratified := b.sample.strataBits > 0
	if isStratified {
		b.sample.fillBits(picks[:], ^key, b.indices[:])
	}
	var drawn, largest [vector.Lanes]int64
	for attempt, open := 0, ^vector.Mask(0); attempt < mostAttempts && open != 0 && p.weight() > 0; attempt++ {
		doubts := b.doubts[:0]
		for lane := range open.Lanes() {
			if attempt > 0 || !isStratified {
				picks[lane] = randoms[lane].bits()
			}
			bucket := &p.buckets[p.pickBucket(uniform(picks[lane]))]
			drawn[lane], largest[lane] = bucket.largest, bucket.largest
			if source.history != nil {
				continue
			}
			u := bucket.place(randoms[lane].uniform())
			guess, isSure := source.sampler.Guess(u)
			if drawn[lane] = guess; !isSure {
				doubts = append(doubts, dist.Doubt{U: u, Units: drawn[lane], Place: lane})
			}
		}
		source.sampler.Settle(doubts)
		for _, d := range doubts {
			drawn[d.Place] = d.Units
		}
		for lane := range open.Lanes() {
			if source.history != nil || accepts(&randoms[lane], drawn[lane], largest[lane]) {
				demand[lane], units[lane], open = float64(drawn[lane]), bias.means[product], open&^(1<<lane)
			}
		}
		b.doubts = doubts
	}
}

// prefetchOwnDemand brings what that needs into the processor's cache, if there is a bias.
func (b *Block) prefetchOwnDemand(product int, bias *sizeBias) {
	if bias == nil {
		return
	}
	if sampler := b.ownOrders(product); sampler != nil {
		sampler.Prefetch()
		return
	}
	p := &bias.products[product]
	vector.Prefetch(p.guide[:])
	vector.Prefetch(p.buckets)
	vector.Prefetch(p.cumulative)
}
