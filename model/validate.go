package model

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
)

// Limits on a system's numbers. Later releases may raise them.
const (
	MaxPeriods  = 3650                  // a lead time, a review period or a window
	MaxDemand   = 1_000_000_000         // units of a product in one period
	MaxQuantity = 1_000_000_000         // units of a component in one product
	MaxStock    = 1_000_000_000_000_000 // units of a component, in stock or in demand over its lead time
	MaxPriority = 1_000_000_000         // the lowest that a product can state
	MaxMoney    = 1e18                  // a cost, a reward, the budget, a limit or a use of one
)

// Validate reports the first thing that makes the system unfit to sample, compile or solve.
func (s *System) Validate() error {
	if len(s.Products) == 0 {
		return errors.New("the system has no products")
	}
	err := cmp.Or(checkRange("the budget", s.Budget, MaxMoney), checkRange("the service target", s.ServiceTarget, 1))
	if err != nil {
		return err
	}
	limits, err := s.validateLimits()
	if err != nil {
		return err
	}
	components, products := map[string]bool{}, map[string]bool{}
	for i := range s.Components {
		c := &s.Components[i]
		err := cmp.Or(claimName(components, c.Name), c.validate(), c.validateSupply(), c.validateUses(limits))
		if err != nil {
			return fmt.Errorf("component %q: %w", c.Name, err)
		}
	}
	lastUser := make([]*Product, len(s.Components))
	for j := range s.Products {
		p := &s.Products[j]
		err := cmp.Or(claimName(products, p.Name), p.Demand.Validate(), p.validateRewards(), p.validateBOM(lastUser),
			validateForecast(p.Forecast),
			checkRange("min_fill_rate", p.MinFillRate, 1), checkRange("backlog_cost", p.BacklogCost, MaxMoney),
			checkRange("priority", float64(p.Priority), MaxPriority))
		if err != nil {
			return fmt.Errorf("product %q: %w", p.Name, err)
		}
	}
	return cmp.Or(s.validateObjective(), s.validateAllocation(), s.validateCorrelations(), s.validateHistories(),
		s.validateOptions(), s.validateStages(limits, components))
}

func (s *System) validateAllocation() error {
	switch {
	case !slices.Contains([]Allocation{"", Optimal, FirstCome, Priority}, s.Allocation):
		return fmt.Errorf("the allocation must be %s, %s or %s, not %q", Optimal, FirstCome, Priority, s.Allocation)
	case s.Allocation == Optimal && s.HasFloors():
		return errors.New("floors on fill rates need the allocation first_come, since under optimal allocation " +
			"a product's fill rate depends on how ties are broken")
	case s.Allocation == Optimal && s.NeedsOrderOfArrival() != "":
		return fmt.Errorf("%s needs the allocation first_come", s.NeedsOrderOfArrival())
	}
	return nil
}

// validateLimits returns the set of the limits' names.
func (s *System) validateLimits() (map[string]bool, error) {
	names := map[string]bool{}
	for _, limit := range s.Limits {
		err := cmp.Or(claimName(names, limit.Name), checkRange("at_most", limit.AtMost, MaxMoney))
		if err != nil {
			return nil, fmt.Errorf("limit %q: %w", limit.Name, err)
		}
	}
	return names, nil
}

func (c *Component) validateUses(limits map[string]bool) error {
	for _, name := range slices.Sorted(maps.Keys(c.Uses)) {
		if !limits[name] {
			return fmt.Errorf("it uses %q, which is not a limit", name)
		}
		if err := checkRange("its use of "+strconv.Quote(name), c.Uses[name], MaxMoney); err != nil {
			return err
		}
	}
	return nil
}

func (c *Component) validate() error {
	err := cmp.Or(
		checkRange("cost", c.Cost, MaxMoney),
		checkRange("holding_cost", c.HoldingCost, MaxMoney),
		checkRange("lead_time", float64(c.LeadTime), MaxPeriods),
		checkRange("min_stock", float64(c.MinStock), MaxStock))
	if c.MaxStock != nil && *c.MaxStock < c.MinStock {
		err = cmp.Or(err, fmt.Errorf("max_stock (%d) is below min_stock (%d)", *c.MaxStock, c.MinStock))
	}
	for _, cost := range c.DedicatedCost {
		err = cmp.Or(err, checkRange("dedicated_cost", cost, MaxMoney))
	}
	for _, leadTime := range c.DedicatedLeadTime {
		err = cmp.Or(err, checkRange("dedicated_lead_time", float64(leadTime), MaxPeriods))
	}
	return err
}

func (p *Product) validateRewards() error {
	if len(p.Rewards) == 0 || len(p.Rewards) > MaxPeriods+1 {
		return fmt.Errorf("it needs between 1 and %d rewards", MaxPeriods+1)
	}
	for k, reward := range p.Rewards {
		if err := checkRange("reward", reward, MaxMoney); err != nil {
			return err
		}
		if k > 0 && reward > p.Rewards[k-1] {
			return errors.New("rewards cannot rise with the wait")
		}
	}
	return nil
}

func (p *Product) validateBOM(lastUser []*Product) error {
	for _, use := range p.BOM {
		if use.Component < 0 || use.Component >= len(lastUser) {
			return fmt.Errorf("there is no component with index %d", use.Component)
		}
		if lastUser[use.Component] == p {
			return fmt.Errorf("its BOM lists component %d twice", use.Component)
		}
		lastUser[use.Component] = p
		if use.Quantity < 1 || use.Quantity > MaxQuantity {
			return fmt.Errorf("a quantity must be between 1 and %d, not %d", MaxQuantity, use.Quantity)
		}
	}
	return nil
}

func (s *System) validateCorrelations() error {
	for _, c := range s.Correlations {
		if min(c.A, c.B) < 0 || max(c.A, c.B) >= len(s.Products) || c.A == c.B {
			return fmt.Errorf("a correlation needs two different products, not %d and %d", c.A, c.B)
		}
		if !(c.Value >= -1 && c.Value <= 1) {
			return fmt.Errorf("a correlation must be between -1 and 1, not %v", c.Value)
		}
		for _, j := range []int{c.A, c.B} {
			if s.Products[j].Demand.Distribution == History {
				return fmt.Errorf("product %q has a history, so it cannot be correlated", s.Products[j].Name)
			}
		}
	}
	return nil
}

func (s *System) validateHistories() error {
	rows := map[string]int{}
	for j := range s.Products {
		d := &s.Products[j].Demand
		if d.Distribution != History || d.Periods != nil {
			continue
		}
		if n, seen := rows[d.Source]; seen && n != len(d.Values) {
			return fmt.Errorf("the products of history %q differ in their number of periods", d.Source)
		}
		rows[d.Source] = len(d.Values)
	}
	return nil
}

func claimName(taken map[string]bool, name string) error {
	if name == "" || taken[name] {
		return errors.New("its name is empty or used twice")
	}
	taken[name] = true
	return nil
}

func checkRange(what string, value, limit float64) error {
	if value >= 0 && value <= limit {
		return nil
	}
	return fmt.Errorf("%s must be between 0 and %s, not %v", what, strconv.FormatFloat(limit, 'f', -1, 64), value)
}
