package forecast

// A smoother is Holt's method with a damped trend, written so that it needs no starting values and bears periods that
// are left out. With the rate α, the seasonal index s and the demand y:
//
//	weight ← (1 - α)·weight + s
//	error  = y - s·(level + trend)
//	level  ← level + trend + error/weight
//	trend  ← damping·(trend + β·error/weight)
//
// Without a trend, the level is the weighted sum of all demand so far over that of the indices.

// rate says how fast a smoother follows demand.
type rate struct {
	level   float64 // α
	trend   float64 // β
	damping float64
	// follows says that the smoother has no trend of its own, but grows as all products together do.
	follows bool
}

// rates run from the plain mean of the history to little more than its last period.
var rates = [...]rate{
	{level: 0}, {level: 0.02}, {level: 0.05}, {level: 0.12}, {level: 0.25}, {level: 0.5}, {level: 0.85},
	{level: 0.05, damping: 0.98, follows: true},
	{level: 0.25, damping: 0.98, follows: true},
	{level: 0.06, trend: 0.03, damping: 1},
	{level: 0.2, trend: 0.08, damping: 0.97},
	{level: 0.5, trend: 0.15, damping: 0.9},
}

// These are places among the rates.
const plainMean, slowRate, quickRate = 0, 1, 4

type smoother struct {
	level, trend, weight float64
	// age is the mean number of periods since the demands that make up the level.
	age float64
}

func (s *smoother) observe(r *rate, demand, index float64) {
	s.level = max(s.level+s.trend, 0)
	s.age++
	if IsKnown(demand) {
		s.weight = float64((1-r.level)*s.weight) + index
		s.age *= 1 - index/s.weight
		step := (demand - float64(index*s.level)) / s.weight
		s.level += step
		// The first errors say where the level is, and not where it is going.
		const settledShare = 0.4 // of the weight that the smoother will come to have
		if s.weight*r.level > settledShare && s.weight > index {
			s.trend += float64(r.trend * step)
		}
	}
	s.trend *= r.damping
}

// predict returns the level so many periods after the next. Growth is that of all products, as a share of their level.
func (s *smoother) predict(r *rate, ahead int, growth float64) float64 {
	const leastLeft = 0.2 // The others' decline does not end a product.
	switch {
	case r.follows:
		return s.level * max(1+float64(growth*(s.age+r.steps(ahead))), leastLeft)
	case r.trend > 0:
		return max(s.level+float64(s.trend*r.steps(ahead)), 0)
	}
	return s.level
}

// steps is close to 1 + φ + … + φ^ahead, for the damping φ, and has the same limit.
func (r *rate) steps(ahead int) float64 {
	x := float64(float64(ahead) * (1 - r.damping))
	return 1 + r.damping*float64(ahead)*(1+float64(x/2))/(1+x+float64(x*x/2))
}
