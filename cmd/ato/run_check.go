package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/terminal"
	"github.com/ato-lang/ato/internal/output/view"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/experiment"
)

// checkResults solves the points again, and fails unless all of them give the stored results.
func (o *runOptions) checkResults(ctx context.Context, grid *experiment.Grid) error {
	share := experiment.Shard(o.shard)
	progress := o.startPointCounter(len(grid.Points(share)))
	v, err := grid.Check(ctx, o.output, share, progress.countOne)
	progress.close()
	if err != nil {
		return err
	}
	v.Timing = answer.Since(started)
	if err := o.print(v, func() string { return describeCheck(v, o.output) }); err != nil {
		return err
	}
	if len(v.Differences) > 0 || v.Checked < v.Points {
		return errReported
	}
	return nil
}

func describeCheck(v *experiment.Verdict, folder string) string {
	var text strings.Builder
	for _, line := range v.Differences {
		text.WriteString(diag.Printable(line) + "\n")
	}
	points, differences := plain.Counted(v.Points, "point"), plain.Counted(len(v.Differences), "difference")
	switch {
	case len(v.Differences) > 0:
		fmt.Fprintf(&text, "The results in %s are not reproduced: %s.\n", folder, differences)
	case v.Checked < v.Points:
		fmt.Fprintf(&text, "The run ended with only %d of %s checked.\n", v.Checked, points)
	default:
		fmt.Fprintf(&text, "The results in %s are reproduced: %s checked.\n", folder, points)
	}
	var notes view.Notes
	for _, note := range v.Notes {
		notes = notes.With(note)
	}
	return terminal.Screen{}.Draw(view.Code(text.String()), notes)
}
