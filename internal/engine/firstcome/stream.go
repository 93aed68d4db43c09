package firstcome

// A large system needs more scenarios than the search can hold, or pass through many times. A stream reads each
// scenario once. It gives the whole blame for a unit to its least firm part, adds that to the part's loss, and forgets
// the unit. It goes in steps. Step k reads fresh scenarios under the present multipliers λ, and then
//
//	steering ← (1 − γ)·steering + γ·fresh,   γ = forgetting · (scenarios of this step) / (scenarios so far)
//
// gives the next firmness, as in ascent.go. The multipliers are averaged in the same way, into λ̄, and each promise
// gets
//
//	λ = λ̄·(1 + gain·(late / allowed − 1))
//
// where late is what the smoothed solution has lost of it in the last few steps.
//
// The same average, on finer levels, gives a bound (stream_bound.go). The better the steering, the tighter it is.

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/vector"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

const (
	// The pilot sample is read in stages, from firstPilotStage scenarios on. None is begun after pilotShare of the
	// time.
	firstPilotStage, pilotShare = 2 * vector.Lanes, 0.15
	// A forgetting of 1 would make the steering the plain mean of all steps. More lets the poor early ones fade.
	forgetting = 1.4
	// A step has one in stepOneIn of the scenarios so far, and at least leastStep.
	stepOneIn, leastStep = 40, 2 * vector.Lanes
	// With n late units expected so far, a promise's gain is the cube root of n / gainUnits. It looks back over
	// memoryUnits × gain² of them, which keeps the noise of its multiplier at a half, and still damps its swings.
	gainUnits, memoryUnits = 20, 4
	// A multiplier stays between so many times its average.
	leastFactor, mostFactor = 0.05, 5.0
	// A promise keeps this share of the mean promise's stake, so that its multiplier can grow back.
	leastPromiseShare = 1e-3
	// The temperature follows the noise of the steering. It is heat / √n, for the n of the mean promise.
	heat = 2
	// Thresholds are left out below a stock whose loss already outweighs cutSafety times all that lower stocks could
	// save, and at least leastCutRise of the component's stake.
	cutSafety, leastCutRise = 1.5, 0.2
)

// Stream looks for the best stocks that keep promises, on samples that are too large to hold. It learns from each
// sample for the next. Its weights are means for one scenario, and not totals.
type Stream struct {
	// IsHurried says that there was no time for the whole pilot sample.
	IsHurried bool

	ascent
	axes    []axis
	readers parallel.Spares[*reader]
	seen    int
	// isTilted says that it tilts the lead times of its samples (stream_blame.go).
	isTilted bool

	// blamed is the steering's weight by side and level, and fresh is that of the present step.
	blamed, fresh [2][]float64
	// cut is, by component, the highest threshold that is left out.
	cut []int64
	// above is how far the smoothed solutions have put each stock above its lowest, on average.
	above []float64

	record   record
	wave     [waveBatches]stretch
	controls []control // by promise
	values   []tierValue
}

// control steers the multiplier of one promise.
type control struct {
	// share is the part of its orders that may be late, and excess is late / allowed − 1.
	share, excess float64
	multiplier    float64
}

// tierValue is what a tier's late unit adds to each side, and what any of its units adds to the promises' allowance.
type tierValue struct {
	late    [2]float64
	allowed float64
}

// NewStream lays out its levels on a small pilot sample. The goal must pay for stock, and have promises below 100% but
// neither a budget nor limits. Means is each product's mean demand.
func NewStream(
	ctx context.Context, system *model.System, means []float64, pilot *scenario.Sample, pool *parallel.Pool,
) (*Stream, error) {
	merged := twins.Merge(system)
	p, err := newProblem(merged, pilot, Options{Pool: pool})
	if err != nil {
		return nil, err
	}
	l := p.newLoader(pilot, nil)
	piloting, cancel := clock.Share(ctx, pilotShare)
	defer cancel()
	for end := firstPilotStage; l.read < pilot.Len() && (l.read == 0 || piloting.Err() == nil); end *= stageGrowth {
		if err := l.readStage(ctx, min(end, pilot.Len())); err != nil {
			return nil, err
		}
		l.setPromises(l.weights)
		l.guess()
	}

	// The rows become means for one scenario.
	p.scenarios = 1
	p.objective, p.scale = p.newObjective()
	p.setPromises(means)
	// A service target says nothing if no order earns anything.
	p.promises = slices.DeleteFunc(p.promises, func(r *row) bool { return r.limit <= 0 })
	s := &Stream{cut: slices.Clone(l.lo), above: make([]float64, len(l.lo)), values: make([]tierValue, len(p.kinds))}
	s.lagrangian, s.IsHurried = p.newLagrangian(), l.read < pilot.Len()
	s.isTilted = slices.ContainsFunc(merged.System.Components, draw.IsLateAlone)
	s.layOut(l.subproblem)
	*p.cutoff() = p.objective.used(s.lo)
	s.readers.New = func() *reader { return &reader{Waits: p.structure.NewWaits()} }
	s.startSteering()
	s.startRecord()
	return s, nil
}

// Work is all that the stream has counted, apart from drawing its samples.
func (s *Stream) Work() float64 { return s.work }

// startSteering has each unit blame the part whose threshold is most extreme. Each component's stake is shared out
// among the promises that depend on it.
func (s *Stream) startSteering() {
	l := s.levels
	s.own.multipliers, s.other.multipliers = newMultipliers(1), newMultipliers(len(s.promises))
	s.own.values[0] = 1
	s.refresh()
	s.firmness, s.uncovered = make([]float64, len(l.least)), make([]float64, len(l.least))
	for level, i := range l.componentOf {
		s.firmness[level] = -float64(l.least[level]-s.lo[i]) / l.spread[i]
	}
	for k := range s.blamed {
		s.blamed[k], s.fresh[k] = make([]float64, len(l.least)), make([]float64, len(l.least))
	}
	parts, users := s.structure.Parts(), make([]float64, len(s.lo))
	eachPart := func(promise *row, visit func(component int32)) {
		for _, term := range promise.terms {
			for _, part := range parts[term.tier] {
				visit(part.Component)
			}
		}
	}
	for _, promise := range s.promises {
		eachPart(promise, func(i int32) { users[i]++ })
	}
	all := make([]float64, len(s.kinds))
	for t, kind := range s.kinds {
		all[t] = s.ordered[kind.product]
	}
	for k, promise := range s.promises {
		stake := math.SmallestNonzeroFloat32
		eachPart(promise, func(i int32) { stake += s.objective.use[i] * l.spread[i] / users[i] })
		s.other.values[k] = stake / promise.limit
		share := promise.limit / promise.lost(all)
		s.controls = append(s.controls, control{share: share, multiplier: s.other.values[k]})
	}
}

// Read goes through a sample once or, if the context ends, through a part of it. It returns how many scenarios that
// was.
func (s *Stream) Read(ctx context.Context, sample *scenario.Sample) (read int, err error) {
	if s.isTilted {
		sample = (*scenario.Sample)((*draw.Sample)(sample).Tilted())
	}
	for read < sample.Len() && (s.seen == 0 || ctx.Err() == nil) {
		count := arith.RoundUp(s.StepSize(), (*draw.Sample)(sample).BatchSize())
		s.setValues()
		found, err := s.readStep(ctx, sample, read, min(read+count, sample.Len()))
		if err != nil {
			return 0, err
		}
		read += found.scenarios
		s.steer(found)
	}
	return read, nil
}

// StepSize is about how many scenarios the next step reads. It reads whole batches of a stratified sample.
func (s *Stream) StepSize() int { return arith.RoundUp(max(s.seen/stepOneIn, leastStep), vector.Lanes) }

func (s *Stream) setValues() {
	clear(s.values)
	for _, term := range s.objective.terms {
		s.values[term.tier].late[0] = term.value
	}
	for k, promise := range s.promises {
		for _, term := range promise.terms {
			value := float64(s.controls[k].multiplier * term.value)
			s.values[term.tier].late[1] += value
			s.values[term.tier].allowed += float64(s.controls[k].share * value)
		}
	}
}

// steer takes in what a step has found.
func (s *Stream) steer(found *tally) {
	count, added := float64(found.scenarios), float64(float64(found.scenarios)*s.record.weight)
	s.record.total += added
	share := added / s.record.total
	for k := range s.controls {
		s.other.values[k] += float64(share * (s.controls[k].multiplier - s.other.values[k]))
	}
	for k, side := range s.sides() {
		if !side.countsUnits() {
			s.tabulateSide(side, nil)
			continue
		}
		for level, fresh := range s.fresh[k] {
			s.blamed[k][level] += float64(share * (fresh/count - s.blamed[k][level]))
		}
		clear(s.fresh[k])
		s.tabulateSide(side, s.blamed[k])
	}
	scale := s.rescale()
	for level := range s.blamed[1] {
		s.blamed[1][level] *= scale
	}
	s.seen += found.scenarios
	s.record.scale *= scale
	s.record.weight = forgetting * s.record.total / float64(s.seen)
	units := s.control(found)
	stakes := s.setAllFirmness(func(float64) float64 { return heat / math.Sqrt(units+1) })
	s.each(len(s.lo), len(s.levels.least), func(i int) {
		above, _ := s.meanAndSpread(i)
		s.above[i] += float64(share * (above - s.above[i]))
		s.cut[i] = s.cutOf(i, s.stake(i, stakes))
	})
	s.work += float64(levelWork * len(s.levels.least))
}

// control sets the multipliers for the next step. It returns how many late units the mean promise has had so far.
func (s *Stream) control(found *tally) (meanUnits float64) {
	late, allowed := make([]float64, len(s.controls)), make([]float64, len(s.controls))
	for k, promise := range s.promises {
		late[k], allowed[k] = promise.lost(found.late), s.controls[k].share*promise.lost(found.ordered)
	}
	stakes := s.other.weigh(s.other.spare)
	// Only the differences between the promises count, since rescale sets their common scale.
	common, isFirst := 0.0, s.seen == found.scenarios
	for k := range s.controls {
		c, stake := &s.controls[k], s.other.values[k]*s.other.spare[k]/stakes
		if units := c.share * float64(found.scenarios); !isFirst {
			excess := (late[k] - allowed[k]) / float64(s.other.spare[k]*float64(found.scenarios))
			gain := s.gain(c)
			c.excess += float64(min(units/(memoryUnits*gain*gain), 1) * (excess - c.excess))
		}
		common += float64(stake * c.excess)
		meanUnits += float64(stake * c.share * float64(s.seen))
	}
	for k := range s.controls {
		c := &s.controls[k]
		factor := 1 + float64(s.gain(c)*(c.excess-common)/max(1+common, leastFactor))
		least := leastPromiseShare * stakes / float64(len(s.controls)) / s.other.spare[k]
		c.multiplier = max(s.other.values[k]*min(max(factor, leastFactor), mostFactor), least)
	}
	return meanUnits
}

func (s *Stream) gain(c *control) float64 {
	return arith.Exp(arith.Log(max(c.share*float64(s.seen)/gainUnits, 1)) / 3)
}

// cutOf returns the highest stock of a component below which thresholds need not be looked at.
func (s *Stream) cutOf(component int, stake float64) int64 {
	first, end := s.levels.of(component)
	best := first
	for level := first; level < end; level++ {
		if s.f(level) < s.f(best) {
			best = level
		}
	}
	for level := best; level > first; level-- {
		saved := s.price(component) * float64(s.levels.least[level]-s.lo[component])
		if s.f(level)-s.f(best) > float64(cutSafety*saved)+float64(leastCutRise*stake) {
			return s.levels.least[level]
		}
	}
	return s.lo[component]
}

// Stock rounds the smoothed solutions to stocks that are near the best.
func (s *Stream) Stock() []int64 {
	stock := make([]int64, len(s.lo))
	for i, a := range s.axes {
		stock[i] = min(a.lo+int64(s.above[i]+0.5), s.hi[i])
	}
	return s.merged.Expand(stock)
}
