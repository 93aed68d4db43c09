package keep

// The search finds stocks S that differ from today's, T, in few places. With a charge λ for each change, it minimises
//
//	Σ_i c_i·S_i + λ·[S_i ≠ T_i]    subject to    late_k(S) ≤ allowed_k for each promise k
//
// by the method of multipliers. With the excess e_k = late_k / allowed_k − 1, each promise adds the penalty
//
//	max(0, π_k + ρ_k·e_k)² / 2ρ_k + μ·ρ_k·max(0, e_k)
//
// A sweep moves each stock in turn to its best value, which is one of its thresholds or T_i, and then the prices move:
// π_k ← max(0, π_k + ρ_k·e_k). After some sweeps with μ = 0, μ doubles until every promise holds. λ starts high, and
// falls until the spend is low enough.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// The charge falls by chargeFactor in each of at most mostCharges steps, to a millionth of its start.
	chargeFactor, mostCharges = 0.7, 40
	// pricingSweeps are enough for the prices to follow one such step.
	pricingSweeps = 6
	// stiffness is ρ over the expected π. At 1 the prices settle slowly, and far above it one stock cannot make way
	// for another.
	stiffness = 4
	// mostDoublings of μ outweigh any cost, so a promise that still fails is out of reach.
	mostDoublings = 40
	// mostFits verdicts may correct the search, before the swaps take over.
	mostFits = 4
	// After each verdict that breaks a promise, the search aims higher by cushion of the lateness allowed, which is
	// about the noise between two close candidates.
	cushion = 0.004
)

// canFollowUnits reports whether a part's thresholds say when a unit is late, and the spend and the reward are a guide
// to the objective.
func canFollowUnits(system *model.System) bool {
	unit := goal.Of(system).Objective.Unit()
	return goal.WithoutScenarios(system) == "" && (unit == goal.Money || unit == goal.RewardPerPeriod)
}

// search is the state of one fit. Its figures by promise are in the judge's order.
type search struct {
	*shortages
	*judge
	stock, lowest []int64
	// order has the dearest components first, as they are the levers that move most.
	order         []int
	late, allowed []float64
	// These are π, ρ, λ and μ.
	prices, weights    []float64
	charge, strictness float64
	// trial is the lateness under the stock that is being tried.
	trial []float64
}

// fit returns the verdict on the last candidate of the search.
func (j *judge) fit(ctx context.Context, v *verdict) (*verdict, error) {
	s, err := j.newSearch(ctx, v.stock)
	if err != nil {
		return nil, err
	}
	misses := make([]float64, len(j.levels))
	// Today's stocks may be too far off to tell what spend the objective allows.
	mostSpend := j.mostSpend(&verdict{stock: j.Best.Stock, lead: j.goal.Objective.Lead(j.Best.Objective, j.worst)})
	for range mostFits {
		for _, k := range v.broken {
			misses[k]++
		}
		s.aim(v, misses)
		if !s.run(ctx, mostSpend) {
			break
		}
		for i, units := range j.System.InWholePieces(s.stock) {
			if s.stock[i] != j.Today[i] {
				s.move(i, units)
			}
		}
		if slices.Equal(s.stock, v.stock) {
			break
		}
		if v, err = j.judge(ctx, slices.Clone(s.stock)); err != nil || v.passes() {
			break
		}
		mostSpend = j.mostSpend(v)
	}
	return v, cmp.Or(err, ctx.Err())
}

// mostSpend is what stocks near those of a verdict may cost. An objective in money moves about as the spend does.
func (j *judge) mostSpend(v *verdict) float64 {
	if j.goal.Objective.Unit() != goal.Money {
		return j.goal.Budget
	}
	return min(j.goal.Budget, j.System.Spend(v.stock)+v.lead)
}

func (j *judge) newSearch(ctx context.Context, start []int64) (*search, error) {
	s := &search{judge: j, lowest: make([]int64, len(start)), charge: j.Best.Spend * max(j.Tolerance, grace)}
	for i := range start {
		s.lowest[i] = min(start[i], j.Best.Stock[i])
	}
	sample := j.Sample
	if sample == nil {
		sample = j.draw("keep, fitted", j.Best.Scenarios)
	}
	var err error
	if s.shortages, err = j.follow(ctx, (*scenario.Sample)((*draw.Sample)(sample).ByUnit()), s.lowest); err != nil {
		return nil, err
	}
	byPromise := func() []float64 { return make([]float64, len(j.levels)) }
	s.late, s.allowed, s.prices, s.weights, s.trial = byPromise(), byPromise(), byPromise(), byPromise(), byPromise()
	for _, u := range s.units {
		s.late[u.product] += u.ofFloor
		s.late[s.service()] += u.ofService
	}
	s.stock = slices.Clone(s.lowest)
	for i, units := range start {
		s.move(i, units)
	}
	stakes := s.setScales()
	s.order = arith.ByName(len(start), func(i int) string { return j.stocked[i].Name })
	slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(stakes[b], stakes[a]) })
	return s, nil
}

// setScales estimates each π. Where shortages thin out exponentially, raising a stock by their mean size removes a
// fixed share of them. What that costs, the stake, is shared among the promises whose units it holds up.
func (s *search) setScales() (stakes []float64) {
	for i, thresholds := range s.thresholds {
		count, stake := float64(len(thresholds)), 0.0
		for _, t := range thresholds {
			stake += s.stocked[i].Cost * float64(t.stock-s.lowest[i]) / count
		}
		for _, t := range thresholds {
			s.weights[s.units[t.unit].product] += stiffness * stake / count
		}
		s.weights[s.service()] += float64(stiffness * stake)
		stakes = append(stakes, stake)
	}
	for k := range s.weights {
		// Parts that cost nothing have no stake.
		s.weights[k] = cmp.Or(s.weights[k], 1)
	}
	return stakes
}

// aim sets the lateness that each promise is allowed here, from what the judge found for the present stocks.
func (s *search) aim(v *verdict, misses []float64) {
	needs := slices.Clone(v.needs)
	if s.goal.Objective.CountsReward() && v.score.Reward > 0 {
		k := s.service()
		needs[k] = max(needs[k], v.shares[k]*s.worst/v.score.Reward)
		if v.lead < 0 {
			misses[k]++
		}
	}
	for k, need := range needs {
		if need <= 0 {
			s.allowed[k] = math.Inf(1)
			continue
		}
		// The prior steadies the ratio of the two samples where hardly a unit is late in either.
		const priorShare = 0.1
		prior := float64(priorShare*max(1-need, 0)) + roundingError
		ratio := (s.late[k] + prior) / (1 - v.shares[k] + prior)
		allowed := float64((1-need+prior)*ratio) - prior
		s.allowed[k] = max(allowed*(1-float64(cushion*misses[k])), 0) + roundingError
	}
}

// run reports whether it has found stocks that keep the promises within a spend.
func (s *search) run(ctx context.Context, mostSpend float64) bool {
	for range mostCharges {
		s.strictness = 1
		for doublings := 0; !s.holds(); doublings++ {
			if doublings == mostDoublings || ctx.Err() != nil {
				return false
			}
			s.sweep(s.canHelp)
			s.strictness *= 2
		}
		if s.System.Spend(s.stock) <= mostSpend {
			return true
		}
		s.charge, s.strictness = s.charge*chargeFactor, 0
		for range pricingSweeps {
			s.sweep(func(int) bool { return ctx.Err() == nil })
			for k := range s.prices {
				s.prices[k] = max(s.prices[k]+float64(s.weights[k]*min(s.late[k]/s.allowed[k]-1, 1)), 0)
			}
		}
	}
	return false
}

func (s *search) holds() bool {
	for k, late := range s.late {
		if late > s.allowed[k] {
			return false
		}
	}
	return true
}

// canHelp reports whether a component holds up a unit of a promise that fails.
func (s *search) canHelp(i int) bool {
	return s.late[s.service()] > s.allowed[s.service()] ||
		slices.ContainsFunc(s.thresholds[i][s.reached(i):], func(t threshold) bool {
			k := s.units[t.unit].product
			return s.late[k] > s.allowed[k]
		})
}

func (s *search) sweep(includes func(component int) bool) {
	for _, i := range s.order {
		if includes(i) {
			s.move(i, s.bestStock(i))
		}
	}
}

// reached is the number of a component's thresholds that its stock reaches.
func (s *search) reached(i int) int {
	return sort.Search(len(s.thresholds[i]), func(k int) bool { return s.thresholds[i][k].stock > s.stock[i] })
}

func (s *search) move(i int, stock int64) {
	from := s.reached(i)
	s.stock[i] = stock
	to, step := s.reached(i), int32(-1)
	if to < from {
		from, to, step = to, from, 1
	}
	for _, t := range s.thresholds[i][from:to] {
		u := &s.units[t.unit]
		if u.lacking == 0 || u.lacking+step == 0 {
			s.late[u.product] += float64(float64(step) * u.ofFloor)
			s.late[s.service()] += float64(float64(step) * u.ofService)
		}
		u.lacking += step
	}
}

func (s *search) penalty(k int, late float64) float64 {
	excess := late/s.allowed[k] - 1
	priced := max(s.prices[k]+float64(s.weights[k]*excess), 0)
	return priced*priced/(2*s.weights[k]) + float64(s.strictness*s.weights[k]*max(excess, 0))
}

// bestStock walks through a component's thresholds, from its stock upwards and then downwards.
func (s *search) bestStock(i int) int64 {
	c, thresholds, reached := &s.stocked[i], s.thresholds[i], s.reached(i)
	best, least, penalty := s.stock[i], math.Inf(1), 0.0
	// offer takes the stocks from low to high, which all give the service that has been walked to.
	offer := func(low, high int64) {
		total := float64(c.Cost*float64(low-s.stock[i])) + s.charge + penalty
		if today := s.Today[i]; low <= today && today <= high && c.Allows(today) {
			if kept := float64(c.Cost*float64(today-s.stock[i])) + penalty; kept <= total {
				low, total = today, kept
			}
		}
		if total < least && c.Allows(low) {
			best, least = low, total
		}
	}
	// between offers the stocks that reach so many thresholds.
	between := func(reached int) {
		low, high := s.lowest[i], int64(model.MaxStock)
		if reached > 0 {
			low = thresholds[reached-1].stock
		}
		if reached < len(thresholds) {
			high = thresholds[reached].stock - 1
		}
		if low <= high {
			offer(low, high)
		}
	}
	shift := func(k int, by float64) {
		if by != 0 && !math.IsInf(s.allowed[k], 1) {
			penalty += s.penalty(k, s.trial[k]+by) - s.penalty(k, s.trial[k])
			s.trial[k] += by
		}
	}
	between(reached)
	copy(s.trial, s.late)
	for k := reached; k < len(thresholds); k++ {
		if u := &s.units[thresholds[k].unit]; u.lacking == 1 {
			shift(int(u.product), -u.ofFloor)
			shift(s.service(), -u.ofService)
		}
		between(k + 1)
	}
	copy(s.trial, s.late)
	penalty = 0
	for k := reached - 1; k >= 0; k-- {
		if u := &s.units[thresholds[k].unit]; u.lacking == 0 {
			shift(int(u.product), u.ofFloor)
			shift(s.service(), u.ofService)
		}
		between(k)
	}
	return best
}
