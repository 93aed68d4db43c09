// Package draw makes scenarios: demand, and what supply and the sequence of orders leave to chance. Package scenario
// is its public face.
//
// Each random number is a hash of the stream, a name, the scenario and the period. So any scenario can be computed
// without the others, and what a seed gives for one kind of draw does not depend on which other kinds there are.
package draw

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/model"
)

// Sample is a list of scenarios. It is safe for concurrent use.
type Sample struct {
	generator *Generator
	stream    Stream
	length    int
	// keys start the random numbers of demand, by product. The other keys start those of one kind of draw each.
	keys                                                       []uint64
	leadTimeKey, surplusKey, calendarKey, sequenceKey, sizeKey uint64

	design Design
	stored *Stored
	// isThinned is for package recourse.
	isThinned bool
	isTilted  bool
	// strataBits is 0 unless the sample is stratified.
	strataBits uint
}

// Design says how today's demand is drawn. The past is always drawn plainly.
type Design int

const (
	// Plain draws today like any other period.
	Plain Design = iota
	// ByReward draws a day in proportion to the reward of its orders, and weighs it by the inverse (sizebias.go).
	ByReward
	// ByUnit is for following units. It draws each product's own demand as one of its units finds it (sizebias.go).
	ByUnit
)

// SizeBiased is the design that suits a system's allocation.
func SizeBiased(system *model.System) Design {
	if system.FirstCome() {
		return ByUnit
	}
	return ByReward
}

// FurtherDraws lists what a system's scenarios draw beside their demand.
func FurtherDraws(system *model.System) []Column {
	return NewSupplyModel(system).Columns(system.FirstCome())
}

// Stored is what a sample file gives.
type Stored struct {
	// Demand holds each scenario's demand, by period from today backwards and by product.
	Demand [][]int32
	// Columns holds the further draws, by heading and scenario.
	Columns map[string][]int64
}

// Sample returns the first scenarios of a stream.
func (g *Generator) Sample(stream Stream, design Design, scenarios int) *Sample {
	s := &Sample{
		generator: g, stream: stream, length: scenarios, design: design, keys: make([]uint64, len(g.sources)),
		leadTimeKey: stream.furtherKey("lead time"), surplusKey: stream.furtherKey("surplus"),
		calendarKey: stream.furtherKey("calendar"), sequenceKey: stream.furtherKey("sequence"),
		sizeKey: stream.furtherKey("size"),
	}
	for j := range g.sources {
		s.keys[j] = stream.key(g.sources[j].keyName)
	}
	return s
}

// FromStored returns the sample of a file. What the file lacks is drawn from the stream.
func (g *Generator) FromStored(stream Stream, stored *Stored) *Sample {
	s := g.Sample(stream, Plain, len(stored.Demand))
	s.stored = stored
	return s
}

// System is the one that the sample was made for.
func (s *Sample) System() *model.System { return s.generator.system }

// Stream is the one that the sample is drawn from.
func (s *Sample) Stream() Stream { return s.stream }

// Len is the number of scenarios.
func (s *Sample) Len() int { return s.length }

// Design says how today's demand is drawn.
func (s *Sample) Design() Design { return s.design }

// IsStored reports whether the sample was read from a file.
func (s *Sample) IsStored() bool { return s.stored != nil }

// First returns the sample's first scenarios. Unless it was read from a file, they may be more than it has.
func (s *Sample) First(scenarios int) *Sample {
	first := *s
	first.length = scenarios
	return &first
}

// ByUnit returns the same past and supply with the design [ByUnit]. A sample file's days stay as they are.
func (s *Sample) ByUnit() *Sample {
	other := *s
	if s.stored == nil {
		other.design = ByUnit
	}
	return &other
}

// Thinned returns the same scenarios, marked so that only some of each followed unit's waits stand for all of them.
func (s *Sample) Thinned() *Sample {
	other := *s
	other.isThinned = true
	return &other
}

// IsThinned reports whether the sample has that mark.
func (s *Sample) IsThinned() bool { return s.isThinned }

// Fill sets demand[age*n+j] to the demand for product j of n, age periods before today, and returns the scenario's
// weight. A [Block] draws the same for several scenarios, and is quicker.
func (s *Sample) Fill(index int, demand []int64) (weight float64) {
	var given []int32
	if s.stored != nil {
		given = s.stored.Demand[index]
	}
	if len(given) < len(demand) {
		s.generator.fill(s.keys, index, demand)
	}
	for k, units := range given[:min(len(given), len(demand))] {
		demand[k] = int64(units)
	}
	if s.design == ByReward {
		return s.redrawByReward(index, demand[:len(s.keys)])
	}
	return 1
}

// Covers reports why the sample cannot serve a system, or nil if it can.
func (s *Sample) Covers(system *model.System) error {
	sameName := func(a, b model.Product) bool { return a.Name == b.Name }
	if !slices.EqualFunc(s.System().Products, system.Products[:option.Stated(system)], sameName) {
		return fmt.Errorf("the sample was made for a system with other products")
	}
	if s.stored == nil {
		return nil
	}
	shortest := slices.MinFunc(s.stored.Demand, func(a, b []int32) int { return len(a) - len(b) })
	periods := len(shortest) / len(s.keys)
	if longest := system.LongestLeadTime(); periods <= longest {
		return fmt.Errorf("the sample goes back to period %d, but a lead time of %d needs period %d; "+
			"draw a new one with ato sample", 1-periods, longest, -longest)
	}
	return nil
}

// FilePeriods is how many periods of a scenario belong in a sample file, given the scenario's supply.
func (s *Sample) FilePeriods(index int, supply *Supply) int {
	if s.stored != nil {
		return len(s.stored.Demand[index]) / len(s.keys)
	}
	periods := supply.model.fixedPeriods
	for _, i := range supply.model.late {
		periods = max(periods, supply.LeadTimes[i]+supply.model.components[i].review)
	}
	return periods
}

// column returns the values that a sample file gives under a heading, or nil.
func (s *Sample) column(heading string) []int64 {
	if s.stored == nil {
		return nil
	}
	return s.stored.Columns[heading]
}
