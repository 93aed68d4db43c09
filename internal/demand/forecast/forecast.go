// Package forecast predicts the demand for many products, one period after another, and measures its own errors.
//
// A [Forecaster] is shown each period once, and keeps nothing that it was not shown. So whatever it says at some
// point of a history is what it would have said had the history ended there.
//
// Each product's forecast is a weighted mean of simple ones (Bates and Granger 1969). They are exponential smoothers
// with several rates (smoother.go), each under three views of the year (season.go): no season, the season of all
// products together, and the product's own. A candidate's weight is exp(-loss). Its loss adds up its past squared
// errors, of one period and of a whole lead time, in units of the product's usual error. Part of the loss is the
// product's own and part is the mean of all products', since one short history cannot tell the candidates apart.
package forecast

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
)

// Unknown stands for the demand of a period that a product's history lacks.
var Unknown = math.NaN()

// IsKnown reports whether a demand is not [Unknown].
func IsKnown(demand float64) bool { return !math.IsNaN(demand) }

// Calendar gives the lengths of a week and of a year, in periods. Each is 0 if there is no such cycle.
type Calendar struct{ Week, Year float64 }

const (
	// lossMemory is the number of periods after which an error has lost all but 1/e of its weight.
	lossMemory = 150
	// learning turns losses into weights. It would be 1/2 if errors were normal and independent. They are not, and a
	// forecast that keeps several candidates is the safer one.
	learning = 0.15
	// mostPooled is how many independent products all of them together count as, since they share their shocks.
	mostPooled = 10
	// worstLoss caps one period's loss, so that one spike cannot decide the weights.
	worstLoss = 10
	// spanWeight favours the errors of a whole lead time over those of one period, since stock must cover the former.
	spanWeight = 3
	// usualKeep is what is left of an error's weight in the usual error after one more period.
	usualKeep = 0.97
	// meanLead is the head start of the plain mean. Demand is taken to be steady until it shows that it is not.
	meanLead = 3
)

// The views of the year.
const (
	noSeason = iota
	pooledSeason
	ownSeason
	views
)

const candidates = views * len(rates)

// Forecaster holds what has been learnt from the periods so far.
type Forecaster struct {
	calendar Calendar
	span     int // the periods of a typical lead time
	now      int // the next period
	products []product
	pooled   [candidates]float64 // the products' mean loss, times the weight that it has

	growth [views]float64 // of all products in one period, as a share of their level
	// Of the periods that the products have had since their first orders, zeros had none.
	periods, zeros float64
}

// product is what is known of one product.
type product struct {
	// past holds each period's demand. Those before the first order are unknown: it may not have been on sale.
	past    []float64
	started bool
	idle    int // the periods without orders before the first

	week      profile
	year      [views]profile
	smoothers [candidates]smoother
	loss      [candidates]float64
	// totals holds, for each of the last span periods, what each candidate then expected of the span to come.
	totals      [][candidates]float64
	short, long runningMean // the candidates' mean squared error, of one period and of a span
}

// runningMean is a mean in which older values count less.
type runningMean struct{ sum, weight float64 }

func (m *runningMean) add(value, keep float64) {
	m.sum, m.weight = float64(keep*m.sum)+value, float64(keep*m.weight)+1
}

func (m *runningMean) mean() float64 {
	if m.weight == 0 {
		return 0
	}
	return m.sum / m.weight
}

// New returns a forecaster that has seen nothing. It favours what predicts the total of span periods well.
func New(products int, calendar Calendar, span int) *Forecaster {
	f := &Forecaster{calendar: calendar, span: span, products: make([]product, products)}
	for j := range f.products {
		f.products[j].totals = make([][candidates]float64, span)
	}
	return f
}

// Observe takes the next period's demand, by product. It returns how far the errors so far have ceased to say what the
// next will be, from 0 to 1. That is above 0 only when the first whole year has shown a season, which the earlier
// forecasts could not know.
func (f *Forecaster) Observe(demand []float64) (outdated float64) {
	clear(f.pooled[:])
	scored := 0.0
	for j, units := range demand {
		p := &f.products[j]
		if !p.started && units == 0 {
			p.idle++
			units = Unknown
		}
		p.past = append(p.past, units)
		if p.started {
			f.score(p)
			scored++
			for c, loss := range p.loss {
				f.pooled[c] += loss
			}
		}
		if p.started && IsKnown(units) {
			if f.periods++; units == 0 {
				f.zeros++
			}
		}
		if !p.started && IsKnown(units) {
			f.start(p)
		}
		p.smooth(f.now, 0, views)
	}
	for c := range f.pooled {
		// The sum over the products becomes their mean, times a count that levels off at mostPooled.
		f.pooled[c] *= mostPooled / (scored + mostPooled - 1)
	}
	f.now++
	outdated = f.renewSeasons()
	f.renewGrowth()
	return outdated
}

// start takes a product's first order. Counting from there would overrate a slow mover, whose order ended a wait like
// any other. So the periods before it count as zeros, as far as the products usually wait between two orders.
func (f *Forecaster) start(p *product) {
	usualWait := f.zeros / (f.periods - f.zeros + 1)
	p.started = true
	for c := range p.smoothers {
		p.smoothers[c].weight = min(float64(p.idle), usualWait)
	}
}

// smooth shows a period to the smoothers of some views.
func (p *product) smooth(period, firstView, endView int) {
	for view := firstView; view < endView; view++ {
		index := p.index(view, period)
		for r := range rates {
			p.smoothers[view*len(rates)+r].observe(&rates[r], p.past[period], index)
		}
	}
}

// index is a period's demand over that of a mean period.
func (p *product) index(view, period int) float64 { return p.week.at(period) * p.year[view].at(period) }

// score adds the errors that the latest period has shown to the candidates' losses. The smoothers have not seen it.
func (f *Forecaster) score(p *product) {
	var next [candidates]float64
	totals := &p.totals[f.now%f.span]
	clear(totals[:])
	for view := range views {
		for ahead := range f.span {
			index := p.index(view, f.now+ahead)
			for r := range rates {
				c := view*len(rates) + r
				totals[c] += float64(index * p.smoothers[c].predict(&rates[r], ahead, f.growth[view]))
				if ahead == 0 {
					next[c] = totals[c]
				}
			}
		}
	}
	if !IsKnown(p.past[f.now]) {
		return
	}
	const keep = 1 - 1.0/lossMemory
	for c := range p.loss {
		p.loss[c] *= keep
	}
	p.addLoss(&next, p.past[f.now], &p.short, 1)
	// The total was predicted after the period before the span, so that one must be known too.
	if first := f.now - f.span + 1; first > 0 && IsKnown(p.past[first-1]) {
		total := 0.0
		for _, units := range p.past[first:] {
			total += units
		}
		if IsKnown(total) {
			// Spans overlap, so each is only in part new evidence.
			p.addLoss(&p.totals[first%f.span], total, &p.long, spanWeight/math.Sqrt(float64(f.span)))
		}
	}
}

func (p *product) addLoss(predicted *[candidates]float64, actual float64, usual *runningMean, weight float64) {
	var squares [candidates]float64
	mean := 0.0
	for c, units := range predicted {
		squares[c] = (actual - units) * (actual - units)
		mean += squares[c] / float64(candidates)
	}
	usual.add(mean, usualKeep)
	scale := max(usual.mean(), mean/worstLoss)
	if scale == 0 {
		return
	}
	for c, square := range squares {
		p.loss[c] += weight * (square - mean) / scale
	}
}

// Predict fills a path with a product's mean demand in the next periods.
func (f *Forecaster) Predict(j int, path []float64) {
	p := &f.products[j]
	clear(path)
	if !p.started {
		// After n periods without an order, Jeffreys's estimate of their rate is 1/2n.
		for ahead := range path {
			path[ahead] = min(float64(p.idle), 1) / float64(2*p.idle+2)
		}
		return
	}
	weights := f.weights(p)
	for view := range views {
		for ahead := range path {
			level := 0.0
			for r := range rates {
				c := view*len(rates) + r
				level += float64(weights[c] * p.smoothers[c].predict(&rates[r], ahead, f.growth[view]))
			}
			path[ahead] += float64(level * p.index(view, f.now+ahead))
		}
	}
}

// weights returns those of a product's candidates. They add up to 1.
func (f *Forecaster) weights(p *product) (weights [candidates]float64) {
	least, total := math.Inf(1), 0.0
	for c := range weights {
		weights[c] = float64(learning * (p.loss[c] + f.pooled[c]))
		if c == noSeason*len(rates)+plainMean {
			weights[c] -= meanLead
		}
		least = min(least, weights[c])
	}
	for c := range weights {
		weights[c] = arith.Decay(weights[c] - least)
		total += weights[c]
	}
	for c := range weights {
		weights[c] /= total
	}
	return weights
}

// renewGrowth reads the trend that all products share from how far a quick smoother is ahead of a slow one.
func (f *Forecaster) renewGrowth() {
	// A slow mover's growth is mostly chance. From about so many units a period on, products count alike.
	const enoughUnits, fewest = 5, 3
	for view := range views {
		var growths, weights []float64
		var sum, total, noise float64
		for j := range f.products {
			smoothers := f.products[j].smoothers[view*len(rates):]
			slow, quick := &smoothers[slowRate], &smoothers[quickRate]
			if lag := slow.age - quick.age; lag > 1 && slow.level > 0 {
				growth, weight := (quick.level-slow.level)/slow.level/lag, slow.level/(slow.level+enoughUnits)
				growths, weights = append(growths, growth), append(weights, weight)
				sum, total = sum+float64(weight*growth), total+weight
			}
		}
		if f.growth[view] = 0; len(growths) < fewest {
			continue
		}
		mean, count := sum/total, float64(len(growths))
		for k, growth := range growths {
			off := weights[k] * (growth - mean) / total
			noise += off * off * count / (count - 1)
		}
		f.growth[view] = mean * kept(mean*mean, noise)
	}
}

// Steadiness is how far a product's demand has kept one level, apart from any season, from 0 to 1. It is the weight of
// the plain mean in its forecast, once there have been enough periods for a change to show.
func (f *Forecaster) Steadiness(j int) float64 {
	const enough = 60
	p, weight := &f.products[j], 0.0
	weights := f.weights(p)
	for view := range views {
		weight += weights[view*len(rates)+plainMean]
	}
	return weight * min(p.smoothers[plainMean].weight/enough, 1)
}
