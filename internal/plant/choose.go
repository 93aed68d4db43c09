package plant

// When parts are short, the plant has to choose which of today's orders to promise for when. That is a knapsack
// problem. It has a column x(j, w) for each offer: the units of product j that are promised within a wait of w.
//
//	maximise    Σ reward(j, w) × x(j, w)
//	subject to  Σ over w of x(j, w) ≤ today's demand for j                              for each product j
//	            Σ over j and w ≤ k of quantity(i, j) × x(j, w) ≤ supply of i within k   for each component i, wait k
//
// Among waits with the same reward only the longest gets a column, because promising an earlier one gains nothing. If
// the objective charges for waiting, an offer's reward is what it gains over the longest wait that there can be.

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

const (
	// mostTerms limits the coefficients of the knapsack, and so its memory. docs/limits.md states it.
	mostTerms = 20_000_000
	// mostNodes limits the branch and bound of one period, so that a hard period cannot stall the run. The best
	// choice found by then is used, and the period counts as inexact.
	mostNodes = 2000
)

var errTooManyTerms = fmt.Errorf(
	"one period's choice has more than the limit of %d terms; use fewer different rewards in long windows", mostTerms)

// chooser picks the promises that earn most, for one period's orders at a time.
type chooser struct {
	products []int     // in name order, so that the order of declarations changes nothing
	waits    []int     // by column
	columns  [][]int32 // by product
	limits   []limit   // by row
	solver   *knapsack.Solver
	random   *rand.PCG
	priority []int // the products, in the order in which they win ties today
}

// limit says what bounds a row: the supply of a component within a wait or, if the component is noComponent, the
// demand for a product.
type limit struct{ component, wait, product int }

const noComponent = -1

func newChooser(system *model.System, random *rand.PCG) (*chooser, error) {
	longestWaits := make([]int, len(system.Components))
	for i := range system.Components {
		c := &system.Components[i]
		longestWaits[i] = leadtime.Of(c).Longest() + max(c.ReviewPeriod, 1)
	}
	c := &chooser{
		products: ProductsByName(system),
		columns:  make([][]int32, len(system.Products)),
		random:   random,
	}
	b := &matrixBuilder{
		chooser:      c,
		system:       system,
		objective:    goal.Of(system).Objective,
		longestWaits: longestWaits,
		matrix:       &knapsack.Matrix{},
		uses:         make([][]knapsack.Entry, len(system.Components)),
	}
	for _, j := range c.products {
		if err := b.addProduct(j); err != nil {
			return nil, err
		}
	}
	for _, i := range arith.ByName(len(system.Components), func(i int) string { return system.Components[i].Name }) {
		if err := b.addSupplyRows(i); err != nil {
			return nil, err
		}
	}
	b.matrix.Seal()
	c.solver = knapsack.NewSolver(b.matrix, arith.Grain(b.matrix.Gain))
	return c, nil
}

// matrixBuilder lays out a chooser's columns and rows.
type matrixBuilder struct {
	*chooser
	system       *model.System
	objective    goal.Objective
	longestWaits []int // by component
	matrix       *knapsack.Matrix
	uses         [][]knapsack.Entry // by component: the columns that take it, with their quantities
	terms        int                // the entries made so far
}

// rewards returns what a unit of a product is worth to the objective, by its wait. After those it is worth nothing.
func (b *matrixBuilder) rewards(p *model.Product) []float64 {
	objective := b.objective
	if !objective.ChargesWaiting() {
		return p.Rewards
	}
	longest, waiting := 1, goal.Outcome{} // for one period
	for _, use := range p.BOM {
		c := &b.system.Components[use.Component]
		longest = max(longest, b.longestWaits[use.Component])
		waiting.OnHand += float64(c.Cost * float64(use.Quantity))
		waiting.HoldingCost += float64(c.HoldingCost * float64(use.Quantity))
	}
	gain := func(wait int) float64 {
		periods, overdue := float64(wait), float64(max(wait+1-len(p.Rewards), 0))
		outcome := goal.Outcome{
			OnHand: periods * waiting.OnHand, HoldingCost: periods * waiting.HoldingCost,
			BacklogCost: overdue * p.BacklogCost,
		}
		if overdue == 0 {
			outcome.Reward = p.Rewards[wait]
		}
		return objective.Gain(outcome)
	}
	rewards := make([]float64, longest)
	for wait := range rewards {
		rewards[wait] = gain(wait) - gain(longest)
	}
	return rewards
}

// addProduct adds a product's columns, and the row that limits their sum to its demand.
func (b *matrixBuilder) addProduct(j int) error {
	p := &b.system.Products[j]
	var demandRow []knapsack.Entry
	rewards := b.rewards(p)
	for wait, reward := range rewards {
		if wait+1 < len(rewards) && rewards[wait+1] == reward {
			continue
		}
		column := int32(len(b.waits))
		b.waits = append(b.waits, wait)
		b.columns[j] = append(b.columns[j], column)
		b.matrix.Gain = append(b.matrix.Gain, reward)
		demandRow = append(demandRow, knapsack.Entry{Index: column, Value: 1})
		for _, use := range p.BOM {
			// After its longest wait the component cannot be short, because the reorder for this order has arrived.
			if wait < b.longestWaits[use.Component] {
				entry := knapsack.Entry{Index: column, Value: float64(use.Quantity)}
				b.uses[use.Component] = append(b.uses[use.Component], entry)
				b.terms++
			}
		}
		if b.terms > mostTerms {
			return errTooManyTerms
		}
	}
	// A single column needs no row, because its upper bound is the demand.
	if len(demandRow) > 1 {
		b.matrix.AddRow(demandRow)
		b.limits = append(b.limits, limit{component: noComponent, product: j})
	}
	return nil
}

// addSupplyRows adds a row for each wait at which an offer takes a component. The row holds all offers up to that wait.
func (b *matrixBuilder) addSupplyRows(component int) error {
	uses := b.uses[component]
	waitOf := func(e knapsack.Entry) int { return b.waits[e.Index] }
	slices.SortStableFunc(uses, func(x, y knapsack.Entry) int { return waitOf(x) - waitOf(y) })
	for k, entry := range uses {
		if k+1 < len(uses) && waitOf(uses[k+1]) == waitOf(entry) {
			continue
		}
		row := uses[:k+1]
		b.terms += len(row)
		if b.terms > mostTerms {
			return errTooManyTerms
		}
		b.matrix.AddRow(row)
		b.limits = append(b.limits, limit{component: component, wait: waitOf(entry)})
	}
	return nil
}

// choose returns the units promised for each offer, and whether it is proven that no other choice earns more.
func (c *chooser) choose(today int, demand []int64, stores []Store) (units []float64, proven bool) {
	c.setCapacities(today, demand, stores)
	// Ties are broken at random, so that no product is favoured for its name.
	c.priority = append(c.priority[:0], c.products...)
	shuffle(c.random, c.priority)
	rank := int32(0)
	for _, j := range c.priority {
		for _, column := range c.columns[j] {
			c.solver.Upper[column] = float64(demand[j])
			c.solver.Rank[column] = rank
			rank++
		}
	}
	units, gain, bound := c.solver.Solve(knapsack.Effort{Nodes: mostNodes})
	return units, gain == bound
}

// setCapacities gives the solver the rows that can be binding today, with their right-hand sides.
func (c *chooser) setCapacities(today int, demand []int64, stores []Store) {
	s := c.solver
	s.Watched = s.Watched[:0]
	for row, l := range c.limits {
		capacity := demand[l.product]
		if l.component != noComponent {
			capacity = stores[l.component].claimedBy(today + l.wait)
			if capacity == stores[l.component].needed {
				continue // There is enough for all of today's orders.
			}
		}
		s.Capacity[row] = float64(capacity)
		s.Watched = append(s.Watched, int32(row))
	}
}
