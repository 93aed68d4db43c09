package main

// This file sets a solve beside the base stocks that the plant keeps today.

import (
	"cmp"
	"context"
	"io"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/keep"
	"github.com/ato-lang/ato/internal/study/stockfile"
	"github.com/ato-lang/ato/internal/study/today"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

const (
	// defaultKeepTolerance is the share of the objective that --keep may give up, unless --tolerance says.
	defaultKeepTolerance = 0.01
	// With --keep the solve gets shareBeforeKeep of the time, and the default time limit grows to leave it as much.
	shareBeforeKeep = 0.5
	// Of what is left, the search gets shareOfKeep, and the rest goes to scoring its stocks and today's.
	shareOfKeep = 0.7
)

// prepareKeep checks the flag --keep, and allows it time.
func (o *options) prepareKeep() error {
	if !o.keep {
		return nil
	}
	if !o.flags.Changed("time-limit") {
		o.timeLimit = clock.Scale(o.timeLimit, 1/shareBeforeKeep)
	}
	return o.needStocks("--keep needs today's stocks")
}

// checkChanges checks the flag --changes.
func (o *options) checkChanges() error {
	switch {
	case o.changes == "":
		return nil
	case !hasExtension(o.changes, ".csv", ".tsv", ".xlsx"):
		return usageErrorf("--changes needs a name that ends in .csv, .tsv or .xlsx, not %q", o.changes)
	case sameFile(o.changes, o.output) || sameFile(o.changes, o.allocations):
		return usageErrorf("give --changes and the other outputs different files")
	}
	return cmp.Or(o.needStocks("--changes needs today's stocks"), o.checkOutput(o.changes))
}

// writeChanges writes the file of --changes, if that is given.
func (o *options) writeChanges(system *model.System, changes []answer.Change, facts map[string]answer.Record) error {
	if o.changes == "" {
		return nil
	}
	header, rows := stockfile.Changes(system, changes, facts)
	return writeFile(o.changes, func(w io.Writer) error { return table.Write(w, o.changes, header, rows) })
}

// keepNear replaces the stocks of a result by some that differ from today's in few places.
func (o *options) keepNear(
	ctx context.Context, system *model.System, todays []int64, best *solve.Result,
) (*solve.Result, *answer.Keep, error) {
	progress := o.startSpinner("looking for few changes")
	defer progress.close()
	tolerance := cmp.Or(o.tolerance, defaultKeepTolerance)
	q := keep.Question{
		System: system, Today: todays, Best: best, Sample: o.givenSample, Threads: o.threads,
		Tolerance: tolerance, OptimalWithin: tolerance, SearchShare: shareOfKeep,
	}
	if o.givenSample != nil {
		q.OptimalWithin = o.gap
	}
	return keep.Find(ctx, q)
}

// compareWithToday scores today's stocks on the scenarios on which the answer was scored, and lists the changes.
func (o *options) compareWithToday(
	ctx context.Context, q today.Question, file *stockfile.File, a *answer.Solve,
) (err error) {
	// Like the answer, today's stocks are scored even after Ctrl-C, and on the whole of a given sample.
	scoring, cancel := clock.LastShare(clock.WithGrace(ctx), 1)
	defer cancel()
	if q.Fresh {
		q.Sample, err = solve.EvaluationSample(q.System, model.SAA(*a.Sizes))
	} else {
		q.Sample, scoring = o.givenSample, context.WithoutCancel(ctx)
	}
	if err != nil {
		return err
	}
	progress := o.startSpinner("scoring today's stocks")
	err = today.Compare(scoring, q, a)
	progress.close()
	if err != nil {
		return err
	}
	if a.Today.ScoredScenarios < a.ScoredScenarios {
		warnAlways("there was time to score today's stocks on only " + plain.Count(a.Today.ScoredScenarios) +
			" of the new stocks' " + plain.Counted(a.ScoredScenarios, "scenario"))
	}
	before := today.Stocks{BaseStock: a.Today.BaseStock, New: file.New, Records: file.Records}
	a.NewParts = file.New
	a.Changes, a.ValueByReason = today.Changes(before, a.BaseStock, a.Records())
	return nil
}
