package measure

import (
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/model"
)

// recorder collects the statistics of the measured periods. A unit counts in the period of its order, so a period is
// pending until its orders are shipped or late.
type recorder struct {
	Result
	system          *model.System
	products        []int       // in name order, so that the order of declarations changes no sum
	onHand, onOrder []arith.Sum // by store, over all periods
	rewards         batches
	money           []batches // by series; without costs, only that of the value on hand
	// block is the full reward of the current block of periods. See [fillRecord].
	block, largestBlock float64
	fills               []fillRecord // by product

	// The rest is about the current stretch.
	first, blockPeriods int
	unshipped           int64 // of the measured periods' units
	// pending is a ring buffer with the periods from oldestPending to newestPending.
	pending                      []periodRecord
	oldestPending, newestPending int
}

// periodRecord is what has become of one period's orders so far.
type periodRecord struct {
	earned          float64
	charges         Charges
	ordered, inTime []int64 // by product
}

func (s *simulation) newRecorder(batchPeriods int) *recorder {
	stores, products := len(s.supplies.LeadTimes), len(s.system.Products)
	r := &recorder{
		Result:   Result{Waits: make([][]int64, products), Lacking: make([]int64, stores), Items: s.supplies.Items},
		system:   s.system,
		products: plant.ProductsByName(s.system),
		onHand:   make([]arith.Sum, stores),
		onOrder:  make([]arith.Sum, stores),
		rewards:  batches{size: batchPeriods, most: mostBatches},
		fills:    make([]fillRecord, products),
	}
	for j := range r.fills {
		r.fills[j].batches = batches{size: batchPeriods, most: mostFillBatches}
	}
	for j := 0; j < products && s.ByProduct; j++ {
		r.LackingByProduct = append(r.LackingByProduct, map[int]int64{})
	}
	r.money = slices.Repeat([]batches{r.rewards}, allSeries)
	if !s.system.HasCosts() {
		r.money = r.money[:onHandSeries+1]
	}
	return r
}

// beginStretch takes the longest wait with which a unit can be in time.
func (r *recorder) beginStretch(first, blockPeriods, warmUp, longestInTime int) {
	r.first, r.blockPeriods, r.oldestPending = first, blockPeriods, first
	r.WarmUp = max(r.WarmUp, warmUp)
	for len(r.pending) <= longestInTime {
		r.pending = append(r.pending, periodRecord{})
	}
}

// endStretch is called when the last order of the stretch has been shipped.
func (r *recorder) endStretch() { r.settleThrough(r.newestPending) }

func (r *recorder) pendingOf(period int) *periodRecord { return &r.pending[period%len(r.pending)] }

// settleThrough adds the pending periods up to the given one to the batches.
func (r *recorder) settleThrough(period int) {
	for ; r.oldestPending <= period; r.oldestPending++ {
		record := r.pendingOf(r.oldestPending)
		startsBlock := (r.oldestPending-r.first)%r.blockPeriods == 0
		full := 0.0
		for _, j := range r.products {
			full += float64(r.system.Products[j].Rewards[0] * float64(record.ordered[j]))
			r.fills[j].addPeriod(record.inTime[j], record.ordered[j], startsBlock)
		}
		if startsBlock {
			r.block = 0
		}
		r.block += full
		r.largestBlock = max(r.largestBlock, r.block)
		r.rewards.add(tally{earned: record.earned, full: full}, 1)
		r.addMoney(record.charges, record.earned)
	}
}

// recordPeriod records a measured period's orders, and the stock at its end.
func (r *recorder) recordPeriod(p *plant.Plant) {
	r.Periods++
	if p.Inexact {
		r.InexactPeriods++
	}
	r.settleThrough(p.Period - len(r.pending))
	record := r.pendingOf(p.Period)
	record.earned, record.charges = 0, ChargesOf(r.system, p)
	record.ordered = append(record.ordered[:0], p.Ordered...)
	record.inTime = arith.Resize(record.inTime, len(p.Ordered))
	r.newestPending = p.Period
	for _, units := range p.Ordered {
		r.unshipped += units
	}
	for i := range p.Stores {
		r.onHand[i].Add(float64(p.Stores[i].OnHand))
		r.onOrder[i].Add(float64(p.Stores[i].OnOrder))
	}
}

// isMeasured reports whether the orders of a period up to today count.
func (r *recorder) isMeasured(period int) bool { return period >= r.first && period <= r.newestPending }

// recordShipments credits today's shipments and shortages to the periods of their orders.
func (r *recorder) recordShipments(p *plant.Plant) {
	for _, s := range p.Shipped {
		ordered := p.Period - s.Wait
		if !r.isMeasured(ordered) {
			continue
		}
		r.unshipped -= s.Units
		if earned, inTime := s.Reward(r.system); inTime {
			record := r.pendingOf(ordered)
			record.earned += earned
			record.inTime[s.Product] += s.Units
		} else if owner, _ := option.Owner(r.system, s.Product); owner == s.Product {
			r.Late += s.Units
		}
		r.recordWait(s.Product, s.Wait, s.Units)
	}
	for _, s := range p.Shortages {
		if !r.isMeasured(s.Ordered) {
			continue
		}
		r.Lacking[s.Store] += s.Units
		if r.LackingByProduct != nil {
			r.LackingByProduct[s.Product][s.Store] += s.Units
		}
	}
}

func (r *recorder) recordWait(product, wait int, units int64) {
	for len(r.Waits[product]) <= wait {
		r.Waits[product] = append(r.Waits[product], 0)
	}
	r.Waits[product][wait] += units
}

// addRound adds the record of a round of spells, which is at most one batch.
func (r *recorder) addRound(round *recorder) {
	if round.Periods == 0 {
		return
	}
	r.Periods += round.Periods
	r.InexactPeriods += round.InexactPeriods
	r.Spells += round.Spells
	r.WarmUp = max(r.WarmUp, round.WarmUp)
	r.Late += round.Late
	r.largestBlock = max(r.largestBlock, round.largestBlock)
	r.rewards.addRound(&round.rewards)
	for k := range r.money {
		r.money[k].addRound(&round.money[k])
	}
	for i := range r.onHand {
		r.onHand[i].Add(round.onHand[i].Value())
		r.onOrder[i].Add(round.onOrder[i].Value())
		r.Lacking[i] += round.Lacking[i]
	}
	for j, lacking := range round.LackingByProduct {
		for store, units := range lacking {
			r.LackingByProduct[j][store] += units
		}
	}
	for j := range r.fills {
		r.fills[j].addRound(&round.fills[j])
		for wait, units := range round.Waits[j] {
			r.recordWait(j, wait, units)
		}
	}
}

// result completes the result, once the last stretch has ended. The intervals of the reward and the service level
// allow for what the run has not met, as those of fill rates do.
func (r *recorder) result() *Result {
	for i := range r.onHand {
		r.OnHand = append(r.OnHand, r.onHand[i].Value()/float64(r.Periods))
		r.OnOrder = append(r.OnOrder, r.onOrder[i].Value()/float64(r.Periods))
	}
	estimates := make([]fillEstimate, len(r.fills))
	r.FillRates = make([]Estimate, len(r.fills))
	unseenReward := 0.0
	for _, j := range r.products {
		p, fill := &r.system.Products[j], &r.fills[j]
		fill.settle()
		owner, share := option.Owner(r.system, j)
		unseen := float64(share * meanInOrdersAbove(&r.system.Products[owner].Demand, r.fills[owner].largestOrder))
		unseenReward += float64(p.Rewards[0] * unseen)
		estimates[j] = fill.estimateShare(float64(fill.largestBlock), unseen)
		r.FillRates[j] = estimates[j].interval()
	}
	r.Floors = checkFloors(r.system, estimates)
	r.rewards.settle()
	r.MeanReward = r.rewards.estimateMean().notNegative()
	r.MeanReward.High += unseenReward
	r.Service = r.rewards.estimateShare(r.largestBlock, unseenReward).interval()
	r.Money = r.estimateMoney(unseenReward)
	return &r.Result
}
