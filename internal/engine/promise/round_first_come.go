package promise

// With many floors, the truly best stocks miss some of them on any sample. To be safe for all together, each floor must
// be lowered by several standard errors, and the bound would be loose. But errors cancel in a sum. So the bound's
// problem gets one more constraint, with prices λ from the candidate's sample:
//
//	Σ_j λ_j·share_j ≥ Σ_j λ_j·level_j − margin of that sum
//
// With the right prices this surrogate constraint alone gives the Lagrangian bound. The lowered floors are then only
// there to keep products from being given up.

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/firstcome"
	"github.com/ato-lang/ato/internal/engine/score"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// The candidate may take candidateShare of a round's time.
	candidateShare = 0.45
	// A solve may count solvePasses times the work of drawing its sample. A small system, which needs branching more
	// than scenarios, gets leastSolveWork more in each round.
	solvePasses, leastSolveWork = 4, 30e6
	// The search's count of its work leaves out the misses of the processor's cache, which add about this much.
	searchWorkFactor = 1.4
	// A solve that counts waits has more thresholds, and its bound needs more steps: the value on the shelves is a
	// small difference of large sums. With 8 passes, a real chain's gap was 31% where these give 6%.
	waitsPasses, leastWaitsWork = 48, 60e6
	// surrogateShare of a bound's risk goes to the surrogate constraint, and the rest to the floors.
	surrogateShare = 0.75
)

// firstCome plays the rounds under first come, first served.
type firstCome struct {
	*solver
	// restate returns a copy of a system, with the objective that its samples are solved for.
	restate func(*model.System) *model.System
	sizes   *dist.Sizes
	// streaming is nil while the rounds hold their samples.
	streaming *streaming
}

func newFirstCome(s *solver) method {
	if s.goal.Objective.RaisesFloor() {
		return newHighestFloor(s)
	}
	f := &firstCome{solver: s, restate: goal.Stated}
	if s.purpose == "" && s.isWorthStreaming() {
		f.streaming = &streaming{}
	}
	return f
}

// Calibrating is much cheaper than solving, and its error counts in full for each floor.
func (f *firstCome) calibrationFactor() float64 {
	if f.streaming != nil {
		return streamedCalibration
	}
	return 2.5
}

func (f *firstCome) round(ctx context.Context, r round) error {
	if f.promises() == 0 {
		f.last = &calibration{stock: f.assured.MinimumStocks()}
		return cmp.Or(f.answer(ctx, r, f.last), f.bound(ctx, r, noise{}))
	}
	if f.streaming != nil {
		return f.streamRound(ctx, r)
	}
	if err := f.findCandidate(ctx, r); err != nil {
		return err
	}
	cal, err := f.confirm(ctx, r, f.candidate)
	if err != nil {
		return err
	}
	if err := f.answer(ctx, r, cal); err != nil {
		return err
	}
	priced := f.last.priced
	if len(f.Candidates) > 0 && r.number == 0 {
		cal, err = f.confirm(ctx, f.again(r), f.Candidates...)
		if err != nil {
			return err
		}
		if err := f.answer(ctx, r, cal); err != nil {
			return err
		}
	}
	return f.bound(ctx, r, priced)
}

// findCandidate keeps the last candidate if the sample has none.
func (f *firstCome) findCandidate(ctx context.Context, r round) error {
	ctx, cancel := clock.Share(ctx, candidateShare)
	defer cancel()
	if f.candidate == nil {
		f.candidate = f.Options.Rule.Stock(f.Options.Rule.Top())
	}
	sample := f.candidateSample(r)
	for _, system := range []*model.System{f.tightened(r), f.shifted(f.assured, func(int) float64 { return 0 })} {
		found, err := f.solve(ctx, r, system, sample, firstcome.Options{WantPrices: true})
		if clock.Ended(ctx, err) {
			f.CutShort = true
			return nil
		}
		if err != nil && !errors.Is(err, model.ErrInfeasible) {
			return err
		}
		if err == nil {
			f.setPrices(found.Prices)
		}
		if err == nil && found.Stock != nil {
			f.candidate = found.Stock
			return nil
		}
	}
	return nil
}

// candidateSample is smaller than the bound's, since the calibration makes up for a candidate's errors. Under a budget
// or limits it has no room to.
func (f *firstCome) candidateSample(r round) *scenario.Sample {
	if f.caution > 0 {
		return thinned(f.sample("candidate", r.number, r.scenarios))
	}
	return thinned(f.sample("candidate", r.number, max(r.scenarios/2, min(r.scenarios, mostFirst))))
}

func (f *firstCome) boundSample(r round) *scenario.Sample {
	return thinned(f.sample("bound", r.number, r.scenarios))
}

func thinned(sample *scenario.Sample) *scenario.Sample {
	return (*scenario.Sample)((*draw.Sample)(sample).Thinned())
}

func (f *firstCome) solve(
	ctx context.Context, r round, system *model.System, sample *scenario.Sample, options firstcome.Options,
) (*firstcome.Result, error) {
	options.Gap, options.NodeLimit, options.Pool = f.Options.Gap, f.NodeLimit, f.Pool
	passes, least := float64(solvePasses), leastSolveWork
	if f.goal.CountsWaits() {
		passes, least = waitsPasses, leastWaitsWork
	}
	options.WorkLimit = float64(passes*float64(sample.Len())*firstcome.DrawWork(f.Scorer.Structure())) +
		float64(least*float64(int(1)<<r.number))
	options.Starts = slices.Clone(f.Starts)
	if f.Stock != nil {
		options.Starts = append(options.Starts, f.Stock)
	}
	found, err := firstcome.Solve(ctx, f.restate(system), sample, options)
	if err != nil {
		f.count(sample.Len())
		return nil, err
	}
	f.Work += float64(searchWorkFactor * found.Work)
	if f.goal.CountsWaits() {
		f.held = max(f.held, float64(found.Held)/float64(sample.Len()))
	}
	f.CutShort = f.CutShort || !found.Finished && ctx.Err() != nil
	return found, nil
}

// setPrices scales the prices to a sum of 1.
func (f *firstCome) setPrices(prices firstcome.Prices) {
	f.prices = make([]float64, len(f.levels))
	copy(f.prices, prices.Floors)
	f.prices[f.service()] = prices.Service
	total := 0.0
	for k, level := range f.levels {
		if level == 0 {
			f.prices[k] = 0
		}
		total += f.prices[k]
	}
	for k := range f.prices {
		if total > 0 {
			f.prices[k] /= total
		}
	}
}

// tierValues returns what a unit in each tier adds to the reward, and to the priced sum.
func (f *firstCome) tierValues() [][]float64 {
	tiers, means, full := f.Scorer.Structure().Tiers, f.Generator.Means(), f.meanFull
	gains, priced := make([]float64, len(tiers)), make([]float64, len(tiers))
	for t, tier := range tiers {
		if f.levels[f.service()] > 0 {
			gains[t] = tier.Gain
		}
		if f.prices != nil && f.prices[f.service()] > 0 {
			priced[t] = f.prices[f.service()] * tier.Gain / full
		}
		if f.prices != nil && tier.Last && f.prices[tier.Product] > 0 {
			priced[t] += f.prices[tier.Product] / means[tier.Product]
		}
	}
	return [][]float64{gains, priced}
}

// largeOrder is the size of a product's large orders, which a sample may lack. It is 0 where the sample's design gives
// every followed unit the same weight.
func (f *firstCome) largeOrder(promise int) float64 {
	if promise >= f.service() || !f.Generator.IsTied(promise) {
		return 0
	}
	if f.sizes == nil {
		f.sizes = dist.SizesOf(f.system)
	}
	return f.sizes.Order[promise]
}

// answer takes nil for a calibration that has found no stocks.
func (f *firstCome) answer(ctx context.Context, r round, cal *calibration) error {
	if cal == nil {
		return nil
	}
	stock, err := f.improve(ctx, r, cal.stock)
	if err == nil && f.goal.OnHandBudget != nil {
		stock, err = f.fitShelves(ctx, r, stock, cal.stock)
	}
	if err != nil || stock == nil {
		return err
	}
	candidates := [][]int64{stock}
	if f.goal.OnHandBudget == nil && f.goal.Objective.ChargesWaiting() && !slices.Equal(stock, cal.stock) {
		// Where the objective is flat, more stock may have been bought for the noise of the sample.
		candidates = [][]int64{cal.stock, stock}
	}
	stock, value, err := f.assess(ctx, r, candidates)
	if err == nil {
		f.offer(stock, value, cal.unconfirmed)
	}
	return err
}

// improve takes stocks that keep the promises as the minimum, and raises them as far as that serves the objective.
func (f *firstCome) improve(ctx context.Context, r round, least []int64) ([]int64, error) {
	if f.goal.Objective.IsExact() {
		return least, nil
	}
	system := withOwnComponents(f.shifted(f.tightened(r), func(int) float64 { return -1 }))
	for i, units := range least {
		system.Components[i].MinStock = units
	}
	ctx, cancel := clock.Share(ctx, candidateShare)
	defer cancel()
	found, err := f.solve(ctx, r, system, f.candidateSample(r), firstcome.Options{})
	switch {
	case clock.Ended(ctx, err):
		f.CutShort = true
	case errors.Is(err, model.ErrInfeasible):
	case err != nil:
		return nil, err
	case found.Stock != nil:
		return found.Stock, nil
	}
	return least, nil
}

// assess returns the best of some stocks, the first in a tie, and its value at the worse confidence limit.
func (s *solver) assess(ctx context.Context, r round, candidates [][]int64) ([]int64, float64, error) {
	objective, scorer := s.goal.Objective, s.Scorer
	if objective.IsExact() {
		return candidates[0], s.system.Spend(candidates[0]), nil
	}
	if objective.ChargesWaiting() {
		scorer = scorer.Estimating()
	}
	ctx, cancel := clock.LastShare(ctx, candidateShare)
	defer cancel()
	s.count(r.calibration)
	scores, err := scorer.Score(ctx, s.sample("reward", r.number, r.calibration), r.calibration, candidates...)
	if err != nil {
		return nil, 0, err
	}
	scored, z := scores[0], quantile(r.boundRisk/s.gapRisks())
	s.CutShort = s.CutShort || scored.Scenarios < r.calibration
	if objective.ChargesWaiting() {
		loss := func(o goal.Outcome) float64 { return -objective.Gain(o) }
		scored = slices.MinFunc(scores, func(a, b *score.Score) int {
			return cmp.Compare(loss(a.Outcome()), loss(b.Outcome()))
		})
		_, most := scored.Limits(loss, z)
		s.negligible = negligibleDelay * scored.Delay(loss)
		return scored.Stock, objective.Lead(0, most), nil
	}
	if scored.Full() == 0 {
		return scored.Stock, 0, nil
	}
	share, spread := scored.ServiceShare(), scored.StandardError(0)
	s.valueNoise = noise{
		variance: spread * spread * float64(scored.Scenarios), resolution: share.Resolution * scored.Full(),
	}
	return scored.Stock, share.Low(z) * s.meanFull, nil
}

// gapRisks counts the equal risks in a gap. There is that of the bound's promises. An objective that is estimated adds
// its value for the stocks and for the bound, and a budget for the shelves adds its own.
func (s *solver) gapRisks() float64 {
	risks := 1.0
	if !s.goal.Objective.IsExact() && !s.goal.Objective.RaisesFloor() {
		risks += 2
	}
	if s.goal.OnHandBudget != nil {
		risks++
	}
	return risks
}

func (f *firstCome) bound(ctx context.Context, r round, priced noise) error {
	isExact := f.goal.Objective.IsExact()
	if f.gap() <= f.Aim || !isExact && f.Stock == nil {
		return nil
	}
	luck, err := f.control(ctx, r)
	if err != nil {
		return err
	}
	system, options := f.loosened(r, priced, luck)
	if f.Stock != nil && isExact {
		options.Cutoff = new(f.value)
	}
	found, err := f.solve(ctx, r, system, f.boundSample(r), options)
	if errors.Is(err, model.ErrInfeasible) {
		return nil
	}
	if err == nil {
		allowance := f.valueNoise.margin(quantile(r.boundRisk/f.gapRisks()), r.scenarios)
		f.tighten(f.goal.Objective.Worsened(found.Bound+f.goal.Value(luck), -allowance))
	}
	return err
}

// control scores the stocks on the bound's sample, if the goal counts waits. What that sample's problem says of any
// stocks near them is then corrected by a control variate, which it returns. It learns the noise that is left.
func (f *firstCome) control(ctx context.Context, r round) (goal.Outcome, error) {
	if !f.goal.CountsWaits() || f.Stock == nil {
		return goal.Outcome{}, nil
	}
	f.count(r.scenarios)
	scores, err := f.Scorer.Estimating().Score(ctx, f.boundSample(r), r.scenarios, f.Stock)
	if err != nil || scores[0].Scenarios < r.scenarios {
		return goal.Outcome{}, cmp.Or(err, ctx.Err())
	}
	f.onHandNoise = noiseOf(scores[0], goal.MinOnHand.Value)
	if f.goal.Objective.ChargesWaiting() {
		f.valueNoise = noiseOf(scores[0], f.goal.Objective.Value)
	}
	return scores[0].Correction(), nil
}

// loosened returns a problem whose constraints the truly best stocks very likely meet on the bound's sample.
func (f *firstCome) loosened(r round, priced noise, luck goal.Outcome) (*model.System, firstcome.Options) {
	risk := r.boundRisk / f.gapRisks()
	z := quantile(risk)
	var options firstcome.Options
	if promises := f.promises(); promises > 1 {
		z = quantile((1 - surrogateShare) * risk / float64(promises))
		options.Surrogate = f.surrogate(priced.margin(quantile(surrogateShare*risk), r.scenarios))
	}
	system := f.shifted(f.needed, func(k int) float64 { return -f.noises[k].margin(z, r.scenarios) })
	shiftOnHand(system, f.onHandNoise.margin(quantile(risk), r.scenarios)-luck.OnHand)
	return system, options
}

// surrogate returns nil if no promise has a price.
func (f *firstCome) surrogate(margin float64) *firstcome.Surrogate {
	least := 0.0
	for k, price := range f.prices {
		least += float64(price * f.levels[k])
	}
	if least <= margin {
		return nil
	}
	return &firstcome.Surrogate{Prices: f.asPrices(), Least: least - margin}
}

func (s *solver) asPrices() firstcome.Prices {
	return firstcome.Prices{Floors: s.prices[:s.service()], Service: s.prices[s.service()]}
}
