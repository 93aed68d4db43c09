package main

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/textfile"
)

// outputs holds the files that the command writes. They replace the old ones together, before the answer is printed or
// else when the command ends.
var outputs textfile.Batch

// writeFile adds a file to the outputs, or writes to standard output.
func writeFile(path string, write func(io.Writer) error) error {
	if path != standardOutput {
		return outputs.Write(path, write)
	}
	// The files come first, because printing to a closed pipe ends the program.
	// If they fail, the answer is still printed, so that it is not lost.
	return cmp.Or(outputs.Commit(), write(os.Stdout))
}

// checkOutput finds out, before a long run, whether a file can be written without losing one of the inputs.
// It accepts an empty path and standard output.
func (o *options) checkOutput(path string) error {
	if !namesFile(path) {
		return nil
	}
	textfile.MarkInput(o.ignoredStocks...)
	for _, flag := range o.givenInputFlags() {
		textfile.MarkInput(o.flags.Lookup(flag).Value.String())
	}
	return textfile.CheckWritable(path)
}

// givenInputFlags lists those of the flags that name a file to read which the user gave.
func (o *options) givenInputFlags() []string {
	return slices.DeleteFunc([]string{"sample", "stock", "solution", "position", "backlog"},
		func(flag string) bool { return !o.flags.Changed(flag) })
}

// checkStockOutput checks the flags -o and --report of a command that calls show.
func (o *options) checkStockOutput() error {
	if namesFile(o.output) && !hasExtension(o.output, ".csv", ".tsv", ".xlsx", ".json") {
		return usageErrorf("-o needs a name that ends in .csv, .tsv, .xlsx or .json, not %q", o.output)
	}
	return cmp.Or(o.checkOutput(o.output), o.checkReport())
}

// namesFile reports whether a flag's value is neither empty nor standard output.
func namesFile(path string) bool { return path != "" && path != standardOutput }

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, extension(path))
}

// namesAnotherFormat reports whether a name for a CSV file would mislead.
func namesAnotherFormat(path string) bool {
	return hasExtension(path, ".ato", ".xlsx", ".json", ".tsv", ".gz", ".html", ".mps", ".lp")
}

func isRegularFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// sameFile reports whether two paths, which need not exist yet, would be written to one file.
func sameFile(a, b string) bool {
	if a == "" || b == "" {
		return false
	}
	sameName := filepath.Base(a) == filepath.Base(b)
	return textfile.Same(a, b) || sameName && textfile.Same(filepath.Dir(a), filepath.Dir(b))
}
