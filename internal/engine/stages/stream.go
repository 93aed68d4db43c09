package stages

// Within a period, customers' units arrive in a random sequence. Where a stage's demand varies by many units, the
// sequence hardly matters, and the demand is spread evenly over the period. Where it varies by few, single units decide
// who is served, so each gets a random moment of its own, and the run is exactly the plant's.

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/dist"
)

const (
	// Spreading a demand evenly errs in a fill rate by at most about 0.03 over the demand's standard deviation. A
	// stream is sequenced if that deviation is below sequencedSpread over the root of the number of stages. A larger
	// network affords fewer periods, so its sampling error is larger in about the same proportion.
	sequencedSpread = 200
	// Beyond so many periods, a longer history counts as a larger network does.
	usualHistory = 50
	// mostSequenced limits the mean units a period, and the size of a large order, of a stream that is sequenced.
	mostSequenced = 2000
)

// stream is a demand that one or more stages have multiples of.
type stream struct {
	// terms are the earlier streams that it adds up, each with its multiple. That of one product's customers has none.
	terms []term
	// products says how much of it a unit of each product takes. It is sorted by the products' own streams.
	products []term
	// product is the one whose customers it is, or -1.
	product int

	mean, variance float64
	// order is the size of a large order.
	order float64
	// isSequenced is set if its units have moments of their own. isWhole is set too if evenly spread units are exact,
	// as they are for a product that shares nothing.
	isSequenced, isWhole bool
	// partOf lists, for a product's own stream, all the streams that its units are part of, and feeds those of them
	// that are sequenced.
	partOf, feeds []term
}

type term struct {
	stream   int
	multiple int64
}

// addStreams gives each stage its stream. The products' own come first, in name order.
func (n *network) addStreams() {
	for own, j := range n.whole.products {
		n.streams = append(n.streams, stream{product: j, products: []term{{own, 1}}})
		customers := &n.stages[n.products[j].customers]
		customers.stream, customers.multiple = own, 1
	}
	known := map[string]int{}
	for k := len(n.stages) - len(n.products) - 1; k >= 0; k-- {
		s := &n.stages[k]
		var terms []term
		for _, user := range s.users {
			u := &n.stages[user.stage]
			terms = append(terms, term{u.stream, int64(user.quantity * u.multiple)})
		}
		terms = mergeTerms(terms)
		if len(terms) == 1 {
			s.stream, s.multiple = terms[0].stream, float64(terms[0].multiple)
			continue
		}
		divisor := int64(0)
		for _, t := range terms {
			divisor = arith.GCD(divisor, t.multiple)
		}
		sum := stream{product: -1, terms: terms}
		for t := range terms {
			terms[t].multiple /= divisor
			for _, p := range n.streams[terms[t].stream].products {
				sum.products = append(sum.products, term{p.stream, p.multiple * terms[t].multiple})
			}
		}
		sum.products = slices.Clone(mergeTerms(sum.products))
		key := keyOf(sum.products)
		if _, isKnown := known[key]; !isKnown {
			known[key] = len(n.streams)
			n.streams = append(n.streams, sum)
		}
		s.stream, s.multiple = known[key], float64(max(divisor, 1))
	}
	n.measureStreams()
}

func mergeTerms(terms []term) []term {
	slices.SortFunc(terms, func(a, b term) int { return a.stream - b.stream })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].stream == t.stream {
			merged[last].multiple += t.multiple
		} else {
			merged = append(merged, t)
		}
	}
	return merged
}

func keyOf(terms []term) string {
	var key []byte
	for _, t := range terms {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(t.stream)), t.multiple)
	}
	return string(key)
}

// measureStreams takes the products to be independent.
func (n *network) measureStreams() {
	for c := range n.streams {
		s := &n.streams[c]
		if j := s.product; j >= 0 {
			s.mean, s.variance = n.sizes.Means[j], dist.Variance(&n.system.Products[j].Demand)
		}
		for _, p := range s.products {
			own, multiple := &n.streams[p.stream], float64(p.multiple)
			own.partOf = append(own.partOf, term{c, p.multiple})
			if s.product < 0 {
				s.mean += float64(multiple * own.mean)
				s.variance += float64(multiple * multiple * own.variance)
			}
		}
		// That is the index of dispersion, which is the size of the orders if they come independently.
		if s.mean > 0 {
			s.order = s.variance / s.mean
		}
	}
}

// chooseSequenced decides which streams are sequenced. Any that is part of a sequenced one is sequenced too.
func (n *network) chooseSequenced() {
	widest := sequencedSpread / math.Sqrt(float64(len(n.stages))*max(n.meanHistory/usualHistory, 1))
	isShared := make([]bool, len(n.products)) // by a product's own stream
	for c := range n.streams {
		for _, p := range n.streams[c].products {
			isShared[p.stream] = isShared[p.stream] || len(n.streams[c].products) > 1
		}
	}
	for c := range n.streams {
		s := &n.streams[c]
		var units, variance, order float64
		for _, p := range s.products {
			own := &n.streams[p.stream]
			units, variance, order = units+own.mean, variance+own.variance, max(order, own.order)
		}
		if len(s.products) == 0 || !isShared[s.products[0].stream] {
			s.isWhole = true
			continue
		}
		s.isSequenced = math.Sqrt(variance) < widest && max(units, order) < min(widest*widest, mostSequenced)
		s.isWhole, n.needsMoments = s.isSequenced, n.needsMoments || !s.isSequenced
		for _, p := range s.products {
			if own := &n.streams[p.stream]; s.isSequenced {
				own.feeds = append(own.feeds, term{c, p.multiple})
			}
		}
	}
}
