package formulation

import (
	"context"

	"github.com/ato-lang/ato/mip"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// textbookFirstCome gives each followed unit a binary x for each tier, and a row threshold·x ≤ S for each part.
// A product without an order gets them too, with a reward and thresholds of 0, so that all scenarios look alike.
func textbookFirstCome(
	ctx context.Context, system *model.System, sample *scenario.Sample, options Options,
) (*mip.Program, error) {
	f, err := follow(ctx, system, nil, sample, Textbook)
	if err != nil {
		return nil, err
	}
	useful := f.usefulStocks()
	if err := f.checkPromises(useful); err != nil {
		return nil, err
	}
	f.start = f.candidateFor(options.Start, useful)
	f.addTextbookStocks(useful, options)
	stems := f.partStems(f.componentLabels)
	for entry := 0; entry < len(f.weights) && ctx.Err() == nil; entry++ {
		x := f.addUnit(entry)
		parts, thresholds := f.needs(entry)
		for k, part := range parts {
			f.AddTerm(x, float64(thresholds[k]))
			f.AddTerm(f.stockColumns[part.Component], -1)
			f.atMost(mip.Name{Stem: stems[entry%len(stems)][k], Number: f.scenarioNumber(entry)}, 0)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return f.finish(), nil
}
