package build

import (
	"slices"

	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// distribution checks the arguments of a distribution as it was written, and reports whether they are valid.
// whyWhole, unless it is "", is the remedy for a fraction where a whole number is needed.
func (b *builder) distribution(written *value.Distribution, whyWhole string) (model.Demand, bool) {
	built := model.Demand{Distribution: written.Kind}
	if written.Kind == model.History {
		// Its values come later, when each file is read once for all the products that draw from it.
		return built, true
	}
	valid := true
	r := &fieldReader{builder: b, whyWhole: whyWhole}
	for _, argument := range written.Arguments.Fields {
		schema.DistributionArguments.Find(argument.Name).Store(&built, r.start(argument))
		valid = valid && r.Valid()
	}
	if built.Values != nil && !written.Arguments.Has("weights") {
		built.Weights = slices.Repeat([]float64{1}, len(built.Values))
	}
	if !valid {
		return built, false
	}
	// Each argument is valid by itself, but they may not fit together.
	if err := built.Validate(); err != nil {
		b.log.Report(written.At.Errorf("%v", err))
		return built, false
	}
	return built, true
}
