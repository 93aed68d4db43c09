package stages

// The stock of a finished item changes nothing upstream. So one run can tell its customers' fill rate for every stock
// at once: it notes how much more stock each period's orders would have needed, or how much less would have done.

import "math"

// The changes of stock that are told apart are the floating-point numbers with so many bits after the first. So they
// are all the whole numbers up to exactChanges, and then rise by at most one part in 16.
const (
	changeBits   = 4
	exactChanges = 2 << changeBits
	droppedBits  = 52 - changeBits
)

// changeAt returns the change of stock with some rank. That of 0 has the rank 0.
func changeAt(rank int) float64 {
	if rank < 0 {
		return -changeAt(-rank)
	}
	if rank <= exactChanges {
		return float64(rank)
	}
	return math.Float64frombits(math.Float64bits(exactChanges) + uint64(rank-exactChanges)<<droppedBits)
}

// rankOf returns the rank of the largest change that is at most a size, which must not be negative.
func rankOf(size float64) int {
	if size <= exactChanges {
		return int(size)
	}
	return exactChanges + int((math.Float64bits(size)-math.Float64bits(exactChanges))>>droppedBits)
}

// needs holds a product's units in time as a function of the change in its finished stock, for the ranks from -reach
// to reach. The function is a sum of ramps, so each entry holds what its slope and its height at 0 gain from that rank
// on.
type needs struct {
	reach           int
	widest          float64 // the change with the rank reach
	slopes, heights []float64
}

func newNeeds(reach int) needs {
	size := 2*reach + 1
	return needs{reach: reach, widest: changeAt(reach), slopes: make([]float64, size), heights: make([]float64, size)}
}

func (n *needs) isKept() bool { return n.slopes != nil }

// add notes some units of a weight, which are served one by one as the change rises above a threshold.
func (n *needs) add(threshold, units, weight float64) {
	if threshold+units <= -n.widest {
		n.heights[0] += float64(units * weight)
		return
	}
	n.bend(threshold, weight)
	n.bend(threshold+units, -weight)
}

func (n *needs) bend(at, slope float64) {
	var entry int
	switch {
	case at >= n.widest:
		return
	case at >= 0:
		entry = n.reach + rankOf(at) + 1
	case at > -n.widest:
		entry = n.reach - rankOf(-at)
	}
	n.slopes[entry] += slope
	n.heights[entry] -= float64(slope * at)
}

// inTime calls a function with the units in time for each entry.
func (n *needs) inTime(yield func(entry int, units float64) bool) {
	var slope, height float64
	for entry := range n.slopes {
		slope, height = slope+n.slopes[entry], height+n.heights[entry]
		if !yield(entry, height+float64(slope*changeAt(entry-n.reach))) {
			return
		}
	}
}
