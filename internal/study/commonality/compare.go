// Package commonality compares ways of sharing stocks among products, and searches for the best of all.
package commonality

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
	"github.com/ato-lang/ato/solve"
)

// Found is the name of a configuration that the search finds.
const Found = "found"

// Question is a system, and how to compare its configurations.
type Question struct {
	System   *model.System
	Declared []lang.Configuration
	// Sample is the one that the search runs on.
	Sample *scenario.Sample
	// SAA, if not nil, puts the configurations through the whole procedure.
	SAA     *model.SAA
	Options solve.Options
	// Progress, if set, is told in words what is being done.
	Progress func(string)
}

// entry is a configuration that is reported.
type entry struct {
	lang.Configuration
	system *model.System
	starts [][]int64 // warm starts for its solve
	outcome
}

// outcome is how the solve of a configuration ended. It is zero until then.
type outcome struct {
	status solve.Status
	// result is nil if no stocks were found, and then failure says why.
	result  *solve.Result
	failure error
}

func (o *outcome) isSolved() bool { return o.status != "" }

// objective is NaN without stocks.
func (o *outcome) objective() float64 {
	if o.result == nil {
		return math.NaN()
	}
	return o.result.Objective
}

// These divide a time limit. Each is a share of the time that is left when its stage begins.
const (
	namedShare = 0.45 // for solving full, none and the declared configurations
	// The search leaves time for solving its winner. Under SAA that takes longer, and the ranking follows it.
	searchShare    = 0.85
	searchShareSAA = 0.55
	winnerShare    = 0.8
)

// Compare solves full, none and the declared configurations, searches for a better one, and picks the best.
func Compare(ctx context.Context, q Question) (*answer.Commonality, error) {
	if q.System.Allocation == model.Priority {
		return nil, errors.New("pools cannot be searched with allocation = priority; " +
			"solve each that interests you with --commonality, or sweep them with ato run")
	}
	entries, err := q.namedEntries()
	if err != nil {
		return nil, err
	}
	ctx = clock.WithGrace(ctx)
	solves, err := q.solveAll(ctx, namedShare, entries)
	if err != nil {
		return nil, err
	}
	share := searchShare
	if q.SAA != nil {
		share = searchShareSAA
	}
	searching, cancel := clock.Share(ctx, share)
	defer cancel()
	f := q.newFinder()
	proved, err := f.search(searching, entries, q.SAA == nil)
	if err != nil {
		return nil, err
	}
	entries, err = f.withWinner(entries, q.SAA == nil)
	if err != nil {
		return nil, err
	}
	if _, err := q.solveAll(ctx, winnerShare, entries); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(entries, func(e *entry) bool { return e.result != nil }) {
		return nil, fmt.Errorf("no configuration was found that meets the goal; with full, %w", entries[full].failure)
	}
	if q.SAA == nil {
		// The proof is about the search's winner, so it counts only if an entry that is reported does as well.
		matchesWinner := func(e *entry) bool { return !f.beats(f.best.objective, e.objective()) }
		proved = proved && slices.ContainsFunc(entries, matchesWinner)
	}
	obstacle := theoremObstacle(q.System)
	c := &answer.Commonality{
		Format:    answer.Format,
		Proved:    proved,
		KeptWhole: keptWhole(q.System),
		Search: answer.Search{
			Status:         f.status(ctx, proved),
			Solves:         solves + f.trials,
			Configurations: answer.Number(f.size(0)),
			Scenarios:      q.Sample.Len(),
		},
		Theorem: answer.Theorem{Applies: obstacle == "", Obstacle: obstacle},
	}
	return c, q.rank(ctx, entries, c)
}

// keptWhole names the shared components that cannot be split, because they have stock limits.
func keptWhole(system *model.System) (names []string) {
	for i, users := range system.Users() {
		c := &system.Components[i]
		if len(users) > 1 && c.HasStockLimits() {
			names = append(names, c.Name)
		}
	}
	return names
}

// Best searches the question's sample, and returns the best configuration there and whether that is proved.
func Best(ctx context.Context, q Question) (splits model.Splits, proved bool, err error) {
	entries, err := q.namedEntries()
	if err != nil {
		return nil, false, err
	}
	f := q.newFinder()
	proved, err = f.search(ctx, entries, false)
	return f.splits(f.best.configuration), proved, err
}

func (q *Question) show(format string, args ...any) {
	if q.Progress != nil {
		q.Progress(fmt.Sprintf(format, args...))
	}
}

// namedEntries returns full, none and the declared configurations, in that order.
func (q *Question) namedEntries() ([]*entry, error) {
	builtIn := []lang.Configuration{
		{Name: "full", Splits: model.Splits{}},
		{Name: "none", Splits: q.System.NoCommonality()},
	}
	var entries []*entry
	for _, named := range slices.Concat(builtIn, q.Declared) {
		system, err := draw.Split(q.System, named.Splits)
		if err == nil {
			err = q.Sample.Covers(system)
		}
		if err != nil {
			return nil, err
		}
		entries = append(entries, &entry{Configuration: named, system: system})
	}
	return entries, nil
}

func (q *Question) newFinder() *finder {
	return &finder{
		space:     newSpace(q.System),
		objective: goal.Of(q.System).Objective,
		sample:    q.Sample,
		gap:       q.Options.Gap,
		nodeLimit: q.Options.NodeLimit,
		pool:      parallel.NewPool(q.Options.Threads),
		progress:  func(trials int) { q.show("searching: %d configurations tried", trials) },
		best:      trial{objective: math.NaN()},
		settled:   map[fingerprint]bool{},
	}
}

// solveAll solves the entries that are not yet solved, in a fraction of the time left. It returns the number of solves.
func (q *Question) solveAll(ctx context.Context, fraction float64, entries []*entry) (solves int, err error) {
	ctx, cancel := clock.Share(ctx, fraction)
	defer cancel()
	var waiting []*entry
	for _, e := range entries {
		if !e.isSolved() && !slices.ContainsFunc(waiting, e.hasSamePools) {
			waiting = append(waiting, e)
		}
	}
	for k, e := range waiting {
		q.show("solving %s", e.Name)
		e.outcome, err = q.solveOne(ctx, 1/float64(len(waiting)-k), e)
		if err != nil {
			return 0, err
		}
		for _, other := range entries {
			if !other.isSolved() && e.hasSamePools(other) {
				other.system, other.outcome = e.system, e.outcome
			}
		}
	}
	return len(waiting), nil
}

// solveOne solves an entry in a fraction of the time left. It is no error if that finds no stocks, since a limit with
// room for a shared stock often has none for a split one.
func (q *Question) solveOne(ctx context.Context, fraction float64, e *entry) (outcome, error) {
	ctx, cancel := clock.Share(ctx, fraction)
	defer cancel()
	r, err := q.solve(ctx, e)
	switch {
	case err == nil:
		return outcome{status: r.Status, result: r}, nil
	case errors.Is(err, model.ErrInfeasible):
		return outcome{status: solve.Infeasible, failure: err}, nil
	case errors.Is(err, goal.ErrNoAnswerYet):
		return outcome{status: stopStatus(ctx, ctx.Err() != nil), failure: err}, nil
	}
	return outcome{}, err
}

func (q *Question) solve(ctx context.Context, e *entry) (*solve.Result, error) {
	options := q.Options
	options.Starts = e.starts
	if q.SAA != nil {
		return solve.SAA(ctx, e.system, *q.SAA, options)
	}
	return solve.Sample(ctx, e.system, q.Sample, options)
}

// hasSamePools reports whether two entries are the same configuration, whatever they are called.
func (e *entry) hasSamePools(other *entry) bool {
	names := func(system *model.System) (names []string) {
		for i := range system.Components {
			names = append(names, system.Components[i].Name)
		}
		slices.Sort(names)
		return names
	}
	return slices.Equal(names(e.system), names(other.system))
}

// withWinner adds the search's winner to the entries. If it is among them already, and the search found better stocks
// for it on the one sample that is being solved, that entry is marked to be solved again.
func (f *finder) withWinner(entries []*entry, oneSample bool) ([]*entry, error) {
	splits := f.splits(f.best.configuration)
	system, err := draw.Split(f.system, splits)
	if err != nil {
		return nil, err
	}
	winner := &entry{Configuration: lang.Configuration{Name: Found, Splits: splits}, system: system}
	if f.best.stock != nil {
		winner.starts = [][]int64{f.best.stock}
	}
	known := false
	for _, e := range entries {
		if !e.hasSamePools(winner) {
			continue
		}
		known = true
		if oneSample && f.beats(f.best.objective, e.objective()) {
			e.system, e.starts, e.outcome = winner.system, winner.starts, outcome{}
		}
	}
	if known {
		return entries, nil
	}
	// A model may have declared a configuration of the same name.
	for k := 2; slices.ContainsFunc(entries, func(e *entry) bool { return e.Name == winner.Name }); k++ {
		winner.Name = fmt.Sprintf("%s_%d", Found, k)
	}
	return append(entries, winner), nil
}
