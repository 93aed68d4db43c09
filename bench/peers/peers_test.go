package peers_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/ato-lang/ato/internal/testkit"
)

// A comparison of speed means something only if the peers write the same problem.
func TestPeersWriteAProgramWithOurOptimum(t *testing.T) {
	python := testkit.Python(t, "pyomo", "linopy", "highspy")
	run := func(args ...string) []byte {
		command := exec.Command(python, append([]string{"-B"}, args...)...)
		command.Stderr = t.Output()
		output, err := command.Output()
		if err != nil {
			t.Fatalf("%v: %v", args, err)
		}
		return output
	}
	// The first system has windows, falling rewards and stock limits.
	for seed := uint64(6); seed < 6+min(testkit.Seeds(1), 12); seed++ {
		shape := testkit.Tiny()
		shape.Large, shape.AwkwardNames, shape.Target = true, true, seed%3 == 1
		system := testkit.System(seed, shape)
		sample := testkit.Draw(t, system, seed, 5)
		want := testkit.NewOracle(system, sample).Optimum()
		folder := t.TempDir()
		systemFile, sampleFile, program := filepath.Join(folder, "system.json"), filepath.Join(folder, "sample.csv"), filepath.Join(folder, "peer.lp")
		var rows bytes.Buffer
		encoded, err := json.Marshal(system)
		if err := errors.Join(err, sample.Write(t.Context(), &rows), os.WriteFile(systemFile, encoded, 0o666), os.WriteFile(sampleFile, rows.Bytes(), 0o666)); err != nil {
			t.Fatal(err)
		}
		for _, peer := range []string{"textbook_pyomo.py", "textbook_linopy.py"} {
			run(peer, systemFile, sampleFile, program)
			got := struct{ Objective float64 }{math.NaN()}
			if err := json.Unmarshal(run("solve_highs.py", program), &got); err != nil || !testkit.Close(math.Round(got.Objective*1e4)/1e4, want) {
				t.Errorf("seed %d, %s: the optimum is %v (%v), want %v", seed, peer, got.Objective, err, want)
			}
		}
	}
}
