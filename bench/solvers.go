package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/ato-lang/ato/internal/study/answer"
)

// defaultFormulation is the one that ato compile exports if it is not asked for another.
const defaultFormulation = "strong"

// peer is another solver, on one of ato's formulations.
type peer struct{ solver, formulation string }

var (
	highsTextbook = peer{solver: "HiGHS", formulation: "textbook"}
	highsDefault  = peer{solver: "HiGHS", formulation: defaultFormulation}
	cbcTextbook   = peer{solver: "CBC", formulation: "textbook"}
	cbcDefault    = peer{solver: "CBC", formulation: defaultFormulation}

	peers = []peer{highsTextbook, highsDefault, cbcTextbook, cbcDefault}
)

func (p peer) String() string { return p.solver + ", " + p.formulation }

// solveWith has a peer try to prove the optimum of an instance. The time to write the program is not counted.
func (b *bench) solveWith(p peer, in instance, limit time.Duration) outcome {
	program := b.path("program.mps")
	export := b.command("compile", in, "-o", program)
	// The default is exported with no flag, so that the peer gets exactly what a user would give it.
	if p.formulation != defaultFormulation {
		export = append(export, "--formulation", p.formulation)
	}
	mustRun(export...)
	if p.solver == "CBC" {
		return solveWithCBC(program, limit)
	}
	return b.solveWithHiGHS(program, limit)
}

// runPeer measures a solver that has been given a time limit. Both solvers overrun their limits on large programs,
// so one that takes far longer is killed, and its output so far is returned.
func runPeer(limit time.Duration, words ...any) measurement {
	m, err := run(limit*3/2+10*time.Second, words...)
	if !errors.Is(err, context.DeadlineExceeded) {
		check(err)
	}
	return m
}

// solveWithCBC solves an MPS file, whose objective is the negated reward.
func solveWithCBC(program string, limit time.Duration) outcome {
	m := runPeer(limit, "cbc", program, "-timeMode", "elapsed", "-seconds", limit.Seconds(), "-ratioGap", 0, "-solve")
	return outcome{
		measurement: m,
		reward:      -numberAfter(m.output, "Objective value:"),
		bound:       -numberAfter(m.output, "Lower bound:"),
		proved:      strings.Contains(m.output, "Result - Optimal solution found"),
	}
}

// solveWithHiGHS solves an MPS file, whose objective is the negated reward. It counts only the time of the solve,
// because HiGHS is not to blame for the start-up of Python.
func (b *bench) solveWithHiGHS(program string, limit time.Duration) outcome {
	script := peerScript("solve_highs")
	m := runPeer(limit, b.python, script, program, "--time-limit", limit.Seconds(), "--threads", runtime.NumCPU())
	var printed struct {
		Seconds          float64
		Objective, Bound answer.Number
		Status           string
	}
	if err := json.Unmarshal([]byte(m.output), &printed); err != nil {
		// The script was killed before it printed anything.
		return outcome{measurement: m, reward: math.NaN(), bound: math.NaN()}
	}
	m.seconds = printed.Seconds
	return outcome{
		measurement: m,
		reward:      -float64(printed.Objective),
		bound:       -float64(printed.Bound),
		proved:      printed.Status == "optimal",
	}
}

func peerScript(name string) string { return filepath.Join("bench", "peers", name+".py") }

// runScript runs a peer's script, which must succeed.
func (b *bench) runScript(name string, arguments ...any) measurement {
	return mustRun(append([]any{b.python, "-B", peerScript(name)}, arguments...)...)
}

// lacks reports whether Python lacks any of the modules that a table needs, and then says that the table is skipped.
func (b *bench) lacks(modules string) bool {
	_, err := run(hangTimeout, b.python, "-c", "import "+modules)
	if err != nil {
		fmt.Printf("\nSkipped: it needs a --python that can import %s.\n", modules)
	}
	return err != nil
}

// numberAfter returns the number that follows a label in a solver's log, or NaN.
func numberAfter(text, label string) float64 {
	match := regexp.MustCompile(label + `\s+(\S+)`).FindStringSubmatch(text)
	if match == nil {
		return math.NaN()
	}
	number, err := strconv.ParseFloat(match[1], 64)
	if err != nil {
		return math.NaN()
	}
	return number
}
