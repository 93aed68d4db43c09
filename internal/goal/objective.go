package goal

import (
	"math"

	"github.com/ato-lang/ato/model"
)

// Objective is the figure that a goal optimises, spelled as in the JSON field "sense". Other packages ask it what some
// stocks are worth, which way is better and what it is called, and do not ask which one it is.
type Objective model.Objective

// The objectives.
const (
	MaxReward   = Objective(model.MaxReward)
	MinSpend    = Objective(model.MinSpend)
	MinOnHand   = Objective(model.MinOnHand)
	MinCost     = Objective(model.MinCost)
	MaxProfit   = Objective(model.MaxProfit)
	MaxFillRate = Objective(model.MaxFillRate)
)

// Outcome holds the figures of some stocks that an objective can be made of.
type Outcome struct {
	// Spend is the cost of the base stocks, and OnHand the mean value on the shelves.
	Spend, OnHand float64
	// These are means for one period.
	Reward, HoldingCost, BacklogCost float64
	// FillRate is the lowest among the products without a floor of their own.
	FillRate float64
}

// Unit says what an objective's values count.
type Unit int

// The units.
const (
	Money Unit = iota
	MoneyPerPeriod
	RewardPerPeriod
	Share
)

// definition is all that ato knows of an objective, apart from the mathematics of the engines that support it.
type definition struct {
	objective Objective
	// word follows minimize or maximize in the language. name is for sentences, and verb says what stocks do for it.
	word, name, verb string
	maximizes        bool
	unit             Unit
	// value adds up multiples of an outcome's figures, which lets the engines read off its coefficients.
	value func(Outcome) float64
}

var definitions = []definition{
	{
		objective: MaxReward, word: "reward", name: "reward", verb: "earn", maximizes: true, unit: RewardPerPeriod,
		value: func(o Outcome) float64 { return o.Reward },
	},
	{
		objective: MinSpend, word: "spend", name: "spend", verb: "cost", unit: Money,
		value: func(o Outcome) float64 { return o.Spend },
	},
	{
		objective: MinOnHand, word: "on_hand", name: "value on the shelves", verb: "hold", unit: Money,
		value: func(o Outcome) float64 { return o.OnHand },
	},
	{
		objective: MinCost, word: "cost", name: "cost", verb: "cost", unit: MoneyPerPeriod,
		value: func(o Outcome) float64 { return o.HoldingCost + o.BacklogCost },
	},
	{
		objective: MaxProfit, word: "profit", name: "profit", verb: "make", maximizes: true, unit: MoneyPerPeriod,
		value: func(o Outcome) float64 { return o.Reward - o.HoldingCost - o.BacklogCost },
	},
	{
		objective: MaxFillRate, word: "fill_rate", name: "fill rate", verb: "reach", maximizes: true, unit: Share,
		value: func(o Outcome) float64 { return o.FillRate },
	},
}

// Objectives lists them all.
func Objectives() (all []Objective) {
	for _, d := range definitions {
		all = append(all, d.objective)
	}
	return all
}

// defined returns the reward's definition for an unknown objective, as a stored result without one has.
func (o Objective) defined() *definition {
	for k := range definitions {
		if definitions[k].objective == o {
			return &definitions[k]
		}
	}
	return &definitions[0]
}

// Word is the objective's word in the language, such as "on_hand".
func (o Objective) Word() string { return o.defined().word }

// Statement states the objective in the language, such as "minimize on_hand".
func (o Objective) Statement() string {
	if o.Maximizes() {
		return "maximize " + o.Word()
	}
	return "minimize " + o.Word()
}

// Name is what a sentence calls the figure, such as "value on the shelves".
func (o Objective) Name() string { return o.defined().name }

// Verb goes between "these stocks" and a value, such as "earn".
func (o Objective) Verb() string { return o.defined().verb }

// Unit says what the values count.
func (o Objective) Unit() Unit { return o.defined().unit }

// Maximizes reports whether more is better.
func (o Objective) Maximizes() bool { return o.defined().maximizes }

// Value is what an outcome is worth. The figures that it does not depend on may be NaN. It is linear, so the value of a
// difference of outcomes is the difference of their values.
func (o Objective) Value(outcome Outcome) float64 { return o.defined().value(outcome) }

// Coefficients says how many times each figure counts in the value.
func (o Objective) Coefficients() Outcome {
	return Outcome{
		Spend: o.Value(Outcome{Spend: 1}), OnHand: o.Value(Outcome{OnHand: 1}), Reward: o.Value(Outcome{Reward: 1}),
		HoldingCost: o.Value(Outcome{HoldingCost: 1}), BacklogCost: o.Value(Outcome{BacklogCost: 1}),
		FillRate: o.Value(Outcome{FillRate: 1}),
	}
}

// Gain is the value of an outcome with the sign that makes more better.
func (o Objective) Gain(outcome Outcome) float64 { return o.Lead(o.Value(outcome), 0) }

// IsExact reports whether the value follows from the stocks alone, so that it has no sampling error.
func (o Objective) IsExact() bool {
	nan := math.NaN()
	return !math.IsNaN(o.Value(Outcome{OnHand: nan, Reward: nan, HoldingCost: nan, BacklogCost: nan, FillRate: nan}))
}

// CountsReward reports whether the reward is a part of the value.
func (o Objective) CountsReward() bool { return o.Value(Outcome{Reward: 1}) != 0 }

// ChargesWaiting reports whether the value depends on how long units wait, even past their windows.
func (o Objective) ChargesWaiting() bool {
	return o.Value(Outcome{OnHand: 1, HoldingCost: 1, BacklogCost: 1}) != 0
}

// RaisesFloor reports whether the value is a common floor for the products without one of their own.
func (o Objective) RaisesFloor() bool { return o.Value(Outcome{FillRate: 1}) != 0 }

// Lead is the amount by which the value a is better than the value b. It is negative if a is worse.
func (o Objective) Lead(a, b float64) float64 {
	if o.Maximizes() {
		return a - b
	}
	return b - a
}

// Better reports whether the value a is better than the value b. It is false if either is NaN.
func (o Objective) Better(a, b float64) bool { return o.Lead(a, b) > 0 }

// Worsened is a value that is made worse by an amount, or better by a negative one.
func (o Objective) Worsened(value, by float64) float64 { return value - o.Lead(by, 0) }

// WithinGap is the best value whose [Gap] to the given one is no more than some gap, which must be below 1.
func (o Objective) WithinGap(value, gap float64) float64 {
	if o.Maximizes() == (value > 0) {
		return value / (1 - gap)
	}
	return value * (1 - gap)
}

// roundingShare is the relative difference between two values that the order of their sums can account for.
const roundingShare = 1e-11

// ClearlyBetter is Better by more than rounding errors could account for.
func (o Objective) ClearlyBetter(a, b float64) bool {
	return o.Lead(a, b) > roundingShare*min(math.Abs(a), math.Abs(b))
}

// JustOutsideGap returns a value so much worse than the given one that a search, which must beat it by the relative
// gap, still finds stocks that tie with the given value.
func (o Objective) JustOutsideGap(value, gap float64) float64 {
	const margin = 1e-9
	if o.Maximizes() == (value > 0) {
		return value * (1 - gap - margin)
	}
	// A gap is a share of the larger value, and 1 + 2 × gap is at least 1 / (1 - gap) for any gap up to a half.
	return value * (1 + 2*gap + margin)
}

// Gap is the distance between a value and a bound, as a share of whichever is further from 0.
func Gap(value, bound float64) float64 {
	if value == bound {
		return 0
	}
	return math.Abs(bound-value) / max(math.Abs(value), math.Abs(bound))
}
