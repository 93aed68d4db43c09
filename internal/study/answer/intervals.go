package answer

import (
	"encoding/json"

	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

// Interval holds the two ends of a 95% confidence interval. An unknown one is nil.
type Interval []Number

// Between returns an interval, if both ends are known.
func Between(low, high float64) Interval {
	if !Number(low).Known() || !Number(high).Known() {
		return nil
	}
	return Interval{Number(low), Number(high)}
}

// IsExact reports whether the interval is known, and holds one value.
func (i Interval) IsExact() bool { return i != nil && i[0].Rounded() == i[1].Rounded() }

// Overlaps reports whether two intervals are known and share a value.
func (i Interval) Overlaps(other Interval) bool {
	return i != nil && other != nil && i[0] <= other[1] && other[0] <= i[1]
}

// Intervals holds all the intervals of an answer. In JSON it is one object, with the fill rates' under "fill_rate".
type Intervals struct {
	// Figures is by the name of the figure's field in JSON, and FillRate by product.
	Figures, FillRate map[string]Interval
	OptionFillRate    ByChoice[Interval]
}

const fillRateField, optionFillRateField = "fill_rate", "option_fill_rate"

// Of returns a figure's interval. Nil Intervals have none.
func (all *Intervals) Of(figure string) Interval {
	if all == nil {
		return nil
	}
	return all.Figures[figure]
}

// OfFillRate returns the interval of a product's fill rate. Nil Intervals have none.
func (all *Intervals) OfFillRate(product string) Interval {
	if all == nil {
		return nil
	}
	return all.FillRate[product]
}

// MarshalJSON implements json.Marshaler.
func (all *Intervals) MarshalJSON() ([]byte, error) {
	fields := map[string]any{fillRateField: all.FillRate}
	if all.OptionFillRate != nil {
		fields[optionFillRateField] = all.OptionFillRate
	}
	for figure, interval := range all.Figures {
		fields[figure] = interval
	}
	return json.Marshal(fields)
}

// UnmarshalJSON implements json.Unmarshaler.
func (all *Intervals) UnmarshalJSON(text []byte) error {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(text, &fields); err != nil {
		return err
	}
	*all = Intervals{Figures: map[string]Interval{}}
	for figure, value := range fields {
		var err error
		switch figure {
		case fillRateField:
			err = json.Unmarshal(value, &all.FillRate)
		case optionFillRateField:
			err = json.Unmarshal(value, &all.OptionFillRate)
		default:
			var interval Interval
			err = json.Unmarshal(value, &interval)
			all.Figures[figure] = interval
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// intervals describes those of a score on fresh demand.
func intervals(system *model.System, s *solve.Score) *Intervals {
	all := &Intervals{
		Figures: map[string]Interval{
			"reward":        Between(s.RewardInterval.Low, s.RewardInterval.High),
			"service_level": Between(s.ServiceInterval.Low, s.ServiceInterval.High),
		},
		FillRate: map[string]Interval{},
	}
	all.OptionFillRate = byChoice(system, s.OptionFillRateIntervals,
		func(ends solve.Interval) Interval { return Between(ends.Low, ends.High) })
	for j, ends := range s.FillRateIntervals {
		all.FillRate[system.Products[j].Name] = Between(ends.Low, ends.High)
	}
	return all
}
