package search

// A dear part that few products need is either stocked in full or not at all, and its products are then given up. The
// relaxation may do a share of each, which no stocks can, and its bound is then low by up to that share of the part's
// pipeline. So a stream can be split in two: one for the stocks of the part that serve nothing, and one for the rest.
// The lower of their bounds holds for both.

import "slices"

// Undecided returns the component that is most worth splitting on, and the money that deciding it would move.
func (r *Streamed) Undecided() (component int, money float64) {
	s := r.stream
	for i, claim := range s.owner.leastClaim {
		if s.lo[i] > claim || s.hi[i] <= claim {
			continue
		}
		useless := r.uselessWeight(i)
		if moved := min(useless, 1-useless) * s.owner.cost[i] * float64(claim-s.lo[i]); moved > money {
			component, money = i, moved
		}
	}
	return component, money
}

// Split returns the two streams for a component that is undecided. They go on from what this one has learnt.
func (s *Stream) Split(component int) (givenUp, stocked *Stream) {
	low, high := s.clone(), s.clone()
	low.hi[component], high.lo[component] = s.owner.leastClaim[component], s.owner.leastClaim[component]+1
	return s.within(low), s.within(high)
}

func (s *Stream) within(b box) *Stream {
	n := s.node
	n.box, n.grid, n.price = b, s.owner.newGrid(b, s.shifts), s.smooth.price
	n.cuts = transfer(s.cuts, s.grid, n.grid)
	part := &Stream{lanes: s.lanes, open: slices.Clone(s.open), steps: s.steps, seen: s.seen}
	for i := range part.open {
		part.open[i] = part.open[i] && b.hi[i] == s.hi[i]
	}
	part.relaxation = s.owner.newRelaxation(n, s.cutoff)
	part.fresh, part.smooth.grid, part.smooth.spare = s.fresh, n.grid, s.smooth.spare
	part.steer()
	return part
}
