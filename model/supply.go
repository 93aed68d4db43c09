package model

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// RandomLeadTime is the distribution of a lead time. Deliveries of one component never overtake each other, and do
// not depend on demand. A draw above [MaxPeriods] counts as MaxPeriods.
type RandomLeadTime struct {
	// Draw is drawn as a demand is, so it is rounded to the nearest whole number. A History draws one of its Values.
	Draw Demand
	// DaysPerPeriod, if above 0, says that Draw counts days. They are then rounded up to periods of this length.
	DaysPerPeriod float64
}

// Validate reports what is wrong with the distribution.
func (r *RandomLeadTime) Validate() error {
	if r == nil {
		return errors.New("a random lead time needs a distribution")
	}
	return cmp.Or(r.Draw.Validate(), checkRange("the days of a period", r.DaysPerPeriod, MaxDemand))
}

func (c *Component) validateSupply() error {
	if c.RandomLeadTime != nil {
		if err := c.RandomLeadTime.Validate(); err != nil {
			return fmt.Errorf("lead_time: %w", err)
		}
	}
	for _, product := range slices.Sorted(maps.Keys(c.DedicatedRandomLeadTime)) {
		if err := c.DedicatedRandomLeadTime[product].Validate(); err != nil {
			return fmt.Errorf("dedicated_lead_time for %q: %w", product, err)
		}
	}
	return cmp.Or(
		c.Deliveries.validate(),
		checkRange("review_period", float64(c.ReviewPeriod), MaxPeriods),
		checkRange("order_quantity", float64(c.OrderQuantity), MaxStock),
		checkRange("min_order", float64(c.MinOrder), MaxStock),
		c.Surplus.validate(c.LeastOrder()))
}
