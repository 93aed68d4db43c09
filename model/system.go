// Package model describes an assemble-to-order system as plain data.
//
// A System usually comes from lang.Load. One built by hand must pass
// [System.Validate], which the packages that take a System call themselves.
package model

import "slices"

// System is a set of products, the components they are assembled from, and a goal.
type System struct {
	Components   []Component
	Products     []Product
	Correlations []Correlation
	Limits       []Limit
	// Assemblies are the levels between the components and the products. See [System.HasStages].
	Assemblies []Assembly

	// Objective is what the base stocks are chosen for. If it is empty, the constraints imply it: see
	// [System.EffectiveObjective].
	Objective Objective

	// Allocation says how parts are handed out. If it is empty, they are handed out optimally, unless a product has
	// a MinFillRate, for example. See [System.EffectiveAllocation].
	Allocation Allocation

	// Budget limits the spend on base stocks. It is ignored when ServiceTarget is set. Beside floors on fill rates,
	// an Objective or an OnHandBudget, a Budget of 0 stands for none, unless ZeroBudget is set.
	Budget     float64
	ZeroBudget bool
	// ServiceTarget, when above 0, is the least service level. Without an Objective, it asks for the least spend.
	ServiceTarget float64
	// OnHandBudget, if not nil, limits the mean value on the shelves, in place of a Budget or a ServiceTarget.
	OnHandBudget *float64
}

// Allocation is a way to hand out parts to the orders of one period, as the language spells it.
type Allocation string

// The allocations.
const (
	// Optimal earns the most that the parts allow.
	Optimal Allocation = "optimal"
	// FirstCome lets each unit ordered claim its parts on arrival. A period's units arrive in a random sequence.
	FirstCome Allocation = "first_come"
	// Priority reserves nothing. Each period, the waiting units are taken by their products' Priority and then by age,
	// and each is assembled if all its parts are on the shelf.
	Priority Allocation = "priority"
)

// Limit is a ceiling on several stocks together: the sum of each component's use of it times its base stock.
type Limit struct {
	Name   string
	AtMost float64
}

// Component is a stocked part, reordered up to its base stock.
type Component struct {
	Name     string
	Cost     float64
	LeadTime int // in whole periods
	// HoldingCost is charged for each unit on the shelf at the end of a period, reserved or not.
	HoldingCost float64

	// RandomLeadTime, if not nil, takes the place of LeadTime.
	RandomLeadTime *RandomLeadTime
	// Deliveries, if not nil, dates the past deliveries that the lead time comes from.
	Deliveries *Deliveries `json:",omitempty"`
	// Components with the same LateWith, if it is not empty, are all late when one is.
	LateWith string
	Supplier string // a label for purchase lists
	// Description is a label for people. It changes no figure.
	Description string
	// The component is ordered at the end of each period whose number is a multiple of ReviewPeriod, in multiples of
	// OrderQuantity. For both, 0 stands for 1.
	ReviewPeriod  int
	OrderQuantity int64
	// MinOrder is the least that is ordered at once, or 0.
	MinOrder int64 `json:",omitempty"`
	// Surplus describes what a MinOrder leaves over. It follows from the demand, and package lang works it out. Where
	// it is nil the solvers do so for themselves, but [System.Spend] counts the most that its mean can be.
	Surplus *Surplus `json:",omitempty"`

	// Uses says, by the name of a limit, how much of it one unit of stock takes.
	Uses map[string]float64

	// Subunits, if above 1, says that the component is used in fractions of its unit, and that the system counts it in
	// that many parts of one. With 4, a quantity of 1 is 0.25 m of hose, and Cost is the price of that much.
	// Whatever people read or write is in whole units: see [Component.InUnits].
	Subunits int64
	// InPieces says that such a component is bought and counted whole all the same, as one is whose fractions are
	// scrap.
	InPieces bool `json:",omitempty"`

	MinStock int64
	MaxStock *int64 // nil for no limit

	// These describe, by product name, the part that a product stocks when it has a pool to itself.
	DedicatedCost           map[string]float64
	DedicatedLeadTime       map[string]int
	DedicatedRandomLeadTime map[string]*RandomLeadTime
}

// Product is what customers order. Unless its Build says otherwise, it is assembled to order, in no time.
type Product struct {
	Name string
	// BOM is the flat bill of materials: the components in one unit, through all its assemblies.
	BOM []Use
	// Options are the slots of a product that is configured to order. BOM then holds what every unit takes.
	Options []Slot
	Demand  Demand
	// Forecast holds the firm's own figures for coming periods, if it has any. It changes no sample.
	Forecast []Forecast `json:",omitempty"`
	// Rewards[k] is earned by a unit assembled k periods after its order.
	// The product's window is len(Rewards)-1.
	Rewards []float64
	// MinFillRate is a floor on the share of the units ordered that are assembled within the window. 0 is no floor.
	// With Options, it also holds for the buyers of each choice.
	MinFillRate float64
	// BacklogCost is charged for each unit that is past its window at the end of a period.
	BacklogCost float64
	// Priority counts only under the allocation of that name. 1 is served first, and 0, which stands for none, last.
	Priority int
	Build    Build
	// FinalAssembly is the fixed lead time of a product in a system without stages. Its window and Rewards have
	// already been shortened by so many periods, so it changes only the dates on which orders are done.
	FinalAssembly int
	// Description is a label for people. It changes no figure.
	Description string
}

// Use is a line of a flat bill of materials.
type Use struct {
	Component int // an index into System.Components
	Quantity  int64
}

// Correlation links the demands of two products through a Gaussian copula.
type Correlation struct {
	A, B  int // indices into System.Products
	Value float64
}

// InUnits turns an amount as the system counts it into the component's own unit. See [Component.Subunits].
func (c *Component) InUnits(amount float64) float64 { return amount / float64(max(c.Subunits, 1)) }

// HasStockLimits reports whether the base stock is restricted from below or above.
func (c *Component) HasStockLimits() bool { return c.MinStock > 0 || c.MaxStock != nil }

// Allows reports whether a base stock is within the limits.
func (c *Component) Allows(units int64) bool {
	return units >= c.MinStock && (c.MaxStock == nil || units <= *c.MaxStock)
}

// HasFloors reports whether any product has a floor on its fill rate.
func (s *System) HasFloors() bool {
	return slices.ContainsFunc(s.Products, func(p Product) bool { return p.MinFillRate > 0 })
}

// FirstCome reports whether parts are handed out first come, first served, as floors and stages imply.
func (s *System) FirstCome() bool { return s.EffectiveAllocation() == FirstCome }

// LongestLeadTime is the longest of the fixed lead times. Without random ones and review periods, it is the number
// of past periods that matter to today's orders.
func (s *System) LongestLeadTime() int {
	longest := 0
	for i := range s.Components {
		if s.Components[i].RandomLeadTime == nil {
			longest = max(longest, s.Components[i].LeadTime)
		}
	}
	return longest
}

// Users lists, for each component, the indices of the products that use it, always or in an option.
func (s *System) Users() [][]int {
	users := make([][]int, len(s.Components))
	for j := range s.Products {
		for use := range s.Products[j].Uses() {
			if known := users[use.Component]; len(known) == 0 || known[len(known)-1] != j {
				users[use.Component] = append(known, j)
			}
		}
	}
	return users
}
