package plan

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/stats"
	"github.com/ato-lang/ato/internal/demand/forecast"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// With random lead times, a replay is repeated until it has cost about replayWork, in lines of the BOM times periods.
const (
	replayWork           = 4_000_000
	fewestRuns, mostRuns = 8, 400
)

// replay runs a stretch of the past through the plant. Its periods count from the start of that stretch.
type replay struct {
	system *model.System
	past   *past
	since  int
	demand [][]int64 // by period and product
	// counts says, by period and product, whether the orders are scored. A period is if any of them are.
	counts   [][]bool
	scored   []int
	supplies []plant.Supply // one for each run
	seed     uint64
	pool     *parallel.Pool
	// stretch is the number of periods beyond which two shortages are taken to be unrelated.
	stretch int
}

// unscored is the number of periods in which the shelves are still full from the start.
func unscored(g *graph) int {
	const rounding = 1e-9
	return int(math.Ceil(g.longestMeanLeadTime() - rounding))
}

// newReplay takes the demand from the start of the past, with some figure for what is unknown. A product whose history
// starts later than the others is scored only once delay more periods have let a policy take it in.
func newReplay(
	system *model.System, past *past, filled [][]float64, since, delay int, seed uint64, pool *parallel.Pool,
) *replay {
	g := newGraph(system)
	warmUp := unscored(g)
	r := &replay{system: system, past: past, since: since, seed: seed, pool: pool, stretch: warmUp + 1}
	scoredFrom := make([]int, len(system.Products))
	for j := range scoredFrom {
		scoredFrom[j] = since + warmUp
		first := slices.IndexFunc(past.demand, func(demand []float64) bool { return forecast.IsKnown(demand[j]) })
		if first >= since && first > 0 && delay > 0 {
			scoredFrom[j] = first + delay + warmUp
		}
	}
	for t := since; t < len(filled); t++ {
		demand, counts, hasHistory := make([]int64, len(scoredFrom)), make([]bool, len(scoredFrom)), past.hasHistory(t)
		for j, units := range filled[t] {
			demand[j], counts[j] = int64(units), hasHistory && t >= scoredFrom[j] && forecast.IsKnown(past.of(t)[j])
		}
		r.demand, r.counts = append(r.demand, demand), append(r.counts, counts)
		if slices.Contains(counts, true) {
			r.scored = append(r.scored, t-since)
		}
	}
	supplies, runs := plant.NewSupplies(system), 1
	if slices.ContainsFunc(supplies.LeadTimes, (*leadtime.Distribution).Varies) {
		runs = min(max(replayWork/(g.lines()*max(len(r.demand), 1)), fewestRuns), mostRuns)
	}
	r.supplies = supplies.Draw(rand.NewPCG(seed, 2), runs)
	for _, supply := range r.supplies {
		clear(supply.Surplus) // Each shelf starts with its base stock.
	}
	return r
}

// lines counts those of the BOM, and one more for each stage.
func (g *graph) lines() int {
	lines := len(g.stages)
	for k := range g.stages {
		lines += len(g.stages[k].Inputs)
	}
	return lines
}

// outcome is what became of a replay's orders, summed over its runs. It is by period of the order, and by product.
type outcome struct {
	inTime [][]float64
	// earned and onHand are the reward of a period's orders that count, and the value on the shelves at its end.
	earned, onHand []float64
}

func (r *replay) newOutcome() *outcome {
	periods := len(r.demand)
	o := &outcome{earned: make([]float64, periods), onHand: make([]float64, periods)}
	o.inTime = make([][]float64, periods)
	for t := range o.inTime {
		o.inTime[t] = make([]float64, len(r.system.Products))
	}
	return o
}

// run follows base stocks that are given by period. The last of them hold from then on.
func (r *replay) run(ctx context.Context, stocks [][]int64) (*outcome, error) {
	// The runs are cut into a fixed number of lots, so that the sums do not depend on the threads.
	lots := min(len(r.supplies), fewestRuns)
	outcomes, errs := make([]*outcome, lots), make([]error, lots)
	r.pool.For(lots, func(lot int) {
		outcomes[lot] = r.newOutcome()
		for run := lot; run < len(r.supplies) && errs[lot] == nil; run += lots {
			errs[lot] = r.runOnce(ctx, run, stocks, outcomes[lot])
		}
	})
	total := outcomes[0]
	for lot, o := range outcomes {
		if errs[lot] != nil {
			return nil, errs[lot]
		}
		for t := 0; lot > 0 && t < len(o.inTime); t++ {
			total.earned[t], total.onHand[t] = total.earned[t]+o.earned[t], total.onHand[t]+o.onHand[t]
			for j, units := range o.inTime[t] {
				total.inTime[t][j] += units
			}
		}
	}
	return total, nil
}

func (r *replay) runOnce(ctx context.Context, run int, stocks [][]int64, into *outcome) error {
	p, err := plant.New(r.system, rand.NewPCG(r.seed, uint64(run)))
	if err != nil {
		return err
	}
	// The plant also reports the buyers of each choice, after the products. They are not scored here.
	unfolded, products := option.Unfold(r.system), len(r.system.Products)
	policy := func(period int) []int64 { return stocks[min(period, len(stocks)-1)] }
	p.Open(plant.Opening{Supply: r.supplies[run]}, plant.Replay(r.demand), policy)
	for t := 0; t < len(r.demand) || p.HasBacklog(); t++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := p.Step(); err != nil {
			return err
		}
		if t < len(r.demand) {
			into.onHand[t] += measure.ChargesOf(unfolded, p).OnHandValue
		}
		for _, s := range p.Shipped {
			if earned, inTime := s.Reward(unfolded); inTime && s.Product < products && r.counts[t-s.Wait][s.Product] {
				into.inTime[t-s.Wait][s.Product] += float64(s.Units)
				into.earned[t-s.Wait] += earned
			}
		}
	}
	return nil
}

// totals is what some scored periods came to, in the mean of the runs.
type totals struct {
	ordered, inTime, busy []float64 // by product; busy counts the periods with orders
	full, earned, onHand  float64
}

func newTotals(products int) totals {
	return totals{
		ordered: make([]float64, products), inTime: make([]float64, products), busy: make([]float64, products),
	}
}

func (r *replay) totals(o *outcome, periods []int) totals {
	products, runs := len(r.system.Products), float64(len(r.supplies))
	sum := newTotals(products)
	for _, t := range periods {
		sum.earned, sum.onHand = sum.earned+o.earned[t]/runs, sum.onHand+o.onHand[t]/runs/float64(len(periods))
		for j, units := range r.demand[t] {
			if r.counts[t][j] && units > 0 {
				sum.ordered[j], sum.inTime[j] = sum.ordered[j]+float64(units), sum.inTime[j]+o.inTime[t][j]/runs
				sum.full += float64(float64(units) * r.system.Products[j].Rewards[0])
				sum.busy[j]++
			}
		}
	}
	return sum
}

// meanFillRate is that of the products with orders. It is NaN if there are none.
func (t totals) meanFillRate() float64 {
	var sum, count float64
	for j, units := range t.ordered {
		if units > 0 {
			sum, count = sum+min(t.inTime[j]/units, 1), count+1
		}
	}
	return sum / count
}

func (r *replay) delivered(t totals) answer.Delivered {
	d := answer.Delivered{
		FillRate: map[string]answer.Number{}, MeanFillRate: answer.Number(t.meanFillRate()),
		ServiceLevel: answer.Number(min(t.earned/t.full, 1)), OnHandValue: answer.Number(t.onHand),
	}
	for j, units := range t.ordered {
		d.FillRate[r.system.Products[j].Name] = answer.Number(min(t.inTime[j]/units, 1))
	}
	return d
}

// policy runs some base stocks, and describes what they delivered. Some period must be scored.
func (r *replay) policy(ctx context.Context, stocks [][]int64) (*answer.Policy, error) {
	o, err := r.run(ctx, stocks)
	if err != nil {
		return nil, err
	}
	all := r.totals(o, r.scored)
	p := &answer.Policy{
		Delivered: r.delivered(all), Periods: len(r.scored), Ranges: r.ranges(o, all),
		First: r.past.name(r.since + r.scored[0]), Last: r.past.name(r.since + r.scored[len(r.scored)-1]),
	}
	for _, periods := range r.spans() {
		span := answer.Span{Start: r.past.name(r.since + periods[0]), Delivered: r.delivered(r.totals(o, periods))}
		p.Spans = append(p.Spans, span)
	}
	return p, nil
}

// spans groups the scored periods by month, or by quarter if there would be more than two years of months.
func (r *replay) spans() (spans [][]int) {
	const mostMonths, monthsInQuarter = 24, 3
	monthOfPeriod := func(t int) int {
		if r.past.dated {
			return calendar.Months.Index(calendar.Day(r.past.day(r.since + t)))
		}
		return (t - r.scored[0]) / monthOf[r.past.period]
	}
	months := 1
	if monthOfPeriod(r.scored[len(r.scored)-1])-monthOfPeriod(r.scored[0]) >= mostMonths || r.past.period == "month" {
		months = monthsInQuarter
	}
	for k, t := range r.scored {
		if k == 0 || monthOfPeriod(t)/months != monthOfPeriod(r.scored[k-1])/months {
			spans = append(spans, nil)
		}
		spans[len(spans)-1] = append(spans[len(spans)-1], t)
	}
	return spans
}

// ranges uses the method of batch means, on batches that are longer than a shortage lasts.
func (r *replay) ranges(o *outcome, all totals) *answer.Ranges {
	const fewestBatches, mostBatches = 3, 20
	count := min(len(r.scored)/r.stretch, mostBatches)
	if count < fewestBatches {
		return nil
	}
	batches := make([]totals, count)
	for b := range batches {
		batches[b] = r.totals(o, r.scored[b*len(r.scored)/count:(b+1)*len(r.scored)/count])
	}
	ranges := &answer.Ranges{FillRate: map[string]answer.Interval{}}
	// Each figure is a ratio, and its error is the sum of what each batch is off by.
	off, offInMean := make([]float64, count), make([]float64, count)
	var products, busy float64
	for j, units := range all.ordered {
		if units == 0 {
			continue
		}
		products, busy = products+1, busy+all.busy[j]
		rate := all.inTime[j] / units
		for b := range batches {
			off[b] = (batches[b].inTime[j] - float64(rate*batches[b].ordered[j])) / units
			offInMean[b] += off[b]
		}
		if all.busy[j] >= fewestBatches {
			ranges.FillRate[r.system.Products[j].Name] = shareRange(rate, off, all.busy[j])
		}
	}
	for b := range batches {
		offInMean[b] /= products
		off[b] = (batches[b].earned - float64(all.earned/all.full*batches[b].full)) / all.full
	}
	ranges.MeanFillRate = shareRange(all.meanFillRate(), offInMean, busy)
	ranges.ServiceLevel = shareRange(all.earned/all.full, off, busy)
	return ranges
}

// shareRange is Wilson's interval, for as many independent trials as would give the spread of the batches. A share has
// had at most so many chances to be missed, which keeps the range open where nothing was.
func shareRange(share float64, off []float64, chances float64) answer.Interval {
	share = min(share, 1)
	batches, variance := float64(len(off)), 0.0
	for _, miss := range off {
		variance += miss * miss * batches / (batches - 1)
	}
	trials := chances
	if spread := share * (1 - share); variance > 0 && spread > 0 {
		trials = min(spread/variance, chances)
	}
	t := stats.WithError(0, 1, len(off)).Margin
	pull := t * t / trials
	middle := (share + float64(pull/2)) / (1 + pull)
	margin := math.Sqrt(float64(pull*share*(1-share))+float64(pull*pull/4)) / (1 + pull)
	// More digits would suggest a precision that is not there.
	const steps = 1000
	low, high := math.Floor(min(middle-margin, share)*steps), math.Ceil(max(middle+margin, share)*steps)
	return answer.Between(max(low/steps, 0), min(high/steps, 1))
}
