package recourse

import (
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// Unbounded stands for a worst case that no stock covers.
const Unbounded = model.MaxStock + 1

type worstCase struct {
	// largest is each product's largest order, and stock gives every possible order its full reward.
	largest, stock []int64
	// steady says that neither demand nor supply varies.
	steady bool
}

func (l *Ledger) newWorstCase() *worstCase {
	w := &worstCase{steady: l.supply.IsFixed()}
	var waits []int
	for j := range l.system.Products {
		owner, _ := option.Owner(l.system, j)
		least, most := dist.Range(&l.system.Products[owner].Demand)
		w.largest, w.steady = append(w.largest, most), w.steady && least == most && owner == j
		waits = append(waits, FullRewardWait(&l.system.Products[owner]))
	}
	w.stock = l.worstStocks(w.largest, waits)
	return w
}

// NoDeadline is the wait of a product whose orders may wait for any time, or go unfilled.
const NoDeadline = 1 << 30

// FullRewardWait is the longest wait after which a unit still earns all that it can.
func FullRewardWait(p *model.Product) (wait int) {
	for wait+1 < len(p.Rewards) && p.Rewards[wait+1] == p.Rewards[0] {
		wait++
	}
	return wait
}

// WorstCase returns stocks that fill every possible order within a wait, which is given by product. Some stocks may
// be [Unbounded].
func (l *Ledger) WorstCase(waits []int) []int64 { return l.worstStocks(l.worst().largest, waits) }

// worstStocks covers the largest orders of every period, for the user of each component that may wait least.
func (l *Ledger) worstStocks(largest []int64, waits []int) []int64 {
	stock := make([]int64, len(l.columns))
	for i := range stock {
		c := &l.system.Components[i]
		longest := leadtime.Of(c).Longest() + max(c.ReviewPeriod, 1)
		periods, bounded := 0, true
		for _, j := range l.columns[i].products {
			bounded = bounded && largest[j] != dist.NoLargest
			if largest[j] > 0 {
				periods = max(periods, longest-waits[j])
			}
		}
		stock[i] = int64(min(float64(periods)*float64(l.unitsFor(i, largest)), Unbounded))
		if periods > 0 && !bounded {
			stock[i] = Unbounded
		}
	}
	return stock
}

// IsCertain reports whether the service of some stocks is the same in every scenario that can be drawn.
func (l *Ledger) IsCertain(stock []int64, firstCome bool) bool {
	w := l.worst()
	if w.steady && !firstCome {
		return true
	}
	for i, units := range w.stock {
		if stock[i] < units {
			return false
		}
	}
	return true
}
