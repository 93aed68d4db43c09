package forecast

// The error of a forecast is described by two numbers for each product, both measured out of sample.
//
// The scale φ gives the variance of one period whose forecast is f as φ·f^1.5. That lies between the law of many small
// independent orders (f) and that of a demand that swings by a percentage (f²).
//
// The persistence α says how much of a period's error lasts, as it would in a local-level model. The total of T periods
// that begins a periods from now then has the variance of T independent periods, times
//
//	1 + α·(T - 1) + α²·((T - 1)·(2T - 1)/6 + a·T)
//
// (Hyndman, Koehler, Ord and Snyder 2008, chapter 6). α is fitted to the errors of past totals over a typical lead
// time.
//
// Both are shrunk far towards what similar products show. A product's own record is mostly decided by whether it has
// had a spike or a change of level, which says little about who will have the next.
//
// Where large errors have come in runs, the scale also follows the latest errors, as far as that has paid so far.

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
)

// These are what is left of an error's weight after one more period.
const (
	quickKeep = 0.9
	slowKeep  = 0.98
	// spanKeep is higher, since spans overlap and so there are few independent ones.
	spanKeep = 0.985
)

const (
	// A product's own errors count as much as those of similar ones after scalePrior periods, or growthPrior spans.
	scalePrior, growthPrior = 40, 20
	// givenPrior takes the place of both where the prior is only another forecast's record of the same product.
	givenPrior = 4
	// usualPersistence is assumed until about usualSpans spans, of all products together, say otherwise.
	usualPersistence, usualSpans = 0.1, 8
	// A total may vary a little less than its periods do, as when a promotion takes orders from the next week.
	leastGrowth = 0.8
)

// Spread describes the errors of a product's forecast.
type Spread struct {
	Scale, Persistence float64
}

// Noise is the variance of the next period's demand, if its forecast is a given mean.
func (s Spread) Noise(mean float64) float64 { return float64(s.Scale * unit(mean)) }

func unit(mean float64) float64 { return float64(mean * math.Sqrt(mean)) }

// Growth is the variance of a total of some periods over the sum of their noises, if it starts so many periods ahead.
func (s Spread) Growth(ahead, periods float64) float64 {
	a, later := s.Persistence, max(periods-1, 0)
	return 1 + float64(a*later) + float64(a*a*(later*(float64(2*later)+1)/6+float64(ahead*periods)))
}

// persistenceFor inverts [Spread.Growth], for a span that starts now.
func persistenceFor(growth, span float64) float64 {
	later := span - 1
	square := later * (float64(2*later) + 1) / 6
	return (math.Sqrt(float64(later*later)+float64(4*square*max(growth-1, 0))) - later) / (2 * square)
}

// Errors keeps the record of some forecasts.
type Errors struct {
	span, now  int
	products   []record
	clustering clustering
}

// record is that of one product.
type record struct {
	// open holds the forecasts of the last span periods, each of the span that then began.
	open []openSpan
	// The first three are of one period, with a short, a long and an endless memory.
	quick, slow, all, ofSpans fit
	cubes                     float64 // of the errors, weighted as in slow
	demand, forecast          runningMean
}

// openSpan is a forecast total whose periods have not all passed.
type openSpan struct {
	miss, units float64
	isValid     bool
}

// fit compares squared errors with the units of their forecasts.
type fit struct{ squares, units, count float64 }

func (f *fit) fade(keep float64) {
	f.squares, f.units, f.count = float64(keep*f.squares), float64(keep*f.units), float64(keep*f.count)
}

func (f *fit) add(miss, units, keep float64) {
	f.fade(keep)
	f.squares, f.units, f.count = f.squares+float64(miss*miss), f.units+units, f.count+1
}

func (f *fit) scale() float64 { return f.squares / f.units }

// NewErrors returns an empty record. A span is a typical lead time, of at least 2 periods.
func NewErrors(products, span int) *Errors {
	e := &Errors{span: span, products: make([]record, products)}
	for j := range e.products {
		e.products[j].open = make([]openSpan, span)
	}
	return e
}

// Observe takes a period's demand, and the forecasts that were made just before it, of it and the rest of its span.
// Both are by product, and a path is nil if there was no forecast. It returns each product's error in that period and
// in the span that ends with it, or 0 where that is not known.
func (e *Errors) Observe(demand []float64, paths [][]float64) (short, long []float64) {
	// An order that ends a long lull has had a forecast near 0, and would be an error without bounds beside that.
	const leastShare = 0.6 // of recent demand
	short, long = make([]float64, len(demand)), make([]float64, len(demand))
	for j, path := range paths {
		r := &e.products[j]
		fresh := openSpan{isValid: path != nil}
		for _, mean := range path {
			fresh.miss, fresh.units = fresh.miss-mean, fresh.units+unit(mean)
		}
		r.open[e.now%e.span] = fresh
		for k := range r.open {
			r.open[k].miss += demand[j]
		}
		if path != nil && IsKnown(demand[j]) {
			miss := demand[j] - path[0]
			r.demand.add(demand[j], quickKeep)
			r.forecast.add(path[0], slowKeep)
			units := unit(max(path[0], leastShare*r.demand.mean()))
			e.clustering.add(r, miss, units)
			r.quick.add(miss, units, quickKeep)
			r.slow.add(miss, units, slowKeep)
			r.all.add(miss, units, 1)
			r.cubes, short[j] = float64(slowKeep*r.cubes)+float64(miss*miss*miss), miss
		}
		if oldest := r.open[(e.now+1)%e.span]; oldest.isValid && IsKnown(oldest.miss) {
			long[j] = oldest.miss
			r.ofSpans.add(oldest.miss, max(oldest.units, float64(e.span)*unit(leastShare*r.demand.mean())), spanKeep)
		}
	}
	e.now++
	return short, long
}

// Fade lowers the weight of all errors so far.
func (e *Errors) Fade(keep float64) {
	for j := range e.products {
		r := &e.products[j]
		r.cubes *= keep
		for _, f := range []*fit{&r.quick, &r.slow, &r.all, &r.ofSpans} {
			f.fade(keep)
		}
	}
}

// Lumpiness is the third central moment of a period's demand, times its mean, over its squared variance. It is 1 for a
// Poisson count, 2 for a gamma distribution, and more where there are spikes. One history cannot show a third moment,
// so this regresses the skewness on the coefficient of variation, over all products.
func (e *Errors) Lumpiness() float64 {
	const (
		usual, usualWeight = 1.5, 3
		least, most        = 1, 4
		mostVariation      = 2 // keeps the rarest sellers from deciding it
	)
	sum, total := usual*usualWeight, float64(usualWeight)
	for j := range e.products {
		if r := &e.products[j]; r.slow.squares > 0 {
			deviation := math.Sqrt(r.slow.squares / r.slow.count)
			variation, skewness := min(deviation/r.forecast.mean(), mostVariation), r.cubes/r.slow.squares/deviation
			sum, total = sum+float64(r.slow.count*variation*skewness), total+float64(r.slow.count*variation*variation)
		}
	}
	return min(max(sum/total, least), most)
}

// logGrowth returns the logarithm of a product's own growth over a span, and the number of independent spans.
func (e *Errors) logGrowth(r *record) (growth, weight float64) {
	if r.ofSpans.units == 0 || r.slow.squares == 0 || r.slow.units == 0 {
		return 0, 0
	}
	const least, mostPerPeriod = 0.3, 3
	span := float64(e.span)
	return arith.Log(min(max(r.ofSpans.scale()/r.slow.scale(), least), mostPerPeriod*span)), r.ofSpans.count / span
}

// Spreads returns each product's. The levels are their typical forecasts now, by which each is likened to others.
// Steadiness says how far each one's whole past is alike: see [Forecaster.Steadiness].
func (e *Errors) Spreads(levels, steadiness []float64) []Spread {
	law, span := e.fitLaw(), float64(e.span)
	growths, spans := usualSpans*arith.Log(Spread{Persistence: usualPersistence}.Growth(0, span)), float64(usualSpans)
	for j := range e.products {
		growth, weight := e.logGrowth(&e.products[j])
		growths, spans = growths+float64(weight*growth), spans+weight
	}
	// Without spikes and changes of level, a product's own record soon says all.
	const steadyPrior, mostOrdinary = 6, 2
	ordinary := min(mostOrdinary/e.Lumpiness(), 1)
	spreads := make([]Spread, len(e.products))
	for j := range spreads {
		r := &e.products[j]
		prior := scalePrior + float64(steadiness[j]*ordinary*ordinary*(steadyPrior-scalePrior))
		scale := r.scaleNear(law.scaleAt(levels[j]), prior, steadiness[j])
		unrest := 1 + float64(e.clustering.slope()*r.unrest())
		scale *= unrest * unrest
		growth := e.growthNear(r, growths/spans, growthPrior)
		// All that lasts of the error of a steady demand is that of its mean.
		growth += float64(steadiness[j] * (1 + span/(r.all.count+givenPrior) - growth))
		spreads[j] = e.spreadOf(scale, growth)
	}
	return spreads
}

// Revise returns a product's spread, given one that is to be assumed until the record says otherwise.
func (e *Errors) Revise(j int, assumed Spread) Spread {
	r := &e.products[j]
	growth := e.growthNear(r, arith.Log(assumed.Growth(0, float64(e.span))), givenPrior)
	return e.spreadOf(r.scaleNear(assumed.Scale, givenPrior, 0), growth)
}

func (e *Errors) spreadOf(scale, growth float64) Spread {
	return Spread{Scale: scale * min(max(growth, leastGrowth), 1), Persistence: persistenceFor(growth, float64(e.span))}
}

// scaleNear shrinks a product's scale towards a prior one, which has the weight of so many periods.
func (r *record) scaleNear(prior, weight, steadiness float64) float64 {
	if r.quick.units == 0 {
		return prior
	}
	own := r.slow.scale()
	own += float64(steadiness * (r.all.scale() - own))
	count := r.slow.count + float64(steadiness*(r.all.count-r.slow.count))
	// Deviations are averaged, since a mean of variances would follow the larger too closely.
	deviation := (float64(count*math.Sqrt(own)) + float64(weight*math.Sqrt(prior))) / (count + weight)
	return deviation * deviation
}

// growthNear shrinks a product's growth over a span towards a prior logarithm, which has the weight of so many spans.
func (e *Errors) growthNear(r *record, prior, weight float64) float64 {
	own, spans := e.logGrowth(r)
	return arith.Exp((float64(spans*own) + float64(weight*prior)) / (spans + weight))
}

// law is Taylor's: among products, the logarithm of the scale is about linear in that of the demand.
type law struct{ logLevel, logScale, slope float64 }

func (l law) scaleAt(level float64) float64 {
	if level <= 0 {
		return 0
	}
	scale := arith.Exp(l.logScale + float64(l.slope*(arith.Log(level)-l.logLevel)))
	if level >= 1 {
		return scale
	}
	// Whatever the others do, orders of less than one a period vary at least as much as a Poisson count.
	const rarest = 0.01
	return max(scale, 1/math.Sqrt(max(level, rarest)))
}

// fitLaw regresses over the products that have a record, and two imagined ones that stand in where none has.
func (e *Errors) fitLaw() law {
	// These have means of 10 and 1000, with deviations of 60% and 20% of them.
	const imaginedScale, imaginedWeight = 1.2, 0.1
	levels, weights := []float64{arith.Log(10), arith.Log(1000)}, []float64{imaginedWeight, imaginedWeight}
	scales := []float64{arith.Log(imaginedScale), arith.Log(imaginedScale)}
	for j := range e.products {
		if r := &e.products[j]; r.slow.squares > 0 && r.forecast.mean() > 0 {
			// A standing order has errors of almost 0, and must not pull down all the others.
			const leastScale = 1e-3
			levels = append(levels, arith.Log(r.forecast.mean()))
			scales = append(scales, arith.Log(max(r.slow.scale(), leastScale)))
			weights = append(weights, r.slow.count/(r.slow.count+scalePrior))
		}
	}
	// The sums are written out, since gonum's do not round alike on every processor.
	var l law
	var total, squares, products float64
	for k, weight := range weights {
		total += weight
		l.logLevel += float64(weight * levels[k])
		l.logScale += float64(weight * scales[k])
	}
	l.logLevel, l.logScale = l.logLevel/total, l.logScale/total
	for k, weight := range weights {
		squares += float64(weight * (levels[k] - l.logLevel) * (levels[k] - l.logLevel))
		products += float64(weight * (levels[k] - l.logLevel) * (scales[k] - l.logScale))
	}
	// The variance grows at least in proportion to the mean, and at most with its square.
	l.slope = min(max(products/squares, -0.5), 0.5)
	return l
}

// unrest is by how much a product's latest errors are larger than usual, as a share.
func (r *record) unrest() float64 {
	if r.slow.squares == 0 || r.quick.units == 0 {
		return 0
	}
	return math.Sqrt(r.quick.scale()/r.slow.scale()) - 1
}

// clustering regresses the size of an error on the unrest before it, over all products. It holds the sums of that.
type clustering struct{ count, unrests, sizes, squares, products float64 }

func (c *clustering) add(r *record, miss, units float64) {
	const fewestBefore, largest = 10, 5
	if r.slow.count < fewestBefore || r.slow.squares == 0 || units == 0 {
		return
	}
	unrest, size := r.unrest(), min(math.Abs(miss)/math.Sqrt(units*r.slow.scale()), largest)
	c.count, c.unrests, c.sizes = c.count+1, c.unrests+unrest, c.sizes+size
	c.squares, c.products = c.squares+float64(unrest*unrest), c.products+float64(unrest*size)
}

// slope is the share of the unrest that the next error keeps, from 0 to 1.
func (c *clustering) slope() float64 {
	const ridge = 3 // holds it near 0 until there has been some unrest
	if c.sizes == 0 {
		return 0
	}
	covariance, variance := c.products-c.unrests*c.sizes/c.count, c.squares-c.unrests*c.unrests/c.count
	return min(max(covariance/(variance+ridge)/(c.sizes/c.count), 0), 1)
}
