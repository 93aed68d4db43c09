package stdlib_test

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/stdlib"
)

func load(t *testing.T, module, overrides string) *lang.Model {
	t.Helper()
	m, err := lang.Load(
		"m.ato",
		lang.Options{Files: map[string][]byte{"m.ato": fmt.Appendf(nil, "import %q { %s }", module, overrides)}},
	)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func boms(system *model.System) string {
	var products []string
	for _, p := range system.Products {
		parts := []string{p.Name + ":"}
		for _, use := range p.BOM {
			parts = append(parts, system.Components[use.Component].Name)
		}
		products = append(products, strings.Join(parts, " "))
	}
	return strings.Join(products, "; ")
}

func TestStructures(t *testing.T) {
	for _, c := range []struct{ module, overrides, want string }{
		{"n_system", "", "p1: common; p2: common own"},
		{"w_system", "", "p1: own1 common; p2: own2 common"},
		{"serial", "stages = 2", "s2: s1"},
		{"m_system", "", "p1: c1; p2: c2; both: c1 c2"},
		{"full_overlap", "n = 3", "p1: c1 c2 c3; p2: c1 c2 c3"},
		{"partial_overlap", "n = 1, own1 = 2", "p1: c1 a1 a2; p2: c1 b1"},
		{
			"product_family",
			"",
			"p1: platform slot1_1 slot2_1; p2: platform slot1_2 slot2_1; " +
				"p3: platform slot1_1 slot2_2; p4: platform slot1_2 slot2_2",
		},
		{"product_family", "slots = 1, options = 1", "p1: platform slot1_1"},
	} {
		if m := load(t, "std/"+c.module, c.overrides); boms(m.System) != c.want || len(m.Warnings) > 0 {
			t.Errorf("%s { %s } is %s, with %v", c.module, c.overrides, boms(m.System), m.Warnings)
		}
	}
	partial, err := load(t, "std/full_overlap", "n = 20, d = 2").Splits("partial")
	if own := [][]string{{"p1"}, {"p2"}}; err != nil ||
		!reflect.DeepEqual(partial, model.Splits{"c1": own, "c2": own}) {
		t.Errorf("partial is %v, %v", partial, err)
	}
}

func TestTheFamilySharesItsDemand(t *testing.T) {
	products := load(t, "std/product_family", "slots = 3, options = 3, mean = 90, spread = 4").System.Products
	total := 0.0
	for _, p := range products {
		total += p.Demand.Mean
	}
	if ratio := products[0].Demand.Mean / products[26].Demand.Mean; len(products) != 27 || math.Abs(total-90) > 1e-9 ||
		math.Abs(ratio-4) > 1e-9 {
		t.Errorf("%d products sell %v, the first %v times as much as the last", len(products), total, ratio)
	}
}

func TestEachSlotSharesOutAllUnits(t *testing.T) {
	system := load(t, "std/configure_to_order", "products = 2, slots = 2, choices = 4, spread = 4").System
	for _, slot := range system.Products[1].Options {
		for k, want := range []float64{0.4, 0.3, 0.2, 0.1} {
			if got := slot.Choices[k].Share; math.Abs(got-want) > 1e-12 {
				t.Errorf("%s has the share %v, want %v", slot.Choices[k].Name, got, want)
			}
		}
	}
	if len(system.Components) != 10 || len(system.Products[1].Options) != 2 {
		t.Errorf("there are %d components and %d slots", len(system.Components), len(system.Products[1].Options))
	}
}

func pipelineCost(system *model.System) (cost float64) {
	for _, p := range system.Products {
		for use, share := range p.Uses() {
			c := system.Components[use.Component]
			cost += p.Demand.Mean * share * float64(use.Quantity) * float64(c.LeadTime+1) * c.Cost
		}
	}
	return cost
}

// Every param has a comment, changes the model, and keeps the budget at its multiple of the pipeline.
func TestParams(t *testing.T) {
	declaration := regexp.MustCompile(`(?m)^(#.*\n)?param (\w+) = [^#\n]*(#.*)?`)
	for _, module := range stdlib.Names() {
		source, _ := stdlib.Source(module)
		for _, match := range declaration.FindAllStringSubmatch(string(source), -1) {
			name, value := match[2], "3"
			if match[1]+match[3] == "" {
				t.Errorf("%s does not document %s", module, name)
			}
			switch name {
			case "correlation":
				value = "0.5"
			case "spread", "platform_lead_time", "slots", "choices":
				value = "5"
			case "stages":
				value = "2"
			case "lead_times", "holding_costs":
				value = "[3, 4, 5]"
			}
			plain, changed := load(t, module, ""), load(t, module, name+" = "+value)
			if reflect.DeepEqual(plain.System, changed.System) &&
				reflect.DeepEqual(plain.Configurations, changed.Configurations) {
				t.Errorf("%s ignores %s", module, name)
			}
			if name == "B" || name == "cover" || changed.System.HasStages() {
				continue
			}
			if system := load(t, module, "cover = 2, "+name+" = "+value).System; math.Abs(
				system.Budget/pipelineCost(system)-2,
			) > 1e-9 {
				t.Errorf(
					"with %s = %s, %s has a budget of %v for a pipeline of %v",
					name,
					value,
					module,
					system.Budget,
					pipelineCost(system),
				)
			}
		}
	}
}
