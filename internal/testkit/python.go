package testkit

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"regexp"
	"testing"
)

// Python returns the interpreter that ATO_TEST_PYTHON names, or else python3, if it has the given packages.
func Python(t testing.TB, packages ...string) string {
	t.Helper()
	python := Program(t, cmp.Or(os.Getenv("ATO_TEST_PYTHON"), "python3"))
	const script = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))"
	if exec.Command(python, append([]string{"-c", script}, packages...)...).Run() != nil {
		Missing(t, "%s lacks %v; install .ci/requirements.txt and set ATO_TEST_PYTHON", python, packages)
	}
	return python
}

// PythonSolvers lists the packages that [RunInPython] takes.
func PythonSolvers() []string { return []string{"gurobipy", "pyscipopt", "highspy", "cplex"} }

// Report is what a solver made of a program's file.
type Report struct {
	Columns []string // in its order
	Optimum float64
	Files   []string // its solution, in each format
	Said    string   // while reading
}

// RunInPython has a solver's package solve programs' files, which it must read without complaint.
func RunInPython(t testing.TB, solver string, paths ...string) []Report {
	t.Helper()
	var output, log bytes.Buffer
	command := exec.Command(Python(t, solver), append([]string{Path("internal", "testkit", "testdata", "solvers.py"), solver}, paths...)...)
	command.Dir, command.Stdout, command.Stderr = t.TempDir(), &output, &log
	if err := command.Run(); err != nil {
		t.Fatalf("%s: %v\n%s", solver, err, &log)
	}
	reports, decoder := make([]Report, len(paths)), json.NewDecoder(&output)
	complaint := regexp.MustCompile(`(?i)warning|error|ignor`)
	for k := range reports {
		if err := decoder.Decode(&reports[k]); err != nil || complaint.MatchString(reports[k].Said) {
			t.Fatalf("%s on %s: %v\n%s", solver, paths[k], err, reports[k].Said)
		}
	}
	return reports
}
