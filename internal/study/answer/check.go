package answer

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// Check is what the command of that name prints.
type Check struct {
	Format      int            `json:"format"`
	Diagnostics []Diagnostic   `json:"diagnostics"`
	Notes       []string       `json:"notes"`
	Summary     *Summary       `json:"summary"` // nil after an error
	Tables      []TableReading `json:"tables"`
}

// Diagnostic is an error or a warning. One about a whole file has no line or column.
type Diagnostic struct {
	Severity diag.Severity `json:"severity"`
	File     string        `json:"file"`
	Line     *int          `json:"line"`
	Column   *int          `json:"column"`
	Message  string        `json:"message"`
	Hint     *string       `json:"hint"`
}

// TableReading says how one table was read.
type TableReading struct {
	Table    string         `json:"table"`
	Fields   []FieldReading `json:"fields"`
	Rows     int            `json:"rows"`
	RowsUsed int            `json:"rows_used"`
	LeftOut  []string       `json:"left_out"`
}

// FieldReading is a field of a table, with its source as a model would write it.
type FieldReading struct {
	Field      string `json:"field"`
	Expression string `json:"expression"`
}

// Summary is the size of a system, its demand and its goal.
type Summary struct {
	Components       int     `json:"components"`
	SharedComponents int     `json:"shared_components"`
	Products         int     `json:"products"`
	Correlations     int     `json:"correlations"`
	Period           *string `json:"period"`
	// These hold the shortest and the longest, in periods.
	LeadTimes [2]int `json:"lead_times"`
	Windows   [2]int `json:"windows"`

	MeanDemand    Number                  `json:"mean_demand"`
	FullReward    Number                  `json:"full_reward"` // if every order were filled at once
	PipelineCost  Number                  `json:"pipeline_cost"`
	Sense         goal.Objective          `json:"sense"`
	OnHandBudget  *float64                `json:"on_hand_budget,omitempty"`
	Budget        *float64                `json:"budget"`
	ServiceTarget *float64                `json:"service_target"`
	MinFillRate   map[string]Number       `json:"min_fill_rate,omitempty"`
	Limits        map[string]limitSummary `json:"limits,omitempty"`
	Allocation    model.Allocation        `json:"allocation"`
	Currency      string                  `json:"currency,omitempty"`

	SAA           SAA                 `json:"saa"`
	Commonalities []string            `json:"commonalities"`
	Experiments   []experimentSummary `json:"experiments"`
}

type limitSummary struct {
	AtMost Number `json:"at_most"`
}

type experimentSummary struct {
	Name   string `json:"name"`
	Points int    `json:"points"`
}

// OfProblems describes a model that could not be loaded.
func OfProblems(problems diag.List) *Check {
	c := &Check{Format: Format, Diagnostics: []Diagnostic{}, Notes: []string{}, Tables: []TableReading{}}
	for _, d := range problems {
		c.Diagnostics = append(c.Diagnostics, Diagnostic{
			Severity: d.Severity, File: d.File, Line: nilIfZero(d.Line), Column: nilIfZero(d.Column),
			Message: d.Message, Hint: nilIfZero(d.Hint),
		})
	}
	return c
}

// OfModel describes a model without errors. The system is that of one of its configurations.
func OfModel(m *lang.Model, system *model.System) *Check {
	c := OfProblems(m.Warnings)
	c.Notes, c.Summary = append(c.Notes, m.Notes...), summarize(m, system)
	for _, t := range m.Tables {
		r := TableReading{Table: t.Title, Rows: t.Rows, RowsUsed: t.Used, Fields: []FieldReading{}}
		r.LeftOut = append([]string{}, t.LeftOut...)
		for _, f := range t.Fields {
			r.Fields = append(r.Fields, FieldReading{Field: f.Name, Expression: f.Expression})
		}
		c.Tables = append(c.Tables, r)
	}
	return c
}

func summarize(m *lang.Model, system *model.System) *Summary {
	s := &Summary{
		Period: nilIfZero(m.Period), Currency: m.Currency, SAA: SAA(m.SAA),
		MinFillRate: Floors(system), Limits: map[string]limitSummary{}, Allocation: system.EffectiveAllocation(),
		Commonalities: []string{}, Experiments: []experimentSummary{},
	}
	s.addComponents(system)
	s.addProducts(system)
	g := goal.Of(system)
	if g.HasBudget() {
		s.Budget = &g.Budget
	}
	s.Sense, s.OnHandBudget, s.ServiceTarget = g.Objective, g.OnHandBudget, nilIfZero(g.Service)
	for _, limit := range g.Limits {
		s.Limits[limit.Name] = limitSummary{Number(limit.AtMost)}
	}
	for _, configuration := range m.Configurations {
		s.Commonalities = append(s.Commonalities, configuration.Name)
	}
	for _, e := range m.Experiments {
		points := 1
		for _, sweep := range e.Sweeps {
			if sweep.With == "" {
				points *= len(sweep.Values)
			}
		}
		s.Experiments = append(s.Experiments, experimentSummary{e.Name, points})
	}
	return s
}

func (s *Summary) addComponents(system *model.System) {
	var leadTimes []int
	for i, users := range system.Users() {
		leadTimes = append(leadTimes, int(math.Round(leadtime.Of(&system.Components[i]).Mean())))
		if len(users) > 1 {
			s.SharedComponents++
		}
	}
	s.Components, s.LeadTimes = len(system.Components), rangeOf(leadTimes)
}

func (s *Summary) addProducts(system *model.System) {
	means := dist.Means(system)
	var windows []int
	for j, p := range system.Products {
		windows = append(windows, len(p.Rewards)-1)
		s.MeanDemand += Number(means[j])
		s.FullReward += Number(means[j] * p.Rewards[0])
	}
	s.Products, s.Windows = len(system.Products), rangeOf(windows)
	s.PipelineCost = Number(dist.Cost(system, leadtime.Pipeline(system, means)))
	for _, c := range system.Correlations {
		if c.Value != 0 {
			s.Correlations++
		}
	}
}

func rangeOf(periods []int) [2]int {
	if len(periods) == 0 {
		return [2]int{}
	}
	return [2]int{slices.Min(periods), slices.Max(periods)}
}

// nilIfZero makes JSON write a zero value as null.
func nilIfZero[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}
