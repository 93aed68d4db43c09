package main

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/stdlib"
)

//go:embed templates
var templates embed.FS

const (
	// modelFile is the name of the model in every template.
	modelFile       = "model.ato"
	defaultTemplate = "basic"
)

func newInitCommand() *cobra.Command {
	o := &options{}
	var from []string
	cmd := &cobra.Command{
		Use:   "init [TEMPLATE | --from FILE...]",
		Short: "Start a project from a model that works",
		Long: `Write a commented model.ato to start from. No file is ever overwritten. The templates are:

  basic    two products, each with a promised fill rate, in one file (the default)
  tables   parts, products and bills of materials in CSV files, with a fill rate for each product
  study    a standard system with an experiment

The name of a standard module gives a copy of it, with a comment on each of its params:
configure_to_order, full_overlap, m_system, n_system, partial_overlap, product_family, serial or w_system.

With --from, look at your own exports and draft a model for them: which file is what, which
columns it uses, and a commented line for each doubt. A folder stands for the tables in it.`,
		Example: "  ato init\n  ato init tables -o plant\n  ato init --from items.xlsx boms.csv orders.csv",
		Args: func(cmd *cobra.Command, args []string) error {
			if len(from) > 0 {
				return nil
			}
			return cobra.MaximumNArgs(1)(cmd, args)
		},
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			if len(from) > 0 {
				return nil, cobra.ShellCompDirectiveDefault
			}
			return templateNames(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(_ *cobra.Command, args []string) error {
			if len(from) > 0 {
				return o.runInitFrom(append(from, args...))
			}
			if len(args) == 0 {
				return o.runInit(defaultTemplate)
			}
			return o.runInit(args[0])
		},
	}
	cmd.Flags().StringArrayVar(&from, "from", nil, "draft a model for the tables in this `FILE`, and in those after it")
	o.addOutput(cmd, "write into this `FOLDER` instead of the current one")
	return cmd
}

func templateNames() []string {
	var names []string
	folders, _ := templates.ReadDir("templates")
	for _, folder := range folders {
		names = append(names, folder.Name())
	}
	for _, module := range stdlib.Names() {
		names = append(names, strings.TrimPrefix(module, "std/"))
	}
	return names
}

// templateFiles returns the contents of a template's files, by name.
func templateFiles(name string) (map[string][]byte, error) {
	name = strings.TrimPrefix(name, "std/")
	if !slices.Contains(templateNames(), name) {
		return nil, usageErrorf("there is no template %q; there are %s", name, strings.Join(templateNames(), ", "))
	}
	source, isModule := stdlib.Source("std/" + name)
	if isModule {
		return map[string][]byte{modelFile: source}, nil
	}
	files := map[string][]byte{}
	err := fs.WalkDir(templates, "templates/"+name, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[entry.Name()], err = templates.ReadFile(path)
		}
		return err
	})
	return files, err
}

// createAll creates the files in a folder and returns their paths. If one fails it removes the others again, since half
// a template is of no use.
func createAll(folder string, files map[string][]byte) ([]string, error) {
	var created []string
	for _, name := range slices.Sorted(maps.Keys(files)) {
		path := filepath.Join(folder, name)
		if err := textfile.Create(path, files[name]); err != nil {
			for _, path := range created {
				_ = os.Remove(path)
			}
			return nil, err
		}
		created = append(created, path)
	}
	return created, nil
}

// createProject is createAll for the folder of -o.
func (o *options) createProject(files map[string][]byte) ([]string, error) {
	folder := cmp.Or(o.output, ".")
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	paths, err := createAll(folder, files)
	if errors.Is(err, fs.ErrExist) {
		return nil, fmt.Errorf("%w, so nothing was written; use an empty folder, or name a new one with -o", err)
	}
	return paths, err
}

// inShell writes a path for a command line.
func inShell(path string) string {
	if strings.ContainsAny(path, " '") {
		// Double quotes work in the shells of Windows too.
		return `"` + path + `"`
	}
	return path
}

func (o *options) runInit(template string) error {
	files, err := templateFiles(template)
	if err != nil {
		return err
	}
	paths, err := o.createProject(files)
	if err != nil {
		return err
	}
	model := inShell(filepath.Join(o.output, modelFile))
	_, err = fmt.Printf("Wrote %s. To solve the model:\n\n  ato solve %s\n", diag.Names(paths), model)
	return err
}
