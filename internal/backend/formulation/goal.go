package formulation

import (
	"math"

	"github.com/ato-lang/ato/internal/backend/label"
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
)

const (
	// A limit of more than mostGrains grains is not rounded, because a float64 cannot tell its neighbours apart well.
	mostGrains = 1e12
	// grainAllowance keeps a limit that is a whole number of grains from being rounded down by one.
	grainAllowance = 1e-14
	// Solvers' tolerances are made for amounts in this range. Others are scaled to stay below 2^largestExponent.
	smallestAmount, largestAmount, largestExponent = 1e-3, 1e9, 30
)

// sum is the left side of a constraint: amounts of some columns, and a constant.
type sum struct {
	columns  []int
	amounts  []float64
	constant float64
}

func (s *sum) add(column int, amount float64) {
	if amount != 0 {
		s.columns, s.amounts = append(s.columns, column), append(s.amounts, amount)
	}
}

// servedUnits is the units of a product that are served within its window, and those that are ordered.
type servedUnits struct {
	sum
	ordered float64
}

// finish adds the objective, a row for each of the goal's constraints, and the end marker.
func (b *builder) finish() *mip.Program {
	// With order quantities, even stocks of 0 hold a surplus, which costs money and counts in the limits.
	noStock := make([]int64, len(b.system.Components))
	spend := b.overStocks(b.system.Spend(noStock), func(c *model.Component) float64 { return c.Cost })
	if b.goal.HasBudget() {
		b.addConstraint("budget", spend, mip.AtMost, b.goal.Budget)
	}
	if b.goal.HasServiceTarget() {
		reward := sum{constant: b.certain.Value()}
		for c := range b.Columns {
			reward.add(c, b.Columns[c].Cost)
		}
		b.addConstraint("service", reward, mip.AtLeast, b.goal.LeastReward(b.full))
	}
	if b.goal.OnHandBudget != nil {
		b.addOnHand()
	}
	b.addFloors()
	limits, labels := b.system.Limits, label.Limits(b.system)
	for _, k := range arith.ByName(len(limits), func(k int) string { return limits[k].Name }) {
		used := b.overStocks(
			b.system.Used(k, noStock),
			func(c *model.Component) float64 { return c.Uses[limits[k].Name] },
		)
		b.addConstraint("limit_"+labels[k], used, mip.AtMost, limits[k].AtMost)
	}
	// Readers disagree on the sign of an objective's constant, so the marker carries it.
	constant := b.setObjective(spend.constant)
	b.column(mip.Column{Name: mip.Name{Stem: label.Marker(b.system)}, Cost: constant, Lower: 1, Upper: 1}, 1)
	program := b.Program
	return &program
}

// setObjective turns the columns' rewards into their values, and returns the objective's constant.
func (b *builder) setObjective(fixedSpend float64) float64 {
	objective := b.goal.Objective
	b.Objective, b.Maximize = objective.Word(), objective.Maximizes()
	for c := range b.Columns {
		b.Columns[c].Cost = objective.Value(goal.Outcome{Reward: b.Columns[c].Cost / b.divisor})
	}
	constant := objective.Value(goal.Outcome{Reward: b.certain.Value() / b.divisor, Spend: fixedSpend})
	rest := b.overStocks(constant, func(c *model.Component) float64 {
		return objective.Value(goal.OnShelf(c).Plus(c.Cost, goal.Outcome{Spend: 1}))
	})
	b.addWaiting(&rest, objective.Value, b.divisor)
	if objective.RaisesFloor() {
		rest.add(b.addCommonFloor(), 1)
	}
	for k, c := range rest.columns {
		b.Columns[c].Cost += rest.amounts[k]
	}
	return rest.constant
}

func (b *builder) addOnHand() {
	onHand := b.overStocks(0, func(c *model.Component) float64 { return c.Cost })
	b.addWaiting(&onHand, goal.MinOnHand.Value, float64(b.sampleSize))
	b.addScaled("budget_on_hand", onHand, mip.AtMost, b.goal.MostOnHand()-onHand.constant)
}

// addCommonFloor adds a column that is at most the fill rate of each product without a floor of its own.
func (b *builder) addCommonFloor() (column int) {
	start := 0.0
	if b.start != nil {
		start = b.start.means.FillRate
	}
	column = b.column(mip.Column{Name: mip.Name{Stem: "common_floor"}, Upper: 1}, start)
	products := b.system.Products
	for _, j := range arith.ByName(len(b.served), func(j int) string { return products[j].Name }) {
		if served := b.served[j]; products[j].MinFillRate == 0 && served.ordered > 0 {
			served.add(column, -served.ordered)
			b.addScaled("floor_"+b.productLabels[j], served.sum, mip.AtLeast, -served.constant)
		}
	}
	return column
}

func (b *builder) addFloors() {
	products := b.system.Products
	for _, j := range arith.ByName(len(b.served), func(j int) string { return products[j].Name }) {
		if products[j].MinFillRate > 0 {
			least := b.goal.LeastServed(j, b.served[j].ordered)
			b.addConstraint("floor_"+b.productLabels[j], b.served[j].sum, mip.AtLeast, least)
		}
	}
}

// overStocks returns a constant plus an amount for each unit of each stock.
func (b *builder) overStocks(constant float64, amount func(*model.Component) float64) sum {
	s, components := sum{constant: constant}, b.system.Components
	for _, i := range arith.ByName(len(components), func(i int) string { return components[i].Name }) {
		s.add(b.stockColumns[i], amount(&components[i]))
	}
	return s
}

// addConstraint adds a row. Solvers let a row pass its limit by about 1e-6. So the limit is moved to the nearest sum
// that the amounts can make, and very small or large amounts are scaled.
func (b *builder) addConstraint(name string, left sum, sense mip.Sense, stated float64) {
	grain, limit := arith.Grain(left.amounts), max(stated-left.constant, 0)
	if grain > 0 && stated < mostGrains*grain {
		steps := math.Floor((limit + float64(stated*grainAllowance)) / grain)
		if sense == mip.AtLeast {
			steps = math.Ceil(limit / grain)
		}
		// A grain is a whole number of millionths, and this order of operations keeps the decimals exact.
		limit = steps * math.Round(grain*1e6) / 1e6
	}
	if sense == mip.AtMost && left.constant > 0 {
		const comment = "The row %s leaves out the %.14g that the mean surplus of order quantities takes."
		b.commentf(comment, name, left.constant)
	}
	b.addScaled(name, left, sense, limit)
}

// addScaled adds a row without the sum's constant.
func (b *builder) addScaled(name string, left sum, sense mip.Sense, limit float64) {
	shift := scalingExponent(left.amounts)
	if shift != 0 {
		b.commentf("The row %s is multiplied by 2^%d.", name, shift)
	}
	for k, c := range left.columns {
		b.AddTerm(c, math.Ldexp(left.amounts[k], shift))
	}
	b.AddRow(mip.Row{Name: mip.Name{Stem: name}, Sense: sense, Limit: min(math.Ldexp(limit, shift), math.MaxFloat64)})
}

// scalingExponent returns the power of two that brings a row's smallest amount to 1, as far as its largest allows.
func scalingExponent(amounts []float64) int {
	least, most := math.Inf(1), 0.0
	for _, amount := range amounts {
		least, most = min(least, math.Abs(amount)), max(most, math.Abs(amount))
	}
	if most > 0 && (least < smallestAmount || most > largestAmount) {
		return min(-math.Ilogb(least), largestExponent-math.Ilogb(most))
	}
	return 0
}
