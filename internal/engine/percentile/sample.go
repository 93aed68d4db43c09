package percentile

import (
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/base/parallel"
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
	const batch, notDrawn = 100, -1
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
		for k := b * batch; k < min((b+1)*batch, count) && (k == 0 || ctx.Err() == nil); k++ {
			claims.Draw(sample, k)
			today := claims.UnitsForAll(claims.Today)
			for i, column := range demands {
				if column != nil {
					column[k] = min(max(claims.Ahead(i, 0)+today[i], 0), model.MaxStock)
				}
			}
		}
	})
	for i, column := range demands {
		demands[i] = slices.DeleteFunc(column, func(units int64) bool { return units == notDrawn })
	}
	return newRule(system, demands)
}
