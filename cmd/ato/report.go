package main

import (
	"context"
	"maps"
	"path/filepath"

	"github.com/ato-lang/ato/internal/base/shell"
	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/output/describe"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/sketch"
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
func (o *options) origin(r result, outputFlag, output string) view.Origin {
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
	arguments = append(arguments,
		o.givenFlags("today", "since", "every", "horizon", "period", "periods", "time-limit")...)
	if o.keep {
		arguments = append(arguments, "--keep")
	}
	arguments = append(arguments, outputFlag, filepath.Base(output))
	if o.reportSources && output == o.report {
		arguments = append(arguments, "--report-sources")
	}
	origin := view.NewOrigin(shell.Join(arguments), r.path, files, o.reportSources)
	origin.Title, origin.Dates, origin.Notes = r.model.Title, describe.DataDates(r.model.System), r.model.Notes
	return origin
}

// sketchCurves finds what other service levels cost, in the time that the command has left.
func (o *options) sketchCurves(ctx context.Context, m *lang.Model, s *describe.Stocks, beside int) {
	ctx, cancel := o.withTimeLimit(ctx)
	defer cancel()
	if !o.flags.Changed("time-limit") {
		// A command without a time limit of its own must not wait long for a picture.
		ctx, cancel = context.WithTimeout(ctx, defaultTimeLimit)
		defer cancel()
	}
	progress := o.startSpinner("sketching money against service, for the report")
	curves, err := sketch.Draw(ctx, sketch.Question{
		System: s.System, Stock: s.Counted(s.System), IsOptimised: s.IsOptimised(), Services: s.Services(),
		Sample: o.givenSample, Seed: m.SAA.Seed, Threads: o.threads, Beside: beside,
	})
	progress.close()
	if err != nil {
		// The page is worth having without its curves.
		o.warnf("the report has no curve of money against service: %v", err)
		curves = &sketch.Curves{}
	}
	s.Sketch = curves
}
