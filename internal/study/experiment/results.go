package experiment

import (
	"context"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/base/version"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// Gather returns the results, with each point's timing, and the points that the folder lacks.
func (g *Grid) Gather(ctx context.Context, folder *Folder) (results *answer.Results, lacking []int) {
	results = g.blankResults()
	folder.refresh()
	for index, planned := range g.points {
		point, found := folder.read(planned.key)
		if planned.broken {
			point = g.solve(ctx, index, 1)
		} else if !found {
			lacking = append(lacking, index)
		}
		point.Values = g.values(index)
		results.Points = append(results.Points, point)
	}
	return results, lacking
}

// Reused counts the answers that an earlier run had stored. The points that this run solved must be in ascending order.
func (g *Grid) Reused(results *answer.Results, solved []int) (count int) {
	for index, planned := range g.points {
		_, fresh := slices.BinarySearch(solved, index)
		if !fresh && !planned.broken && results.Points[index].Status != answer.Failed {
			count++
		}
	}
	return count
}

// blankResults describes the experiment and its inputs, without any points.
func (g *Grid) blankResults() *answer.Results {
	saa := g.AdjustSAA(g.Model.SAA)
	r := &answer.Results{
		Format:     answer.Format,
		Version:    version.String(),
		Model:      filepath.Base(g.Path),
		Experiment: g.Experiment.Name,
		Command:    g.Command,
		Seed:       saa.Seed,
		Solver:     g.Options.Solver.Name(),
		Inputs:     map[string]string{},
		Sweeps:     []string{},
		InStepWith: map[string]string{},
		Settings: answer.Settings{
			SAA:         answer.SAA(saa),
			Method:      method,
			Unstated:    unstatedSizes(g.AdjustSAA(g.Model.StatedSAA)),
			Tolerance:   g.Options.Tolerance,
			Gap:         g.Options.Gap,
			NodeLimit:   g.Options.NodeLimit,
			Formulation: g.Formulation,
			Commonality: g.Commonality,
			Backtest:    g.Experiment.Backtest,
			Set:         g.Set,
		},
	}
	for path, content := range g.Files() {
		r.Inputs[textfile.Beside(g.Path, path)] = textfile.Hash(content)
	}
	for _, sweep := range g.Experiment.Sweeps {
		r.Sweeps = append(r.Sweeps, sweep.Name)
		if sweep.With != "" {
			r.InStepWith[sweep.Name] = sweep.With
		}
	}
	return r
}

// unstatedSizes names the sizes that are left to each point's solve.
func unstatedSizes(stated model.SAA) []string {
	sizes := map[string]int{
		"replications": stated.Replications, "scenarios": stated.Scenarios, "evaluation": stated.Evaluation,
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(sizes)), func(name string) bool { return sizes[name] != 0 })
}

// WriteResults writes the tables and the JSON. It moves the timings out of the points, into a file of their own.
func (f *Folder) WriteResults(files *textfile.Batch, r *answer.Results) error {
	timings := sweptCells(r)
	for k := range r.Points {
		point := &r.Points[k]
		var seconds any
		if point.Timing != nil {
			seconds = point.Timing.Seconds
		}
		timings[k] = append(timings[k], seconds)
		point.Timing = nil
	}
	writeJSON := func(w io.Writer) error { return answer.WriteJSON(w, r) }
	if err := files.Write(f.Path(resultsJSON), writeJSON); err != nil {
		return err
	}
	header, rows := resultTable(r, resultColumns(r))
	if err := files.Write(f.Path(ResultsCSV), asCSV(header, rows)); err != nil {
		return err
	}
	return files.Write(f.Path(timingsCSV), asCSV(append(slices.Clip(r.Sweeps), "timing:seconds"), timings))
}

// latexMarker is the first line of a LaTeX table that is ato's to replace.
const latexMarker = "% Written by ato run.\n"

// WriteLaTeX writes the table for a paper. It leaves a file of the user's own alone, and then returns false.
func (f *Folder) WriteLaTeX(files *textfile.Batch, table string) (written bool, err error) {
	text, err := os.ReadFile(f.Path(ResultsLaTeX))
	// Git may have changed the ends of the lines.
	if err == nil && !strings.HasPrefix(string(text), strings.TrimSpace(latexMarker)) {
		return false, nil
	}
	return true, files.WriteBytes(f.Path(ResultsLaTeX), []byte(latexMarker+table))
}
