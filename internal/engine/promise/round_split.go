package promise

import (
	"cmp"
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/engine/search"
)

// A system that is too large to branch on a held sample splits its stream instead, where the stream gives up only a
// share of a product (search/stream_split.go). That is a small branch and bound, with the lowest bound first. All of a
// round's streams read the same sample and have the same lowered target, so they add no risk.

const (
	// A split is worth its work if it moves more money than splitShare of the gap that is allowed. Before
	// fewestToSplit scenarios, a stream is undecided about many parts by chance.
	splitShare, fewestToSplit = 0.125, 10_000
	// Each leaf holds about 3 MB, and may have to read every sample.
	mostLeaves = 16
)

// leaf is a stream, and what is known of the stocks that it covers.
type leaf struct {
	stream *search.Stream
	// bound is the tightest of the rounds that are over.
	bound float64
	// These are of the last round in which it has read, or -1.
	round     int
	streamed  *search.Streamed
	candidate []int64
}

// readLeaves goes on until the lowest leaf has read the round's sample, and is not worth splitting.
func (o *optimal) readLeaves(ctx context.Context, r round) error {
	ctx, cancel := clock.LastShare(ctx, streamShare)
	defer cancel()
	if o.leaves == nil {
		if err := o.startStream(ctx, r); err != nil {
			return err
		}
	}
	if o.Stock == nil || o.lowestLeaf(r).bound > o.value {
		// Bounds that rule out all stocks, or those that were confirmed, may come from a sample's bad luck.
		for _, l := range o.leaves {
			l.bound = 0
		}
	}
	for {
		l := o.lowestLeaf(r)
		if l.round < r.number {
			if err := o.read(ctx, r, l); err != nil {
				return err
			}
			continue
		}
		component, money := l.streamed.Undecided()
		bound := o.boundOf(l, r)
		if ctx.Err() != nil || !o.isWorthSplitting(r, bound, money) {
			return nil
		}
		givenUp, stocked := l.stream.Split(component)
		*l = leaf{stream: stocked, bound: bound, round: -1}
		o.leaves = append(o.leaves, &leaf{stream: givenUp, bound: bound, round: -1})
	}
}

func (o *optimal) isWorthSplitting(r round, bound, money float64) bool {
	if o.Stock == nil || r.scenarios < fewestToSplit || len(o.leaves) == mostLeaves || o.hasPassesToBranch(r) {
		return false
	}
	allowed := o.Tolerance * o.value
	return o.value-bound > allowed && money > splitShare*allowed
}

func (o *optimal) lowestLeaf(r round) *leaf {
	return slices.MinFunc(o.leaves, func(a, b *leaf) int { return cmp.Compare(o.boundOf(a, r), o.boundOf(b, r)) })
}

// boundOf counts the present round too.
func (o *optimal) boundOf(l *leaf, r round) float64 {
	if l.round < r.number {
		return l.bound
	}
	return max(l.bound, o.leastSpend(l, r))
}

// leastSpend is the bound from the sample that a leaf has read last.
func (o *optimal) leastSpend(l *leaf, r round) float64 {
	margin := o.noises[o.service()].margin(quantile(r.boundRisk), l.streamed.Scenarios)
	return l.streamed.LeastSpend(o.levels[o.service()] - margin)
}
