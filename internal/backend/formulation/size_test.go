package formulation

import (
	"testing"

	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/internal/testkit"
)

func TestSizesBoundThePrograms(t *testing.T) {
	const scenarios = 30
	for seed := range uint64(160) {
		system := testkit.System(seed, testkit.Shape{
			Components: 5, Products: 4, LeadTime: 5, Window: 5, Demand: 200, Quantity: 2,
			Supply: seed&1 != 0, Limits: seed&2 != 0, FirstCome: seed&4 != 0, Floors: seed%16 >= 12,
		})
		merged := twins.Merge(system).System
		sizes := map[string]size{Textbook: textbookSize(system, true), Strong: strongSize(merged, false)}
		if system.FirstCome() {
			sizes = map[string]size{
				Textbook: firstComeSize(system, false, Textbook), Strong: firstComeSize(merged, false, Strong),
			}
		}
		for formulation, each := range sizes {
			p, err := Build(t.Context(), system, testkit.Draw(t, system, seed, scenarios), Options{Name: formulation})
			if err != nil {
				t.Fatal(err)
			}
			_, terms, _ := p.Matrix()
			got, most := size{len(p.Columns), len(p.Rows()), len(terms)}, each.total(scenarios, system)
			tooLow := got.columns > most.columns || got.rows > most.rows || got.terms > most.terms
			// The textbook program's rows are known beforehand, so its estimate must be close too.
			tooHigh := formulation == Textbook && got.rows < scenarios*each.rows
			if tooLow || tooHigh {
				t.Fatalf("seed %d, %s: the program has %+v, and was sized at %+v", seed, formulation, got, most)
			}
		}
	}
}
