// Package lang reads .ato files: it parses them, evaluates their params,
// generators, imports and tables, and checks the system that they describe.
package lang

import (
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/lang/internal/build"
	"github.com/ato-lang/ato/lang/internal/check"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/declare"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/override"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/source"
	"github.com/ato-lang/ato/lang/internal/tables"
	"github.com/ato-lang/ato/lang/internal/variant"
)

// Options changes how a model is read.
type Options struct {
	// Set overrides params and fields by name, as --set does. Values are written as in a model.
	// It cannot hold both "budget" and "target.service".
	Set map[string]string
	// Files holds contents, by path, to use instead of those on disk.
	Files map[string][]byte
	// Declared, if set, is told of each "component", "product", "assembly", "limit", "commonality"
	// and "experiment", whether a block, a generator or a table declares it, and despite errors.
	Declared func(kind, name string, at Place)
	// Plant, if set, asks for [Model.Plant]. Otherwise the tables of "position from" and "backlog from" are not read.
	Plant *PlantFiles
	// Stocks asks for [Model.Stocks]. Otherwise the table of "stock from" is not read.
	Stocks bool
}

// Load reads the model at path. Its error is a [Diagnostics] with every error and warning found.
func Load(path string, options Options) (*Model, error) {
	log := &report.Log{}
	loaded := runPasses(path, options, log)
	if log.Failed() {
		return nil, log.Diagnostics()
	}
	loaded.Warnings = log.Diagnostics()
	loaded.Notes = log.Notes()
	loaded.Tables = publicTables(log.Tables())
	return loaded, nil
}

// runPasses runs the passes in their order. They go on after an error, so that one run finds as many as it can.
// The model is nil only if there has been an error.
func runPasses(path string, options Options, log *report.Log) *Model {
	// Read the model's file and its imports.
	files := source.NewFiles(options.Files)
	program := source.Load(path, files, log)
	if program == nil {
		return nil
	}

	// Run the statements and read the tables, to gather what they declare. Then --set has the last word.
	declared := decl.New(log, options.Declared)
	evaluator := eval.New(program, log, declared.HasComponentOrProduct)
	reader := tables.NewReader(files, declared, evaluator, log)
	overrides := override.New(program, declared, evaluator, log)
	overrides.SetParams(options.Set)
	declare.Run(program.Root, declared, evaluator, reader, log)
	overrides.SetFields()

	// Build the system, and then the blocks that vary it.
	built := build.Model(path, declared, reader, log)
	if built == nil {
		return nil
	}
	title := build.Title(declared, log)
	configurations := variant.Configurations(built, declared, evaluator, log)
	experimentBuilder := variant.ExperimentBuilder{
		Root:           program.Root,
		Declared:       declared,
		Configurations: configurations,
		Evaluator:      evaluator,
		Overrides:      overrides,
		Log:            log,
	}
	experiments := experimentBuilder.Build()
	if log.Failed() {
		return nil
	}

	draw.FindSurpluses(built.System)
	check.Model(built, declared, program.Root, evaluator, log)
	loaded := &Model{
		System:         built.System,
		SAA:            built.SAA,
		StatedSAA:      built.StatedSAA,
		Planning:       built.Planning,
		Currency:       built.Currency,
		Period:         built.Period,
		Title:          title,
		Configurations: publicConfigurations(configurations),
		Experiments:    publicExperiments(experiments),
	}
	if options.Plant != nil {
		loaded.Plant = loaded.readPlant(*options.Plant, reader, log)
	}
	if options.Stocks {
		loaded.Stocks = loaded.readStocks(reader)
	}
	loaded.Files = files.All()
	return loaded
}
