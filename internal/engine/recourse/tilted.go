package recourse

import "github.com/ato-lang/ato/internal/base/vector"

// untilted is what a component's plain lead times change in a tilted sample, in the lanes for which that is known.
type untilted struct {
	known vector.Mask
	wait  int
	// fewer is by how many units the claims ahead fall, after that wait.
	fewer [vector.Lanes]int64
	ratio vector.Floats
}

// Untilt is given a shortage after some wait, in a tilted sample (draw/tilt.go). It returns the threshold under the
// part's plain lead time, and the likelihood ratio of its tilted one.
func (f *Follower) Untilt(s Shortage, wait int) (threshold int64, ratio float64) {
	if f.untilted == nil {
		f.untilted = make([]untilted, len(f.claims.columns))
	}
	u, i, lane := &f.untilted[s.Component], int(s.Component), int(s.Lane)
	if u.wait != wait {
		u.wait, u.known = wait, 0
	}
	if !u.known.Has(lane) {
		sooner, ratio := f.claims.block.Untilt(i, lane)
		u.known, u.fewer[lane], u.ratio[lane] = u.known|1<<lane, 0, ratio
		if sooner > 0 {
			u.fewer[lane] = f.claims.aheadIn(lane, i, wait) - f.claims.aheadIn(lane, i, wait+sooner)
		}
	}
	return s.Threshold - u.fewer[lane], u.ratio[lane]
}
