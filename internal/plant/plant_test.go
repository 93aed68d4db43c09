package plant

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

func randomSystem(seed uint64, allocation model.Allocation) *model.System {
	system := testkit.System(seed, testkit.Shape{
		Components: 5, Products: 4, LeadTime: 4, Window: 4, Demand: 7, Quantity: 3, AwkwardNames: true,
	})
	system.Allocation = allocation
	return system
}

// sharing returns a system whose products a and b each take one unit of the same component.
func sharing(c model.Component, allocation model.Allocation) *model.System {
	c.Name = "part"
	system := &model.System{Components: []model.Component{c}, Allocation: allocation}
	for _, name := range []string{"a", "b"} {
		system.Products = append(system.Products,
			model.Product{Name: name, BOM: []model.Use{{Quantity: 1}}, Rewards: []float64{1}})
	}
	return system
}

// story runs so many periods, and tells for each what the first store bought and holds, and what was shipped.
func story(system *model.System, o Opening, demand Demand, policy Policy, periods int) string {
	p := testkit.Must(New(system, rand.NewPCG(1, 1)))
	o.Supply = NewSupplies(system).Draw(rand.NewPCG(1, 2), 1)[0]
	p.Open(o, demand, policy)
	var told []string
	for range periods {
		testkit.Must(0, p.Step())
		period := fmt.Sprintf("buy %d hold %d", p.Stores[0].Reordered, p.Stores[0].OnHand)
		for _, s := range p.Shipped {
			period += fmt.Sprintf(" ship %d%s", s.Units, system.Products[s.Product].Name)
		}
		told = append(told, period)
	}
	return strings.Join(told, "; ")
}

func TestOrdersAimAtTheNextPeriodsBaseStock(t *testing.T) {
	stocks := []int64{3, 6, 1, 1, 1}
	policy := func(period int) []int64 { return stocks[period : period+1] }
	history := Replay([][]int64{{2, 0}, {2, 0}, {0, 4}, {1, 0}})
	// The fall to 1 sends nothing back, and buying resumes only when the position is below it.
	const want = "buy 5 hold 1 ship 2a; buy 0 hold 4 ship 2a; buy 1 hold 0 ship 4b; buy 1 hold 0 ship 1a"
	for _, allocation := range []model.Allocation{model.Optimal, model.FirstCome} {
		if got := story(sharing(model.Component{}, allocation), Opening{}, history, policy, 4); got != want {
			t.Errorf("%s:\n got %s\nwant %s", allocation, got, want)
		}
	}
}

func TestARunGoesOnFromAGivenState(t *testing.T) {
	opening := Opening{
		Period:  10,
		OnHand:  []int64{1},
		Due:     []Delivery{{Period: 14, Units: 2}, {Period: 3, Units: 1}},
		Waiting: []Order{{Product: 1, Units: 3}, {Product: 0, Units: 3}},
	}
	// The 2 units that are bought at once come before the open purchase, and go to the orders in their sequence.
	const want = "buy 2 hold 0 ship 2b; buy 0 hold 0; buy 0 hold 0 ship 1b ship 1a; buy 0 hold 0; buy 0 hold 0 ship 2a"
	for _, allocation := range []model.Allocation{model.Optimal, model.FirstCome} {
		system := sharing(model.Component{LeadTime: 1}, allocation)
		if got := story(system, opening, Replay(nil), Fixed([]int64{0}), 5); got != want {
			t.Errorf("%s:\n got %s\nwant %s", allocation, got, want)
		}
	}
}
