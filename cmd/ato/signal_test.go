//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ato-lang/ato/internal/testkit"
)

const slowModel = `
param B = 60
component c { cost = 1, lead_time = 2 }
component unused { cost = 1, lead_time = 1 }
product a { bom = { c = 1 }, demand = poisson(10) }
product "$(date)" { bom = { c = 1 }, demand = poisson(10) }
budget = B
saa { replications = 3, scenarios = 200, evaluation = 20000 }
experiment "it's $(date)" { sweep B = range(40, 78, 2) }
`

// project returns a folder with an awkward name that holds slowModel.
func project(t *testing.T) string {
	folder := filepath.Join(t.TempDir(), `Bob's "100%a" $(touch x) plans`)
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(folder, "model.ato"), []byte(slowModel), 0o666); err != nil {
		t.Fatal(err)
	}
	return folder
}

func waitFor(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting for %s", what)
		}
	}
}

func sameResults(t *testing.T, folder, a, b string) {
	t.Helper()
	if err := compareResults(filepath.Join(folder, a), filepath.Join(folder, b)); err != nil {
		t.Fatal(err)
	}
}

func TestCtrlCGivesTheBestAnswerSoFar(t *testing.T) {
	t.Parallel()
	cmd := atoIn(project(t), "solve", "model.ato",
		"--replications", "10000", "--scenarios", "20000", "--evaluation", "1000", "--json")
	var output bytes.Buffer
	cmd.Stdout = &output
	warnings := testkit.Must(cmd.StderrPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	// The warning about the unused component shows that ato is running.
	testkit.Must(bufio.NewReader(warnings).ReadString('\n'))
	_, _ = cmd.Process.Signal(os.Interrupt), cmd.Wait()
	var result struct {
		Status    string
		BaseStock map[string]int `json:"base_stock"`
	}
	err := json.Unmarshal(output.Bytes(), &result)
	hasAnswer := err == nil && result.Status == "interrupted" && result.BaseStock["c"] == 60
	if !hasAnswer || cmd.ProcessState.ExitCode() != 130 {
		t.Errorf("%v, %v: %s", cmd.ProcessState, err, &output)
	}
}

func TestAKilledRunResumes(t *testing.T) {
	t.Parallel()
	folder := project(t)
	succeed(t, atoIn(folder, "run", "model.ato", "-o", "whole"))
	killed := atoIn(folder, "run", "model.ato", "-o", "resumed", "--threads", "1")
	if err := killed.Start(); err != nil {
		t.Fatal(err)
	}
	waitFor(t, "two points", func() bool {
		entries, _ := os.ReadDir(filepath.Join(folder, "resumed", "points"))
		return len(entries) > 3
	})
	_, _ = killed.Process.Kill(), killed.Wait()
	if output := succeed(t, atoIn(folder, "run", "model.ato", "-o", "resumed")); strings.Contains(output, "reused 0") {
		t.Errorf("nothing was kept:\n%s", output)
	}
	sameResults(t, folder, "whole", "resumed")
}

func TestAHangUpKeepsTheOldFileAndLeavesNoOther(t *testing.T) {
	t.Parallel()
	folder := project(t)
	succeed(t, atoIn(folder, "sample", "model.ato", "--scenarios", "1", "-o", "x.csv"))
	old := testkit.Must(os.ReadFile(filepath.Join(folder, "x.csv")))
	cmd := atoIn(folder, "sample", "model.ato", "--scenarios", "2000000", "-o", "x.csv")
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	waitFor(t, "a temporary file with some rows", func() bool {
		// Its name starts with a dot, and so comes first.
		info, err := testkit.Must(os.ReadDir(folder))[0].Info()
		return err == nil && strings.HasSuffix(info.Name(), ".tmp") && info.Size() > 0
	})
	_, _ = cmd.Process.Signal(syscall.SIGHUP), cmd.Wait()
	left := testkit.Must(os.ReadDir(folder))
	if len(left) != 2 || !bytes.Equal(old, testkit.Must(os.ReadFile(filepath.Join(folder, "x.csv")))) {
		t.Errorf("%v has left %v", cmd.ProcessState, left)
	}
}
