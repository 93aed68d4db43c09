package plan

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/dist"
)

// need is the distribution of the base stock that a random unit needs to be in time: all the demand from the last
// order that can still reach it, up to the unit itself. It is Y - U·width. Y is that demand up to the end of the unit's
// period, as a shifted lognormal with three given moments. U is uniform, and is the unit's place in its period.
type need struct {
	mean, deviation float64 // of Y
	shape           float64 // the deviation of Y's logarithm
	scale           float64 // Y is mean + scale·(exp(shape·Z - shape²/2) - 1), for a standard normal Z
	width           float64
}

// The skewness is kept within these. A lognormal without any would divide by 0, and one with more has most of its
// variance in events that are too rare to matter.
const leastSkew, mostSkew = 0.05, 4

// narrowest keeps the deviation and the width within a ratio at which neither vanishes in rounding.
const narrowest = 0.03

// newNeed takes the central moments of Y, and a skewness to add to theirs.
func newNeed(mean, variance, third, extraSkew, width float64) need {
	deviation, skew := math.Sqrt(variance), 0.0
	if variance*deviation > 0 {
		skew = third / (variance * deviation)
	}
	skew = min(max(skew, 0)+leastSkew+extraSkew, mostSkew)
	// A lognormal whose coefficient of variation is c has the skewness c³ + 3c. These are Newton's steps.
	c := skew / 3
	for range 4 {
		c -= (float64(c*c*c) + float64(3*c) - skew) / (float64(3*c*c) + 3)
	}
	deviation = max(deviation, narrowest*width)
	return need{
		mean: mean, deviation: deviation, shape: math.Sqrt(arith.Log(1 + float64(c*c))), scale: deviation / c,
		width: max(width, narrowest*deviation),
	}
}

// stockAt returns the quantile of Y at so many standard normal deviations.
func (n *need) stockAt(z float64) float64 {
	return n.mean + float64(n.scale*(arith.Exp(n.shape*(z-float64(n.shape/2)))-1))
}

// lowestZ stands for a stock that is below all that Y can be.
const lowestZ = -40

// zOf inverts stockAt.
func (n *need) zOf(stock float64) float64 {
	ratio := 1 + (stock-n.mean)/n.scale
	if ratio <= 0 {
		return lowestZ
	}
	return max(arith.Log(ratio)/n.shape+float64(n.shape/2), lowestZ)
}

// beyond returns the probability that Y is above a stock, and the mean of what it is above it by.
func (n *need) beyond(stock float64) (probability, excess float64) {
	z := n.zOf(stock)
	probability = dist.Phi(-z)
	return probability, float64(n.scale*dist.Phi(n.shape-z)) - float64((n.scale+stock-n.mean)*probability)
}

// miss returns the probability that a unit needs more than a stock, and how fast that falls as the stock rises.
func (n *need) miss(stock float64) (probability, slope float64) {
	const least = 1e-12
	above, excess := n.beyond(stock)
	aboveAll, excessOfAll := n.beyond(stock + n.width)
	return max((excess-excessOfAll)/n.width, least), max((above-aboveAll)/n.width, least/n.deviation)
}

// size is the range of stocks over which the probability of a miss falls from nearly 1 to nearly 0.
func (n *need) size() float64 { return n.width + float64(2.5*n.deviation) }
