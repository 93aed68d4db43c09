package main

import (
	"cmp"
	"context"
	"io"
	"time"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/report"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/output/workbook"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/explain"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// stockOutputUsage describes the flag -o of the commands that call showStocks.
const stockOutputUsage = "also write a `FILE`: the stock table as .csv or .tsv, a workbook as .xlsx, " +
	"or the JSON as .json"

// solveOverScoring is about how many times as long a solve takes as its last scoring.
const solveOverScoring = 6

// result is a command's result, for programs and for people.
type result struct {
	// path is that of the model's file.
	path   string
	model  *lang.Model
	json   any
	answer view.Answer
}

// show prints a result, and writes the files of -o and --report. With "-o -" it prints only the table for programs.
func (o *options) show(r result) error {
	// If a file fails, the answer is still printed, so that it is not lost.
	var fileErr error
	if namesFile(o.output) {
		fileErr = writeFile(o.output, func(w io.Writer) error { return o.writeResult(w, o.output, r) })
	}
	if o.report != "" {
		fileErr = cmp.Or(fileErr, writeFile(o.report, func(w io.Writer) error {
			return report.Write(w, r.answer.Page(), o.origin(r, "--report", o.report))
		}))
	}
	if o.output == standardOutput && !o.json {
		return cmp.Or(fileErr, writeFile(standardOutput, func(w io.Writer) error {
			return o.writeResult(w, ".csv", r)
		}))
	}
	return cmp.Or(fileErr, o.print(r.json, func() string { return o.screen().Fit(r.answer.Text()) }))
}

// writeResult writes the JSON, the workbook or the table, as the extension of a file's name asks.
func (o *options) writeResult(w io.Writer, name string, r result) error {
	switch extension(name) {
	case ".json":
		return answer.WriteJSON(w, r.json)
	case ".xlsx":
		if book := r.answer.Book(); book != nil {
			return workbook.Write(w, book, o.origin(r, "-o", name))
		}
	}
	header, rows := r.answer.Rows()
	return table.Write(w, name, header, rows)
}

// showStocks shows some stocks, after it has found what only their workbook and their report need. That is kept short
// beside the command's own work, which was about that of scoring so many scenarios.
func (o *options) showStocks(
	ctx context.Context, path string, m *lang.Model, json any, s *describe.Stocks, scenarios int,
) error {
	causesErr := o.findCauses(ctx, m, s, scenarios)
	if o.report != "" {
		o.sketchCurves(ctx, m, s, scenarios)
	}
	return cmp.Or(causesErr, o.show(result{path, m, json, s}))
}

// outputTime is about how long a usual core takes to write the answer for a system.
func (o *options) outputTime(system *model.System) time.Duration {
	const forText, forReport, forWorkbook = 15 * time.Microsecond, 25 * time.Microsecond, 130 * time.Microsecond
	each := forText
	if o.report != "" {
		each += forReport
	}
	if extension(o.output) == ".xlsx" {
		each += forWorkbook
	}
	return time.Duration(len(system.Components)+len(system.Products)) * each
}

// withTimeBeforeCauses is [options.withTimeLimit] for the work that the causes and curves of a file follow.
func (o *options) withTimeBeforeCauses(ctx context.Context) (context.Context, context.CancelFunc) {
	const share = 0.85
	ctx, cancel := o.withTimeLimit(ctx)
	if !o.showsCauses() {
		return ctx, cancel
	}
	ctx, cancelShare := clock.Share(ctx, share)
	return ctx, func() { cancelShare(); cancel() }
}

// showsCauses reports whether a file is wanted that says what makes orders late.
func (o *options) showsCauses() bool { return o.report != "" || extension(o.output) == ".xlsx" }

// findCauses adds the causes of late orders to some stocks, if a file shows them and unless time runs out.
func (o *options) findCauses(ctx context.Context, m *lang.Model, s *describe.Stocks, beside int) error {
	if !o.showsCauses() {
		return nil
	}
	ctx, cancel := o.withTimeLimit(ctx)
	defer cancel()
	if o.report != "" {
		// The report's curves need time too.
		const shareBeforeCurves = 0.6
		ctx, cancel = clock.Share(ctx, shareBeforeCurves)
		defer cancel()
	}
	progress := o.startSpinner("finding what makes orders late")
	causes, err := explain.Causes(ctx, explain.Question{
		System: s.System, Stock: s.Counted(s.System), Sample: o.givenSample, Beside: beside,
		Scoring: model.SAA{Seed: o.scoringSizes(m).Seed}, Options: solve.Options{Threads: o.threads},
	})
	progress.close()
	if ctx.Err() != nil {
		o.warnf("there was no time to find what makes orders late")
		return nil
	}
	if err != nil {
		return err
	}
	s.HeldUpBy = answer.HeldUpBy(s.System, causes)
	return nil
}
