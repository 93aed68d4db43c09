package forecast

// Seasons come from the classical decomposition. Each period's demand is divided by the mean of the whole cycle around
// it, and these ratios are averaged for each phase of the cycle, such as each week of the year.
//
// Such a raw profile is mostly noise for a small product, so it is shrunk as James and Stein did: what varies by V, of
// which noise explains N, is kept with the factor 1 - N/V. The smooth part of a profile and the rest are shrunk each on
// its own, so that a broad summer can survive without the wiggles, and a sharp Christmas can survive too. The pooled
// profile is shrunk towards 1, and then each product's difference from it towards 0.

import (
	"math"
	"slices"
)

// commonNoise is the relative variance that even the largest product is taken to have, so that none outweighs all the
// others in the pooled profile.
const commonNoise = 0.03

// profile gives each phase of a cycle its index. The zero value has none, and gives 1.
type profile struct {
	length  float64
	indices []float64
}

func (p *profile) at(period int) float64 {
	if p.indices == nil {
		return 1
	}
	return p.indices[phaseOf(period, p.length, len(p.indices))]
}

// phaseOf allows for a cycle that is no whole number of periods, as a year of weeks is not.
func phaseOf(period int, length float64, phases int) int {
	return int(float64(period*phases)/length+0.5) % phases
}

// cycle is a week or a year.
type cycle struct {
	length float64
	// A profile is made from the last kept cycles. Fading is about what is left of a cycle's weight after one more.
	kept, fading float64
	// doubt multiplies the noise that is measured, since the periods of real demand are not independent.
	doubt float64
	// reach is how many phases on either side the smooth part of a profile averages.
	reach int
}

// week is doubted more than the year, since its profile is not weighed against candidates without it.
func (c Calendar) week() cycle { return cycle{length: c.Week, kept: 52, fading: 0.97, doubt: 2} }

// year is smoothed over a month on either side.
func (c Calendar) year() cycle {
	return cycle{length: c.Year, kept: 8, fading: 0.8, doubt: 1.2, reach: int(c.Year / 12)}
}

func (c cycle) phases() int { return int(math.Round(c.length)) }

// ratios holds a series' demand over its moving mean, from some first period on. Unknown periods have no weight.
type ratios struct {
	first           int
	values, weights []float64
}

// renewSeasons estimates the profiles afresh: that of the week each week, and that of the year about each month. It
// returns the mean strength of the products' years, if those are their first.
func (f *Forecaster) renewSeasons() (strength float64) {
	if c := f.calendar.week(); c.length > 0 && f.now%c.phases() == 0 && f.now >= 2*c.phases() {
		_, own := f.profiles(c, func(*product, int) float64 { return 1 })
		for j := range f.products {
			f.products[j].week = own[j]
		}
	}
	c := f.calendar.year()
	if c.length == 0 || f.now < c.phases() || (f.now-c.phases())%c.reach != 0 {
		return 0
	}
	pooled, own := f.profiles(c, func(p *product, period int) float64 { return p.week.at(period) })
	for j := range f.products {
		p := &f.products[j]
		isFirst := p.year[pooledSeason].indices == nil
		p.year[pooledSeason], p.year[ownSeason] = pooled, own[j]
		if isFirst && own[j].indices != nil {
			// Until now these smoothers took the season for a change of level.
			clear(p.smoothers[pooledSeason*len(rates):])
			for period := range f.now {
				p.smooth(period, pooledSeason, views)
			}
			// What the slow ones have lost by not knowing a strong season says nothing of how they will do with it.
			least, swing := slices.Min(p.loss[:]), own[j].strength(c.reach)
			strength += swing / float64(len(f.products))
			for k := pooledSeason * len(rates); k < candidates; k++ {
				p.loss[k] += float64(swing * (least - p.loss[k]))
			}
		}
	}
	return strength
}

// profiles returns the pooled profile of a cycle, and each product's own. Known gives the index of the shorter cycle.
func (f *Forecaster) profiles(c cycle, known func(p *product, period int) float64) (pooled profile, own []profile) {
	first := max(f.now-int(c.kept*c.length), 0)
	all := ratios{first: first, values: make([]float64, f.now-first), weights: make([]float64, f.now-first)}
	each, noises := make([]*ratios, len(f.products)), make([]float64, len(f.products))
	var shares, sharedNoise float64
	for j := range f.products {
		p := &f.products[j]
		if each[j] = c.ratiosOf(p.past, first, func(period int) float64 { return known(p, period) }); each[j] == nil {
			continue
		}
		noises[j] = each[j].roughness()
		share := 1 / (noises[j] + commonNoise)
		shares, sharedNoise = shares+share, sharedNoise+float64(share*share*noises[j])
		for k, weight := range each[j].weights {
			all.values[k] += float64(share * weight * each[j].values[k])
			all.weights[k] += float64(share * weight)
		}
	}
	own = make([]profile, len(f.products))
	if shares == 0 {
		return profile{}, own
	}
	for k, weight := range all.weights {
		if weight > 0 {
			all.values[k], all.weights[k] = all.values[k]/weight, weight/shares
		}
	}
	flat := profile{length: c.length, indices: slices.Repeat([]float64{1}, c.phases())}
	pooled = c.shrink(&all, flat, sharedNoise/(shares*shares))
	for j, r := range each {
		own[j] = pooled
		if r != nil {
			own[j] = c.shrink(r, pooled, -1)
		}
	}
	return pooled, own
}

// ratiosOf returns nil for a product that has not been on sale for most of a cycle.
func (c cycle) ratiosOf(past []float64, first int, index func(period int) float64) *ratios {
	const leastKnown = 0.9
	past = past[first:]
	start, end := slices.IndexFunc(past, IsKnown), len(past)
	for end > 0 && !IsKnown(past[end-1]) {
		end--
	}
	if start < 0 || float64(end-start) < leastKnown*c.length {
		return nil
	}
	r := &ratios{first: first, values: make([]float64, len(past)), weights: make([]float64, len(past))}
	demand, indices := make([]float64, len(past)+1), make([]float64, len(past)+1) // running sums
	for k, units := range past {
		demand[k+1], indices[k+1] = demand[k], indices[k]
		if IsKnown(units) {
			r.weights[k] = index(first + k)
			demand[k+1] += units
			indices[k+1] += r.weights[k]
		}
	}
	width := min(c.phases(), end-start)
	meanFrom := func(k int) float64 { return (demand[k+width] - demand[k]) / max(indices[k+width]-indices[k], 1) }
	// The first and the last half cycle have no whole cycle around them. The nearest means are carried on in a line.
	last := end - width
	run := min(last-start, width)
	const settling = 3 // periods, which keep a slope from being read off too few
	slopeFrom := func(k int) float64 { return (meanFrom(k+run) - meanFrom(k)) / float64(run+settling) }
	for k := start; k < end; k++ {
		from := k - width/2
		edge := min(max(from, start), last)
		mean := meanFrom(edge)
		if from < start {
			mean = min(max(mean+float64(slopeFrom(start)*float64(from-edge)), mean/2), 2*mean)
		} else if from > last {
			mean = min(max(mean+float64(slopeFrom(last-run)*float64(from-edge)), mean/2), 2*mean)
		}
		if mean == 0 || r.weights[k] == 0 {
			r.weights[k] = 0
			continue
		}
		r.values[k] = past[k] / (mean * r.weights[k])
	}
	return r
}

// roughness estimates the variance of the noise from the differences between neighbours, which a smooth season hardly
// adds to.
func (r *ratios) roughness() float64 {
	var squares, total float64
	for k := 1; k < len(r.values); k++ {
		weight, step := float64(r.weights[k]*r.weights[k-1]), r.values[k]-r.values[k-1]
		squares, total = squares+float64(weight*step*step/2), total+weight
	}
	return squares / max(total, 1)
}

// shrink returns a series' profile, shrunk towards a prior one. The variance of the noise is measured by how the cycles
// differ. Until they can, it is the one given or, if that is negative, the roughness of the difference from the prior.
func (c cycle) shrink(r *ratios, prior profile, noise float64) profile {
	phases := c.phases()
	sums, weights, squaredWeights := make([]float64, phases), make([]float64, phases), make([]float64, phases)
	squares, fade, step := 0.0, 1.0, 1-(1-c.fading)/c.length
	for k := len(r.values) - 1; k >= 0; k-- {
		phase := phaseOf(r.first+k, c.length, phases)
		r.values[k] -= prior.indices[phase]
		weight := float64(fade * r.weights[k])
		sums[phase] += float64(weight * r.values[k])
		weights[phase] += weight
		squaredWeights[phase] += float64(weight * weight)
		squares += float64(weight * r.values[k] * r.values[k])
		fade *= step
	}
	if noise < 0 {
		noise = r.roughness()
	}
	raw := make([]float64, phases)
	var freedom, total, spread float64 // spread is the variance of a raw index, over that of the noise
	for phase, weight := range weights {
		if weight > 0 {
			raw[phase] = sums[phase] / weight
			squares -= float64(weight * raw[phase] * raw[phase])
			freedom += weight - squaredWeights[phase]/weight
			total, spread = total+weight, spread+squaredWeights[phase]/weight
		}
	}
	if total == 0 {
		return prior
	}
	const priorFreedom = 3
	noise = c.doubt * (max(squares, 0) + float64(priorFreedom*noise)) / (freedom + priorFreedom) * spread / total

	smooth, smoothShare := c.smoothed(raw, weights)
	var smoothSquares, roughSquares float64
	for phase, weight := range weights {
		smoothSquares += weight * smooth[phase] * smooth[phase] / total
		roughSquares += weight * (raw[phase] - smooth[phase]) * (raw[phase] - smooth[phase]) / total
	}
	// Smoothing keeps smoothShare of the variance of noise, and leaves about the rest, less twice the middle weight.
	keepSmooth := kept(smoothSquares, noise*smoothShare)
	keepRough := kept(roughSquares, noise*(1+smoothShare-2/float64(c.reach+1)))
	result, mean := profile{length: c.length, indices: make([]float64, phases)}, 0.0
	for phase, index := range prior.indices {
		index += float64(keepSmooth * smooth[phase])
		if weights[phase] > 0 {
			index += float64(keepRough * (raw[phase] - smooth[phase]))
		}
		result.indices[phase] = max(index, leastIndex)
		mean += result.indices[phase] / float64(phases)
	}
	for phase := range result.indices {
		result.indices[phase] /= mean
	}
	return result
}

// leastIndex keeps an order on a day that has never had one from throwing the level far off.
const leastIndex = 0.01

// kept is the share of a variance that is not noise.
func kept(variance, noise float64) float64 {
	if variance <= noise {
		return 0
	}
	return 1 - noise/variance
}

// smoothed averages a profile with triangular weights. It also returns the sum of their squares.
func (c cycle) smoothed(raw, weights []float64) (smooth []float64, squares float64) {
	smooth = make([]float64, len(raw))
	for phase := range raw {
		total := 0.0
		for offset := -c.reach; offset <= c.reach; offset++ {
			other, weight := (phase+offset+len(raw))%len(raw), float64(c.reach+1-max(offset, -offset))
			smooth[phase] += float64(weight * weights[other] * raw[other])
			total += float64(weight * weights[other])
		}
		if total > 0 {
			smooth[phase] /= total
		}
	}
	n := float64(c.reach + 1)
	return smooth, (float64(2*n*n) + 1) / (3 * n * n * n)
}

// strength is near 1 for a profile with broad swings, and near 0 for one that is flat or only jitters.
func (p *profile) strength(month int) float64 {
	const notableSwing = 0.01 // the variance of swings of 10%
	lag, covariance := max(month/4, 1), 0.0
	for phase, index := range p.indices {
		covariance += (index - 1) * (p.indices[(phase+lag)%len(p.indices)] - 1) / float64(len(p.indices))
	}
	return max(covariance, 0) / (max(covariance, 0) + notableSwing)
}
