// Package answer defines results as users store them: in JSON, with components and products by name.
// Fields may be added, but none may be renamed or removed.
package answer

import (
	"time"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/solve"
)

// Format is the version of every JSON object that ato writes.
const Format = 1

// Timing holds everything that depends on the clock, so that the rest of a result is reproducible.
type Timing struct {
	Seconds float64 `json:"seconds"`
}

// Since returns the timing of work that ends now.
func Since(started time.Time) *Timing {
	return &Timing{Seconds: float64(time.Since(started).Microseconds()) / 1e6}
}

// Score is what some base stocks cost and earn. Like every quantity here, a base stock is in its component's own unit.
type Score struct {
	Reward           Number             `json:"reward"`
	ServiceLevel     Number             `json:"service_level"`
	Spend            Number             `json:"spend"`
	BaseStock        map[string]float64 `json:"base_stock"`
	FillRate         map[string]Number  `json:"fill_rate"`
	OptionFillRate   ByChoice[Number]   `json:"option_fill_rate,omitempty"`
	InexactScenarios int                `json:"inexact_scenarios"`
	ScoredScenarios  int                `json:"scored_scenarios"`
	Costs
	// These are the means, at cost, of the parts on the shelves and of those on order.
	OnHandValue  Number `json:"on_hand_value"`
	OnOrderValue Number `json:"on_order_value"`
	Stages
}

// Evaluation is what evaluate prints.
type Evaluation struct {
	Format    int            `json:"format"`
	Sense     goal.Objective `json:"sense"`
	Objective Number         `json:"objective"`
	Score
	// Intervals and Draws are nil for a given sample.
	Intervals *Intervals `json:"intervals,omitempty"`
	Draws     *Draws     `json:"saa,omitempty"`
	Setting
	Timing *Timing `json:"timing,omitempty"`
}

// Draws is the part of an SAA that determines the scenarios on which stocks are scored.
type Draws struct {
	Evaluation int    `json:"evaluation"`
	Seed       uint64 `json:"seed"`
}

// Solve is what solve prints.
type Solve struct {
	Format    int            `json:"format"`
	Status    solve.Status   `json:"status"`
	Solver    string         `json:"solver"`
	Sense     goal.Objective `json:"sense"`
	Objective Number         `json:"objective"`
	Bound     Number         `json:"bound"`
	Gap       Number         `json:"gap"`
	// GapValue is the gap in the objective's own unit.
	GapValue Number `json:"gap_value"`
	Score
	// Intervals and Sizes are nil for a given sample.
	Intervals *Intervals `json:"intervals,omitempty"`
	Sizes     *SAA       `json:"saa,omitempty"`
	// UnconfirmedFloors names the products with too few orders to confirm their floors.
	UnconfirmedFloors []string `json:"unconfirmed_floors,omitempty"`
	// FirstCome is nil if that is the model's own allocation.
	FirstCome      *FirstCome      `json:"first_come,omitempty"`
	PercentileRule *PercentileRule `json:"percentile_rule"`
	// These two are set if the answer is compared with today's stocks.
	Today        *Evaluation `json:"today,omitempty"`
	AgainstToday *Difference `json:"against_today,omitempty"`
	Savings
	Review
	Setting
	// Contradiction is nil unless the stocks would have clearly missed their promise on the history itself.
	Contradiction *Contradiction `json:"contradiction,omitempty"`
	Replications  []Replication  `json:"replications,omitzero"`
	Warnings      []string       `json:"warnings,omitempty"`
	Timing        *Timing        `json:"timing,omitempty"`
}

// FirstCome is what stocks that were chosen for the optimal allocation give first come, first served.
type FirstCome struct {
	Reward          Number            `json:"reward"`
	ServiceLevel    Number            `json:"service_level"`
	FillRate        map[string]Number `json:"fill_rate"`
	ScoredScenarios int               `json:"scored_scenarios"`
	Intervals       *Intervals        `json:"intervals,omitempty"`
}

// PercentileRule is the score of stocking every component to one percentile of its demand.
type PercentileRule struct {
	Percentile Number `json:"percentile"`
	Score
	// Intervals lets the rule's floors be judged as those of any other stocks are. It is nil for a given sample.
	Intervals *Intervals `json:"-"`
}

// Replication is the answer for one sample of an SAA.
type Replication struct {
	Status    solve.Status       `json:"status"`
	Objective Number             `json:"objective"`
	Bound     Number             `json:"bound"`
	BaseStock map[string]float64 `json:"base_stock"`
}
