package model

import (
	"errors"
	"fmt"
	"math"
)

// Distribution names a family of demand distributions, as the language spells it.
type Distribution string

// The distributions, each with the fields of Demand that it reads.
const (
	Normal           Distribution = "normal"            // Mean, SD
	Poisson          Distribution = "poisson"           // Mean
	Uniform          Distribution = "uniform"           // Min, Max
	Gamma            Distribution = "gamma"             // Mean, SD
	Lognormal        Distribution = "lognormal"         // Mean, SD
	NegativeBinomial Distribution = "negative_binomial" // Mean, SD
	Discrete         Distribution = "discrete"          // Values, Weights
	Constant         Distribution = "constant"          // Mean
	History          Distribution = "history"           // Values, Source
)

// Demand is the distribution of a product's orders in one period. Continuous
// draws are rounded to whole units, and negative ones become 0.
type Demand struct {
	Distribution Distribution

	Mean, SD float64
	Min, Max int64
	Values   []int64
	Weights  []float64
	// Source identifies a history. Products with the same Source draw the same
	// row of their Values. Its text has no effect on the draws.
	Source string
	// Periods, if not nil, says which period of the Source each of a history's Values is, in ascending order from 0.
	// When a period is drawn that it lacks, the product draws another of its own.
	Periods []int `json:",omitempty"`
	// Timeline, if not nil, says when each of a history's Values was ordered.
	Timeline *Timeline `json:",omitempty"`
}

// Validate reports what is wrong with the distribution's arguments.
func (d *Demand) Validate() error {
	switch d.Distribution {
	case Uniform:
		if d.Min > d.Max {
			return fmt.Errorf("min (%d) is above max (%d)", d.Min, d.Max)
		}
		return errors.Join(checkUnits("min", float64(d.Min)), checkUnits("max", float64(d.Max)))
	case Discrete:
		return errors.Join(d.validateValues(), d.validateWeights())
	case History:
		return errors.Join(d.validateValues(), d.validatePeriods(), d.Timeline.validate(len(d.Values)))
	case Constant:
		if d.Mean != math.Trunc(d.Mean) {
			return fmt.Errorf("a constant must be a whole number, not %v", d.Mean)
		}
		return checkUnits("value", d.Mean)
	case Poisson:
		return checkUnits("mean", d.Mean)
	case Normal, Gamma, Lognormal, NegativeBinomial:
		return d.validateMoments()
	}
	return fmt.Errorf("%q is not a distribution", d.Distribution)
}

func (d *Demand) validatePeriods() error {
	if d.Periods != nil && len(d.Periods) != len(d.Values) {
		return fmt.Errorf("a history of %d values cannot have %d periods", len(d.Values), len(d.Periods))
	}
	for k, period := range d.Periods {
		if period < 0 || period > maxHistoryPeriods || k > 0 && period <= d.Periods[k-1] {
			return fmt.Errorf("the periods of a history must ascend, from 0 to at most %d", maxHistoryPeriods)
		}
	}
	return nil
}

// maxHistoryPeriods bounds the memory that a history with gaps takes.
const maxHistoryPeriods = 20_000_000

func (d *Demand) validateMoments() error {
	if err := checkUnits("mean", d.Mean); err != nil {
		return err
	}
	if err := checkUnits("sd", d.SD); err != nil {
		return err
	}
	if d.Distribution != Normal && d.Mean == 0 && d.SD > 0 {
		return fmt.Errorf("a %s distribution with mean 0 cannot vary: its sd must be 0", d.Distribution)
	}
	if d.Distribution == NegativeBinomial && d.Mean > 0 && d.SD*d.SD <= d.Mean {
		return fmt.Errorf("negative_binomial needs an sd above the square root of its mean (%.4g); "+
			"use poisson for a smaller one", math.Sqrt(d.Mean))
	}
	return nil
}

func (d *Demand) validateValues() error {
	if len(d.Values) == 0 {
		return errors.New("there are no values to draw from")
	}
	for _, value := range d.Values {
		if err := checkUnits("each value", float64(value)); err != nil {
			return err
		}
	}
	return nil
}

func (d *Demand) validateWeights() error {
	if len(d.Weights) != len(d.Values) {
		return fmt.Errorf("there are %d values but %d weights", len(d.Values), len(d.Weights))
	}
	total := 0.0
	for _, weight := range d.Weights {
		if weight < 0 {
			return fmt.Errorf("weights cannot be negative, as %v is", weight)
		}
		total += weight
	}
	if !(total > 0) || math.IsInf(total, 0) {
		return errors.New("the weights must add up to a finite number above 0")
	}
	return nil
}

func checkUnits(what string, units float64) error {
	return checkRange(what, units, MaxDemand)
}
