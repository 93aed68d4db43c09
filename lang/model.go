package lang

import (
	"fmt"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/variant"
	"github.com/ato-lang/ato/model"
)

// Model is everything that a .ato file declares.
type Model struct {
	System         *model.System // with full commonality
	SAA            model.SAA
	Period         string          // "day", "workday", "week", "month", or "" if the model does not say
	Configurations []Configuration // the declared ones, by name
	Experiments    []Experiment    // by name

	// StatedSAA is SAA with 0 for each size that neither the model nor Options.Set states. It has the same seed.
	StatedSAA model.SAA
	// Planning holds what the plan block states.
	Planning model.Planning
	// Currency labels sums of money, as "EUR" does. It is "" if the model does not say.
	Currency string
	// Title heads the model's reports. It is "" if the model states none.
	Title string
	// Plant is nil unless [Options.Plant] asks for it.
	Plant *Plant
	// Stocks is nil unless [Options.Stocks] asks for it, and the model has "stock from".
	Stocks *Stocks

	Warnings Diagnostics
	// Notes says how tables were read, and how days and histories were turned into periods.
	Notes []string
	// Tables says which column of each table became which field, and how many rows were used.
	Tables []Table
	// Files holds every file that was read, by path, other than the standard library's.
	Files map[string][]byte
}

// Table says how one table was read.
type Table struct {
	// Title names the file and, in a workbook, the sheet.
	Title  string
	Fields []TableField
	// Rows counts the rows below the header, and Used those that gave figures.
	Rows, Used int
	// LeftOut says in words, cause by cause, what became of the other rows.
	LeftOut []string
}

// TableField is a field of a table. Its Expression is as a block would give it, such as column("Unit Cost").
type TableField struct{ Name, Expression string }

// Configuration is a commonality block.
type Configuration struct {
	Name   string
	Splits model.Splits
}

// Experiment is a grid of runs: every combination of its sweeps' values.
type Experiment struct {
	Name   string
	Sweeps []Sweep
	// Gap and NodeLimit end each solve. They are nil where the block leaves them to the command.
	Gap       *float64
	NodeLimit *int
	// Backtest has each point run one in the place of a solve. Since is its date or period's number, or empty.
	Backtest bool
	Since    string
}

// Sweep varies a param, a field such as "saa.scenarios", or "commonality".
type Sweep struct {
	Name string
	// Values holds numbers, quoted text and flat lists, spelled so that JSON and Options.Set both read them.
	Values []string
	// With, if not empty, names an earlier sweep with as many values. This one then adds no points, but has its nth
	// value wherever that one has.
	With string
}

// Splits returns the configuration "full", "none" or a declared one, for [model.System.Split].
func (m *Model) Splits(name string) (model.Splits, error) {
	switch name {
	case variant.Full:
		return model.Splits{}, nil
	case variant.None:
		return m.System.NoCommonality(), nil
	}
	known := []string{variant.Full, variant.None}
	for _, c := range m.Configurations {
		if c.Name == syntax.Normalize(name) {
			return c.Splits, nil
		}
		known = append(known, c.Name)
	}
	remedy := "it has " + diag.Names(known)
	if name == variant.Found {
		remedy = "paste the block that ato commonality prints into the model"
	}
	return nil, fmt.Errorf("the model has no commonality %q; %s", name, remedy)
}

// The functions below copy the results of the passes into the public types, which stay the same however those change.

func publicConfigurations(configurations []variant.Configuration) []Configuration {
	var public []Configuration
	for _, c := range configurations {
		public = append(public, Configuration(c))
	}
	return public
}

func publicTables(tables []report.Table) []Table {
	var public []Table
	for _, t := range tables {
		table := Table{Title: t.Title, Rows: t.Rows, Used: t.Used, LeftOut: t.LeftOut}
		for _, f := range t.Fields {
			table.Fields = append(table.Fields, TableField(f))
		}
		public = append(public, table)
	}
	return public
}

func publicExperiments(experiments []variant.Experiment) []Experiment {
	var public []Experiment
	for _, e := range experiments {
		experiment := Experiment{Name: e.Name, Gap: e.Gap, NodeLimit: e.NodeLimit, Backtest: e.Backtest, Since: e.Since}
		for _, sweep := range e.Sweeps {
			experiment.Sweeps = append(experiment.Sweeps, Sweep(sweep))
		}
		public = append(public, experiment)
	}
	return public
}
