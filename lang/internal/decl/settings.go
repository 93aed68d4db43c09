package decl

import (
	"slices"

	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/source"
	"github.com/ato-lang/ato/lang/internal/value"
)

// Topic is something that a model decides once. Its text is what messages call it.
type Topic string

// The topics. Two settings of one topic exclude each other, as a budget and a service target do.
const (
	Goal         Topic = "a budget or a service target"
	Objective    Topic = "an objective"
	HoldingRates Topic = "a holding_rate"
	FillRates    Topic = "a target fill_rate"
	Allocating   Topic = "an allocation"
	SAABlock     Topic = "an saa block"
	PlanBlock    Topic = "a plan block"
	Period       Topic = "a period"
	Currency     Topic = "a currency"
	Title        Topic = "a title"
)

// The names of the settings that --set and sweeps can change.
const (
	Budget         = "budget"
	OnHandBudget   = "budget.on_hand"
	ServiceTarget  = "target.service"
	FillRateTarget = "target.fill_rate"
	Allocation     = "allocation"
	Minimize       = "minimize"
	Maximize       = "maximize"
	HoldingRate    = "holding_rate"
)

// Settable gives the topic of each setting that --set and sweeps can change.
var Settable = map[string]Topic{
	Budget:         Goal,
	OnHandBudget:   Goal,
	ServiceTarget:  Goal,
	FillRateTarget: FillRates,
	Allocation:     Allocating,
	Minimize:       Objective,
	Maximize:       Objective,
	HoldingRate:    HoldingRates,
}

// mostConflicts limits the errors about further settings of one topic, of which repeated imports can make thousands.
const mostConflicts = 9

// Setting is a statement such as budget = 500, with the module in which it stands.
type Setting struct {
	value.Field
	Module *source.Module
}

// Settings holds the settings of all modules, by topic.
type Settings struct {
	log     *report.Log
	byTopic map[Topic][]Setting
}

// Add records a setting.
func (s *Settings) Add(topic Topic, setting Setting) {
	s.byTopic[topic] = append(s.byTopic[topic], setting)
}

// Replace makes a setting the only one of its topic.
func (s *Settings) Replace(topic Topic, setting Setting) { s.byTopic[topic] = []Setting{setting} }

// DropImported removes the settings of a topic that stand in the imports of a module, and returns them.
func (s *Settings) DropImported(topic Topic, importer *source.Module) (dropped []Setting) {
	imports := importer.WithImports()[1:]
	s.byTopic[topic] = slices.DeleteFunc(s.byTopic[topic], func(setting Setting) bool {
		isImported := slices.Contains(imports, setting.Module)
		if isImported {
			dropped = append(dropped, setting)
		}
		return isImported
	})
	return dropped
}

// All returns the settings of a topic, in the order in which they were added.
func (s *Settings) All(topic Topic) []Setting { return s.byTopic[topic] }

// Prevailing returns the setting of a topic that counts, if there is any. A module's setting replaces those of the
// modules that it imports. If that leaves more than one, the others are reported as errors.
func (s *Settings) Prevailing(topic Topic) (Setting, bool) {
	standing := withoutReplaced(s.byTopic[topic])
	if len(standing) == 0 {
		return Setting{}, false
	}
	first, others := standing[0], standing[1:]
	for _, other := range others[:min(len(others), mostConflicts)] {
		remedy := "keep one of them"
		if other.Module != first.Module {
			remedy = "give one in the file that imports both"
		}
		s.log.Report(other.At.Errorf("the model already has %s, at %s", topic, first.At.Place()).Hintf("%s", remedy))
	}
	return first, true
}

func withoutReplaced(settings []Setting) []Setting {
	visited := map[*source.Module]bool{}
	replaced := map[*source.Module]bool{}
	for _, setting := range settings {
		if visited[setting.Module] {
			continue
		}
		visited[setting.Module] = true
		for _, imported := range setting.Module.WithImports()[1:] {
			replaced[imported] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(settings), func(setting Setting) bool { return replaced[setting.Module] })
}
