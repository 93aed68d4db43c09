package draw

import (
	"math/bits"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/model"
)

// Today's number is drawn below longestCalendar, whatever the review periods are, so that one component's place in
// its cycle does not depend on which others there are. That place is uniform to within four in a million.
const longestCalendar = 1_000_000_000

// SupplyModel is what chance decides about the supply of one system's components.
type SupplyModel struct {
	components []componentSupply
	// late and batched list the components with a random lead time, and those with an order quantity.
	late, batched []int
	// calendar is the number of periods after which all reviews repeat.
	calendar int64
	// places holds each component's place in batched, if it has one.
	places       []int32
	fixedPeriods int
}

type componentSupply struct {
	leadTime        *leadtime.Distribution
	isLateAlone     bool
	review          int
	quantity, least int64
	// withMinOrder is nil unless the least order is above the order quantity.
	withMinOrder                    *model.Component
	lateKey, surplusKey             uint64
	leadTimeHeading, surplusHeading string
}

// Supply is the state of supply in one scenario.
type Supply struct {
	model *SupplyModel
	// LeadTimes is by component.
	LeadTimes []int
	// surpluses says how far above the base stock an order at the end of yesterday leaves the position. With a minimum
	// order it is for the last review whose order is in today instead: see [Supply.SurplusAfter]. It is by place in
	// [SupplyModel.batched] and by lane, so that the supplies of a block have theirs side by side in memory.
	surpluses [][vector.Lanes]int64
	lane      int
	// today is the number of the period, in the calendar of reviews.
	today int64
}

// NewSupplyModel prepares a valid system.
func NewSupplyModel(system *model.System) *SupplyModel {
	m := &SupplyModel{calendar: 1, fixedPeriods: fixedPeriods(system)}
	if slices.ContainsFunc(system.Components, lacksSurplus) {
		system = new(*system)
		system.Components = slices.Clone(system.Components)
		FindSurpluses(system)
	}
	known := leadtime.Known{}
	for i := range system.Components {
		c := &system.Components[i]
		supply := componentSupply{
			leadTime: known.Of(c), isLateAlone: IsLateAlone(*c), review: max(c.ReviewPeriod, 1),
			quantity: max(c.OrderQuantity, 1), least: c.LeastOrder(),
		}
		if c.HasMinOrder() {
			supply.withMinOrder = c
		}
		if c.RandomLeadTime != nil {
			supply.leadTimeHeading, supply.lateKey = "lead_time:"+c.Name, nameKey("component "+c.Name)
			if c.LateWith != "" {
				supply.lateKey = nameKey("late with " + c.LateWith)
			}
			m.late = append(m.late, i)
		}
		if m.places = append(m.places, int32(len(m.batched))); supply.least > 1 {
			supply.surplusHeading, supply.surplusKey = "surplus:"+c.Name, nameKey(c.Name)
			m.batched = append(m.batched, i)
		}
		review := int64(supply.review)
		m.calendar = min(m.calendar/arith.GCD(m.calendar, review)*review, longestCalendar)
		m.components = append(m.components, supply)
	}
	return m
}

// IsFixed reports whether supply is the same in every scenario.
func (m *SupplyModel) IsFixed() bool { return m.IsPunctual() && len(m.batched) == 0 }

// IsPunctual reports whether [Supply.Uncovered] is the same in every scenario, for all components.
func (m *SupplyModel) IsPunctual() bool { return len(m.late) == 0 && m.calendar == 1 }

// LongestWait is the last wait, in any scenario, after which a component may still be short for today's orders.
// A sample file may give a random lead time any length, whatever its distribution.
func LongestWait(c *model.Component) int {
	longest := c.LeadTime
	if c.RandomLeadTime != nil {
		longest = model.MaxPeriods
	}
	return longest + max(c.ReviewPeriod, 1) - 1
}

// NewSupply returns room for one scenario's supply.
func (m *SupplyModel) NewSupply() *Supply {
	supply := &Supply{model: m, surpluses: make([][vector.Lanes]int64, len(m.batched))}
	for _, c := range m.components {
		supply.LeadTimes = append(supply.LeadTimes, c.leadTime.Shortest)
	}
	return supply
}

// inLane returns room for the supply of another scenario of the same block.
func (s *Supply) inLane(lane int) *Supply {
	other := *s
	other.lane = lane
	if len(s.model.late) > 0 {
		other.LeadTimes = slices.Clone(s.LeadTimes)
	}
	return &other
}

func (s *Supply) surplus(component int) *int64 {
	return &s.surpluses[s.model.places[component]][s.lane]
}

// FillSupply draws a scenario's supply, or takes it from the sample's file.
func (s *Sample) FillSupply(index int, supply *Supply) {
	s.fillSupplies([]int{index}, []*Supply{supply})
}

func (s *Sample) fillSupplies(indices []int, supplies []*Supply) {
	m := supplies[0].model
	var random [vector.Lanes]uint64
	for _, i := range m.late {
		c := &m.components[i]
		given := s.column(c.leadTimeHeading)
		s.fillBits(random[:], s.leadTimeKey^c.lateKey, indices)
		for k, index := range indices {
			switch {
			case given != nil:
				supplies[k].LeadTimes[i] = int(given[index])
			case s.isTilted && c.isLateAlone:
				supplies[k].LeadTimes[i] = c.leadTime.Periods(tilt(uniform(random[k])))
			default:
				supplies[k].LeadTimes[i] = c.leadTime.Periods(uniform(random[k]))
			}
		}
	}
	for _, i := range m.batched {
		c := &m.components[i]
		given := s.column(c.surplusHeading)
		s.fillBits(random[:], s.surplusKey^c.surplusKey, indices)
		for k, index := range indices {
			switch {
			case given != nil:
				*supplies[k].surplus(i) = given[index]
			case c.withMinOrder != nil:
				*supplies[k].surplus(i) = c.withMinOrder.SurplusAt(uniform(random[k]))
			default:
				surplus, _ := bits.Mul64(random[k], uint64(c.quantity))
				*supplies[k].surplus(i) = int64(surplus)
			}
		}
	}
	for k := 0; k < len(indices) && m.calendar > 1; k++ {
		supplies[k].today = s.givenOrBelow(calendarHeading, s.calendarKey, indices[k], longestCalendar)
	}
}

// givenOrBelow returns what the sample's file has under a heading, or else draws a whole number from 0 to count − 1.
func (s *Sample) givenOrBelow(heading string, key uint64, index int, count int64) int64 {
	if given := s.column(heading); given != nil {
		return given[index]
	}
	number, _ := bits.Mul64(derive(key, index), uint64(count))
	return int64(number)
}

// Uncovered says how many periods before today have come after the last order of a component that is in after a
// wait. Their demand, and today's, must come from the stock position. It is negative if that order covers today's.
func (s *Supply) Uncovered(component, wait int) int {
	periods := s.LeadTimes[component] - wait
	if review := int64(s.model.components[component].review); review > 1 {
		// An order from the end of this period, or of an earlier one, is in.
		latest := s.today - int64(periods) - 1
		periods += int((latest%review + review) % review)
	}
	return periods
}

// HasMinOrder reports whether a component's surplus must be followed forwards, with [Supply.SurplusAfter]. A minimum
// order can lead from several surpluses to the same one, so [Supply.Surplus] could not go back.
func (s *Supply) HasMinOrder(component int) bool {
	return s.model.components[component].withMinOrder != nil
}

// FirstSurplus is that of a component with a minimum order, after the last review whose order is in today.
func (s *Supply) FirstSurplus(component int) int64 { return *s.surplus(component) }

// SurplusAfter returns the surplus that a review leaves, given that of the review before and the demand between them.
func (s *Supply) SurplusAfter(component int, surplus, demand int64) int64 {
	c := &s.model.components[component]
	return nextSurplus(surplus, demand, c.quantity, c.least)
}

// Surplus says how far above the base stock an earlier order left the position, given the units claimed since.
func (s *Supply) Surplus(component int, claimedSince int64) int64 {
	return s.SurplusOf(component, s.model.components[component].quantity, claimedSince)
}

// SurplusOf is [Supply.Surplus] for a caller that has the order quantity at hand.
func (s *Supply) SurplusOf(component int, quantity, claimedSince int64) int64 {
	if quantity == 1 {
		return 0
	}
	return (*s.surplus(component) + claimedSince) % quantity
}

// The headings of the further draws that belong to no component.
const (
	calendarHeading = "calendar:today"
	sequenceHeading = "arrival:sequence"
)

// Column is a further draw of each scenario, as a sample file has it.
type Column struct {
	Heading string
	Most    int64
	// Value returns the draw of a scenario whose supply has been filled.
	Value func(s *Sample, index int, supply *Supply) int64
}

// Columns lists the further draws of the model's system, with or without that for the sequence of its orders.
func (m *SupplyModel) Columns(withSequence bool) (columns []Column) {
	for _, i := range m.late {
		c := &m.components[i]
		columns = append(columns, Column{
			Heading: c.leadTimeHeading, Most: model.MaxPeriods,
			Value: func(_ *Sample, _ int, supply *Supply) int64 { return int64(supply.LeadTimes[i]) },
		})
	}
	for _, i := range m.batched {
		c := &m.components[i]
		columns = append(columns, Column{
			Heading: c.surplusHeading, Most: c.least - 1,
			Value: func(_ *Sample, _ int, supply *Supply) int64 { return *supply.surplus(i) },
		})
	}
	if m.calendar > 1 {
		columns = append(columns, Column{
			Heading: calendarHeading, Most: longestCalendar,
			Value: func(_ *Sample, _ int, supply *Supply) int64 { return supply.today % m.calendar },
		})
	}
	if withSequence {
		columns = append(columns, Column{
			Heading: sequenceHeading, Most: sequences - 1,
			Value: func(s *Sample, index int, _ *Supply) int64 { return s.sequence(index) },
		})
	}
	return columns
}
