package explain

// Single scenarios say nothing of a system with stages or priorities. Its causes are counted in a run of the plant.

import (
	"cmp"
	"context"
	"slices"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/plant/measure"
)

// runPlant finds the causes of late units.
func (j *job) runPlant(ctx context.Context) error {
	// Shares of late units need less precision than a score does.
	const shorterBy = 4
	run, err := measure.Run(ctx, j.System, j.Stock, measure.Options{
		Periods: min(cmp.Or(j.Scenarios, measure.SuitablePeriods(j.System)/shorterBy), measure.MaxPeriods),
		Stream:  draw.Stream{Seed: j.Scoring.Seed, Purpose: "causes"}, Threads: j.Options.Threads, ByProduct: true,
	})
	if err != nil {
		return err
	}
	j.Followed, j.CutShort = run.Periods, j.CutShort || run.CutShort
	list := func(lacking map[int]int64, late int64) []Cause {
		causes := []Cause{}
		for store, units := range lacking {
			causes = append(causes, Cause{Component: store, Share: float64(units) / float64(late)})
		}
		slices.SortFunc(causes, func(a, b Cause) int {
			return cmp.Or(cmp.Compare(b.Share, a.Share),
				cmp.Compare(run.Items[a.Component].Name, run.Items[b.Component].Name), a.Component-b.Component)
		})
		return causes
	}
	all := map[int]int64{}
	for product, lacking := range run.LackingByProduct[:len(j.System.Products)] {
		late, waits := int64(0), run.Waits[product]
		for _, units := range waits[min(len(j.System.Products[product].Rewards), len(waits)):] {
			late += units
		}
		j.Causes = append(j.Causes, list(lacking, late))
		for store, units := range lacking {
			all[store] += units
		}
	}
	j.AllCauses = list(all, run.Late)
	return nil
}
