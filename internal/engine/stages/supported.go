package stages

import (
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// Supported lists the features that the engine can combine with stages.
var Supported = append(
	goal.Features(goal.MinOnHand, goal.MinCost, goal.MaxProfit, goal.MaxFillRate, goal.MaxReward),
	goal.Allocating(model.FirstCome), goal.OnHandBudget,
)
