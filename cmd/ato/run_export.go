package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/ato-lang/ato/compile"
	"github.com/ato-lang/ato/emit"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/experiment"
)

// exportPrograms writes the programs of all points. A point that fails is reported, and does not stop the others.
func (o *runOptions) exportPrograms(ctx context.Context, grid *experiment.Grid, folder *experiment.Folder) error {
	progress := o.startPointCounter(grid.Len())
	written, failures, err := grid.Export(ctx, experiment.Destination{
		Files: &outputs, Folder: folder, Format: emit.Format(o.export), Formulation: compile.Formulation(o.formulation),
	}, progress.countOne)
	progress.close()
	if errors.Is(err, context.DeadlineExceeded) {
		return errors.New("the time limit ended the export, so nothing was written; allow it more time")
	}
	if err != nil {
		return err
	}
	summary := struct {
		Format   int    `json:"format"`
		Programs int    `json:"programs"`
		Index    string `json:"index"`
	}{answer.Format, written, folder.Path(experiment.Programs, experiment.ProgramIndex)}
	if err := outputs.Commit(); err != nil {
		return err
	}
	err = o.print(summary, func() string {
		return fmt.Sprintf("Wrote %s, listed in %s.\n", plain.Counted(written, "program"), summary.Index)
	})
	for _, failure := range failures {
		printError(fmt.Sprint(failure))
		err = cmp.Or(err, errReported)
	}
	return err
}
