// Package rounds decides how long the sampling goes on. A solve works in rounds, each with larger samples than the one
// before, until the gap of its answer is small enough.
//
// Work is counted, in nanoseconds of a usual core, and not timed. The clock only has a say if a round would not fit
// into the time that is left.
package rounds

import (
	"context"
	"math"
	"time"

	"github.com/ato-lang/ato/internal/base/clock"
)

const (
	// littleWork may go into a gap below the tolerance, and workCap into reaching the tolerance.
	littleWork, workCap = 0.6e9, 75e9
	// A round is sized for gapSurplus of the wanted gap, and is between so many times as large as the last. One that
	// should reach the gap may lie further outside them.
	gapSurplus, leastGrowth, mostGrowth = 0.9, 2, 8
	leastLastGrowth, mostLastGrowth     = 1.25, 16
	// The last round should be about lastStride times as large as the one before.
	lastStride = 10
	// timeSurplus allows for a round that is slower than the ones before.
	timeSurplus = 1.15
)

// Schedule follows the rounds of one solve.
type Schedule struct {
	// The rounds end once the gap is within Tolerance. They go on towards Aim while that takes little work.
	Tolerance, Aim float64
	// Closing is the time that the steps after the rounds take, as a share of the last round's.
	Closing float64

	// Work is all that was counted so far. OneOff is the part of the present round's that later rounds do not repeat.
	Work, OneOff float64
	// CutShort says that the clock has had a say in the result, and OutOfWork that the rounds could grow no further.
	CutShort, OutOfWork bool

	lastWork float64
	lastTime time.Duration
}

// Standing is where the rounds so far have left a solve.
type Standing struct {
	Gap float64
	// HasAnswer says that there are stocks, and IsSettled that nothing but their gap calls for another round.
	HasAnswer, IsSettled bool
	// Room is how many times as large as the last a round's samples can be.
	Room float64
}

// Play runs a round, which adds to Work, and records what it took.
func (s *Schedule) Play(ctx context.Context, round func(context.Context) error) error {
	ctx, cancel := clock.Share(ctx, 1/(1+s.Closing))
	defer cancel()
	started, before := time.Now(), s.Work
	err := round(ctx)
	// A round that was cut short may have counted no work, but has taken its time all the same.
	s.lastTime = clock.Scale(time.Since(started), 1-s.OneOff/max(s.Work-before, 1))
	s.lastWork, s.OneOff = s.Work-before-s.OneOff, 0
	return err
}

// Allows reports whether a round that is so many times as large as the last is wanted, and has the work and the time.
func (s *Schedule) Allows(ctx context.Context, now Standing, growth float64) bool {
	if s.affordable(ctx, now, growth) == 0 {
		return false
	}
	s.CutShort = s.inTime(ctx) < growth
	return !s.CutShort
}

// Growth returns how many times as large as the last the next round should be, or 0 if the rounds are over, and
// whether it is expected to be the last. It is told what share of the gap a last round of some growth would leave.
func (s *Schedule) Growth(
	ctx context.Context, now Standing, left func(growth float64) float64,
) (growth float64, isLast bool) {
	possible, wanted := s.affordable(ctx, now, leastGrowth), s.Tolerance
	if possible == 0 {
		return 0, false
	}
	if s.isOptional(now) {
		wanted = s.Aim
	}
	const step, farBeyond = 1.05, 1e9
	needed := leastLastGrowth
	for needed < farBeyond && now.Gap*left(needed) > gapSurplus*wanted {
		needed *= step
	}
	growth = needed
	if needed > mostLastGrowth {
		// A round that only prepares the last should take little of its time.
		growth = min(max(needed/lastStride, leastGrowth), mostGrowth)
	}
	if !now.IsSettled {
		growth = max(growth, leastGrowth)
	}
	growth = min(growth, possible)
	if needed >= possible {
		// All the work will be needed, so most of it is kept for the last round.
		growth = min(possible/lastStride, mostGrowth)
		if growth < leastGrowth {
			growth = possible
		}
	}
	isLast = growth >= needed || growth == possible
	// If the time leaves no room for a round after this one, this one takes it all.
	if fitting := s.inTime(ctx); fitting < growth || !isLast && fitting < (1+leastGrowth)*growth {
		s.CutShort, isLast, growth = true, true, min(fitting, max(min(needed, possible), growth))
	}
	// A round that is no larger than the last is still worth its time if that one found nothing.
	if growth < 1 && (now.HasAnswer || ctx.Err() != nil) {
		return 0, false
	}
	return max(growth, 1), isLast
}

func (s *Schedule) isOptional(now Standing) bool { return now.IsSettled && now.Gap <= s.Tolerance }

// affordable is the largest growth that the limits on work and size allow. It is 0 if that is below the least, or if
// no further round is wanted. Under a time limit, only the clock keeps the rounds from reaching the tolerance.
func (s *Schedule) affordable(ctx context.Context, now Standing, least float64) float64 {
	if now.IsSettled && now.Gap <= s.Aim {
		return 0
	}
	left := workCap - s.Work
	if _, hasDeadline := ctx.Deadline(); s.isOptional(now) {
		left = littleWork - s.Work
	} else if hasDeadline && left < least*s.lastWork {
		left = math.Inf(1)
	}
	growth := min(left/max(s.lastWork, 1), now.Room)
	if growth < least {
		s.OutOfWork = !s.isOptional(now)
		return 0
	}
	return growth
}

// inTime is the largest growth that still leaves time for the steps after the rounds.
func (s *Schedule) inTime(ctx context.Context) float64 {
	left, limited := clock.Left(ctx)
	switch {
	case ctx.Err() != nil:
		return 0
	case !limited:
		return math.Inf(1)
	}
	return left.Seconds() / (s.lastTime.Seconds() * timeSurplus * (1 + s.Closing))
}
