package score

// The money that a plan ties up follows from Little's law. A component with the mean demand m and the mean lead time L
// has m·(L + 1) units on order at the end of a period. Its stock position is then S + (Q − 1)/2 − m·(R − 1)/2 on
// average. The rest of the position is on hand, plus the parts that waiting orders are owed:
//
//	on hand = position − on order + Σ_j quantity_j · m_j · (mean wait of product j)
//
// The waits are those of followed units. An optimal allocation reorders units only within their period, so it
// changes the waits little.

import (
	"context"
	"sort"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/scenario"
)

// Holdings is the mean value, at cost, of the parts on the shelves and of those on order.
type Holdings struct{ OnHand, OnOrder float64 }

// Holdings estimates what stocks tie up, from the first count scenarios of a sample or, if the context ends, fewer.
func (s *Scorer) Holdings(ctx context.Context, sample *scenario.Sample, count int, stock []int64) (Holdings, error) {
	system := s.layout.System
	ordered, waited, err := s.waits(ctx, sample, count, stock)
	if err != nil {
		return Holdings{}, err
	}
	means := dist.Means(system)
	if (*draw.Sample)(sample).IsStored() {
		means = ordered
	}
	demand, owed := make([]float64, len(stock)), make([]float64, len(stock))
	for j := range system.Products {
		for _, use := range system.Products[j].BOM {
			units := float64(float64(use.Quantity) * means[j])
			demand[use.Component] += units
			if ordered[j] > 0 {
				owed[use.Component] += float64(units * (waited[j] / ordered[j]))
			}
		}
	}
	var h Holdings
	for i := range system.Components {
		c := &system.Components[i]
		position := float64(stock[i])
		if demand[i] > 0 {
			position += c.MeanSurplus()
		}
		onHand := position - float64(demand[i]*leadtime.Exposure(c)) + owed[i]
		h.OnHand += float64(c.Cost * max(onHand, 0))
		h.OnOrder += float64(c.Cost * demand[i] * (leadtime.Of(c).Mean() + 1))
	}
	return h, nil
}

// waits returns, by product, the mean of the units ordered in a period, and of the periods that they wait in all.
func (s *Scorer) waits(
	ctx context.Context, sample *scenario.Sample, count int, stock []int64,
) (ordered, waited []float64, err error) {
	const parts = 8 // a fixed number, so that the sums do not depend on the threads
	type sums struct {
		ordered, waited []float64
		scenarios       int
		err             error
	}
	products := len(s.layout.System.Products)
	all := make([]sums, parts)
	s.pool.For(parts, func(k int) {
		follower := s.followers.Get()
		defer s.followers.Put(follower)
		part := &all[k]
		part.ordered, part.waited = make([]float64, products), make([]float64, products)
		left := make([][]int64, len(stock))
		for index := k; index < count && part.err == nil && (index < firstBatch || ctx.Err() == nil); index += parts {
			part.err = follower.Draw(sample, index)
			s.addWaits(follower, stock, left, part.ordered, part.waited)
			part.scenarios++
		}
	})
	ordered, waited = make([]float64, products), make([]float64, products)
	scenarios := 0
	for _, part := range all {
		scenarios += part.scenarios
	}
	for _, part := range all {
		if part.err != nil {
			return nil, nil, part.err
		}
		for j := range ordered {
			ordered[j] += part.ordered[j] / float64(scenarios)
			waited[j] += part.waited[j] / float64(scenarios)
		}
	}
	return ordered, waited, nil
}

// addWaits adds one scenario's followed units. It uses left as room for what each component has left, by wait.
func (s *Scorer) addWaits(follower *recourse.Follower, stock []int64, left [][]int64, ordered, waited []float64) {
	for i := range left {
		left[i] = append(left[i][:0], follower.Left(i, stock[i], 0))
	}
	for j := range s.layout.System.Products {
		weight := follower.Weight(j)
		if weight == 0 {
			continue
		}
		wait := 0
		bom, own := follower.BOM(j)
		for _, use := range bom {
			i, need := use.Component, use.Quantity*own
			if left[i][0] >= need {
				continue
			}
			for left[i][len(left[i])-1] < need {
				left[i] = append(left[i], follower.Left(i, stock[i], len(left[i])))
			}
			wait = max(wait, sort.Search(len(left[i]), func(k int) bool { return left[i][k] >= need }))
		}
		ordered[j] += weight
		waited[j] += float64(weight * float64(wait))
	}
}
