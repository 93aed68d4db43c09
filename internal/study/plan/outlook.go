package plan

import (
	"math"

	"github.com/ato-lang/ato/internal/demand/forecast"
)

// outlook is what is expected of each product's demand, from the start of a plan on.
type outlook struct {
	products []prospect
	// correlations holds, by stock, the correlation between the errors of any two of its users.
	correlations []float64
	// lumpiness is as in [forecast.Errors.Lumpiness], and steadiness is the products' mean.
	lumpiness, steadiness float64
}

// prospect is the outlook for one product.
type prospect struct {
	// means and noises are running sums, from 0, of each period's mean and of its variance apart from what lasts.
	means, noises []float64
	spread        forecast.Spread
	// idle is the number of periods since the latest that its history has.
	idle float64
	// own is ato's forecast for each period, and firm the share of the period for which the firm's replaces it.
	own, firm []float64
}

// between interpolates running sums. Times past their end count as the end.
func between(sums []float64, from, to float64) float64 {
	upTo := func(time float64) float64 {
		whole := int(time)
		if whole >= len(sums)-1 {
			return sums[len(sums)-1]
		}
		return sums[whole] + float64((time-float64(whole))*(sums[whole+1]-sums[whole]))
	}
	return max(upTo(to)-upTo(from), 0)
}

// pooled adds up the variances of products whose errors have one correlation.
type pooled struct{ variances, deviations float64 }

func (p *pooled) add(variance float64) {
	variance = float64(variance) // Callers pass a product, which must not be fused with the sum.
	p.variances, p.deviations = p.variances+variance, p.deviations+math.Sqrt(variance)
}

func (p *pooled) variance(correlation float64) float64 {
	return p.variances + float64(correlation*(float64(p.deviations*p.deviations)-p.variances))
}

// load is the demand for a stock over a cover.
type load struct {
	before, span float64 // the means
	// beforeVariance includes that of the lead time. Lasting is the covariance of the two parts.
	beforeVariance, spanVariance, lasting float64
	third                                 float64 // the third central moment of the demand before the span
}

// loadOf returns the demand that a stock's base stock of some period must cover, if the forecast is by then so old.
func (o *outlook) loadOf(s *stock, correlation float64, c *cover, period int, age float64) load {
	var l load
	var before, noise, span pooled
	var rate, thirds float64
	blur := math.Sqrt(c.variance)
	for _, u := range s.users {
		p, square := &o.products[u.product], u.quantity*u.quantity
		start := float64(period) + u.offset
		turn, end := start+c.before, start+c.before+c.span
		mean := float64(u.quantity * between(p.means, start, turn))
		l.before += mean
		l.span += float64(u.quantity * between(p.means, turn, end))
		early, late := square*between(p.noises, start, turn), square*between(p.noises, turn, end)
		variance := early * p.spread.Growth(age+p.idle, c.before)
		before.add(variance)
		noise.add(early)
		span.add(late * p.spread.Growth(0, c.span))
		if mean > 0 {
			thirds += variance * variance / mean
		}
		if blur > 0 {
			from := max(turn-blur, start)
			rate += u.quantity * between(p.means, from, end+blur) / (end + blur - from)
		}
	}
	l.beforeVariance, l.spanVariance = before.variance(correlation), span.variance(correlation)
	if l.before > 0 && before.variances > 0 {
		// What is not noise is an error in the level, which the span has too.
		l.lasting = max(l.beforeVariance-noise.variance(correlation), 0) * l.span / l.before
		l.third = float64(o.lumpiness * l.beforeVariance * max(l.beforeVariance/l.before, thirds/before.variances))
		l.third += 3 * rate * c.variance * l.beforeVariance / c.before
	}
	l.beforeVariance += float64(rate * rate * c.variance)
	l.third += float64(rate * rate * rate * c.third)
	return l
}

func (l *load) addShare(other load, share float64) {
	l.before += float64(share * other.before)
	l.span += float64(share * other.span)
	l.beforeVariance += float64(share * other.beforeVariance)
	l.spanVariance += float64(share * other.spanVariance)
	l.lasting += float64(share * other.lasting)
	l.third += float64(share * other.third)
}

// crowd is how much busier than the mean the span of a random unit is, since busy periods have more units.
func (l *load) crowd() float64 {
	if l.span == 0 {
		return 0
	}
	return l.spanVariance / l.span
}

// needOf returns what a unit needs whose span is busier than the mean by a crowd. An order quantity leaves a uniform
// surplus, which lowers the need.
func (o *outlook) needOf(s *stock, l *load, crowd float64) need {
	width := l.span + crowd
	spanVariance := l.spanVariance + float64((o.lumpiness-1)*crowd*crowd)
	mean := l.before + width
	if l.spanVariance > 0 {
		mean += l.lasting * crowd / l.spanVariance
	}
	// These are the moments of a uniform share of the span's demand, beyond those of the same share of its mean.
	variance := l.beforeVariance + l.lasting + spanVariance/3
	third := l.third + float64(spanVariance*(float64(o.lumpiness*crowd)+width)/4)

	// Of the two uniform terms, the narrower is taken into Y.
	surplus := s.surplus(l.span)
	narrow := min(width, surplus)
	// Not knowing the deviation makes large errors more common than the moments say, unless demand is steady.
	const doubt = 0.3
	mean, variance = mean-float64(narrow/2), variance+narrow*narrow/12
	return newNeed(mean, variance, third, doubt*(1-o.steadiness), max(width, surplus))
}

// usage returns the demand for a stock in some periods: its mean, and its variance apart from what lasts.
func (o *outlook) usage(s *stock, correlation, from, to float64) (mean, variance float64) {
	var noise pooled
	for _, u := range s.users {
		p := &o.products[u.product]
		mean += float64(u.quantity * between(p.means, from+u.offset, to+u.offset))
		noise.add(u.quantity * u.quantity * between(p.noises, from+u.offset, to+u.offset))
	}
	return mean, noise.variance(correlation)
}
