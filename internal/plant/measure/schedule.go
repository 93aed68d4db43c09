package measure

import (
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/demand/option"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/model"
)

const (
	// leadTimesPerBatch makes a batch of an unbroken run so long that the correlation between batches narrows the
	// intervals by at most about 2%.
	leadTimesPerBatch = 10
	// usualSpellPeriods is short, because a random lead time usually matters more than random demand, and each spell
	// sees only one. Much shorter spells would spend nearly all their time warming up.
	usualSpellPeriods = 50
	// A round of more spells is stratified more finely, but an interval needs enough rounds to estimate their variance.
	mostSpellsPerRound = 50
	wantedRounds       = 40
	// longestWholeCycle is the longest review cycle that a run, a batch and a spell are rounded up to. It covers
	// yearly reviews, and any mix of 5, 7, 20 and 30 days. Longer spells would be too few.
	longestWholeCycle = 420
)

// schedule divides the periods of a run into batches, and into spells if its supply calls for them.
type schedule struct {
	supplies *plant.Supplies
	// By longestWait, the parts that were reordered for an order have arrived.
	longestWait, longestWindow int
	// hasStages and overtakes say that the plant has stages, and that a later order can take an earlier one's parts.
	hasStages, overtakes bool

	periods      int // that are measured
	batchPeriods int
	spellPeriods int // 0 for an unbroken run
}

func newSchedule(system *model.System, periods int) *schedule {
	cycle := reviewCycle(system)
	s := &schedule{supplies: plant.NewSupplies(system), hasStages: system.HasStages()}
	s.overtakes = system.Allocation == model.Priority
	for j := range system.Products {
		s.longestWindow = max(s.longestWindow, len(system.Products[j].Rewards)-1)
	}
	s.periods = arith.RoundUp(periods, cycle)
	s.longestWait = s.supplies.LongestWait(s.supplies.At((*leadtime.Distribution).Longest))
	if s.supplies.Vary() {
		s.spellPeriods = arith.RoundUp(usualSpellPeriods, cycle)
		if s.hasStages || s.overtakes {
			// These warm up for long, and a spell should not be much shorter than its warm-up.
			usualWarmUp := s.warmUp(s.supplies.LongestWait(s.supplies.At(median)))
			s.spellPeriods = max(s.spellPeriods, arith.RoundUp(usualWarmUp, cycle))
		}
		spellsPerRound := min(max(s.periods/s.spellPeriods/wantedRounds, 1), mostSpellsPerRound)
		s.batchPeriods = spellsPerRound * s.spellPeriods
	} else {
		s.batchPeriods = arith.RoundUp(leadTimesPerBatch*(s.longestWait-1)+1, cycle)
	}
	return s
}

func median(d *leadtime.Distribution) int { return d.Periods(0.5) }

func (s *schedule) inSpells() bool { return s.spellPeriods > 0 }

// PeriodsForIntervals is the length of the shortest run of a valid system that gets intervals.
func PeriodsForIntervals(system *model.System) int {
	return fewestBatches * newSchedule(system, 1).batchPeriods
}

// SuitablePeriods is the length of a run that gives narrow intervals, or as narrow as a second or two allow.
func SuitablePeriods(system *model.System) int {
	const allLines, step, most = 400_000_000, 20_000, 1_000_000
	// A period takes as long as so many lines of the BOMs, besides those that there are.
	const overhead, perItem = 200, 20
	lines := overhead + perItem*(len(system.Components)+len(system.Products))
	for j := range system.Products {
		lines += len(system.Products[j].BOM)
	}
	if unfolded := option.Unfold(system); option.Stated(unfolded) < len(unfolded.Products) {
		// With options, each unit and each of its choices is handled by itself.
		for _, mean := range dist.Means(unfolded) {
			lines += int(min(perItem*mean, allLines))
		}
	}
	return min(max(allLines/lines/step, 1)*step, most)
}

// warmUp is the number of periods after which the full shelves of a start no longer have any effect. After the
// longest wait, new orders no longer notice them. After as long again, all the orders that did are assembled.
func (s *schedule) warmUp(longestWait int) int {
	switch {
	case s.hasStages:
		// Everything is served in sequence, so the state depends only on the demand of so many periods.
		return longestWait
	case s.overtakes:
		// The start's effect only fades, as the units that were overtaken are served.
		return 4 * longestWait
	}
	return 2 * longestWait
}

// followUp is the number of periods for which orders keep coming after the measured ones. They matter only if they can
// overtake. Then they come until every measured unit is in time or late, and nearly all are shipped.
func (s *schedule) followUp(longestWait int) int {
	if s.overtakes {
		return s.longestWindow + s.warmUp(longestWait)
	}
	return 0
}

// reviewCycle is the number of periods after which the calendar of all reviews repeats. It is 1 if that is more than
// longestWholeCycle. The spells then still cover the calendar evenly, because each takes it up where the last left off.
func reviewCycle(system *model.System) int {
	cycle := int64(1)
	for i := range system.Components {
		review := int64(max(system.Components[i].ReviewPeriod, 1))
		cycle *= review / arith.GCD(cycle, review)
		if cycle > longestWholeCycle {
			return 1
		}
	}
	return int(cycle)
}
