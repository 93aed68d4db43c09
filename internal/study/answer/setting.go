package answer

import (
	"maps"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/model"
)

// Setting is the goal that was asked for, and the facts about each component that explain its base stock.
type Setting struct {
	Budget        *Number `json:"budget,omitempty"`
	OnHandBudget  *Number `json:"on_hand_budget,omitempty"`
	ServiceTarget *Number `json:"service_target,omitempty"`
	// MinFillRate holds the floor of each product that has one.
	MinFillRate map[string]Number    `json:"min_fill_rate,omitempty"`
	Limits      map[string]Limit     `json:"limits,omitempty"`
	Allocation  model.Allocation     `json:"allocation,omitempty"`
	Components  map[string]Component `json:"components"`
	Units
}

// Limit is a ceiling on several stocks together, and how much of it they take.
type Limit struct {
	AtMost Number `json:"at_most"`
	Used   Number `json:"used"`
}

// Units labels money and time, where the model does.
type Units struct {
	Currency string `json:"currency,omitempty"`
	Period   string `json:"period,omitempty"`
}

// Component splits a base stock in two. The pipeline is the mean demand from one order until the next one arrives, and
// the safety stock is the rest.
type Component struct {
	// Kind is "assembly" or "product" for a stock that is built, and otherwise empty.
	Kind string `json:"kind,omitempty"`
	Cost Number `json:"cost"`
	// LeadTime is the mean, if it is random.
	LeadTime     Number `json:"lead_time"`
	LeadTimeSD   Number `json:"lead_time_sd,omitempty"`
	ReviewPeriod int    `json:"review_period,omitempty"`
	Pipeline     Number `json:"pipeline"`
	SafetyStock  Number `json:"safety_stock"`
	Spend        Number `json:"spend"`
	// These are of one period's demand for the component. An answer of the first releases lacks them.
	MeanDemand *Number `json:"mean_demand,omitempty"`
	DemandSD   *Number `json:"demand_sd,omitempty"`
	// A component with an order quantity or a minimum order is ordered when its position is at or below the
	// ReorderPoint. MeanSurplus is by how much the position is then above the base stock, and is part of the Spend.
	OrderQuantity float64  `json:"order_quantity,omitempty"`
	MinOrder      float64  `json:"min_order,omitempty"`
	ReorderPoint  *float64 `json:"reorder_point,omitempty"`
	MeanSurplus   Number   `json:"mean_surplus,omitempty"`
	Supplier      string   `json:"supplier,omitempty"`
	Description   string   `json:"description,omitempty"`
}

// Goal returns the constraints that were asked for, with the floors and limits in the order of their names. The
// objective is an answer's Sense. The setting of an unanswered point states no constraint.
func (s *Setting) Goal() goal.Goal {
	g := goal.Goal{Budget: math.Inf(1), OnHandBudget: (*float64)(s.OnHandBudget)}
	if s.Budget != nil {
		g.Budget = float64(*s.Budget)
	}
	if s.ServiceTarget != nil {
		g.Service = float64(*s.ServiceTarget)
	}
	for _, product := range slices.Sorted(maps.Keys(s.MinFillRate)) {
		g.Floors = append(g.Floors, float64(s.MinFillRate[product]))
	}
	for _, name := range slices.Sorted(maps.Keys(s.Limits)) {
		g.Limits = append(g.Limits, model.Limit{Name: name, AtMost: float64(s.Limits[name].AtMost)})
	}
	return g
}

func setting(system *model.System, stock []int64) Setting {
	s := Setting{
		MinFillRate: Floors(system), Limits: map[string]Limit{}, Allocation: system.EffectiveAllocation(),
		Components: map[string]Component{},
	}
	asked := goal.Of(system)
	if asked.HasBudget() {
		s.Budget = new(Number(asked.Budget))
	}
	s.OnHandBudget = (*Number)(asked.OnHandBudget)
	if asked.HasServiceTarget() {
		s.ServiceTarget = new(Number(asked.Service))
	}
	for k, limit := range asked.Limits {
		s.Limits[limit.Name] = Limit{AtMost: Number(limit.AtMost), Used: Number(system.Used(k, stock))}
	}
	pipelines := leadtime.Pipeline(system, dist.Means(system))
	means, deviations := dist.OfStocks(system)
	for _, item := range plant.Items(system) {
		i, c := item.Stock, &item.Component
		if i < 0 || i >= len(stock) {
			continue
		}
		var kind string
		var pipeline float64
		if item.Item.Kind == model.ComponentKind {
			pipeline = pipelines[i]
		} else {
			kind, pipeline = item.Item.Kind.String(), float64(means[i]*leadtime.Of(c).Mean())
		}
		described := OfComponent(c, stock[i], pipeline, means[i], deviations[i])
		described.Kind = kind
		s.Components[c.Name] = described
	}
	return s
}

// Floors returns the floor of each product that has one.
func Floors(system *model.System) map[string]Number {
	floors := map[string]Number{}
	for j, floor := range goal.Of(system).Floors {
		if floor > 0 {
			floors[system.Products[j].Name] = Number(floor)
		}
	}
	return floors
}

// OfComponent describes a base stock. The stock and its pipeline are given as the system counts them, and so are the
// mean and the deviation of one period's demand for it.
func OfComponent(c *model.Component, stock int64, pipeline, mean, deviation float64) Component {
	leadTime := leadtime.Of(c)
	surplus := c.MeanSurplus()
	described := Component{
		Cost:        Number(c.Cost / c.InUnits(1)),
		LeadTime:    Number(leadTime.Mean()),
		Pipeline:    Hundredths(c.InUnits(pipeline)),
		Spend:       Number(c.Cost * (float64(stock) + surplus)),
		MeanDemand:  new(Number(c.InUnits(mean))),
		DemandSD:    new(Number(c.InUnits(deviation))),
		Supplier:    c.Supplier,
		Description: c.Description,
	}
	described.SafetyStock = Hundredths(c.InUnits(float64(stock)) - float64(described.Pipeline))
	if leadTime.Varies() {
		described.LeadTimeSD = Number(math.Sqrt(leadTime.Variance()))
	}
	if c.ReviewPeriod > 1 {
		described.ReviewPeriod = c.ReviewPeriod
	}
	if c.OrderQuantity > 1 {
		described.OrderQuantity = c.InUnits(float64(c.OrderQuantity))
	}
	if c.HasMinOrder() {
		described.MinOrder = c.InUnits(float64(c.MinOrder))
	}
	if c.LeastOrder() > 1 {
		described.ReorderPoint = new(c.InUnits(float64(stock - 1)))
		described.MeanSurplus = Number(c.InUnits(surplus))
	}
	return described
}
