package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang"
)

// standardInput is the file name that stands for standard input.
const standardInput = "-"

func newFmtCommand() *cobra.Command {
	var check bool
	cmd := &cobra.Command{
		Use:   "fmt [FILE|FOLDER|-]...",
		Short: "Lay out models in the one standard way",
		Long: `Rewrite models in the standard layout, as UTF-8, and list those that changed. Their meaning and
their comments are kept, and a file with a syntax error is left alone.

A folder stands for all the .ato files under it, and the default is the current one. With - the
model is read from standard input and written to standard output.`,
		Example:           "  ato fmt model.ato\n  ato fmt --check models",
		ValidArgsFunction: completeModel,
		RunE:              func(cmd *cobra.Command, args []string) error { return runFmt(cmd.Context(), args, check) },
	}
	cmd.Flags().BoolVar(&check, "check", false,
		"change nothing; list the files that would change, and fail if there are any")
	return cmd
}

// runFmt goes on after a file that fails, so that one run reports them all.
func runFmt(ctx context.Context, args []string, check bool) error {
	if len(args) == 0 {
		args = []string{"."}
	}
	var failure error
	for _, arg := range args {
		for path, err := range textfile.Find(arg, ".ato") {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			if err != nil {
				err = unreadable(path, err)
			} else {
				err = formatFile(path, check)
			}
			if err == nil {
				continue
			}
			failure = errReported
			if !errors.Is(err, errReported) {
				fmt.Fprintln(os.Stderr, err)
			}
		}
	}
	return failure
}

func unreadable(path string, err error) error {
	return diag.Errorf(diag.Place{File: path}, "cannot read it: %v", err)
}

// readSource reads a model from a file or from standard input, and returns the name that messages call it by.
func readSource(path string) (name string, source []byte, err error) {
	if path == standardInput {
		source, err = textfile.ReadOpen(os.Stdin, syntax.MaxBytes)
		return "<stdin>", source, err
	}
	source, err = textfile.ReadToReplace(path, syntax.MaxBytes)
	return path, source, err
}

// formatFile formats one model, and prints its name if that changes it. With check it fails instead of changing it.
func formatFile(path string, check bool) error {
	name, source, err := readSource(path)
	if err != nil {
		return unreadable(name, err)
	}
	formatted, err := lang.Format(name, source)
	switch {
	case err != nil:
		return err
	case path == standardInput && !check:
		_, err = os.Stdout.Write(formatted)
		return err
	case bytes.Equal(formatted, source):
		return nil
	case check:
		fmt.Println(diag.Printable(name))
		return errReported
	}
	if err := textfile.ReplaceBytes(path, formatted); err != nil {
		return fmt.Errorf("ato: error: %w", err)
	}
	fmt.Println(diag.Printable(name))
	return nil
}
