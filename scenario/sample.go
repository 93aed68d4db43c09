// Package scenario draws samples of demand, and reads and writes them as files.
//
// A scenario is every product's demand today and in each period back to the
// longest lead time. A seed gives the same sample in every release.
package scenario

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/model"
)

// Sample is a list of scenarios. A drawn sample takes no memory for them: each is
// computed when asked for. A Sample is safe for concurrent use.
type Sample struct {
	products []string
	periods  int
	length   int

	drawn  *generator
	stored []int32 // by scenario, period and product
}

// Len is the number of scenarios.
func (s *Sample) Len() int { return s.length }

// Scenario fills demand with scenario index, counted from 0. Afterwards
// demand[age*n+j] is the demand for product j of n, age periods before today.
// The length of demand says how many periods are wanted.
func (s *Sample) Scenario(index int, demand []int64) {
	if s.drawn != nil {
		s.drawn.fill(index, demand)
		return
	}
	size := s.periods * len(s.products)
	for k, units := range s.stored[index*size : (index+1)*size][:len(demand)] {
		demand[k] = int64(units)
	}
}

// Covers reports why the sample cannot serve a system, or nil if it can.
func (s *Sample) Covers(system *model.System) error {
	if !slices.Equal(s.products, productNames(system)) {
		return fmt.Errorf("the sample was made for a system with other products")
	}
	if longest := system.LongestLeadTime(); s.drawn == nil && s.periods <= longest {
		return fmt.Errorf("the sample goes back to period %d, but a lead time of %d needs period %d; draw a new one with ato sample",
			1-s.periods, longest, -longest)
	}
	return nil
}

func productNames(system *model.System) []string {
	names := make([]string, len(system.Products))
	for j := range system.Products {
		names[j] = system.Products[j].Name
	}
	return names
}
