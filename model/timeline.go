package model

import (
	"errors"
	"fmt"
	"slices"
)

// Timeline says when the periods of a history were. It changes no sample; plans and backtests need it.
type Timeline struct {
	// Period is "day", "workday", "week" or "month". It is empty if the history does not say.
	Period string
	// Starts holds, for each of the history's Values, the first day of its period as the number of days since
	// 1 January 1970 or, unless the history is Dated, the period's number. They ascend, and may have gaps.
	Starts []int
	Dated  bool
}

func (t *Timeline) validate(values int) error {
	switch {
	case t == nil:
		return nil
	case len(t.Starts) != values:
		return fmt.Errorf("a history of %d values cannot have a timeline of %d periods", values, len(t.Starts))
	case (t.Dated || t.Period != "") && !slices.Contains([]string{"day", "workday", "week", "month"}, t.Period):
		return fmt.Errorf("the period of a timeline must be day, workday, week or month, not %q", t.Period)
	}
	for k := 1; k < values; k++ {
		if t.Starts[k] <= t.Starts[k-1] {
			return errors.New("the periods of a timeline must ascend")
		}
	}
	return nil
}

// Deliveries holds a component's past deliveries. It changes no sample. A plan uses only those before its start.
type Deliveries struct {
	// LeadTimes draws one of the times that they took, as a History.
	LeadTimes RandomLeadTime
	// Received holds the day on which each of those arrived, as the number of days since 1 January 1970.
	Received []int
	// Stated, if not nil, is the lead time in periods that a plan uses until the first has arrived.
	Stated *int
}

func (d *Deliveries) validate() error {
	if d == nil {
		return nil
	}
	if count := len(d.LeadTimes.Draw.Values); count != len(d.Received) {
		return fmt.Errorf("%d deliveries cannot have %d days of receipt", count, len(d.Received))
	}
	return d.LeadTimes.Validate()
}

// Forecast is a figure of a firm's own forecast of a product's demand. Only plans and backtests use it.
type Forecast struct {
	// First and Last are the days that it covers, counted from 1 January 1970 or, unless it is Dated, the number of
	// its period.
	First, Last int
	Dated       bool
	Units       float64
	// Made, if not nil, is the day on which it was forecast or, unless it is Dated, the number of that period.
	Made *int
}

func validateForecast(figures []Forecast) error {
	for _, f := range figures {
		if f.Last < f.First || f.Last-f.First > MaxPeriods || f.Dated != figures[0].Dated {
			return fmt.Errorf("a forecast's figures must each cover 1 to %d days, or all have numbers", MaxPeriods)
		}
		if err := checkUnits("a forecast", f.Units); err != nil {
			return err
		}
	}
	return nil
}

// Planning holds the settings of a dated plan, in periods. A field that is 0 has its default.
type Planning struct {
	// Every is how often a new plan is made, and Horizon how far each is shown.
	Every, Horizon int
}
