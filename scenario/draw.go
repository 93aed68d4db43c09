package scenario

import (
	"fmt"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/model"
)

// Draw returns the first scenarios of a stream. With stages a scenario is one period of a long run.
func Draw(system *model.System, stream Stream, scenarios int) (*Sample, error) {
	if err := system.Validate(); err != nil {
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
