package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/study/draft"
)

// tableEndings are those of the files that --from takes from a folder.
var tableEndings = []string{".csv", ".tsv", ".txt", ".xlsx"}

// tablesIn replaces each folder among some paths by the tables in it.
func tablesIn(paths []string) ([]string, error) {
	var files []string
	for _, path := range paths {
		entries, err := os.ReadDir(path)
		if err != nil {
			entries, files = nil, append(files, filepath.Clean(path))
		}
		before := len(files)
		for _, entry := range entries {
			// A spreadsheet marks a workbook that is open with a file such as ~$parts.xlsx.
			isTable := hasExtension(entry.Name(), tableEndings...)
			if isTable && !entry.IsDir() && !strings.ContainsAny(entry.Name()[:1], "~.") {
				files = append(files, filepath.Join(path, entry.Name()))
			}
		}
		if err == nil && len(files) == before {
			return nil, fmt.Errorf("the folder %s has no file that ends in %s", path, strings.Join(tableEndings, ", "))
		}
	}
	slices.Sort(files)
	return slices.Compact(files), nil
}

func (o *options) runInitFrom(paths []string) error {
	files, err := tablesIn(paths)
	if err != nil {
		return err
	}
	model := filepath.Join(cmp.Or(o.output, "."), modelFile)
	drafted, err := draft.Write(model, files)
	if err != nil {
		return err
	}
	if _, err := o.createProject(map[string][]byte{modelFile: drafted.Text}); err != nil {
		return err
	}
	var text strings.Builder
	for _, source := range drafted.Sources {
		text.WriteString(diag.Printable(source.Title+": "+source.Use) + "\n")
	}
	next := "Check that it says what you mean. To see how it reads each table"
	switch {
	case slices.ContainsFunc(drafted.Problems, func(d *diag.Diagnostic) bool { return d.Severity == diag.Error }):
		next = "It needs more from you. To see what"
	case drafted.HasDoubts:
		next = "Settle the doubts in its comments before you trust an answer. To see how it reads each table"
	}
	_, err = fmt.Printf("%s\nWrote %q. %s:\n\n  ato check %s\n", text.String(), model, next, inShell(model))
	return err
}
