package answer

import (
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/internal/study/explain"
	"github.com/ato-lang/ato/model"
)

// ExplainedSolve is what explain prints if it has found the stocks itself.
type ExplainedSolve struct {
	*Solve
	*Explanation
}

// ExplainedEvaluation is what explain prints for given stocks.
type ExplainedEvaluation struct {
	*Evaluation
	*Explanation
}

// Explanation holds the fields that explain adds to those of solve or evaluate.
type Explanation struct {
	HeldUpBy map[string][]Cause `json:"held_up_by"`
	// AllCauses is for the late units of all products together. It is nil unless the causes come from a run of the
	// plant, and the values of the lead times are then empty.
	AllCauses           []Cause           `json:"all_held_up_by,omitzero"`
	LeadTimeValue       map[string]Number `json:"lead_time_value"`
	SteadyLeadTimeValue map[string]Number `json:"steady_lead_time_value"`
	Prices              []Price           `json:"prices"`
	// Information is nil without a budget.
	*Information
	// FollowedScenarios is the number of those in which causes and lead times were studied.
	FollowedScenarios int  `json:"followed_scenarios"`
	CutShort          bool `json:"cut_short"`
}

// Cause is a component, or a stage, that a share of a product's late units lack.
type Cause struct {
	Component string `json:"component"`
	Share     Number `json:"share"`
}

// Price is what becomes of the best objective if one constraint is raised. See [explain.Price].
type Price struct {
	Constraint explain.Kind `json:"constraint"`
	// Name is that of a floor's product, or of a limit.
	Name       string `json:"name,omitempty"`
	From       Number `json:"from"`
	To         Number `json:"to"`
	Change     Number `json:"change"`
	OutOfReach bool   `json:"out_of_reach,omitempty"`
	Solved     bool   `json:"solved"`
}

// Information holds the rewards of planning with less knowledge of demand than the stocks have, and with more.
type Information struct {
	MeanValue          Number             `json:"mean_value"`
	MeanValueBaseStock map[string]float64 `json:"mean_value_base_stock"`
	MeanValueProved    bool               `json:"mean_value_proved"`
	WaitAndSee         Number             `json:"wait_and_see"`
	// Of the scenarios that were solved one by one, the unproven ones may have a better optimum than was found.
	WaitAndSeeScenarios int `json:"wait_and_see_scenarios"`
	WaitAndSeeUnproven  int `json:"wait_and_see_unproven"`
}

// OfExplanation describes an explanation. It adds to the intervals of the stocks' score, unless those are nil.
func OfExplanation(system *model.System, found *explain.Explanation, intervals *Intervals) *Explanation {
	e := &Explanation{
		HeldUpBy: HeldUpBy(system, found.Causes), Prices: []Price{},
		LeadTimeValue: map[string]Number{}, SteadyLeadTimeValue: map[string]Number{},
		FollowedScenarios: found.Followed, CutShort: found.CutShort,
	}
	if found.AllCauses != nil {
		e.AllCauses = nameCauses(plant.Names(plant.Items(system)), found.AllCauses)
	}
	for i := range found.ShorterLeadTime {
		name := system.Components[i].Name
		e.LeadTimeValue[name] = Number(found.ShorterLeadTime[i])
		e.SteadyLeadTimeValue[name] = Number(found.SteadyLeadTime[i])
	}
	for _, p := range found.Prices {
		price := Price{
			Constraint: p.Kind, From: Number(p.From), To: Number(p.To), Change: Number(p.Change),
			OutOfReach: p.OutOfReach, Solved: p.Solved,
		}
		switch p.Kind {
		case explain.Floor:
			price.Name = system.Products[p.Index].Name
		case explain.Limit:
			price.Name = system.Limits[p.Index].Name
		}
		e.Prices = append(e.Prices, price)
	}
	if goal.Of(system).IsRewardAlone() && found.AllCauses == nil {
		e.Information = information(system, found, intervals)
	}
	return e
}

// HeldUpBy names each product's causes. A product that is never late has an empty list.
func HeldUpBy(system *model.System, causes [][]explain.Cause) map[string][]Cause {
	named, items := map[string][]Cause{}, plant.Names(plant.Items(system))
	for j := range causes {
		named[system.Products[j].Name] = nameCauses(items, causes[j])
	}
	return named
}

func nameCauses(items []string, causes []explain.Cause) []Cause {
	list := []Cause{}
	for _, c := range causes {
		list = append(list, Cause{Component: items[c.Component], Share: Number(c.Share)})
	}
	return list
}

func information(system *model.System, found *explain.Explanation, intervals *Intervals) *Information {
	info := &Information{MeanValue: unknown(), WaitAndSee: unknown()}
	var meanValue, waitAndSee Interval
	if plan := found.MeanValue; plan != nil {
		info.MeanValue, info.MeanValueProved = Number(plan.Reward), plan.Proved
		info.MeanValueBaseStock = InUnits(system, plan.Stock)
		meanValue = Between(plan.RewardInterval.Low, plan.RewardInterval.High)
	}
	if w := found.WaitAndSee; w != nil {
		info.WaitAndSee, info.WaitAndSeeScenarios, info.WaitAndSeeUnproven = Number(w.Mean), w.Scenarios, w.Unproven
		waitAndSee = Between(max(w.Low(), 0), w.High())
	}
	if intervals != nil {
		intervals.Figures["mean_value"], intervals.Figures["wait_and_see"] = meanValue, waitAndSee
	}
	return info
}
