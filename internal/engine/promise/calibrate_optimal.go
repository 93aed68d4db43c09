package promise

// Under the optimal allocation each point must be scored by itself. Drawing a scenario usually takes much longer than
// allocating it, so each pass scores several points at once. The passes go through ever longer prefixes of the sample.
// Each leaves the points whose service is within a few standard errors of what the whole sample will have to show, and
// the next spreads its points over those.

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/scenario"
)

const (
	pointsPerPass = 8
	// Each prefix is prefixGrowth times as long as the one before. The first has at least fewestInPrefix scenarios.
	prefixGrowth, fewestInPrefix = 4, 64
	// The point that the next prefix prefers is very likely within so many standard errors of this one's choice.
	prefixErrors = 2
	// A point is close enough if its lower limit is above the target by at most this share of its margin.
	closeEnough = 0.5
	// A further point in a pass takes about this share of a scenario's work, since the draws are shared.
	furtherPointWork = 0.1
)

// measurements holds the shares that were measured on one prefix, by point.
type measurements map[int]score.Share

// bracket returns the highest point that fails a test below the lowest that passes it. They are past the ends of the
// grid if there are none.
func (m measurements) bracket(g grid, passes func(score.Share) bool) (low, high int) {
	low, high = -1, len(g)
	for point, share := range m {
		if passes(share) {
			high = min(high, point)
		}
	}
	for point := range m {
		if point < high {
			low = max(low, point)
		}
	}
	return low, high
}

// reaching estimates the first point that has some service, between those that were measured.
func (m measurements) reaching(g grid, service float64) float64 {
	low, high := m.bracket(g, func(share score.Share) bool { return share.Mean >= service })
	if low < 0 || high == len(g) {
		return float64(min(high, g.top()) * min(low+1, 1))
	}
	return float64(low) + float64(high-low)*(service-m[low].Mean)/(m[high].Mean-m[low].Mean)
}

func (o *optimal) calibrate(ctx context.Context, g grid, sample *scenario.Sample, z float64) (*calibration, error) {
	cal := &calibration{stock: g[0], shares: make([]score.Share, len(o.levels)), scenarios: sample.Len()}
	target := o.levels[o.service()]
	if target == 0 {
		return cal, nil
	}
	counts := []int{sample.Len()}
	for counts[0]/prefixGrowth >= fewestInPrefix && len(g) > pointsPerPass {
		counts = slices.Insert(counts, 0, counts[0]/prefixGrowth)
	}
	from, to := 0, g.top()
	// known is the longest prefix that was scored in time.
	var known measurements
	for _, count := range counts {
		measured := measurements{}
		count, err := o.scorePoints(ctx, g, sample, count, from, to, measured)
		if err != nil {
			return nil, err
		}
		if known != nil && count <= cal.scenarios {
			break
		}
		known, cal.scenarios = measured, count
		if count == sample.Len() || ctx.Err() != nil {
			break
		}
		from, to, err = o.narrow(ctx, g, sample, count, z, measured)
		if err != nil {
			return nil, err
		}
	}
	return cal, o.settle(ctx, g, sample, z, known, cal)
}

// scorePoints scores some points between two, ends included. It returns the number of scenarios, which is less than
// count if the context has ended.
func (o *optimal) scorePoints(
	ctx context.Context, g grid, sample *scenario.Sample, count, from, to int, into measurements,
) (int, error) {
	var chosen []int
	var stocks [][]int64
	steps := min(pointsPerPass-1, to-from)
	for k := range steps + 1 {
		point := from + k*(to-from)/max(steps, 1)
		chosen, stocks = append(chosen, point), append(stocks, g[point])
	}
	scores, err := o.Scorer.ServiceAlone().Score(ctx, sample, count, stocks...)
	for k, point := range chosen {
		into[point] = scores[k].ServiceShare()
	}
	o.count(count)
	o.Work += float64(furtherPointWork * float64(count*steps) * o.Scorer.Work())
	return scores[0].Scenarios, err
}

// narrow returns the points for the next prefix. It scores more on this one until they are near enough to tell.
func (o *optimal) narrow(
	ctx context.Context, g grid, sample *scenario.Sample, count int, z float64, measured measurements,
) (from, to int, err error) {
	target := o.levels[o.service()]
	for {
		low, high := measured.bracket(g, func(share score.Share) bool { return share.Mean >= target })
		noise := noiseAt(target, measured[min(high, g.top())], count)
		if high == len(g) {
			noise = noiseAt(target, measured[low], count)
		}
		wanted, doubt := target+noise.margin(z, sample.Len()), noise.margin(prefixErrors, count)
		wanted = min(wanted, 1)
		low, high = measured.bracket(g, func(share score.Share) bool { return share.Mean >= wanted })
		isNear := low >= 0 && high < len(g) && measured[high].Mean-measured[low].Mean <= 2*doubt
		if high-low <= 1 || isNear || ctx.Err() != nil {
			from, to = int(measured.reaching(g, wanted-doubt)), int(math.Ceil(measured.reaching(g, wanted+doubt)))
			return from, to, nil
		}
		more := measurements{}
		scored, err := o.scorePoints(ctx, g, sample, count, low+1, high-1, more)
		if err != nil || scored < count {
			return max(low, 0), min(high, g.top()), err
		}
		for point, share := range more {
			measured[point] = share
		}
	}
}

// settle scores further points until the lowest that passes is known closely enough, and fills in the calibration.
func (o *optimal) settle(
	ctx context.Context, g grid, sample *scenario.Sample, z float64, measured measurements, cal *calibration,
) error {
	target := o.levels[o.service()]
	passes := func(share score.Share) bool { return keeps(share, z, target) }
	low, high := measured.bracket(g, passes)
	// Where the points so far have all passed or all failed, the answer is probably just beyond them.
	for reach := pointsPerPass * pointsPerPass / 2; high-low > 1; reach *= pointsPerPass {
		share, anyPasses := measured[high]
		if anyPasses && share.Low(z)-target <= closeEnough*(share.Mean-share.Low(z)) {
			break
		}
		from, to := low+1, high-1
		if low < 0 {
			from = max(from, to-reach)
		} else if !anyPasses {
			to = min(to, from+reach)
		}
		more := measurements{}
		scored, err := o.scorePoints(ctx, g, sample, cal.scenarios, from, to, more)
		if err != nil {
			return err
		}
		if scored < cal.scenarios {
			o.CutShort = true
			if !anyPasses {
				return ctx.Err()
			}
			break
		}
		for point, share := range more {
			measured[point] = share
		}
		low, high = measured.bracket(g, passes)
	}
	cal.point = min(high, g.top())
	cal.stock, cal.shares[o.service()] = g[cal.point], measured[cal.point]
	if high == len(g) {
		cal.broken = []int{o.service()}
	}
	return nil
}
