package main

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ato-lang/ato/internal/output/plain"
)

// largePlants solves and scores two plants with floors, which a script among the data writes.
func (b *bench) largePlants() {
	const repeats = 3
	header(slices.Concat([]string{"parts", "products"}, solveHeadings,
		[]string{"`evaluate`, processor time", "with a workbook and a report", "`solve` with both, given 10 s"})...)
	for _, size := range []struct{ parts, products, repeats int }{{2000, 300, repeats}, {20_000, 3000, 1}} {
		folder := b.path(fmt.Sprint("plant-", size.parts))
		mustRun(b.python, filepath.Join(b.data, "large-plant.py"), folder, size.parts, size.products)
		model := filepath.Join(folder, "m.ato")
		s := solved{measurement: mustRun(b.ato, "solve", model, "--json")}
		s.Solve = new(answerOf(s.measurement))

		today := []any{model, "--stock", filepath.Join(folder, "today.csv")}
		files := []any{"-o", filepath.Join(folder, "out.xlsx"), "--report", filepath.Join(folder, "out.html")}
		scored := medianRun(size.repeats, slices.Concat([]any{b.ato, "evaluate"}, today)...)
		shown := medianRun(size.repeats, slices.Concat([]any{b.ato, "evaluate"}, today, files)...)
		limited := mustRun(slices.Concat([]any{b.ato, "solve", "--time-limit", "10s"}, today, files)...)
		row(slices.Concat([]string{plain.Count(size.parts), plain.Count(size.products)}, s.cells(), []string{
			seconds(scored.processorSeconds), signedShare(shown.processorSeconds/scored.processorSeconds - 1),
			limited.time(),
		})...)
	}
}
