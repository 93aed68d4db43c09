package solve

import (
	"cmp"
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/engine/firstcome"
	"github.com/ato-lang/ato/internal/engine/search"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// roomNodes is the effort for finding how much of a budget or a limit would do. The amount need not be the least.
const roomNodes = 50

// whichRoom is the error for promises that no stocks within the budget and the limits keep on a sample. It names those
// that are too small even without the others, and amounts that would do.
func (j *job) whichRoom(ctx context.Context, sample *scenario.Sample) error {
	var starts [][]int64
	solve := func(system *model.System) *search.Result {
		options := search.Options{NodeLimit: roomNodes, Pool: j.pool, Starts: starts}
		found, err := search.Solve(ctx, system, sample, options)
		if err != nil || found.Stock == nil {
			return &search.Result{}
		}
		starts = append(starts, found.Stock)
		return found
	}
	rooms := j.goal.Rooms()
	shortage := goal.Shortage{
		Least: make([]float64, len(rooms)), IsSure: true,
		Works:   func(system *model.System) bool { return solve(system).Stock != nil },
		LeastIn: func(room goal.Room) []int64 { return solve(room.AsCost(j.system)).Stock },
	}
	for k, room := range rooms {
		system := room.AsCost(j.system)
		if least := solve(system); least.Stock != nil && goal.MinSpend.ClearlyBetter(room.AtMost, least.Bound) {
			shortage.Least[k] = least.Objective
			shortage.Dearest = cmp.Or(shortage.Dearest, j.priceFloors(ctx, system, sample))
		}
	}
	if !slices.ContainsFunc(shortage.Least, func(least float64) bool { return least > 0 }) {
		return j.goal.OverLimits()
	}
	return j.goal.TooSmall(j.system, shortage)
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
