package main

import (
	"context"
	"maps"
	"path/filepath"

	"github.com/ato-lang/ato/internal/base/shell"
	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/report"
	"github.com/ato-lang/ato/internal/study/tradeoff"
	"github.com/ato-lang/ato/lang"
)

// checkReport finds out, before a long run, whether the file of --report can be written.
func (o *options) checkReport() error {
	isMisnamed := o.report != "" && !hasExtension(o.report, ".html", ".htm")
	if isMisnamed || sameFile(o.report, o.output) {
		return usageErrorf("--report needs an HTML file of its own, such as report.html")
	}
	if o.reportSources && o.report == "" {
		o.warnf("--report-sources has no effect without --report")
	}
	return o.checkOutput(o.report)
}

// origin describes the files that a command has read, and the command line that writes one of its outputs again.
func (o *options) origin(r *stockResult, outputFlag, output string) report.Origin {
	files := maps.Clone(r.model.Files)
	arguments := append([]string{"ato", o.flags.Name(), filepath.Base(r.path)}, o.argumentsToRepeat()...)
	for _, flag := range o.givenInputFlags() {
		path := o.flags.Lookup(flag).Value.String()
		// The file has been read once already. If that cannot be done again, as with a pipe, it gets no hash.
		if isRegularFile(path) {
			files[path], _ = textfile.Read(path, table.MaxBytes)
		}
		arguments = append(arguments, "--"+flag, textfile.Beside(r.path, path))
	}
	arguments = append(arguments, o.givenFlags("period", "periods", "time-limit")...)
	arguments = append(arguments, outputFlag, filepath.Base(output))
	if o.reportSources && output == o.report {
		arguments = append(arguments, "--report-sources")
	}
	origin := report.NewOrigin(shell.Join(arguments), r.path, files, o.reportSources)
	origin.Notes = r.model.Notes
	return origin
}

// writeReport writes the page of --report, if one is wanted.
func (o *options) writeReport(ctx context.Context, r *stockResult) error {
	if o.report == "" {
		return nil
	}
	origin := o.origin(r, "--report", o.report)
	if r.page != nil {
		return writeFile(o.report, r.page(origin).Write)
	}
	sketch, err := o.sketchTradeoff(ctx, r.model, r.plan)
	if err != nil {
		// The page is worth having without its curves.
		o.warnf("the report has no curve of money against service: %v", err)
		sketch = &tradeoff.Sketch{}
	}
	return writeFile(o.report, report.Plan(r.plan, sketch, origin).Write)
}

// sketchTradeoff finds what other service levels cost, in the time that the command has left.
func (o *options) sketchTradeoff(ctx context.Context, m *lang.Model, p *plain.Plan) (*tradeoff.Sketch, error) {
	q := tradeoff.Question{
		System: p.System, Stock: p.Counted(p.System), IsOptimised: p.Solve != nil,
		Services: []float64{float64(p.ServiceLevel)}, Sample: o.givenSample, Seed: m.SAA.Seed, Threads: o.threads,
	}
	if p.Today() != nil {
		q.Services = append(q.Services, float64(p.Today().ServiceLevel))
	}
	ctx, cancel := o.withTimeLimit(ctx)
	defer cancel()
	if !o.flags.Changed("time-limit") {
		// A command without a time limit of its own must not wait long for a picture.
		ctx, cancel = context.WithTimeout(ctx, defaultTimeLimit)
		defer cancel()
	}
	progress := o.startSpinner("sketching money against service, for the report")
	defer progress.close()
	return tradeoff.Draw(ctx, q)
}
