package scenario

import (
	"errors"
	"fmt"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/model"
)

// Draw returns the first scenarios of a stream.
func Draw(system *model.System, stream Stream, scenarios int) (*Sample, error) {
	if err := checkSystem(system); err != nil {
		return nil, err
	}
	if scenarios < 1 || scenarios > model.MaxEvaluation {
		return nil, fmt.Errorf("a sample has between 1 and %d scenarios, not %d", model.MaxEvaluation, scenarios)
	}
	generator, err := draw.NewGenerator(system, scenarios)
	if err != nil {
		return nil, err
	}
	return (*Sample)(generator.Sample(draw.Stream(stream), draw.Plain, scenarios)), nil
}

func checkSystem(system *model.System) error {
	if system.HasStages() {
		return errors.New("a model with stages has no samples of scenarios, since it is solved and scored on long " +
			"runs of demand; the seed says which")
	}
	return system.Validate()
}
