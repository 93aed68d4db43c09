package build

import (
	"fmt"
	"math"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// A draw above model.MaxPeriods counts as that many periods. These are probabilities of such a draw.
const (
	// mostCut is as much as can be cut off without changing what the distribution means.
	mostCut = 0.01
	// negligibleCut is too rare to be met in any sample, and goes unmentioned.
	negligibleCut = 1e-9
)

// LeadTime reads a number, a number with the block's lead_time_sd, or a distribution.
func (r *fieldReader) LeadTime() (int, *model.RandomLeadTime) {
	written, isDistribution := r.field.Value.(*value.Distribution)
	sdField, sd := r.leadTimeSD()
	switch {
	case isDistribution && written.IsHistory() && (sd == 0 || written.Otherwise != nil):
		return r.pastLeadTimes(written)
	case isDistribution && sd > 0:
		r.log.Report(sdField.At.Errorf("%s has a distribution as its lead time, and lead_time_sd too", r.owner).
			Hintf("keep one of the two"))
	case isDistribution:
		draw, ok := r.distribution(written, "round it, or give the distribution in days(…)")
		r.record(ok)
		if ok {
			return r.randomLeadTime(draw, written.InDays)
		}
	case sd > 0:
		return r.gammaLeadTime(sdField, sd)
	default:
		return r.Periods(), nil
	}
	return 0, nil
}

// pastLeadTimes draws from a part's deliveries. One that has none may have a lead time in its own row.
func (r *fieldReader) pastLeadTimes(written *value.Distribution) (int, *model.RandomLeadTime) {
	past, ok := r.reader.LeadTimes(written, r.name, r.Period)
	r.record(ok)
	switch {
	case !ok:
		return 0, nil
	case past.Values == nil:
		return r.start(*written.Otherwise).LeadTime()
	}
	draw := model.Demand{Distribution: model.History, Values: past.Values}
	if past.Received != nil && r.field.Name == "lead_time" {
		r.deliveries = &model.Deliveries{
			LeadTimes: model.RandomLeadTime{Draw: draw}, Received: past.Received, Stated: r.statedLeadTime(written),
		}
		if past.InDays {
			r.deliveries.LeadTimes.DaysPerPeriod = daysIn[r.Period]
		}
	}
	if past.Values[0] == past.Values[len(past.Values)-1] {
		draw = model.Demand{Distribution: model.Constant, Mean: float64(past.Values[0])}
	}
	return r.randomLeadTime(draw, past.InDays)
}

// statedLeadTime is the one in the row of a part that has deliveries too, or nil. Only a plan from before the first
// delivery uses it, so one that cannot be read is no error.
func (r *fieldReader) statedLeadTime(written *value.Distribution) *int {
	if written.Otherwise == nil {
		return nil
	}
	periods, isNumber := written.Otherwise.Value.(float64)
	if days, inDays := written.Otherwise.Value.(value.Days); inDays && r.Period != "" {
		periods, isNumber = value.Tidy(float64(days)/daysIn[r.Period]), true
	}
	if !isNumber || !(periods >= 0 && periods <= model.MaxPeriods) {
		return nil
	}
	return new(int(math.Ceil(periods)))
}

// leadTimeSD returns the field that gives the lead time its deviation, and that in periods or days, or else 0.
func (r *fieldReader) leadTimeSD() (value.Field, float64) {
	if r.field.Name != "lead_time" {
		return value.Field{}, 0
	}
	f, found := r.block.Find("lead_time_sd")
	sd := 0.0
	if found {
		r.attempt(f, func() { sd, _ = f.WithoutUnit().Number(r.log, 0, model.MaxDemand) })
	}
	return f, sd
}

// gammaLeadTime makes a gamma distribution in the unit of its mean.
func (r *fieldReader) gammaLeadTime(sdField value.Field, sd float64) (int, *model.RandomLeadTime) {
	mean, ok := r.field.WithoutUnit().Number(r.log, 0, model.MaxDemand)
	if !ok {
		return 0, nil
	}
	if mean == 0 {
		r.attempt(sdField, func() {
			r.log.Report(sdField.At.Errorf("a lead time with a mean of 0 cannot vary").Hintf("correct one of the two"))
		})
		return 0, nil
	}
	_, meanInDays := r.field.Value.(value.Days)
	_, sdInDays := sdField.Value.(value.Days)
	switch {
	case meanInDays == sdInDays:
	case r.Period == "":
		r.requestPeriod(sdField.At)
		return 0, nil
	case meanInDays:
		sd *= daysIn[r.Period]
	default:
		sd /= daysIn[r.Period]
	}
	draw := model.Demand{Distribution: model.Gamma, Mean: mean, SD: min(sd, model.MaxDemand)}
	return r.randomLeadTime(draw, meanInDays)
}

// randomLeadTime checks a valid distribution against the limit on lead times. One that cannot vary becomes fixed.
func (r *fieldReader) randomLeadTime(draw model.Demand, inDays bool) (int, *model.RandomLeadTime) {
	hasMoments := draw.Distribution == model.Normal || draw.Distribution == model.Gamma ||
		draw.Distribution == model.Lognormal
	if draw.Distribution == model.Constant || hasMoments && draw.SD == 0 {
		r.field.Value = math.Round(draw.Mean)
		if inDays {
			r.field.Value = value.Days(math.Round(draw.Mean))
		}
		return r.Periods(), nil
	}
	random := &model.RandomLeadTime{Draw: draw}
	longest := float64(model.MaxPeriods)
	if inDays {
		if r.Period == "" {
			r.requestPeriod(r.field.At)
			return 0, nil
		}
		random.DaysPerPeriod = daysIn[r.Period]
		longest *= random.DaysPerPeriod
	}
	cut := 1 - dist.CDF(&draw)(int64(longest))
	const past = "the %s of %s is above the limit of %d periods with a probability of %.2g"
	sentence := fmt.Sprintf(past, r.field.Name, r.owner, model.MaxPeriods, cut)
	switch {
	case cut > mostCut:
		r.Reject(sentence, "check its unit, or use a longer period")
	case cut > negligibleCut:
		r.log.Note(sentence + "; such a draw counts as the limit")
	}
	return 0, random
}
