package solve

import (
	"context"

	"github.com/ato-lang/ato/internal/engine/firstcome"
	"github.com/ato-lang/ato/internal/engine/search"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// roomNodes is the effort for finding how much of a budget or a limit would do. The amount need not be the least.
const roomNodes = 50

// whichRoom is the error for promises that no stocks within the budget and the limits keep on a sample. If one of
// those is too small even without the others, it names that one and an amount that would do.
func (j *job) whichRoom(ctx context.Context, sample *scenario.Sample) error {
	for _, room := range j.goal.Rooms() {
		system := room.AsCost(j.system)
		least, err := search.Solve(ctx, system, sample, search.Options{NodeLimit: roomNodes, Pool: j.pool})
		if err == nil && least.Stock != nil && goal.MinSpend.ClearlyBetter(room.AtMost, least.Bound) {
			return j.goal.TooSmall(room, least.Objective, j.priceFloors(ctx, system, sample), true)
		}
	}
	return j.goal.OverLimits()
}

// priceFloors solves the root of the search, for [firstcome.Prices.Dearest].
func (j *job) priceFloors(ctx context.Context, system *model.System, sample *scenario.Sample) string {
	if !system.HasFloors() {
		return ""
	}
	root, err := firstcome.Solve(ctx, system, sample, firstcome.Options{NodeLimit: 1, WantPrices: true, Pool: j.pool})
	if err != nil {
		return ""
	}
	return root.Prices.Dearest(system)
}
