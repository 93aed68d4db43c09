package alloc

import (
	"math"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/engine/recourse"
)

// Tally adds up the allocations of many scenarios.
type Tally struct {
	Scenarios, Inexact int
	// Served and Ordered are units, by product.
	Served, Ordered []float64

	reward, bound, full arith.Sum
	// The sums of squares and products are taken around the first scenario's figures, so that they lose no digits.
	firstReward, firstFull             float64
	rewardReward, rewardFull, fullFull float64
	days                               Orders
	// These are by product.
	orders []Orders
	late   []Late
}

// NewTally returns an empty tally.
func NewTally(products int) *Tally {
	return &Tally{
		Served: make([]float64, products), Ordered: make([]float64, products),
		orders: make([]Orders, products), late: make([]Late, products),
	}
}

// Add counts one scenario, whose full reward is given.
func (t *Tally) Add(tiers []recourse.Tier, scenario recourse.Scenario, full float64, a Allocation) {
	t.AddRewards(a.Reward, a.Bound, full)
	for k := range tiers {
		if !tiers[k].Last || scenario.Demand[k] == 0 {
			continue
		}
		ordered := float64(float64(scenario.Demand[k]) * scenario.Weight)
		served := ordered
		if a.Units != nil {
			served = float64(a.Units[k] * scenario.Weight)
		}
		t.AddUnits(tiers[k].Product, ordered, served)
	}
}

// AddRewards counts one scenario, without its units.
func (t *Tally) AddRewards(reward, bound, full float64) {
	t.Scenarios++
	if t.Scenarios == 1 {
		t.firstReward, t.firstFull = reward, full
	}
	if bound > reward {
		t.Inexact++
	}
	t.reward.Add(reward)
	t.bound.Add(bound)
	t.full.Add(full)
	x, y := reward-t.firstReward, full-t.firstFull
	t.rewardReward += float64(x * x)
	t.rewardFull += float64(x * y)
	t.fullFull += float64(y * y)
	t.days.Add(full)
}

// AddUnits counts a product's units in one scenario.
func (t *Tally) AddUnits(product int, ordered, served float64) {
	t.Ordered[product] += ordered
	t.Served[product] += served
	late := ordered - served
	t.orders[product].Add(ordered)
	t.late[product].Merge(Late{Sum: late, Squares: float64(late * late), WithOrdered: float64(late * ordered)})
}

// AddFollowed counts a product's followed units in a block of scenarios. Each is served in full, unless it is late.
func (t *Tally) AddFollowed(product int, ordered *vector.Floats, late vector.Mask) {
	orders := OrdersOf(ordered)
	for lane := range late.Lanes() {
		square := float64(ordered[lane] * ordered[lane])
		t.late[product].Merge(Late{Sum: ordered[lane], Squares: square, WithOrdered: square})
	}
	served := orders.Sum
	if late != 0 {
		served = 0
		for lane := range (^late).Lanes() {
			served += ordered[lane]
		}
	}
	t.orders[product].Merge(orders)
	t.Ordered[product] += orders.Sum
	t.Served[product] += served
}

// Merge counts another tally's scenarios too.
func (t *Tally) Merge(other *Tally) {
	if t.Scenarios == 0 {
		t.firstReward, t.firstFull = other.firstReward, other.firstFull
	}
	n := float64(other.Scenarios)
	dx, dy := other.firstReward-t.firstReward, other.firstFull-t.firstFull
	x, y := other.deviations()
	t.rewardReward += other.rewardReward + float64(dx*(x+x+float64(n*dx)))
	t.rewardFull += other.rewardFull + float64(dx*y) + float64(dy*(x+float64(n*dx)))
	t.fullFull += other.fullFull + float64(dy*(y+y+float64(n*dy)))
	t.Scenarios += other.Scenarios
	t.Inexact += other.Inexact
	t.reward.Add(other.Reward())
	t.bound.Add(other.Bound())
	t.full.Add(other.Full())
	for j := range t.Served {
		t.Served[j] += other.Served[j]
		t.Ordered[j] += other.Ordered[j]
		t.orders[j].Merge(other.orders[j])
		t.late[j].Merge(other.late[j])
	}
	t.days.Merge(other.days)
}

// Reward is the total earned.
func (t *Tally) Reward() float64 { return t.reward.Value() }

// Bound is the most that the scenarios could have earned. It is above Reward if some were inexact.
func (t *Tally) Bound() float64 { return t.bound.Value() }

// Full is the total reward if every order had been filled at once.
func (t *Tally) Full() float64 { return t.full.Value() }

func (t *Tally) deviations() (reward, full float64) {
	n := float64(t.Scenarios)
	return t.Reward() - float64(n*t.firstReward), t.Full() - float64(n*t.firstFull)
}

// StandardError is that of the mean of reward - share × full reward. It is NaN for fewer than two scenarios.
func (t *Tally) StandardError(share float64) float64 {
	if t.Scenarios < 2 {
		return math.NaN()
	}
	n := float64(t.Scenarios)
	x, y := t.deviations()
	sum := x - float64(share*y)
	squares := t.rewardReward - float64(2*share*t.rewardFull) + float64(share*share*t.fullFull)
	const roundingShare = 1e-12 // what is left of the squares by rounding alone
	spread := squares - sum*sum/n
	if spread > roundingShare*t.rewardReward {
		return math.Sqrt(spread / (n - 1) / n)
	}
	return 0
}

// FillRateError is the standard error of a product's fill rate, by the delta method.
func (t *Tally) FillRateError(product int) float64 {
	return t.late[product].ShareError(t.orders[product], t.Scenarios)
}

// LargeDay is the full reward of the days that matter most to a mean's error.
func (t *Tally) LargeDay() float64 { return t.days.Large() }

// LargeOrder is the same for the units of one product.
func (t *Tally) LargeOrder(product int) float64 { return t.orders[product].Large() }
