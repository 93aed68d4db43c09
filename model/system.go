// Package model describes an assemble-to-order system as plain data.
//
// A System usually comes from lang.Load. One built by hand must pass
// [System.Validate], which the packages that take a System call themselves.
package model

// System is a set of products, the components they are assembled from, and a goal.
type System struct {
	Components   []Component
	Products     []Product
	Correlations []Correlation

	// Budget limits the spend on base stocks. It is ignored when ServiceTarget is set.
	Budget float64
	// ServiceTarget, when above 0, asks for the least spend that reaches this service level.
	ServiceTarget float64
}

// Component is a stocked part, reordered every period up to its base stock.
type Component struct {
	Name     string
	Cost     float64
	LeadTime int // in whole periods

	MinStock int64
	MaxStock *int64 // nil for no limit

	// DedicatedCost and DedicatedLeadTime describe, by product name, the part
	// that a product stocks when it has a pool to itself.
	DedicatedCost     map[string]float64
	DedicatedLeadTime map[string]int
}

// Product is assembled to order, in no time, from its bill of materials.
type Product struct {
	Name   string
	BOM    []Use
	Demand Demand
	// Rewards[k] is earned by a unit assembled k periods after its order.
	// The product's window is len(Rewards)-1.
	Rewards []float64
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

// HasStockLimits reports whether the base stock is restricted from below or above.
func (c *Component) HasStockLimits() bool { return c.MinStock > 0 || c.MaxStock != nil }

// Allows reports whether a base stock is within the limits.
func (c *Component) Allows(units int64) bool {
	return units >= c.MinStock && (c.MaxStock == nil || units <= *c.MaxStock)
}

// LongestLeadTime is the number of past periods that matter to today's orders.
func (s *System) LongestLeadTime() int {
	longest := 0
	for i := range s.Components {
		longest = max(longest, s.Components[i].LeadTime)
	}
	return longest
}

// Users lists, for each component, the indices of the products that use it.
func (s *System) Users() [][]int {
	users := make([][]int, len(s.Components))
	for j := range s.Products {
		for _, use := range s.Products[j].BOM {
			users[use.Component] = append(users[use.Component], j)
		}
	}
	return users
}
