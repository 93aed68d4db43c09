package solve_test

import (
	"fmt"
	"testing"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/solve"
)

func TestMinimumOrdersGiveTheOptimumOfEnumeration(t *testing.T) {
	for seed := range testkit.Seeds(40) {
		shape := testkit.Tiny()
		shape.Target, shape.FirstCome, shape.Supply = seed%2 == 0, seed%4 < 2, true
		system := testkit.System(2000+seed, shape)
		before := system.Spend(system.MinimumStocks())
		for i := range system.Components {
			system.Components[i].MinOrder = 2 + int64(seed+uint64(i))%6
		}
		draw.FindSurpluses(system)
		if system.HasBudget() {
			system.Budget += max(system.Spend(system.MinimumStocks())-before, 0)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			checkOptimum(t, solve.Search(), system, testkit.Draw(t, system, seed, 2+int(seed%6)))
		})
	}
}
