package experiment

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/study/answer"
)

// Missing lists the points of a shard that are still to be solved.
func (g *Grid) Missing(folder *Folder, shard Shard) []int {
	return g.StillMissing(folder, g.Points(shard))
}

// StillMissing lists those of some points that are still to be solved. That includes a stored failure, as it may not
// happen again.
func (g *Grid) StillMissing(folder *Folder, points []int) []int {
	folder.refresh()
	return slices.DeleteFunc(slices.Clone(points), func(index int) bool {
		stored, found := folder.read(g.points[index].key)
		return g.points[index].broken || found && stored.Status != answer.Failed
	})
}

// Points lists the points of a shard.
func (g *Grid) Points(shard Shard) []int {
	return slices.DeleteFunc(arith.Indices(g.Len()), func(index int) bool { return !shard.has(index) })
}

// Run solves points and stores each at once, until the context ends or one cannot be stored. It calls done after each.
func (g *Grid) Run(ctx context.Context, folder *Folder, points []int, done func()) error {
	return g.each(ctx, points, g.solve, func(index int, point answer.Point) error {
		defer done()
		return folder.write(g.points[index].key, point)
	})
}

// solver answers one point, without its values.
type solver func(ctx context.Context, index, threads int) answer.Point

// each solves points side by side, and hands them over one at a time.
func (g *Grid) each(
	ctx context.Context, points []int, solve solver, take func(index int, point answer.Point) error,
) (failure error) {
	// A solve must not see the deadline, or it would hurry, and its answer would depend on the clock.
	solving, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	defer cancel(nil)
	defer context.AfterFunc(ctx, func() { cancel(clock.ErrAbandoned) })()
	pool := parallel.NewPool(g.Options.Threads)
	var mu sync.Mutex
	pool.For(len(points), func(k int) {
		if ctx.Err() != nil || solving.Err() != nil {
			return
		}
		started := time.Now()
		// The last points take the threads that the others leave.
		point := solve(solving, points[k], max(pool.Threads()/(len(points)-k), 1))
		point.Timing = answer.Since(started)
		mu.Lock()
		defer mu.Unlock()
		if solving.Err() != nil {
			return
		}
		failure = take(points[k], point)
		if failure != nil {
			cancel(clock.ErrAbandoned)
		}
	})
	return failure
}
