package answer

import (
	"github.com/ato-lang/ato/solve"
)

// Change is a base stock that differs from today's.
type Change struct {
	Component string  `json:"component"`
	From      float64 `json:"from"`
	To        float64 `json:"to"`
	// Value is what the change adds to the value of the base stocks.
	Value Number `json:"value"`
	// Reason is nil if the facts behind today's stock are not known.
	Reason *Reason `json:"reason"`
}

// Reason is what accounts for most of a change.
type Reason string

// The reasons.
const (
	ForDemand     Reason = "demand"
	ForLeadTime   Reason = "lead_time"
	ForCost       Reason = "cost"
	ForNewPart    Reason = "new"
	ForOtherParts Reason = "other_parts"
)

// Reasons lists them all.
func Reasons() []Reason { return []Reason{ForDemand, ForLeadTime, ForCost, ForNewPart, ForOtherParts} }

// Review is what an answer says of the changes to today's stocks.
type Review struct {
	// Changes is nil unless there are such stocks. The largest change in money comes first.
	Changes []Change `json:"changes,omitzero"`
	// ValueByReason splits the change in the value of the base stocks. Under ForCost it counts the change in prices.
	ValueByReason map[Reason]Number `json:"value_by_reason,omitempty"`
	// NewParts names the parts that today's stocks lack.
	NewParts []string `json:"new_parts,omitempty"`
	Keep     *Keep    `json:"keep,omitempty"`
}

// Kept is the status of stocks that stay near today's, and have a wider gap than that of optimal ones.
const Kept solve.Status = "kept"

// Keep says what it has taken to stay near today's stocks.
type Keep struct {
	Tolerance Number `json:"tolerance"`
	// Objective and Changes are those of the answer that pays today's stocks no heed.
	Objective Number `json:"objective_without"`
	Changes   int    `json:"changes_without"`
	// Floors names the products whose floors are kept but not confirmed, and Target says the same of the target.
	Floors []string `json:"kept_floors,omitempty"`
	Target bool     `json:"kept_target,omitempty"`
	// CutShort says that there was no time to find stocks with fewer changes.
	CutShort bool `json:"cut_short,omitempty"`
}

// Record holds the facts about a part on which its base stock was chosen.
type Record struct {
	// Exposure is the mean number of periods that an order must cover.
	Cost, Exposure, LeadTimeSD, MeanDemand, DemandSD Number
}

// Fields lists them all, in a fixed order.
func (r *Record) Fields() []*Number {
	return []*Number{&r.Cost, &r.Exposure, &r.LeadTimeSD, &r.MeanDemand, &r.DemandSD}
}

// Records returns those of the components, or nil if there are none.
func (s *Setting) Records() map[string]Record {
	if len(s.Components) == 0 {
		return nil
	}
	records := map[string]Record{}
	for name, c := range s.Components {
		r := Record{Cost: c.Cost, LeadTimeSD: c.LeadTimeSD, DemandSD: unknown()}
		r.Exposure = c.LeadTime + Number(max(c.ReviewPeriod, 1)+1)/2
		// The first releases stored only the pipeline.
		r.MeanDemand = c.Pipeline / r.Exposure
		if c.MeanDemand != nil && c.DemandSD != nil {
			r.MeanDemand, r.DemandSD = *c.MeanDemand, *c.DemandSD
		}
		// Facts that are the same must be equal, whether they were stored or not.
		for _, field := range r.Fields() {
			*field = Number(field.Rounded())
		}
		records[name] = r
	}
	return records
}
