package measure

import (
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/model"
)

// Money is what a plant's stock is worth on average, and what it costs a period.
type Money struct {
	// OnHandValue is that of all on the shelves, reserved or not.
	OnHandValue Estimate
	// OnOrderValue is that of the purchases on their way, and InWorkValue that of the parts in work that has started.
	OnOrderValue, InWorkValue float64
	// Cost is the two costs together, and Profit the reward less both.
	HoldingCost, BacklogCost, Cost, Profit Estimate
}

// Charges is what the end of one period comes to.
type Charges struct{ OnHandValue, Holding, Backlog float64 }

// ChargesOf observes a plant of the system.
func ChargesOf(system *model.System, p *plant.Plant) (c Charges) {
	for i := range p.Stores {
		s := &p.Stores[i]
		c.OnHandValue += float64(s.Item.Cost * float64(s.OnHand))
		c.Holding += float64(s.Item.HoldingCost * float64(s.OnHand))
	}
	for j, units := range p.Overdue {
		c.Backlog += float64(system.Products[j].BacklogCost * float64(units))
	}
	return c
}

// The series of money that a run collects.
const (
	onHandSeries = iota
	holdingSeries
	backlogSeries
	costSeries
	profitSeries
	allSeries
)

// unseenShortages is how many more shortages than it met a run allows for. If it met none, that is the upper end of
// their number with 95% confidence.
const unseenShortages = 3

// addMoney records a period, once its reward is known.
func (r *recorder) addMoney(c Charges, reward float64) {
	cost := c.Holding + c.Backlog
	figures := [allSeries]float64{c.OnHandValue, c.Holding, c.Backlog, cost, reward - cost}
	for k := range r.money {
		r.money[k].add(tally{earned: figures[k]}, 1)
	}
}

// estimateMoney needs the result's means by store, and the mean reward a period of orders too large for the run.
func (r *recorder) estimateMoney(unseenReward float64) (m Money) {
	estimates := [allSeries]Estimate{profitSeries: r.MeanReward}
	for k := range r.money {
		r.money[k].settle()
		estimates[k] = r.money[k].estimateMean()
	}
	// A shortage that the run has not met makes a period's orders late by a period.
	unseenCost := 0.0
	for j := range r.fills {
		unseenCost = max(unseenCost, r.system.Products[j].BacklogCost*float64(r.fills[j].largestOrder))
	}
	unseenCost *= unseenShortages / float64(r.Periods)
	estimates[backlogSeries].High += unseenCost
	estimates[costSeries].High += unseenCost
	m.OnHandValue, m.HoldingCost = estimates[onHandSeries].notNegative(), estimates[holdingSeries].notNegative()
	m.BacklogCost, m.Cost = estimates[backlogSeries].notNegative(), estimates[costSeries].notNegative()
	if m.Profit = estimates[profitSeries]; len(r.money) == allSeries {
		m.Profit.Low, m.Profit.High = m.Profit.Low-unseenCost, m.Profit.High+unseenReward
	}

	// The value is added up again from the stores, so that it agrees with their figures to the last digit.
	m.OnHandValue.Mean = 0
	items := r.Items
	for k := range items {
		m.OnHandValue.Mean += float64(items[k].Cost * r.OnHand[k])
		if items[k].Item.Kind == model.ComponentKind {
			m.OnOrderValue += float64(items[k].Cost * r.OnOrder[k])
		}
		for _, input := range items[k].Inputs {
			m.InWorkValue += float64(float64(items[input.Stage].Cost*float64(input.Quantity)) * r.OnOrder[k])
		}
	}
	return m
}
