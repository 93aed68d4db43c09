package percentile

import (
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Ranking takes about rankingWork steps, which is a moment, on a number of scenarios that places a percentile well.
const rankingWork, fewestRanked, mostRanked = 30_000_000, 100, 10_000

// Scenarios is how many scenarios of a system are worth ranking.
func Scenarios(system *model.System) int {
	longest := 0
	for i := range system.Components {
		longest = max(longest, int(leadtime.Of(&system.Components[i]).Mean()))
	}
	work := (longest+1)*len(system.Products) + len(system.Components)
	for j := range system.Products {
		work += len(system.Products[j].BOM)
	}
	return min(max(rankingWork/work, fewestRanked), mostRanked)
}

// FromSample ranks the demands in the first scenarios of a sample that covers the system. If the context ends, it ranks
// those that it has drawn by then, and at least one.
func FromSample(ctx context.Context, system *model.System, sample *scenario.Sample, pool *parallel.Pool) *Rule {
	return FromScenarios(ctx, system, sample, min(sample.Len(), Scenarios(system)), pool)
}

// FromScenarios is FromSample for a given number of scenarios.
func FromScenarios(
	ctx context.Context, system *model.System, sample *scenario.Sample, count int, pool *parallel.Pool,
) *Rule {
	const batch, notDrawn = 8 * vector.Lanes, -1
	demands := make([][]int64, len(system.Components))
	for i, users := range system.Users() {
		if len(users) > 0 {
			demands[i] = slices.Repeat([]int64{notDrawn}, count)
		}
	}
	spares := parallel.Spares[*recourse.Claims]{New: recourse.NewLedger(system).NewClaims}
	pool.For((count+batch-1)/batch, func(b int) {
		claims := spares.Get()
		defer spares.Put(claims)
		end := min((b+1)*batch, count)
		for first := b * batch; first < end && (first == 0 || ctx.Err() == nil); first += vector.Lanes {
			claims.EachDemand(sample, first, func(i int, units *vector.Floats) {
				for k := first; k < min(first+vector.Lanes, len(demands[i])); k++ {
					demands[i][k] = max(int64(min(units[k-first], model.MaxStock)), 0)
				}
			})
		}
	})
	pool.For(len(demands), func(i int) {
		demands[i] = slices.DeleteFunc(demands[i], func(units int64) bool { return units == notDrawn })
		sortCounts(demands[i])
	})
	return newRule(system, demands)
}

// sortCounts sorts numbers that are not negative by their digits, the lowest first (radix sort). Demands have few
// digits, so that is several times as quick as comparing them, and sorting is most of the work of ranking.
func sortCounts(counts []int64) {
	const digitBits, fewest = 8, 256
	if len(counts) < fewest {
		slices.Sort(counts)
		return
	}
	from, to, highest := counts, make([]int64, len(counts)), slices.Max(counts)
	for shift := 0; highest>>shift > 0; shift += digitBits {
		var next [1 << digitBits]int
		for _, count := range from {
			next[uint8(count>>shift)]++
		}
		start := 0
		for digit, found := range next {
			next[digit], start = start, start+found
		}
		for _, count := range from {
			digit := uint8(count >> shift)
			to[next[digit]] = count
			next[digit]++
		}
		from, to = to, from
	}
	copy(counts, from)
}
