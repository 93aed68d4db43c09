// Package scenario draws samples of demand, and reads and writes them as files.
//
// A scenario is every product's demand today and in each period back to the longest lead time. It also holds whatever
// else a system leaves to chance: random lead times, today's place among the reviews, the surplus of order quantities,
// and the sequence in which today's orders arrive. A seed gives the same sample in every release.
package scenario

import (
	"errors"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/model"
)

// Sample is a list of scenarios. A drawn sample takes no memory for them: each is
// computed when asked for. A Sample is safe for concurrent use.
type Sample draw.Sample

func (s *Sample) inner() *draw.Sample { return (*draw.Sample)(s) }

// Len is the number of scenarios.
func (s *Sample) Len() int { return s.inner().Len() }

// Scenario fills demand with scenario index, counted from 0. Afterwards
// demand[age*n+j] is the demand for product j of n, age periods before today.
// The length of demand says how many periods are wanted.
func (s *Sample) Scenario(index int, demand []int64) { s.inner().Fill(index, demand) }

// Covers reports why the sample cannot serve a system, or nil if it can.
func (s *Sample) Covers(system *model.System) error { return s.inner().Covers(system) }

func productNames(system *model.System) []string {
	names := make([]string, len(system.Products))
	for j := range system.Products {
		names[j] = system.Products[j].Name
	}
	return names
}

func checkStorable(system *model.System) error {
	if system.HasStages() {
		return errors.New("a model with stages has no sample files, since it is solved and scored on long runs of " +
			"demand; the seed says which")
	}
	return nil
}
