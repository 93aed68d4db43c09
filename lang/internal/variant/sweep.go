package variant

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/build"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/eval"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// commonality is the name by which a sweep varies the configuration.
const commonality = "commonality"

// Spelling out text counts as one step for this many bytes.
const textBytesPerStep = 16

// resultColumns are the columns of results.csv, which a swept param would be confused with.
// The columns that later releases add have a colon in their name, as no param can.
var resultColumns = []string{"status", "objective", "bound", "gap", "reward", "service_level", "spend", commonality}

// sweep evaluates a sweep that follows some earlier ones in its experiment. It returns false if it has to be left out.
func (b *ExperimentBuilder) sweep(line *syntax.ExperimentLine, s *eval.Scope, earlier []Sweep) (Sweep, bool) {
	name, at, ok := b.sweptName(line.Swept, s)
	if !ok || !b.Log.Spend(len(earlier), at) || !b.canSweep(name, at) {
		return Sweep{}, false
	}
	if slices.ContainsFunc(earlier, func(other Sweep) bool { return other.Name == name }) {
		b.Log.Report(at.Errorf("%s is swept twice", name).Hintf("put all its values in one list"))
	}
	for _, other := range earlier {
		b.checkOneGoal(name, other.Name, at)
	}
	values, ok := b.sweptValues(name, line, s)
	sweep := Sweep{Name: name, Values: values}
	if ok && line.With != nil {
		ok = b.putInStep(&sweep, line.With, s, earlier)
	}
	return sweep, ok
}

// sweptName evaluates a name such as cpu.cost.
func (b *ExperimentBuilder) sweptName(names []syntax.Name, s *eval.Scope) (name string, at report.Site, ok bool) {
	parts := make([]string, len(names))
	for k := range names {
		if parts[k], ok = b.Evaluator.Name(&names[k], s); !ok {
			return "", nil, false
		}
	}
	return strings.Join(parts, "."), s.Span(names[0].Token, names[len(names)-1].Token), true
}

// putInStep ties a sweep to the earlier one that it names, or to the first of those that are in step with that one.
func (b *ExperimentBuilder) putInStep(sweep *Sweep, with []syntax.Name, s *eval.Scope, earlier []Sweep) bool {
	name, at, ok := b.sweptName(with, s)
	leader := slices.IndexFunc(earlier, func(other Sweep) bool { return other.Name == name })
	switch {
	case !ok:
	case leader < 0:
		b.Log.Report(at.Errorf("there is no earlier sweep of %s", name).Hintf("sweep it on a line above this one"))
	case len(earlier[leader].Values) != len(sweep.Values):
		b.Log.Report(at.Errorf("%s and %s cannot go in step, since they have %d and %d values",
			name, sweep.Name, len(earlier[leader].Values), len(sweep.Values)).Hintf("give them equally many"))
	default:
		sweep.With = cmp.Or(earlier[leader].With, name)
	}
	return sweep.With != ""
}

// canSweep returns whether a name is one that can be swept, and reports an error if it is not.
func (b *ExperimentBuilder) canSweep(name string, at report.Site) bool {
	if slices.Contains(resultColumns, name) && b.Root.HasParam(name) {
		b.Log.Report(at.Errorf("param %q cannot be swept, since the results have a column of that name", name).
			Hintf("rename the param"))
		return false
	}
	return name == commonality || b.Overrides.CheckSwept(name, at)
}

// checkOneGoal reports two sweeps that each decide the goal, since a point could follow only one of them.
func (b *ExperimentBuilder) checkOneGoal(name, other string, at report.Site) {
	const remedy = "give each an experiment of its own"
	topic, isSetting := decl.Settable[name]
	if isSetting && topic == decl.Settable[other] && name != other {
		const message = "an experiment cannot sweep both %s and %s, since a model has one goal"
		b.Log.Report(at.Errorf(message, min(name, other), max(name, other)).Hintf(remedy))
		return
	}
	warnIfIdle := func(setting, param string) {
		replacesGoal := isGoal(setting) && !b.Overrides.MeansParam(setting)
		if replacesGoal && b.Declared.NamesInGoals[param] && b.Overrides.MeansParam(param) {
			const message = "the sweep of %s replaces the model's goal, so that of %s does not change it"
			b.Log.Warn(at.Errorf(message, setting, param).Hintf(remedy))
		}
	}
	warnIfIdle(name, other)
	warnIfIdle(other, name)
}

func isGoal(name string) bool { return decl.Settable[name] == decl.Goal }

// sweptValues evaluates the list of a sweep, and spells out its values. It returns false if there is no list.
func (b *ExperimentBuilder) sweptValues(name string, line *syntax.ExperimentLine, s *eval.Scope) ([]string, bool) {
	var list value.Field
	isAllocation := name == decl.Allocation && !b.Overrides.MeansParam(name)
	isObjective := decl.Settable[name] == decl.Objective && !b.Overrides.MeansParam(name)
	if name == commonality || isAllocation || isObjective {
		list = b.Evaluator.Names(line.Value, s)
	} else {
		list = b.Evaluator.Field(name, line.Value, s)
	}
	items, ok := list.Named("the values of a sweep").Items(b.Log)
	if ok && len(items) == 0 {
		b.Log.Report(list.At.Errorf("this sweep has no values").
			Hintf("a range needs its last value at or past its first"))
	}
	var values []string
	seen := map[string]bool{}
	// One value past the limit is enough for the error about too many points.
	for _, item := range items[:min(len(items), maxPoints+1)] {
		if b.Log.Halted() {
			break
		}
		if name == commonality {
			b.checkConfiguration(item)
		} else if isAllocation {
			build.ReadAllocation(item, b.Log)
		} else if isObjective {
			build.ReadObjective(name, item, b.Log)
		}
		spelled := b.spell(item)
		// The points of a sweep in step differ by the values of the other.
		if seen[spelled] && spelled != "" && line.With == nil {
			b.Log.Report(list.At.Errorf("this sweep has %s twice", spelled).Hintf("remove one"))
		}
		seen[spelled] = true
		values = append(values, spelled)
	}
	return values, ok
}

// checkConfiguration reports a value that is not the name of a configuration.
func (b *ExperimentBuilder) checkConfiguration(f value.Field) {
	known := []string{Full, None}
	for _, c := range b.Configurations {
		known = append(known, c.Name)
	}
	known = append(known, Found)
	name, ok := value.As[string](b.Log, f, "the name of a commonality")
	if !ok || !b.Log.Spend(len(known), f.At) || slices.Contains(known, name) {
		return
	}
	b.Log.ReportUnknown(name, func() *diag.Diagnostic {
		return f.At.Errorf("there is no commonality %q", name).
			Hintf("the model has %s", diag.Names(known)).
			Suggest(name, known)
	})
}

// spell writes a number, a text or a flat list of those, so that both JSON and --set read it.
func (b *ExperimentBuilder) spell(f value.Field) string {
	if _, isList := f.Value.(value.List); !isList {
		return b.spellElement(f)
	}
	items, _ := f.Items(b.Log)
	spelled := make([]string, len(items))
	for k, item := range items {
		spelled[k] = b.spellElement(item)
	}
	return "[" + strings.Join(spelled, ", ") + "]"
}

// spellElement writes a number, a text, true or false. It returns "" after an error.
func (b *ExperimentBuilder) spellElement(f value.Field) string {
	switch v := f.Value.(type) {
	case nil:
		return ""
	case float64:
		return value.FormatNumber(v)
	case bool:
		return strconv.FormatBool(v)
	case string:
		b.Log.Spend(len(v)/textBytesPerStep, f.At)
		return syntax.QuoteText(v)
	}
	b.Log.Report(f.At.Errorf("a sweep takes numbers, text and flat lists, not %s", value.Describe(f.Value)).
		Hintf("sweep a param, and build the value from it"))
	return ""
}
