package main

import (
	"cmp"
	"context"
	"io"

	"github.com/ato-lang/ato/internal/base/clock"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/report"
	"github.com/ato-lang/ato/internal/output/workbook"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/explain"
	"github.com/ato-lang/ato/internal/study/stockfile"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// stockOutputUsage describes the flag -o of the commands that call printStocks.
const stockOutputUsage = "also write a `FILE`: the stock table as .csv or .tsv, a workbook as .xlsx, " +
	"or the JSON as .json"

// stockResult is a command's result that holds stocks, in each of the forms that it can be written in.
type stockResult struct {
	// path is that of the model's file.
	path  string
	model *lang.Model
	json  any
	plan  *plain.Plan
	// These two are nil unless the command shows something other than the plan.
	text func() string
	page func(report.Origin) *report.Page
}

// printStocks prints a result, and writes the files of -o and --report. With "-o -" it prints only the stock table.
func (o *options) printStocks(ctx context.Context, r *stockResult) error {
	// If a file fails, the answer is still printed, so that it is not lost.
	var fileErr error
	if o.showsCauses() && r.plan.Causes == nil {
		fileErr = o.findCauses(ctx, r)
	}
	if namesFile(o.output) {
		fileErr = cmp.Or(writeFile(o.output, func(w io.Writer) error { return o.writeResult(w, o.output, r) }), fileErr)
	}
	fileErr = cmp.Or(fileErr, o.writeReport(ctx, r))
	if o.output == standardOutput && !o.json {
		writeTable := func(w io.Writer) error { return o.writeResult(w, ".csv", r) }
		return cmp.Or(fileErr, writeFile(standardOutput, writeTable))
	}
	text := r.text
	if text == nil {
		text = func() string { return r.plan.Text(o.screen()) }
	}
	return cmp.Or(fileErr, o.print(r.json, text))
}

// showsCauses reports whether a file is wanted that says what makes orders late.
func (o *options) showsCauses() bool { return o.report != "" || extension(o.output) == ".xlsx" }

// findCauses adds the causes of late orders to a plan, unless time runs out.
func (o *options) findCauses(ctx context.Context, r *stockResult) error {
	ctx, cancel := o.withTimeLimit(ctx)
	defer cancel()
	if o.report != "" {
		// The report's curves need time too.
		const shareBeforeCurves = 0.6
		ctx, cancel = clock.Share(ctx, shareBeforeCurves)
		defer cancel()
	}
	system := r.plan.System
	progress := o.startSpinner("finding what makes orders late")
	causes, err := explain.Causes(ctx, explain.Question{
		System: system, Stock: r.plan.Counted(system), Sample: o.givenSample,
		Scoring: model.SAA{Seed: o.scoringSizes(r.model).Seed}, Options: solve.Options{Threads: o.threads},
	})
	progress.close()
	if ctx.Err() != nil {
		o.warnf("there was no time to find what makes orders late")
		return nil
	}
	if err != nil {
		return err
	}
	r.plan.SetCauses(answer.HeldUpBy(system, causes))
	return nil
}

// writeResult writes the JSON, the workbook or the stock table, as the extension of a file's name asks.
func (o *options) writeResult(w io.Writer, name string, r *stockResult) error {
	switch extension(name) {
	case ".json":
		return answer.WriteJSON(w, r.json)
	case ".xlsx":
		return workbook.Write(w, r.plan, o.origin(r, "-o", name))
	}
	header, rows := stockfile.Table(r.plan.System, r.plan.Score, r.plan.Setting)
	if e := r.plan.Explanation; e != nil {
		header = append(header, "lead_time_value", "steady_lead_time_value")
		for i, c := range r.plan.System.Components {
			rows[i] = append(rows[i], e.LeadTimeValue[c.Name].Rounded(), e.SteadyLeadTimeValue[c.Name].Rounded())
		}
	}
	return table.Write(w, name, header, rows)
}
