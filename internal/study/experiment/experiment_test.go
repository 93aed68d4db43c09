package experiment

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

const shop = `
component frame { cost = 2, lead_time = 1, min_stock = 1 }
product bike { bom = { frame = 1 }, demand = poisson(mean = 3), reward = 5 }
budget = 10
saa { replications = 2, scenarios = 20, evaluation = 200 }
`

// planOf returns the grid for the shop with some sweeps.
func planOf(t *testing.T, sweeps string) *Grid {
	t.Helper()
	path := filepath.Join(t.TempDir(), "shop.ato")
	write(t, path, shop+"experiment e {\n"+sweeps+"\n}\n")
	m := testkit.Must(lang.Load(path, lang.Options{}))
	return NewGrid(t.Context(), Request{
		Path: path, Model: m, Experiment: &m.Experiments[0],
		AdjustSAA: func(saa model.SAA) model.SAA { return saa },
		Options:   solve.Options{Solver: solve.Search(), Threads: 1},
	}, func(int) {})
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// complete runs a grid into a new folder, and writes its results.
func complete(t *testing.T, grid *Grid) (*Folder, *answer.Results) {
	t.Helper()
	folder := testkit.Must(OpenFolder(t.TempDir()))
	if err := grid.Run(t.Context(), folder, grid.Missing(folder, Shard{}), func() {}); err != nil {
		t.Fatal(err)
	}
	results, lacking := grid.Gather(t.Context(), folder)
	var files textfile.Batch
	if err := cmp.Or(folder.WriteResults(&files, results), files.Commit()); err != nil || len(lacking) > 0 {
		t.Fatalf("%v, and the points %v are lacking", err, lacking)
	}
	return folder, results
}

func check(t *testing.T, grid *Grid, folder *Folder) string {
	t.Helper()
	return strings.Join(testkit.Must(grid.Check(t.Context(), folder.Path(), Shard{}, func() {})).Differences, "\n")
}

func TestTheFirstSweepChangesSlowestAndShardsTakeTurns(t *testing.T) {
	grid := planOf(t, "sweep budget = [8, 12]\nsweep frame.cost = [1, 2, 3]")
	if grid.Len() != 6 || grid.Describe(1) != "budget=8 frame.cost=2" {
		t.Errorf("%d points, the second being %s", grid.Len(), grid.Describe(1))
	}
	if !slices.Equal(grid.Points(Shard{Index: 2, Count: 3}), []int{1, 4}) {
		t.Errorf("shard 2 of 3 is %v", grid.Points(Shard{Index: 2, Count: 3}))
	}
}

func TestOnlyNewAndDamagedPointsAreMissing(t *testing.T) {
	first := planOf(t, "sweep budget = [8, 12]")
	folder, _ := complete(t, first)
	write(t, folder.Path(pointStore, first.points[0].key+".json"), `{"format": 1`)
	missing := planOf(t, "sweep budget = [8, 10, 12]").Missing(folder, Shard{})
	if !slices.Equal(missing, []int{0, 1}) {
		t.Errorf("missing: %v", missing)
	}
}

func TestAnInfeasiblePointDoesNotStopTheOthers(t *testing.T) {
	_, results := complete(t, planOf(t, "sweep budget = [1, 12]"))
	infeasible, solved := results.Points[0], results.Points[1]
	if infeasible.Status != solve.Infeasible || infeasible.Error == "" || solved.BaseStock["frame"] != 6 {
		t.Errorf("got %+v", results.Points)
	}
}

func TestCheckFindsAnEditedFigureInEitherFile(t *testing.T) {
	grid := planOf(t, "sweep budget = [8, 12]")
	for _, edit := range []struct{ file, old, new, want string }{
		{resultsJSON, "", "", ""},
		{resultsJSON, `"spend": 12,`, `"spend": 13,`, "budget=12: spend was 13, and is now 12"},
		{ResultsCSV, "12,optimal", "12,failed", "results.csv differs from results.json at line 3"},
	} {
		folder, _ := complete(t, grid)
		text := string(testkit.Must(os.ReadFile(folder.Path(edit.file))))
		write(t, folder.Path(edit.file), strings.Replace(text, edit.old, edit.new, 1))
		got := check(t, grid, folder)
		if !strings.Contains(got, edit.want) || (got == "") != (edit.want == "") {
			t.Errorf("got %q, want %q", got, edit.want)
		}
	}
}

func TestAFolderWithOtherPeoplesResultsIsRefused(t *testing.T) {
	path := t.TempDir()
	write(t, filepath.Join(path, ResultsCSV), "mine")
	if _, err := OpenFolder(path); err == nil {
		t.Error("results.csv would be overwritten")
	}
}

func lines(path string) []string {
	return strings.Split(strings.TrimSpace(string(testkit.Must(os.ReadFile(path)))), "\n")
}

// The pipeline is 6 frames, which cost 12.
func TestTheTableEndsWithTheGoalAndTheMoney(t *testing.T) {
	folder, _ := complete(t, planOf(t, "sweep budget = [8, 16]"))
	table := lines(folder.Path(ResultsCSV))
	for row, want := range []string{
		",base_stock:frame,goal:budget,spend:pipeline,spend:safety_stock,spend:surplus,value:on_hand,value:on_order",
		",4,8,8,0,0,", ",8,16,12,4,0,",
	} {
		if !strings.Contains(table[row], want) {
			t.Errorf("%s lacks %s", table[row], want)
		}
	}
	folder, _ = complete(t, planOf(t, "sweep target.service = [0.9]"))
	table = lines(folder.Path(ResultsCSV))
	if !strings.Contains(table[0], ",base_stock:frame,goal:service,spend:") || !strings.Contains(table[1], ",0.9,12,") {
		t.Errorf("got %v", table)
	}
}

func TestCheckComparesOnlyWhatWasStored(t *testing.T) {
	grid := planOf(t, "sweep budget = [8, 12]")
	folder, _ := complete(t, grid)
	without := func(text string) {
		hasText := func(line string) bool { return strings.Contains(line, text) }
		kept := slices.DeleteFunc(lines(folder.Path(resultsJSON)), hasText)
		write(t, folder.Path(resultsJSON), strings.Join(kept, "\n"))
	}
	without(`"inexact_scenarios"`)
	without(`"pipeline"`)
	var table []string
	for _, line := range lines(folder.Path(ResultsCSV)) {
		cells := strings.Split(line, ",")
		table = append(table, strings.Join(cells[:len(cells)-3], ","))
	}
	write(t, folder.Path(ResultsCSV), strings.Join(table, "\n"))
	if got := check(t, grid, folder); got != "" {
		t.Errorf("fewer fields and columns: %s", got)
	}
	without(`"frame": 4`)
	if got := check(t, grid, folder); !strings.Contains(got, "base_stock.frame was null, and is now 4") {
		t.Errorf("a new component: %s", got)
	}
}
