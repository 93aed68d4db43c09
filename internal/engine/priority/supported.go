package priority

import "github.com/ato-lang/ato/internal/goal"

// Supported lists the features that the search can combine with allocation by priority.
var Supported = append(
	goal.Features(goal.MaxReward, goal.MinSpend, goal.MinOnHand, goal.MinCost, goal.MaxProfit),
	goal.OnHandBudget, goal.Options,
)
