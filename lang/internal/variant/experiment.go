package variant

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/override"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/source"
	"github.com/ato-lang/ato/lang/internal/value"
)

// These limits are far above real needs.
const (
	maxPoints    = 100_000
	maxNodeLimit = 1_000_000_000
)

// Experiment is a grid of runs: every combination of its sweeps' values.
type Experiment struct {
	Name   string
	Sweeps []Sweep
	// Gap and NodeLimit are nil where the block does not give them.
	Gap       *float64
	NodeLimit *int
	// Backtest has each point run one in the place of a solve. Since is its date or period's number, or empty.
	Backtest bool
	Since    string
}

// Sweep varies a param, a setting, a field or the commonality.
type Sweep struct {
	Name string
	// Values holds the values as text that both JSON and --set read.
	Values []string
	// With names the earlier sweep that this one goes in step with, or is empty.
	With string
}

// ExperimentBuilder evaluates the experiment blocks.
type ExperimentBuilder struct {
	Root           *source.Module
	Declared       *decl.Model
	Configurations []Configuration
	Evaluator      *eval.Evaluator
	Overrides      *override.Overrides
	Log            *report.Log
}

// Build returns the experiments of the model's own file, in the order of their names.
func (b *ExperimentBuilder) Build() []Experiment {
	var experiments []Experiment
	names := b.Declared.NewSet("experiment")
	for _, block := range b.Declared.Experiments {
		name, ok := b.Evaluator.Name(&block.Statement.Name, block.Scope)
		// The experiments of an imported module sweep its own params, so they are not the importer's.
		if !ok || block.Scope.Module != b.Root || b.Log.Halted() {
			continue
		}
		at := block.Scope.Span(block.Statement.Name.Token)
		names.Declare(name, at, nil)
		e := Experiment{Name: name}
		if !b.addLines(&e, at, block.Statement.Lines, block.Scope) {
			return nil
		}
		experiments = append(experiments, e)
	}
	slices.SortFunc(experiments, func(a, b Experiment) int { return strings.Compare(a.Name, b.Name) })
	return experiments
}

// addLines gives an experiment its sweeps and its settings. It returns false if there are too many points.
func (b *ExperimentBuilder) addLines(
	e *Experiment,
	at report.Site,
	lines []*syntax.ExperimentLine,
	s *eval.Scope,
) bool {
	settings := &value.Record{}
	points := 1
	for _, line := range lines {
		if line.Swept == nil {
			b.addSetting(settings, line, s)
			continue
		}
		sweep, ok := b.sweep(line, s, e.Sweeps)
		if !ok {
			continue
		}
		e.Sweeps = append(e.Sweeps, sweep)
		if sweep.With == "" {
			points *= len(sweep.Values)
		}
		if points > maxPoints {
			b.Log.Halt(at.Errorf("experiment %q has more than the limit of %d points", e.Name, maxPoints).
				Hintf("sweep fewer values"))
			return false
		}
	}
	if f, given := settings.Find("gap"); given {
		gap, _ := f.Number(b.Log, 0, 1)
		e.Gap = &gap
	}
	if f, given := settings.Find("node_limit"); given {
		nodes, _ := f.Whole(b.Log, 0, maxNodeLimit)
		e.NodeLimit = new(int(nodes))
	}
	b.readCommand(e, settings)
	return true
}

func (b *ExperimentBuilder) readCommand(e *Experiment, settings *value.Record) {
	if f, given := settings.Find("command"); given {
		command, ok := f.Text(b.Log)
		if e.Backtest = command == "backtest"; ok && !e.Backtest && command != "solve" {
			b.Log.Report(f.At.Errorf("an experiment cannot run %q", command).Hintf(`write "solve" or "backtest"`))
			return
		}
	}
	since, given := settings.Find("since")
	switch day, isDate := since.Value.(calendar.Day); {
	case !given:
	case !e.Backtest:
		b.Log.Report(since.At.Errorf("only a backtest has a start").Hintf(`add command = "backtest"`))
	case isDate:
		e.Since = day.String()
	default:
		if _, isNumber := value.As[float64](b.Log, since, "a date or the number of a period"); isNumber {
			number, _ := since.Whole(b.Log, 0, math.MaxInt32)
			e.Since = strconv.FormatInt(number, 10)
		}
	}
}

func (b *ExperimentBuilder) addSetting(settings *value.Record, line *syntax.ExperimentLine, s *eval.Scope) {
	f := b.Evaluator.Field(line.Setting.Value, line.Value, s)
	nameAt := s.Span(line.Setting)
	known := syntax.ExperimentSettings.Names()
	switch {
	case line.With != nil:
		b.Log.Report(nameAt.Errorf("only a sweep can go in step with another").Hintf("start the line with sweep"))
	case settings.Has(f.Name):
		b.Log.Report(nameAt.Errorf("%q is given twice", f.Name).Hintf("remove one"))
	case !slices.Contains(known, f.Name):
		b.Log.Report(nameAt.Errorf("an experiment has no setting %q", f.Name).
			Hintf("write sweep %s = […] to vary it", f.Name).
			Suggest(f.Name, known))
	default:
		settings.Add(f)
	}
}
