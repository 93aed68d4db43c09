package solution_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ato-lang/ato/compile"
	"github.com/ato-lang/ato/emit"
	"github.com/ato-lang/ato/internal/backend/solution"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// exported is a program's file, with what a solver should make of it.
type exported struct {
	path    string
	system  *model.System
	oracle  *testkit.Oracle
	optimum float64
	columns []string
}

func export(t *testing.T, seeds uint64) (programs []exported) {
	folder := t.TempDir()
	for seed := range seeds {
		shape := testkit.Tiny()
		shape.Target, shape.AwkwardNames = seed%3 == 0, true
		system := testkit.System(seed, shape)
		if seed%4 == 1 {
			var err error
			system, err = system.Split(system.NoCommonality())
			if err != nil || len(system.Components) > 4 {
				continue
			}
		}
		sample := testkit.Draw(t, system, seed, 4)
		e := exported{system: system, oracle: testkit.NewOracle(system, sample)}
		e.optimum = e.oracle.Optimum()
		if math.IsNaN(e.optimum) {
			continue
		}
		for _, formulation := range []compile.Formulation{compile.Strong, compile.Textbook} {
			program, err := compile.Program(t.Context(), system, sample, compile.Options{Formulation: formulation})
			for _, format := range []emit.Format{emit.LP, emit.MPS} {
				e.path, e.columns = filepath.Join(folder, fmt.Sprint(seed, formulation, ".", format)), nil
				if err := errors.Join(err, emit.WriteFile(t.Context(), e.path, program)); err != nil {
					t.Fatal(err)
				}
				for _, column := range program.Columns {
					e.columns = append(e.columns, column.Name.String())
				}
				programs = append(programs, e)
			}
		}
	}
	return programs
}

func TestRoundTrip(t *testing.T) {
	programs := export(t, testkit.Seeds(8))
	var paths []string
	for _, e := range programs {
		paths = append(paths, e.path)
	}
	for _, solver := range testkit.PythonSolvers() {
		t.Run(solver, func(t *testing.T) {
			for k, report := range testkit.RunInPython(t, solver, paths...) {
				e, want := programs[k], programs[k].optimum
				if strings.HasSuffix(e.path, ".mps") && e.system.ServiceTarget == 0 {
					want = -want
				}
				if math.Abs(report.Optimum-want) > 1e-5 || !slices.Equal(report.Columns, e.columns) {
					t.Errorf("%s: the optimum is %v, want %v; the columns are %v", e.path, report.Optimum, want,
						report.Columns)
				}
				for _, file := range report.Files {
					e.check(t, file, k < 4)
				}
				for _, file := range report.Partial {
					e.checkPartial(t, file, report.Files[0])
				}
			}
		})
	}
	t.Run("cbc and lp_solve", func(t *testing.T) {
		for _, e := range programs[:8] {
			testkit.RunCBC(t, e.path)
			e.check(t, e.path+".cbc.sol", true)
			for _, style := range []string{"csv", "integer", "all"} {
				file := e.path + "." + style
				command := exec.Command("cbc", e.path, "-printingOptions", style, "-solve", "-solution", file)
				if err := command.Run(); err != nil {
					t.Fatal(err)
				}
				e.checkPartial(t, file, e.path+".cbc.sol")
			}
			if strings.HasSuffix(e.path, ".mps") && math.Abs(math.Abs(testkit.RunLPSolve(t, e.path))-e.optimum) > 1e-5 {
				t.Errorf("%s: lp_solve finds another optimum than %v", e.path, e.optimum)
			}
		}
	})
}

// check reads a solution. Cut at any byte, it must give the same stocks or be refused,
// so the solver must write the marker after them.
func (e exported) check(t *testing.T, file string, cut bool) {
	found, err := solution.Read(file, e.system)
	if err != nil {
		t.Fatal(err)
	}
	if !e.oracle.IsOptimal(found.Stock, e.optimum) || !(math.Abs(found.Objective-e.optimum) < 1e-5) {
		t.Errorf("%s: read %+v, but the optimum is %v", file, found, e.optimum)
	}
	reward := e.oracle.Reward(found.Stock)
	outcome := goal.Outcome{Reward: reward, Spend: e.system.Spend(found.Stock)}
	if doubt := found.Doubt(e.system, outcome, reward/e.oracle.FullReward(), nil); doubt != "" {
		t.Errorf("%s %s", file, doubt)
	}
	data, _ := os.ReadFile(file)
	for size := 0; cut && size < len(data); size++ {
		part, problem := solution.Parse(file, data[:size], e.system)
		if problem == nil && !slices.Equal(part.Stock, found.Stock) ||
			problem != nil && size > 50 && !strings.Contains(problem.Message, "cut short") {
			t.Fatalf("got %+v and %v from:\n%s", part, problem, data[:size])
		}
	}
}

// checkPartial reads a file that need not end in the marker. It must give the stocks of the solver's whole solution.
// Only if it may have left out a stock of 0 can it be refused, and then with what to write instead.
func (e exported) checkPartial(t *testing.T, file, wholeFile string) {
	want := testkit.Must(solution.Read(wholeFile, e.system)).Stock
	found, err := solution.Read(file, e.system)
	omitsZeros := strings.HasSuffix(file, ".integer") || strings.Contains(file, "transformed")
	if err != nil && omitsZeros && slices.Contains(want, 0) {
		if !strings.Contains(err.Error(), "printingOptions normal") && !strings.Contains(err.Error(), "writeBestSol") {
			t.Error(err)
		}
		return
	}
	if err != nil || !slices.Equal(found.Stock, want) {
		t.Fatalf("%s: got %+v and %v, want %v", file, found, err, want)
	}
	data := testkit.Must(os.ReadFile(file))
	for size := range data {
		part, problem := solution.Parse(file, data[:size], e.system)
		if problem == nil && !slices.Equal(part.Stock, want) {
			t.Fatalf("got %+v from:\n%s", part, data[:size])
		}
	}
}
