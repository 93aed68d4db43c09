package describe

// This file finds when a plan's stocks go up and down.

import (
	"cmp"
	"math"
	"slices"
)

const (
	// leastRamp is the share of its starting level by which a stock must move before a planner need hear of it.
	leastRamp = 0.05
	// A ramp has not started while it has made less than this share of its way, so that a slow drift does not date it.
	falseStart = 0.1
)

// ramp is a rise or a fall, from the last period at one level to the first at another.
type ramp struct{ from, to int }

// findRamps divides a series into rises and falls of more than leastRamp. A smaller move back does not end one.
func findRamps(levels []float64) (ramps []ramp) {
	differ := func(from, to int) bool { return math.Abs(levels[to]-levels[from]) > leastRamp*levels[from] }
	// Until the first ramp shows, it may start from the lowest level so far or from the highest.
	lowest, highest := 0, 0
	for t, level := range levels {
		if len(ramps) == 0 {
			if level <= levels[lowest] {
				lowest = t
			}
			if level >= levels[highest] {
				highest = t
			}
			if from := min(lowest, highest); differ(from, t) {
				ramps = append(ramps, ramp{from, t})
			}
			continue
		}
		last := &ramps[len(ramps)-1]
		if (level-levels[last.to])*last.change(levels) > 0 {
			last.to = t
		} else if differ(last.to, t) {
			ramps = append(ramps, ramp{last.to, t})
		}
	}
	for k, r := range ramps {
		for t := r.from; t < r.to; t++ {
			if (ramp{r.from, t}).change(levels)/r.change(levels) < falseStart {
				ramps[k].from = t
			}
		}
	}
	return ramps
}

func (r ramp) change(levels []float64) float64 { return levels[r.to] - levels[r.from] }

// largestRamp returns the one that moves furthest. The list must not be empty.
func largestRamp(ramps []ramp, levels []float64) ramp {
	return slices.MaxFunc(ramps, func(a, b ramp) int {
		return cmp.Compare(math.Abs(a.change(levels)), math.Abs(b.change(levels)))
	})
}
