package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Splits is a commonality configuration. For each component that is split, by
// name, it lists the pools: the groups of products that share a base stock.
// Components that it leaves out are shared by all their users.
type Splits map[string][][]string

// NoCommonality gives every product its own stock of each component that can be split.
func (s *System) NoCommonality() Splits {
	splits := Splits{}
	for i, users := range s.Users() {
		c := &s.Components[i]
		if len(users) < 2 || c.HasStockLimits() {
			continue
		}
		for _, j := range users {
			splits[c.Name] = append(splits[c.Name], []string{s.Products[j].Name})
		}
	}
	return splits
}

// Split returns the system in which each pool is a component of its own, named
// like "cpu@home+office". A pool of one product stocks the dedicated part. A
// component with one user or with stock limits stays whole. A system with stages
// cannot be split.
func (s *System) Split(splits Splits) (*System, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if s.HasStages() {
		if len(splits) > 0 {
			return nil, errors.New("the components of a system with stages cannot be split into pools")
		}
		return new(*s), nil
	}
	out := *s
	out.Components = nil
	type supply struct{ component, product int }
	poolOf := map[supply]int{}
	found := 0
	for i, users := range s.Users() {
		whole := &s.Components[i]
		names, named := splits[whole.Name]
		pools := [][]int{users}
		if named {
			found++
			var err error
			pools, err = s.resolvePools(users, names)
			if err != nil {
				return nil, fmt.Errorf("the split of %q: %w", whole.Name, err)
			}
		}
		if len(pools) < 2 || whole.HasStockLimits() {
			pools = [][]int{users}
		}
		for _, pool := range pools {
			for _, j := range pool {
				poolOf[supply{i, j}] = len(out.Components)
			}
			if len(pools) == 1 {
				out.Components = append(out.Components, *whole)
			} else {
				out.Components = append(out.Components, s.poolComponent(whole, pool))
				out.Components[len(out.Components)-1].Surplus = nil // A pool's demand is not that of the whole.
			}
		}
	}
	if found < len(splits) {
		return nil, fmt.Errorf("%d of the components to split are not in the system", len(splits)-found)
	}
	// An assembly cannot say which pool it draws on, since that depends on the product. So only flat BOMs remain.
	isSplit := len(out.Components) > len(s.Components)
	if isSplit {
		out.Assemblies = nil
	}
	out.Products = slices.Clone(s.Products)
	for j := range out.Products {
		if isSplit {
			out.Products[j].Build.Parts = nil
		}
		out.Products[j].renumber(func(i int) int { return poolOf[supply{i, j}] })
	}
	// A pool's name may collide with that of a declared component.
	if err := out.Validate(); err != nil {
		return nil, fmt.Errorf("after splitting, %w; rename the component or product with @ or + in its name", err)
	}
	return &out, nil
}

// resolvePools checks that the named pools partition the users, and returns them as indices.
func (s *System) resolvePools(users []int, names [][]string) ([][]int, error) {
	unplaced := map[string]int{}
	for _, j := range users {
		unplaced[s.Products[j].Name] = j
	}
	pools := make([][]int, len(names))
	for k, pool := range names {
		if len(pool) == 0 {
			return nil, fmt.Errorf("pool %d is empty", k+1)
		}
		for _, name := range pool {
			j, ok := unplaced[name]
			if !ok {
				return nil, fmt.Errorf("%q does not use it, or is in two pools", name)
			}
			delete(unplaced, name)
			pools[k] = append(pools[k], j)
		}
	}
	for _, j := range users {
		if _, left := unplaced[s.Products[j].Name]; left {
			return nil, fmt.Errorf("%q uses it but is in no pool", s.Products[j].Name)
		}
	}
	return pools, nil
}

func (s *System) poolComponent(whole *Component, pool []int) Component {
	names := make([]string, len(pool))
	for k, j := range pool {
		names[k] = s.Products[j].Name
	}
	slices.Sort(names)
	c := *whole
	c.Name = whole.Name + "@" + strings.Join(names, "+")
	c.DedicatedCost, c.DedicatedLeadTime, c.DedicatedRandomLeadTime = nil, nil, nil
	if len(names) == 1 {
		if cost, ok := whole.DedicatedCost[names[0]]; ok {
			c.Cost = cost
			if whole.Cost > 0 {
				c.HoldingCost = whole.HoldingCost * cost / whole.Cost
			}
		}
		if leadTime, ok := whole.DedicatedLeadTime[names[0]]; ok {
			c.LeadTime, c.RandomLeadTime, c.Deliveries = leadTime, nil, nil
		}
		if leadTime, ok := whole.DedicatedRandomLeadTime[names[0]]; ok {
			c.RandomLeadTime, c.Deliveries = leadTime, nil
		}
	}
	return c
}
