package keep

import (
	"cmp"
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/scenario"
)

const (
	// mostThresholds ends the reading of a sample. It keeps the search to seconds, and its memory to 100 MB.
	mostThresholds = 3_000_000
	// batchesPerWave are drawn side by side, and then added in order.
	batchesPerWave = 8
)

// shortages holds the followed units of a sample that some lowest stocks leave late, first come, first served. From
// them alone follows the service of any higher stocks.
type shortages struct {
	units []unit
	// thresholds holds, for each component, the stocks that those units need of it, in rising order.
	thresholds [][]threshold
}

// unit is a followed unit at one deadline.
type unit struct {
	// ofFloor and ofService are the shares of its product's fill rate and of the service level that it stands for.
	ofFloor, ofService float64
	product            int32
	// lacking is the number of its parts that are short.
	lacking int32
}

type threshold struct {
	stock           int64
	unit, component int32
}

// batch is what some scenarios add. Its units hold amounts, and not yet shares.
type batch struct {
	units      []unit
	thresholds []threshold
	// ordered is by product, and then the reward for filling every order.
	ordered []float64
	err     error
}

func (j *judge) follow(ctx context.Context, sample *scenario.Sample, lowest []int64) (*shortages, error) {
	structure, err := recourse.New(j.System)
	if err != nil {
		return nil, err
	}
	s := &shortages{thresholds: make([][]threshold, len(lowest))}
	pool := parallel.NewPool(j.Threads)
	followers := parallel.Spares[*recourse.Follower]{New: structure.NewFollower}
	ordered, wave, size := make([]float64, len(j.levels)), make([]batch, batchesPerWave), structure.BatchSize()
	for first, kept := 0, 0; first < sample.Len() && kept < mostThresholds; first += size * len(wave) {
		pool.For(len(wave), func(k int) {
			follower := followers.Get()
			defer followers.Put(follower)
			b := batch{ordered: make([]float64, len(ordered))}
			for index := first + k*size; index < min(first+(k+1)*size, sample.Len()) && b.err == nil; index++ {
				b.err = follower.Draw(sample, index)
				b.add(follower, structure.Tiers, lowest)
			}
			wave[k] = b
		})
		for _, b := range wave {
			if err := cmp.Or(b.err, ctx.Err()); err != nil {
				return nil, err
			}
			for _, t := range b.thresholds {
				t.unit += int32(len(s.units))
				s.thresholds[t.component] = append(s.thresholds[t.component], t)
			}
			s.units, kept = append(s.units, b.units...), kept+len(b.thresholds)
			for k, amount := range b.ordered {
				ordered[k] += amount
			}
		}
	}
	for k := range s.units {
		u := &s.units[k]
		u.ofFloor /= ordered[u.product]
		u.ofService /= cmp.Or(ordered[j.service()], 1)
	}
	pool.For(len(lowest), func(i int) {
		slices.SortFunc(s.thresholds[i], func(a, b threshold) int {
			return cmp.Or(cmp.Compare(a.stock, b.stock), cmp.Compare(a.unit, b.unit))
		})
	})
	return s, nil
}

// add takes in the follower's present scenario.
func (b *batch) add(follower *recourse.Follower, tiers []recourse.Tier, lowest []int64) {
	for t, tier := range tiers {
		weight := follower.Weight(tier.Product)
		if weight == 0 {
			continue
		}
		u := unit{product: int32(tier.Product), ofService: float64(tier.Gain * weight)}
		if tier.Last {
			u.ofFloor = weight
		}
		b.ordered[tier.Product] += u.ofFloor
		b.ordered[len(b.ordered)-1] += u.ofService
		parts, own := follower.Needs(t)
		for _, part := range parts {
			if stock := follower.Threshold(part, own); stock > lowest[part.Component] {
				b.thresholds = append(b.thresholds, threshold{stock, int32(len(b.units)), part.Component})
				u.lacking++
			}
		}
		if u.lacking > 0 {
			b.units = append(b.units, u)
		}
	}
}
