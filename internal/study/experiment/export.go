package experiment

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"

	"github.com/ato-lang/ato/compile"
	"github.com/ato-lang/ato/emit"
	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/study/answer"
)

// ProgramIndex lists the exported programs.
const ProgramIndex = "index.csv"

// indexColumns follow the swept values in the index.
var indexColumns = []string{
	"program:file", "program:replication", "program:scenarios", "program:seed", "program:objective", "status:error",
}

// Destination says where programs are written, and how.
type Destination struct {
	Files       *textfile.Batch
	Folder      *Folder
	Format      emit.Format
	Formulation compile.Formulation
}

// Export writes the program of every replication of every point, and an index. A point
// that fails has a row with its error. It returns the number of programs and those errors.
func (g *Grid) Export(ctx context.Context, to Destination, done func()) (int, []error, error) {
	if err := os.MkdirAll(to.Folder.Path(Programs), 0o777); err != nil {
		return 0, nil, err
	}
	rows := make([][][]any, g.Len()) // of the index, by point
	errs := make([]error, g.Len())
	parallel.NewPool(g.Options.Threads).For(g.Len(), func(index int) {
		if ctx.Err() == nil {
			rows[index], errs[index] = g.exportPoint(ctx, to, index)
			done()
		}
	})
	if ctx.Err() != nil {
		return 0, nil, ctx.Err()
	}
	sweeps, written := g.blankResults().Sweeps, len(slices.Concat(rows...))
	var table [][]any
	var failures []error
	for index, err := range errs {
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %s", g.Describe(index), g.explain(err)))
			rows[index] = append(rows[index], []any{nil, nil, nil, nil, nil, g.explain(err)})
		}
		swept := sweptCells(&answer.Results{Sweeps: sweeps, Points: []answer.Point{{Values: g.values(index)}}})[0]
		for _, row := range rows[index] {
			table = append(table, slices.Concat(swept, row))
		}
	}
	header := slices.Concat(sweeps, indexColumns)
	return written, failures, to.Files.Write(to.Folder.Path(Programs, ProgramIndex), asCSV(header, table))
}

// exportPoint writes a point's programs, and returns their rows of the index.
func (g *Grid) exportPoint(ctx context.Context, to Destination, index int) (rows [][]any, err error) {
	in, err := g.load(index)
	if err != nil {
		return nil, err
	}
	system, _, err := in.configure(ctx, g.Options)
	if err != nil {
		return nil, err
	}
	objective := objectiveName(goal.Of(system).Objective, to.Format)
	digits := func(most int) int { return len(strconv.Itoa(most)) }
	for m := range in.SAA.Replications {
		sample, err := in.sample(m)
		if err != nil {
			return rows, err
		}
		program, err := compile.Program(ctx, system, sample, compile.Options{Formulation: to.Formulation})
		if err != nil {
			return rows, err
		}
		name := fmt.Sprintf("point%0*d-sample%0*d.%s",
			digits(g.Len()), index+1, digits(in.SAA.Replications), m+1, to.Format)
		write := func(w io.Writer) error { return emit.Write(ctx, w, program, to.Format) }
		if err := to.Files.Write(to.Folder.Path(Programs, name), write); err != nil {
			return rows, err
		}
		seed := strconv.FormatUint(in.SAA.Seed, 10)
		rows = append(rows, []any{name, int64(m + 1), int64(in.SAA.Scenarios), seed, objective, nil})
	}
	return rows, nil
}

// objectiveName says what a program's objective is. An MPS file always minimises, so it negates one to be maximised.
func objectiveName(objective goal.Objective, format emit.Format) string {
	if objective.Maximizes() && (format == emit.MPS || format == emit.MPSGzip) {
		return "negated " + objective.Word()
	}
	return objective.Word()
}
