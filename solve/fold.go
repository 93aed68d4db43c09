package solve

import "github.com/ato-lang/ato/internal/demand/option"

// The engines count the buyers of each choice as a product. This file restates their results for the caller's system.

func (j *job) folded(r *Result, err error) (*Result, error) {
	if r != nil {
		j.foldScore(&r.Score)
		j.foldScore(r.PercentileRule)
		j.foldScore(r.FirstCome)
		r.Unconfirmed = option.Owners(j.system, r.Unconfirmed)
	}
	return r, err
}

// foldScore takes nil too.
func (j *job) foldScore(s *Score) {
	if s != nil {
		s.FillRate, s.OptionFillRate = option.Fold(j.stated, s.FillRate)
		s.FillRateIntervals, s.OptionFillRateIntervals = option.Fold(j.stated, s.FillRateIntervals)
	}
}
