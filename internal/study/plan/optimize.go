package plan

// Safety stock is shared among the parts so that the promises are kept with the least value on the shelves.
//
// With m(i,j) the probability that a unit of product j finds stock i short (shape.go), the product misses
//
//	M(j) = (Σ_i m(i,j)^p)^(1/p)
//
// of its units. This is the tail of Gumbel's copula. With p = 1 the shortages add up, and as p grows they coincide.
// p = 1/√(1 - ρ²) fits the upper few percent of normal variables with the correlation ρ.
//
// A promise limits a weighted mean of the M(j), and has a price. At the optimum, one more unit of any stock saves as
// much in priced misses as it adds to the shelves:
//
//	Σ_j price(j)·∂M(j)/∂S(i) = -cost(i)·P(the unit is left on the shelf)
//
// Each round moves every stock by a Newton step on the logarithm of that equation, and multiplies each price by a
// power of its promise's misses over those allowed (the exponential method of multipliers).

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/dist"
)

const (
	// rounds is about twice what the stocks need to settle.
	rounds = 40
	// insurance is the least price of a product's allowed misses, over the mean of those prices. The errors of a
	// forecast are not known well, so a product is served better than promised where that costs little.
	insurance = 1.5
	// leastHeld keeps a stock far below its pipeline from seeming free.
	leastHeld = 0.1
)

// solve sets the shelves' units.
func (s *sharing) solve() {
	s.easeUnreachable()
	s.prices = make([]float64, len(s.promises))
	for i := range s.shelves {
		sh := &s.shelves[i]
		const start = 1.5
		sh.units = min(max(sh.need.stockAt(start)-sh.need.width/10, sh.least), sh.most)
	}
	s.measure()
	s.startPrices()
	s.iterate(rounds, 0)
	for i := range s.shelves {
		s.shelves[i].bare = s.shelves[i].units
	}
	for _, p := range s.promises {
		s.expected = append(s.expected, s.missOf(p))
	}
	var total, floors float64
	for k, p := range s.promises {
		if p.product >= 0 {
			total, floors = total+float64(s.prices[k]*p.allowed), floors+1
		}
	}
	if floors > 1 && s.doubt > 0 {
		s.iterate(rounds/2, insurance*s.doubt*total/floors)
	}
}

func (s *sharing) iterate(count int, leastPrice float64) {
	for range count {
		s.reprice(leastPrice)
		for i := range s.shelves {
			s.move(&s.shelves[i])
		}
		s.measure()
	}
}

// easeUnreachable allows a promise that the limits on stocks rule out a little more than the misses that they force.
func (s *sharing) easeUnreachable() {
	const margin = 1.05
	for i := range s.shelves {
		s.shelves[i].units = s.shelves[i].most
	}
	s.measure()
	for k := range s.promises {
		s.promises[k].allowed = max(s.promises[k].allowed, margin*s.missOf(s.promises[k]))
	}
}

// measure works out the misses at the present stocks.
func (s *sharing) measure() {
	for j := range s.buyers {
		s.buyers[j].sum = 0
	}
	for i := range s.shelves {
		sh := &s.shelves[i]
		for k := range sh.lines {
			l := &sh.lines[k]
			b := &s.buyers[l.product]
			l.miss, l.slope = l.need.miss(sh.units)
			if l.miss > 0.5 {
				// Far too low a stock gains nothing from one more unit, and would never be raised again.
				l.slope = max(l.slope, l.miss/l.need.size())
			}
			l.miss, l.slope = l.exposed*l.miss, l.exposed*l.slope
			l.power = arith.Exp(b.power * arith.Log(l.miss))
			b.sum += l.power
		}
	}
	for j := range s.buyers {
		if b := &s.buyers[j]; b.sum > 0 {
			b.miss = arith.Exp(arith.Log(b.sum) / b.power)
		}
	}
}

func (s *sharing) missOf(p promise) float64 {
	if p.product >= 0 {
		return s.buyers[p.product].miss
	}
	miss := 0.0
	for j := range s.buyers {
		miss += float64(s.buyers[j].weight * s.buyers[j].miss)
	}
	return miss
}

// startPrices has each promise pay for its share of the stocks' spread.
func (s *sharing) startPrices() {
	for i := range s.shelves {
		sh := &s.shelves[i]
		for _, l := range sh.lines {
			worth := sh.cost * sh.need.size() / float64(len(sh.lines)) / 5
			if k := s.buyers[l.product].promise; k >= 0 {
				s.prices[k] += worth / s.promises[k].allowed
			}
			if k := len(s.promises) - 1; s.hasTarget() {
				s.prices[k] += worth / s.promises[k].allowed
			}
		}
	}
}

// reprice moves the promises' prices, and sets those of the products' misses.
func (s *sharing) reprice(leastPrice float64) {
	const mostExcess = 4 // bounds a price's change in one round
	for j := range s.buyers {
		s.buyers[j].price = 0
	}
	for k, p := range s.promises {
		excess := min(max(s.missOf(p)/p.allowed, 1.0/mostExcess), mostExcess)
		s.prices[k] *= math.Sqrt(excess)
		// Charging for the excess once more, without keeping that, damps the swings of prices and stocks.
		if p.product >= 0 {
			s.buyers[p.product].price += max(s.prices[k]*excess, leastPrice/p.allowed)
			continue
		}
		for j := range s.buyers {
			s.buyers[j].price += float64(s.buyers[j].weight * s.prices[k] * excess)
		}
	}
}

// move takes one step towards the stock at which a unit is worth what it costs.
func (s *sharing) move(sh *shelf) {
	var worth, steepness float64
	for k := range sh.lines {
		l := &sh.lines[k]
		b := &s.buyers[l.product]
		l.pull = float64(b.price * l.slope * (l.power / b.sum) * (b.miss / l.miss))
		worth += l.pull
		steepness += l.pull * (b.power + 1) * l.slope / l.miss
	}
	if !(worth > 0) {
		sh.units = sh.least
		return
	}
	z := (sh.units - sh.pipeline) / sh.deviation
	held := max(dist.Phi(z), leastHeld)
	// The chance of being left on the shelf rises with the stock too, about this fast.
	steepness = steepness/worth + arith.Decay(z*z/2)/(2.5*held*sh.deviation)
	longest := sh.need.size() / 4
	step := min(max(arith.Log(worth/(sh.cost*held))/steepness, -longest), longest)
	sh.units = min(max(sh.units+step, sh.least), sh.most)
}
