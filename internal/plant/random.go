package plant

// These draws are spelled out because a seed must keep its result, which the methods of rand.Rand do not promise.

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/ato-lang/ato/internal/demand/dist"
)

// uniform draws a number strictly between 0 and 1.
func uniform(random *rand.PCG) float64 { return float64(float64(random.Uint64()>>11|1) * 0x1p-53) }

// shuffle puts items in a random order, by the method of Fisher and Yates.
func shuffle[T any](random *rand.PCG, items []T) {
	for k := range items {
		// Scaling 32 random bits gives an index from 0 to k.
		other := (random.Uint64() >> 32 * uint64(k+1)) >> 32
		items[k], items[other] = items[other], items[k]
	}
}

// stratified draws a number from each of n equal parts of the interval from 0 to 1, and returns them in a random order.
func stratified(random *rand.PCG, n int) []float64 {
	numbers := make([]float64, n)
	for k := range numbers {
		numbers[k] = (float64(k) + uniform(random)) / float64(n)
	}
	shuffle(random, numbers)
	return numbers
}

// mostTosses is the number of coins up to which each is really tossed. Above it, the rounded normal distribution is
// faster, and its cumulative probabilities are within 0.00002 of the binomial's.
const mostTosses = 2048

// heads draws the number of heads among so many fair coins.
func heads(random *rand.PCG, coins int64) int64 {
	if coins > mostTosses {
		n := float64(coins)
		return int64(math.Round((n + float64(math.Sqrt(n)*dist.NormalQuantile(uniform(random)))) / 2))
	}
	count := 0
	for ; coins > 0; coins -= 64 {
		count += bits.OnesCount64(random.Uint64() >> (64 - min(coins, 64)))
	}
	return int64(count)
}
