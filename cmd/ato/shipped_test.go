package main

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func runAto(t *testing.T, args ...string) []byte {
	t.Helper()
	var messages strings.Builder
	cmd := exec.CommandContext(t.Context(), "ato", args...)
	cmd.Stderr = &messages
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("ato %s: %v\n%s%s", strings.Join(args, " "), err, output, messages.String())
	}
	return output
}

// checkAndSolve returns what check prints.
func checkAndSolve(t *testing.T, path string) string {
	t.Helper()
	checked := runAto(t, "check", path)
	var solved struct{ Reward float64 }
	output := runAto(t, "solve", path, "--json", "--replications=2", "--scenarios=30", "--evaluation=500", "--gap=0.01", "--node-limit=20", "--threads=1")
	if err := json.Unmarshal(output, &solved); err != nil || solved.Reward <= 0 {
		t.Errorf("%s earns nothing (%v):\n%s", path, err, output)
	}
	return string(checked)
}

func TestTemplatesAndModules(t *testing.T) {
	help := string(runAto(t, "init", "--help"))
	for _, name := range templateNames() {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			runAto(t, "init", name, "-o", folder)
			runAto(t, "fmt", "--check", folder)
			if checked := checkAndSolve(t, filepath.Join(folder, modelFile)); !strings.Contains(checked, "no warnings") {
				t.Errorf("it has warnings:\n%s", checked)
			}
			if !strings.Contains(help, name) {
				t.Error("the help does not list it")
			}
		})
	}
}
