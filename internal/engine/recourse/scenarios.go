package recourse

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// mostHeldNumbers limits the memory of a sample that is solved or compiled to 2 GB.
	mostHeldNumbers = 250_000_000
	// A batch of scenarios draws about batchNumbers numbers, which takes a millisecond, and has at most largestBatch.
	batchNumbers, largestBatch = 500_000, 2048
)

// Scenario is a scenario's demand, reduced to what the allocation depends on.
type Scenario struct {
	Demand []int64 // by tier: today's demand for its product
	Ahead  []int64 // by row: units that earlier orders claim first, less any surplus; it may be below 0
	Need   []int64 // by row: units that serve all its terms in full
	Weight float64 // how many plain scenarios this one stands for
	// Rows lists, in rising order, those that may be short. Ahead and Need hold only for them.
	Rows []int32
}

// Scenarios holds a stretch of a sample.
type Scenarios struct {
	structure *Structure
	count     int
	numbers   []int64
	weights   []float64
	claims    *Claims
	// least is nil unless only the rows that it leaves short are held. They are in rows, by scenario.
	least []int64
	rows  [][]int32
	// These are by row, for the block that was drawn last. lastLane is that of the last scenario.
	ahead, need []vector.Floats
	lastLane    int
	err         error
}

func (s *Structure) width() int { return len(s.Tiers) + 2*len(s.Rows) }

// Len is the number of scenarios held.
func (s *Scenarios) Len() int { return s.count }

// At returns a scenario, counted from the first one held.
func (s *Scenarios) At(index int) Scenario {
	tiers, rows := len(s.structure.Tiers), len(s.structure.Rows)
	numbers := s.numbers[index*(tiers+2*rows):]
	listed := s.structure.allRows
	if s.least != nil {
		listed = s.rows[index]
	}
	return Scenario{
		Rows:   listed,
		Demand: numbers[:tiers],
		Ahead:  numbers[tiers : tiers+rows],
		Need:   numbers[tiers+rows : tiers+2*rows],
		Weight: s.weights[index],
	}
}

// MostScenarios is how many scenarios can be held.
func (s *Structure) MostScenarios() int { return min(mostHeldNumbers/s.width(), model.MaxScenarios) }

// CheckSize refuses a number of scenarios that is too large to hold.
func (s *Structure) CheckSize(scenarios int) error {
	most := s.MostScenarios()
	if scenarios > most {
		return fmt.Errorf("%d scenarios are above the limit of %d for a system of this size; use fewer",
			scenarios, most)
	}
	return nil
}

// Load holds a whole sample.
func (s *Structure) Load(ctx context.Context, sample *scenario.Sample, pool *parallel.Pool) (*Scenarios, error) {
	if err := sample.Covers(s.System); err != nil {
		return nil, err
	}
	if err := s.CheckSize(sample.Len()); err != nil {
		return nil, err
	}
	all := &Scenarios{structure: s, count: sample.Len()}
	all.numbers, all.weights = make([]int64, all.count*s.width()), make([]float64, all.count)
	spares := parallel.Spares[*Scenarios]{New: func() *Scenarios { return &Scenarios{} }}
	size := s.BatchSize()
	errs := make([]error, (all.count+size-1)/size)
	pool.For(len(errs), func(k int) {
		errs[k] = ctx.Err()
		if errs[k] == nil {
			part := spares.Get()
			part.numbers, part.weights = all.numbers[k*size*s.width():], all.weights[k*size:]
			errs[k] = part.Fill(s, sample, k*size, min(size, all.count-k*size))
			spares.Put(part)
		}
	})
	if err := cmp.Or(errs...); err != nil {
		return nil, err
	}
	return all, nil
}

// BatchSize is a number of scenarios that takes about a millisecond to draw, in whole blocks.
func (s *Structure) BatchSize() int {
	return arith.RoundUp(min(batchNumbers/(s.Draws()+s.width())+1, largestBatch), vector.Lanes)
}

// Fill replaces the scenarios held by count scenarios of a sample that covers the system.
func (s *Scenarios) Fill(structure *Structure, sample *scenario.Sample, first, count int) error {
	return s.FillShort(structure, sample, first, count, nil)
}

// FillShort is Fill for stocks that are no lower than some least ones. It leaves out the rows that those cover, which
// are mostly nearly all.
func (s *Scenarios) FillShort(structure *Structure, sample *scenario.Sample, first, count int, least []int64) error {
	if rows := len(structure.Rows); s.structure != structure {
		s.structure, s.claims = structure, structure.NewClaims()
		s.ahead, s.need = make([]vector.Floats, rows), make([]vector.Floats, rows)
	}
	s.count, s.least = count, least
	s.numbers = slices.Grow(s.numbers[:0], count*structure.width())[:count*structure.width()]
	s.weights = arith.Resize(s.weights, count)
	for len(s.rows) < count && least != nil {
		s.rows = append(s.rows, nil)
	}
	for done := 0; done < count; {
		if s.claims.drawBlock(sample, first+done) {
			s.err = s.reduce()
		}
		if s.err != nil {
			return s.err
		}
		from := draw.Lane(first + done)
		to := min(from+count-done, vector.Lanes)
		s.takeLanes(from, to, done-from)
		done, s.lastLane = done+to-from, to-1
	}
	return nil
}

// takeLanes copies some lanes of the block. Each becomes the scenario at that lane plus an offset.
func (s *Scenarios) takeLanes(from, to, offset int) {
	var scenarios [vector.Lanes]Scenario
	for lane := from; lane < to; lane++ {
		s.weights[offset+lane], scenarios[lane] = s.claims.block.Weight[lane], s.At(offset+lane)
	}
	for t := range s.structure.Tiers {
		today := s.claims.block.Today(s.structure.Tiers[t].Product)
		for lane := from; lane < to; lane++ {
			scenarios[lane].Demand[t] = int64(today[lane])
		}
	}
	for lane := from; lane < to && s.least != nil; lane++ {
		s.rows[offset+lane] = s.rows[offset+lane][:0]
	}
	lanes := vector.Mask(1<<to - 1<<from)
	for r := range s.ahead {
		taken := lanes
		if s.least != nil {
			taken &= vector.Above(&s.ahead[r], 1, &s.need[r], float64(s.least[s.structure.Rows[r].Component]))
		}
		for lane := range taken.Lanes() {
			scenarios[lane].Ahead[r], scenarios[lane].Need[r] = int64(s.ahead[r][lane]), int64(s.need[r][lane])
			if s.least != nil {
				s.rows[offset+lane] = append(s.rows[offset+lane], int32(r))
			}
		}
	}
}

// reduce works out the rows of the block that has just been drawn.
func (s *Scenarios) reduce() error {
	var both, sum vector.Floats
	var summed *shape
	turns := s.structure.turns()
	for k, turn := range turns {
		s.claims.prefetch(turns, k, draw.AllOfToday)
		column, ahead, need := &s.claims.columns[turn.component], &s.ahead[turn.row], &s.need[turn.row]
		today := &sum
		if turn.some == nil {
			today = s.claims.weighedInTurn(column, draw.AllOfToday)
		} else if turn.some != summed {
			summed = turn.some
			s.claims.block.Weigh(&sum, draw.AllOfToday, summed.products, summed.quantities)
		}
		highest := vector.AddScaled(need, &nothing, column.multiple, today)
		s.claims.aheadInAll(ahead, int(turn.component), int(turn.wait))
		if highest > model.MaxStock || vector.AddScaled(&both, ahead, 1, need) > model.MaxStock {
			return s.structure.TooManyUnits(int(turn.component))
		}
	}
	return nil
}

// FullReward is what a scenario earns if every order is filled at once, times its weight.
func (s *Structure) FullReward(scenario Scenario) float64 {
	reward := 0.0
	for t, units := range scenario.Demand {
		reward += float64(s.Tiers[t].Gain * float64(units))
	}
	return float64(reward * scenario.Weight)
}

// UsefulStocks returns for each component the largest base stock that can make a difference, within its limits.
func (s *Scenarios) UsefulStocks() []int64 {
	system := s.structure.System
	most := system.MinimumStocks()
	for index := range s.count {
		scenario := s.At(index)
		for r, need := range scenario.Need {
			if need > 0 {
				i := s.structure.Rows[r].Component
				most[i] = max(most[i], scenario.Ahead[r]+need)
			}
		}
	}
	for i, c := range system.Components {
		if c.MaxStock != nil {
			most[i] = min(most[i], *c.MaxStock)
		}
	}
	return most
}
