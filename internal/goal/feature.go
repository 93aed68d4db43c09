package goal

import (
	"slices"

	"github.com/ato-lang/ato/model"
)

// Feature is something that a system may ask for, and that an engine or a solver may not support. It is spelled as in
// the language, so that a message can quote it.
type Feature string

// The features other than objectives and allocations.
const (
	Stages       Feature = "stages"
	Options      Feature = "options"
	OnHandBudget Feature = "budget on_hand"
)

// Feature is the objective as a feature.
func (o Objective) Feature() Feature { return Feature(o.Statement()) }

// Features are some objectives as features.
func Features(objectives ...Objective) (features []Feature) {
	for _, o := range objectives {
		features = append(features, o.Feature())
	}
	return features
}

// Allocating is an allocation as a feature.
func Allocating(allocation model.Allocation) Feature { return Feature("allocation = " + allocation) }

// Needs lists the features that a system asks for. Those of its plant come first, and then those of its goal.
func Needs(system *model.System) []Feature {
	var needs []Feature
	add := func(feature Feature, isNeeded bool) {
		if isNeeded {
			needs = append(needs, feature)
		}
	}
	add(Stages, system.HasStages())
	add(Allocating(system.EffectiveAllocation()), true)
	add(Options, system.HasOptions())
	add(Objective(system.EffectiveObjective()).Feature(), true)
	add(OnHandBudget, system.OnHandBudget != nil)
	return needs
}

// WithoutScenarios returns the feature for which single scenarios say nothing of a system, so that it takes long runs
// of demand, or "" if it has none.
func WithoutScenarios(system *model.System) Feature {
	if plant := Needs(system)[0]; plant == Stages || plant == Allocating(model.Priority) {
		return plant
	}
	return ""
}

// Unsupported returns the first of a system's needs that is not among some features, or "".
func Unsupported(system *model.System, supported []Feature) Feature {
	for _, need := range Needs(system) {
		if !slices.Contains(supported, need) {
			return need
		}
	}
	return ""
}
