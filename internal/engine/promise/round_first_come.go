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
	"context"
	"errors"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/engine/firstcome"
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
	// surrogateShare of a bound's risk goes to the surrogate constraint, and the rest to the floors.
	surrogateShare = 0.75
)

// firstCome plays the rounds under first come, first served.
type firstCome struct {
	*solver
	// candidate is the latest, and prices holds its multiplier for each promise.
	candidate []int64
	prices    []float64
	sizes     *dist.Sizes
}

// Calibrating is much cheaper than solving, and its error counts in full for each floor.
func (*firstCome) calibrationFactor() float64 { return 2.5 }

func (f *firstCome) round(ctx context.Context, r round) error {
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
	for _, system := range []*model.System{f.tightened(r), f.assured} {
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
		return f.sample("candidate", r.number, r.scenarios)
	}
	return f.sample("candidate", r.number, max(r.scenarios/2, min(r.scenarios, mostFirst)))
}

func (f *firstCome) solve(
	ctx context.Context, r round, system *model.System, sample *scenario.Sample, options firstcome.Options,
) (*firstcome.Result, error) {
	options.Gap, options.NodeLimit, options.Pool = f.Options.Gap, f.NodeLimit, f.Pool
	options.WorkLimit = float64(solvePasses*float64(sample.Len())*firstcome.DrawWork(f.Scorer.Structure())) +
		float64(leastSolveWork*float64(int(1)<<r.number))
	options.Starts = slices.Clone(f.Starts)
	if f.Stock != nil {
		options.Starts = append(options.Starts, f.Stock)
	}
	found, err := firstcome.Solve(ctx, system, sample, options)
	if err != nil {
		f.count(sample.Len())
		return nil, err
	}
	f.Work += float64(searchWorkFactor * found.Work)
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
		gains[t] = tier.Gain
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

// answer offers calibrated stocks, if there are any.
func (f *firstCome) answer(ctx context.Context, r round, cal *calibration) error {
	if cal == nil {
		return nil
	}
	if f.goal.HasBudget() {
		return f.spendBudget(ctx, r, cal)
	}
	f.offer(cal.stock, f.system.Spend(cal.stock), cal.unconfirmed)
	return nil
}

// spendBudget takes calibrated stocks as the minimum, and buys the most reward with the rest of the budget.
func (f *firstCome) spendBudget(ctx context.Context, r round, cal *calibration) error {
	system := withOwnComponents(f.shifted(f.assured, func(int) float64 { return -1 }))
	system.Allocation = model.FirstCome
	for i, units := range cal.stock {
		system.Components[i].MinStock = units
	}
	solving, cancel := clock.Share(ctx, candidateShare)
	defer cancel()
	stock := cal.stock
	found, err := f.solve(solving, r, system, f.candidateSample(r), firstcome.Options{})
	switch {
	case clock.Ended(solving, err):
		f.CutShort = true
	case err != nil:
		return err
	case found.Stock != nil:
		stock = found.Stock
	}
	reward, err := f.leastReward(ctx, r, stock)
	f.offer(stock, reward, cal.unconfirmed)
	return err
}

// leastReward is a lower confidence limit for the reward of some stocks.
func (s *solver) leastReward(ctx context.Context, r round, stock []int64) (float64, error) {
	ctx, cancel := clock.LastShare(ctx, candidateShare)
	defer cancel()
	s.count(r.calibration)
	scores, err := s.Scorer.Score(ctx, s.sample("reward", r.number, r.calibration), r.calibration, stock)
	s.CutShort = s.CutShort || scores[0].Scenarios < r.calibration
	if err != nil || scores[0].Full() == 0 {
		return 0, err
	}
	share, spread := scores[0].ServiceShare(), scores[0].StandardError(0)
	s.rewardNoise = noise{
		variance: spread * spread * float64(scores[0].Scenarios), resolution: share.Resolution * scores[0].Full(),
	}
	return share.Low(quantile(r.boundRisk/rewardRisks)) * s.meanFull, nil
}

// A gap in reward has rewardRisks equal risks: the reward of the stocks, that of the bound, and the bound's floors.
const rewardRisks = 3

func (f *firstCome) bound(ctx context.Context, r round, priced noise) error {
	if f.gap() <= f.Aim || f.goal.HasBudget() && f.Stock == nil {
		return nil
	}
	boundRisk := r.boundRisk / goal.Pick(f.goal.Objective, rewardRisks, 1.0)
	promises := len(slices.DeleteFunc(slices.Clone(f.levels), func(level float64) bool { return level == 0 }))
	z := quantile(boundRisk)
	var options firstcome.Options
	if promises > 1 {
		z = quantile((1 - surrogateShare) * boundRisk / float64(promises))
		options.Surrogate = f.surrogate(priced.margin(quantile(surrogateShare*boundRisk), r.scenarios))
	}
	system := f.shifted(f.needed, func(k int) float64 { return -f.noises[k].margin(z, r.scenarios) })
	system.Allocation = model.FirstCome
	if !f.keepsGoal(system) {
		return nil
	}
	allowance := goal.Pick(f.goal.Objective, f.rewardNoise.margin(quantile(boundRisk), r.scenarios), 0)
	if f.Stock != nil && !f.goal.HasBudget() {
		options.Cutoff = new(f.value)
	}
	found, err := f.solve(ctx, r, system, f.sample("bound", r.number, r.scenarios), options)
	if errors.Is(err, model.ErrInfeasible) {
		return nil
	}
	if err == nil {
		f.tighten(found.Bound + allowance)
	}
	return err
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

func (f *firstCome) asPrices() firstcome.Prices {
	return firstcome.Prices{Floors: f.prices[:f.service()], Service: f.prices[f.service()]}
}
