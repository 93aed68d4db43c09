package goal

import "slices"

// ConstraintKind is a constraint's word in the language.
type ConstraintKind string

// The kinds of constraint.
const (
	BudgetKind  ConstraintKind = "budget"
	OnHandKind  ConstraintKind = "on_hand_budget"
	ServiceKind ConstraintKind = "service"
	FloorsKind  ConstraintKind = "fill_rate"
	LimitKind   ConstraintKind = "limit"
)

// Constraint describes one of the constraints that a model states, for output that lists them.
type Constraint struct {
	Kind ConstraintKind
	// Name tells the constraint from the model's others, in the headings of results.
	Name string
	// Label is its name at the start of a line that people read.
	Label string
	Value float64
}

// IsShare reports whether the value is between 0 and 1, and reads best as a percentage.
func (c Constraint) IsShare() bool { return c.Kind == ServiceKind || c.Kind == FloorsKind }

// IsMoney reports whether the value is in the model's currency.
func (c Constraint) IsMoney() bool { return c.Kind == BudgetKind || c.Kind == OnHandKind }

// Constraints lists the constraints that the model states. The first is the one that experiments usually sweep.
// All floors together are one constraint, whose value is the lowest of them.
func (g Goal) Constraints() []Constraint {
	var stated []Constraint
	add := func(kind ConstraintKind, label string, value float64) {
		stated = append(stated, Constraint{Kind: kind, Name: string(kind), Label: label, Value: value})
	}
	if g.HasBudget() {
		add(BudgetKind, "Budget", g.Budget)
	}
	if g.OnHandBudget != nil {
		add(OnHandKind, "Budget for the shelves", *g.OnHandBudget)
	}
	if g.HasServiceTarget() {
		add(ServiceKind, "Service target", g.Service)
	}
	if g.Floors != nil {
		lowest, highest := g.FloorRange()
		label := "Floor"
		if lowest < highest {
			label = "Lowest floor"
		}
		add(FloorsKind, label, lowest)
	}
	for _, limit := range g.Limits {
		stated = append(stated,
			Constraint{Kind: LimitKind, Name: "limit:" + limit.Name, Label: "Limit " + limit.Name, Value: limit.AtMost})
	}
	return stated
}

// FloorRange returns the lowest and the highest floor of the products that have one. The goal must have floors.
func (g Goal) FloorRange() (lowest, highest float64) {
	floors := slices.DeleteFunc(slices.Clone(g.Floors), func(floor float64) bool { return floor == 0 })
	return slices.Min(floors), slices.Max(floors)
}
