// Package cbc solves programs by running the cbc program on a temporary file.
package cbc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/ato-lang/ato/emit"
	"github.com/ato-lang/ato/internal/external"
	"github.com/ato-lang/ato/mip"
)

// The files of one solve, in a folder of its own.
const (
	programFile = "program.mps"
	startFile   = "start.txt"
	statusFile  = "solution.txt"
	valuesFile  = "solution.bin"
)

// ErrMissing is what [Find] returns if there is no cbc.
var ErrMissing = errors.New("the cbc program is not on the PATH; install it (coinor-cbc on Debian and Ubuntu, cbc in Homebrew, or from github.com/coin-or/Cbc/releases)")

// Executable is an installed cbc.
type Executable struct{ Path string }

// Find looks for cbc on the PATH.
func Find() (*Executable, error) {
	path, err := exec.LookPath("cbc")
	if err != nil {
		return nil, ErrMissing
	}
	return &Executable{path}, nil
}

// Version asks cbc for its version.
func (e *Executable) Version(ctx context.Context) (string, error) {
	log, err := e.run(ctx, "", "-quit")
	if version := logged(log, "Version:"); version != "" {
		return version, nil
	}
	return "", e.failure(log, err)
}

// Solve solves a program on one thread. It leaves no file or process behind.
func (e *Executable) Solve(ctx context.Context, program *mip.Program, options external.Options) (external.Result, error) {
	folder, err := os.MkdirTemp("", "ato-cbc-")
	if err != nil {
		return external.Result{}, fmt.Errorf("cannot make a temporary folder for cbc: %w", err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	scale := external.Scale(program)
	if err := writeInput(ctx, folder, program, scale); err != nil {
		return external.Result{}, err
	}
	log, runErr := e.run(ctx, folder, arguments(ctx, program, options)...)
	result, understood := readOutput(folder, log, program, scale, ctx.Err() != nil)
	if !understood && ctx.Err() == nil {
		return result, e.failure(log, runErr)
	}
	return result, nil
}

func writeInput(ctx context.Context, folder string, program *mip.Program, scale float64) error {
	scaled := *program
	scaled.Maximize, scaled.Columns = false, slices.Clone(program.Columns)
	var start []byte
	for c := range scaled.Columns {
		column := &scaled.Columns[c]
		if column.Cost *= scale; program.Start != nil && column.Integer {
			start = fmt.Appendf(start, "%d %s %.0f\n", c, column.Name, program.Start[c])
		}
	}
	if err := os.WriteFile(filepath.Join(folder, startFile), start, 0o600); err != nil {
		return err
	}
	return emit.WriteFile(ctx, filepath.Join(folder, programFile), &scaled)
}

func arguments(ctx context.Context, program *mip.Program, options external.Options) []string {
	number := func(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }
	args := []string{programFile, "-ratioGap", number(options.Gap), "-integerTolerance", number(external.Tolerance(program) / 10)}
	if deadline, limited := ctx.Deadline(); limited {
		args = append(args, "-timeMode", "elapsed", "-seconds", number(min(max(time.Until(deadline).Seconds(), 0.01), 1e9)))
	}
	if options.NodeLimit > 0 {
		args = append(args, "-maxNodes", strconv.Itoa(min(options.NodeLimit, math.MaxInt32)))
	}
	if program.Start != nil {
		args = append(args, "-mipstart", startFile)
	}
	// The text solution has only eight digits.
	return append(args, "-solve", "-solution", statusFile, "-saveSolution", valuesFile)
}

// run interrupts cbc when the context ends, upon which it writes what it has, and kills it if it is slow to.
func (e *Executable) run(ctx context.Context, folder string, args ...string) (string, error) {
	var log bytes.Buffer
	command := exec.CommandContext(ctx, e.Path, args...)
	command.Dir, command.Stdout, command.Stderr, command.SysProcAttr = folder, &log, &log, processAttributes()
	command.Cancel, command.WaitDelay = func() error { return command.Process.Signal(os.Interrupt) }, external.Grace
	// Linux ties the child's life to that of the thread that starts it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	err := command.Run()
	return log.String(), err
}
