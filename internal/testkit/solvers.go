package testkit

import (
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
)

// Seeds is how many random systems a test tries. ATO_TEST_THOROUGH asks for a hundred times as many.
func Seeds(usual uint64) uint64 {
	if os.Getenv("ATO_TEST_THOROUGH") != "" {
		return 100 * usual
	}
	return usual
}

// RunCBC has cbc solve a program's file, which it must read without complaint.
// It returns the optimum, and leaves the solution in path + ".cbc.sol".
func RunCBC(t testing.TB, path string) float64 {
	t.Helper()
	log := runSolver(t, "cbc", path, "-solve", "-solution", path+".cbc.sol")
	if strings.Contains(log, "###") || !strings.Contains(log, "with 0 errors") && strings.Contains(log, "error") {
		t.Fatalf("cbc complains of %s:\n%s", path, log)
	}
	return numberAfter(t, readText(t, path+".cbc.sol"), "Optimal - objective value", 0)
}

// RunGLPK is RunCBC for glpsol, and leaves its solution in path + ".glpk.sol".
func RunGLPK(t testing.TB, path string) float64 {
	t.Helper()
	format := "--freemps"
	if strings.HasSuffix(strings.TrimSuffix(path, ".gz"), ".lp") {
		format = "--lp"
	}
	log := runSolver(t, "glpsol", format, path, "--write", path+".glpk.sol")
	if strings.Contains(log, "warning") || !strings.Contains(log, "OPTIMAL SOLUTION FOUND") {
		t.Fatalf("glpsol complains of %s:\n%s", path, log)
	}
	return numberAfter(t, readText(t, path+".glpk.sol"), "\ns mip", 3)
}

// RunLPSolve has lp_solve solve an MPS file, and returns the optimum.
func RunLPSolve(t testing.TB, path string) float64 {
	t.Helper()
	return numberAfter(t, runSolver(t, "lp_solve", "-fmps", path, "-S3", "-ga", "1e-9", "-gr", "1e-9"), "Value of objective function:", 0)
}

func runSolver(t testing.TB, name string, args ...string) string {
	t.Helper()
	log, err := exec.Command(Program(t, name), args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, log)
	}
	return string(log)
}

func readText(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// numberAfter reads the number that follows a heading and so many other words.
func numberAfter(t testing.TB, text, heading string, skip int) float64 {
	t.Helper()
	_, rest, found := strings.Cut(text, heading)
	if !found {
		t.Fatalf("there is no optimum in:\n%.300s", text)
	}
	number, err := strconv.ParseFloat(strings.Fields(rest)[skip], 64)
	if err != nil {
		t.Fatal(err)
	}
	return number
}

// IsOptimal reports whether stocks meet the goal and reach the given optimum.
func (o *Oracle) IsOptimal(stock []int64, optimum float64) bool {
	if target := o.system.ServiceTarget; target > 0 {
		return Close(o.system.Spend(stock), optimum) && o.Reward(stock) >= target*o.FullReward()*(1-1e-12)
	}
	return Close(o.Reward(stock), optimum) && o.system.Affords(stock)
}
