package plan

import (
	"cmp"
	"math"

	"github.com/ato-lang/ato/model"
)

// highestZ caps a stock, however cheap it is, in deviations.
const highestZ = 4

// passedOn is the share of a stock's shortages that make a customer wait, if another stock lies in between.
const passedOn = 0.3

// No stock can make sure of every unit, so a promise of all of them is planned as one that allows leastAllowed.
const leastAllowed = 1e-4

// promise is a floor on one product's fill rate, or the service target.
type promise struct {
	product int // or -1 for the service target
	allowed float64
}

func promisesOf(system *model.System) []promise {
	var promises []promise
	for j := range system.Products {
		if floor := system.Products[j].MinFillRate; floor > 0 {
			promises = append(promises, promise{product: j, allowed: max(1-floor, leastAllowed)})
		}
	}
	if target := system.ServiceTarget; target > 0 {
		promises = append(promises, promise{product: -1, allowed: max(1-target, leastAllowed)})
	}
	return promises
}

// sharing is the problem of one stretch of periods.
type sharing struct {
	promises []promise
	shelves  []shelf
	lines    []line // those of each stock lie together
	buyers   []buyer
	// doubt is how far demand may not be steady, from 0 to 1.
	doubt float64
	// expected holds, by promise, the misses of the bare stocks. They are fewer than allowed where others decide.
	expected []float64
	prices   []float64 // by promise
}

// shelf is a stock in a sharing.
type shelf struct {
	need need // of a unit of any of its users, if it has the least slack
	// units is the stock, and bare what it would be without the insurance.
	units, bare float64
	least, most float64
	kept        float64 // the stock of the first period, while some of today's are put back
	cost        float64
	// The stock is left on the shelf if it is above a demand with this mean and deviation.
	pipeline, deviation float64
	lines               []line
}

// line is a product's dependence on a stock.
type line struct {
	product int
	need    need
	exposed float64
	// These are at the present stock. Pull is what one more unit of it is worth to the product.
	miss, slope, power, pull float64
}

// buyer is a product in a sharing.
type buyer struct {
	mean, noise float64 // of one period
	power       float64 // the p of its copula
	weight      float64 // its share of the full reward
	promise     int     // its floor, or -1
	// These are at the present stocks. Sum is that of its lines' powers, and price is that of its misses.
	sum, miss, price float64
}

// newSharing takes the mean loads of the periods from first to end, by stock and cover.
func newSharing(n *network, o *outlook, first, end int, loads [][]load) *sharing {
	s := &sharing{doubt: 1 - o.steadiness, promises: promisesOf(n.system), shelves: make([]shelf, len(n.stocks))}
	s.setBuyers(n, o, first, end)
	lines, dearest := 0, 0.0
	for i := range n.stocks {
		lines, dearest = lines+len(n.stocks[i].users), max(dearest, n.stocks[i].Cost)
	}
	s.lines = make([]line, 0, lines)
	for i := range n.stocks {
		item, means := &n.stocks[i], loads[i]
		if len(means) > 0 && means[0].before+means[0].span > 0 {
			const nearlyFree = 1e-9
			s.shelves[i] = s.newShelf(o, item, o.correlations[i], means)
			s.shelves[i].cost = cmp.Or(max(item.Cost, nearlyFree*dearest), 1)
		}
	}
	s.setPowers(n, o)
	return s
}

func (s *sharing) setBuyers(n *network, o *outlook, first, end int) {
	s.buyers = make([]buyer, len(o.products))
	total := 0.0
	for j := range s.buyers {
		p, from, to := &o.products[j], float64(first), float64(end)
		// Most of the units that these base stocks serve are ordered a lead time later.
		to += float64(n.reach)
		b := buyer{mean: between(p.means, from, to) / (to - from), noise: between(p.noises, from, to) / (to - from)}
		b.weight, b.promise = b.mean*n.system.Products[j].Rewards[0], -1
		s.buyers[j], total = b, total+b.weight
	}
	for j := range s.buyers {
		s.buyers[j].weight /= cmp.Or(total, 1)
	}
	for k, p := range s.promises {
		if p.product >= 0 {
			s.buyers[p.product].promise = k
		}
	}
}

// newShelf takes a stock's mean load for each of its covers.
func (s *sharing) newShelf(o *outlook, item *stock, correlation float64, loads []load) shelf {
	var all pooled
	rate := 0.0
	for _, u := range item.users {
		all.add(u.quantity * u.quantity * s.buyers[u.product].noise)
		rate += float64(u.quantity * s.buyers[u.product].mean)
	}
	first := len(s.lines)
	for _, u := range item.users {
		b := &s.buyers[u.product]
		if u.cover < 0 || b.mean == 0 || loads[u.cover].before+loads[u.cover].span == 0 {
			continue
		}
		// A product's units meet a busier span the more it adds to the stock's variance, for its size.
		l, crowd := &loads[u.cover], 0.0
		if own := float64(u.quantity * math.Sqrt(b.noise)); own > 0 {
			// However rare a product's orders are, one of them says only so much about the other products'.
			const mostVariation = 1
			variation := own / (u.quantity * b.mean)
			others := correlation * max(all.deviations-own, 0)
			busier := float64(variation*own) + float64(min(variation, mostVariation)*others)
			crowd = l.crowd() * busier * rate / all.variance(correlation)
		}
		exposed := item.covers[u.cover].exposed
		if u.offset >= 1 {
			exposed *= passedOn
		}
		s.lines = append(s.lines, line{product: u.product, need: o.needOf(item, l, crowd), exposed: exposed})
	}
	l, c := &loads[0], &item.covers[0]
	sh := shelf{need: o.needOf(item, l, l.crowd()), lines: s.lines[first:], least: float64(item.MinStock)}
	surplus := item.surplus(l.span)
	sh.pipeline = (l.before+l.span)*item.transit/(c.before+c.span) - float64(surplus/2)
	variance := l.beforeVariance + float64(2*l.lasting) + l.spanVariance + surplus*surplus/12
	sh.deviation = math.Sqrt(variance) + sh.need.deviation/10
	for k := range sh.lines {
		sh.most = max(sh.most, sh.lines[k].need.stockAt(highestZ))
	}
	if item.MaxStock != nil {
		sh.most = min(sh.most, float64(*item.MaxStock))
	}
	sh.most = max(sh.most, sh.least)
	return sh
}

// hasTarget reports whether there is a service target. It is the last of the promises.
func (s *sharing) hasTarget() bool { return s.promises[len(s.promises)-1].product < 0 }
