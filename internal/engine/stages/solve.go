package stages

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

const (
	// A solve may do workScale times the root of the work of one period, within these limits. So a larger network gets
	// more work, but fewer periods.
	workScale, leastWork, mostWork = 1.5e8, 6e9, 3.2e10
	// Beyond so many periods, a longer history counts as more work, since a run then tells less.
	longHistory = 120
	// These are the shares of that work for the descent, for each run that tunes the stocks, for the test that confirms
	// them, for the score and for the savings.
	descentShare, tuningShare, testShare, scoreShare, savingsShare = 0.35, 0.06, 0.35, 0.1, 0.2
	// A test needs no more periods than so many for each of the network's history, which is how long a shortage can
	// last. They give a fill rate to about 0.0005.
	periodsPerHistory, leastPeriodsCap = 100_000, 500_000

	// A descent takes at most mostSteps, and has at least leastStepPeriods in each lane.
	mostSteps, leastStepPeriods = 2000, 16
	// mostAttempts limits how often the descent starts again with tighter aims.
	mostAttempts = 4
)

// Options steers a solve.
type Options struct {
	Pool *parallel.Pool
	Seed uint64
	// Periods, if above 0, is how many the descent runs, and how many confirm the promises.
	Periods int
	// Progress is told what the solve turns to.
	Progress func(doing string)
}

// Solver places the stock of one system.
type Solver struct {
	*scorer
	options   Options
	goal      goal.Goal
	generator *draw.Generator
	// work is what the whole solve may do.
	work float64
	aims aims
	// uses is by limit and stage.
	uses        [][]float64
	firstPrices []float64
	// free lists the stages whose stocks can be chosen.
	free []int

	// found is where the last descent ended.
	found point
	// tests counts those that have been made.
	tests int
	// leastOnHand is the least value on the shelves that any run has shown.
	leastOnHand float64
	// CutShort is set once the end of a context has changed anything.
	CutShort bool
}

// NewSolver prepares a valid system with stages.
func NewSolver(system *model.System, options Options) (*Solver, error) {
	n, err := newNetwork(system)
	if err != nil {
		return nil, err
	}
	s := &Solver{scorer: newScorer(n, options.Pool), options: options, goal: goal.Of(system)}
	s.leastOnHand = math.Inf(1)
	s.work = min(max(workScale*math.Sqrt(n.passWork*max(n.meanHistory/longHistory, 1)), leastWork), mostWork)
	if options.Periods > 0 {
		s.work = float64(options.Periods) * n.scoringWork() / testShare
	}
	for k := range n.stages {
		if st := &n.stages[k]; st.least() < st.most() && st.mean > 0 {
			s.free = append(s.free, k)
		}
	}
	s.setAims()
	s.generator, err = draw.NewGenerator(system, s.periodsFor(1))
	return s, err
}

func (s *Solver) setAims() {
	s.aims = aims{levels: s.levels(), budget: math.Inf(1)}
	if s.goal.OnHandBudget != nil {
		s.aims.budget = *s.goal.OnHandBudget
	}
	for l, limit := range s.goal.Limits {
		// The surplus of order quantities takes some of a limit whatever the stocks are.
		s.aims.limits = append(s.aims.limits, limit.AtMost-s.system.Used(l, make([]int64, len(s.stocked))))
		uses := make([]float64, len(s.stages))
		for k := range uses {
			uses[k] = s.stages[k].Uses[limit.Name]
		}
		s.uses = append(s.uses, uses)
	}
}

func (s *Solver) mostPeriods() float64 {
	return float64(max(periodsPerHistory*s.history, leastPeriodsCap))
}

// periodsFor returns how many periods can be scored with a share of the work.
func (s *Solver) periodsFor(share float64) int {
	periods := share * s.work / s.scoringWork()
	if s.options.Periods == 0 {
		periods = min(periods, s.mostPeriods()*share/testShare)
	}
	return max(int(math.Round(periods)), fewestBatches)
}

// EvaluationSample returns the sample of a stream on which to score the answer. If periods is 0, it chooses how many.
func (s *Solver) EvaluationSample(stream draw.Stream, periods int) *draw.Sample {
	if periods == 0 {
		// A round number is easier to read, and to give again.
		const round = 1000
		periods = max(s.periodsFor(scoreShare)/round*round, round)
	}
	return s.generator.Sample(stream, draw.Plain, periods)
}

func (s *Solver) sample(purpose string, periods int) *draw.Sample {
	return s.generator.Sample(draw.Stream{Seed: s.options.Seed, Purpose: "stages " + purpose}, draw.Plain, periods)
}

// run estimates stocks on a sample. It may take a share of the time that is left.
func (s *Solver) run(
	ctx context.Context, share float64, sample *draw.Sample, stock []float64, withNeeds bool,
) *estimate {
	ctx, cancel := clock.LastShare(ctx, share)
	defer cancel()
	e := s.estimate(ctx, sample, stock, withNeeds)
	s.CutShort, s.leastOnHand = s.CutShort || e.cutShort, min(s.leastOnHand, e.onHand().Mean)
	return e
}

// Solve returns stocks that keep the promises with 95% confidence each. It also lists the products with too few orders
// for that, which are given stocks that served all of them.
func (s *Solver) Solve(ctx context.Context) (stock []int64, unconfirmed []int, err error) {
	if err := s.checkReach(ctx); err != nil {
		return nil, nil, err
	}
	s.found = s.start()
	s.firstPrices = s.found.prices
	var v *verdict
	for attempt := range mostAttempts {
		s.options.Progress("placing the stock")
		s.descendWhole(ctx, attempt)
		s.options.Progress("confirming the promises")
		if v = s.settle(ctx); v.isKept() {
			return s.byStock(v.stock), v.unconfirmed, nil
		}
		if ctx.Err() != nil {
			break
		}
		s.tighten(v, attempt)
	}
	return nil, nil, s.failure(v)
}

// Periods is how many the descent runs.
func (s *Solver) Periods() int {
	const round = 1000
	chosen := int(min(descentShare*s.work/s.descentWork(), s.mostPeriods()/4))
	return cmp.Or(s.options.Periods, max(chosen/round*round, round))
}

func (s *Solver) descendWhole(ctx context.Context, attempt int) {
	const timeShare = 0.45
	c := course{scope: s.whole, free: s.free, rate: 1, purpose: fmt.Sprint("descent ", attempt)}
	periods := s.Periods()
	if attempt > 0 {
		periods, c.rate = periods/2, 0.5
	}
	c.periods = max(periods/lanes/mostSteps, s.spell/8, leastStepPeriods)
	c.steps = max(periods/lanes/c.periods, 1)
	ctx, cancel := clock.Share(ctx, timeShare)
	defer cancel()
	var hurried bool
	s.found, hurried = s.descend(ctx, s.found, c, s.drawer(c))
	s.CutShort = s.CutShort || hurried
}

// tighten moves the aims after stocks have failed, so that the next ones have more in hand.
func (s *Solver) tighten(v *verdict, attempt int) {
	inHand := 0.02 * float64(int(1)<<attempt)
	for promise, level := range s.aims.levels {
		if level > 0 {
			s.aims.levels[promise] = 1 - float64((1-level)*growth(-min(v.excess[promise], 0.3)-inHand))
		}
	}
	s.aims.budget *= 1 - inHand/4
}

// checkReach returns an error for a promise that even the largest stocks cannot keep.
func (s *Solver) checkReach(ctx context.Context) error {
	if slow := goal.TooSlow(s.system); slow != nil {
		return slow[0].Err()
	}
	if slices.Contains(s.aims.levels, 1) {
		return errors.New("with stages, no run can confirm a promise of 100%; promise less, such as 0.999")
	}
	isBounded := func(st stage) bool { return st.MaxStock != nil || st.stock < 0 && st.delay.varies() }
	if s.aims.service() == 0 && (!s.goal.HasPromises() || !slices.ContainsFunc(s.stages, isBounded)) {
		return nil
	}
	const timeShare, surely = 0.1, 3 // standard errors
	e := s.run(ctx, timeShare, s.sample("reach", s.periodsFor(tuningShare)), s.largestStocks(), false)
	for promise, level := range s.levels() {
		share := e.promised(promise)
		if _, most := share.Limits(surely * e.z95() / normal95); most < level {
			return s.goal.StagesOutOfReach(s.system, s.productOf(promise), most)
		}
	}
	return nil
}

// productOf returns the product of a promise, or goal.AllProducts.
func (s *Solver) productOf(promise int) int {
	if promise == s.servicePrice() {
		return goal.AllProducts
	}
	return promise
}

// failure is the error for stocks that have failed for the last time.
func (s *Solver) failure(v *verdict) error {
	if s.CutShort {
		return goal.ErrNoAnswerYet
	}
	if v.overBudget > 0 && !s.goal.HasPromises() {
		return s.goal.StagesOverBudget(s.leastOnHand)
	}
	promise := max(slices.IndexFunc(v.excess, func(excess float64) bool { return excess > 0 }), 0)
	return s.goal.StagesNotFound(s.system, s.productOf(promise))
}

// stopwatch returns a function for the share of a context's time that has passed since now. That is 1 once it has
// ended.
func stopwatch(ctx context.Context) func() float64 {
	all, isLimited := clock.Left(ctx)
	return func() float64 {
		if ctx.Err() != nil {
			return 1
		}
		if left, _ := clock.Left(ctx); isLimited {
			return 1 - left.Seconds()/all.Seconds()
		}
		return 0
	}
}
