package main

import (
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/output/terminal"
	"github.com/ato-lang/ato/internal/study/answer"
)

// standardOutput is the file name that stands for standard output.
const standardOutput = "-"

// warnf prints a warning, unless --quiet is given.
func (o *options) warnf(format string, args ...any) {
	if !o.quiet {
		warnAlways(fmt.Sprintf(format, args...))
	}
}

// warnAlways prints warnings that cast doubt on a result, which --quiet must not hide.
func warnAlways(messages ...string) {
	for _, message := range messages {
		fmt.Fprintln(os.Stderr, "ato: warning:", diag.Printable(message))
	}
}

// warnEndedEarly says that a result rests on fewer scenarios or periods than were asked for.
func warnEndedEarly(done, wanted int, noun string) {
	warnAlways("the run ended after " + plain.Count(done) + " of " + plain.Counted(wanted, noun))
}

// printError prints an error that has no place in a file.
func printError(message string) { fmt.Fprintln(os.Stderr, "ato: error:", message) }

// showWarnings prints warnings about an input file, unless --quiet is given.
func (o *options) showWarnings(warnings diag.List) {
	if len(warnings) > 0 && !o.quiet {
		fmt.Fprintln(os.Stderr, warnings.Error())
	}
}

// print prints a value as JSON if --json is given, and otherwise its text.
func (o *options) print(value any, text func() string) error {
	return writeFile(standardOutput, func(w io.Writer) error {
		if o.json {
			return answer.WriteJSON(w, value)
		}
		_, err := io.WriteString(w, text())
		return err
	})
}

// screen returns the size of the terminal that results go to. For a pipe, a file or --all it is zero, which means any.
func (o *options) screen() terminal.Screen {
	columns, rows, err := term.GetSize(int(os.Stdout.Fd()))
	if o.all || err != nil || columns == 0 || rows == 0 {
		return terminal.Screen{}
	}
	return terminal.Screen{Rows: rows, Columns: columns}
}
