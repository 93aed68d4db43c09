package lang_test

import (
	"bytes"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/ato-lang/ato/internal/diag/diagtest"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

const everything = `budget = B # used before it is declared
param B = 250 * n
param n = 2
period = week

component Gehäuse { cost = 31.5, lead_time = days(15), dedicated_cost = { office = 30 }, dedicated_lead_time = 1 }
for i in range(1, n) { component "c{i}" { cost = i, lead_time = i - 1, min_stock = i, max_stock = 100 * i, } }
assembly board { bom = { for i in range(1, n) { "c{i}" = i } } }

product office {
  bom    = { Gehäuse = 1, board = 2, c1 = 1 }
  demand = normal(sd = 0.5, mean = 2)
  reward = 40
  window = days(13)
}
product "gaming {{XL}}" { bom = { "Gehäuse" = 2 }, demand = discrete([0, 3], [3, 1]), reward = [90, 90, 60] }

correlate office, "gaming {{XL}}" = -0.4
saa { scenarios = 50, seed = 7 }
commonality own { split Gehäuse }

experiment sizes {
  sweep n = range(2, 4, 2)
  sweep commonality = [full, own]
  sweep office.reward = [0.1 + 0.2, [2, 1]]
  gap = 0.01
}
`

func mustLoad(t *testing.T, options lang.Options) *lang.Model {
	t.Helper()
	m, err := lang.Load(diagtest.Main, options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// project reads model.ato and, after lines like "-- name --", other files.
func project(text string) lang.Options {
	archive := txtar.Parse([]byte(text))
	options := source(string(archive.Comment))
	for _, file := range archive.Files {
		options.Files[file.Name] = file.Data
	}
	return options
}

func wantEqual(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

// withFlatBOMs takes the levels out of a system, and returns it.
func withFlatBOMs(system *model.System) *model.System {
	system.Assemblies = nil
	for j := range system.Products {
		system.Products[j].Build.Parts = nil
	}
	return system
}

func TestEveryStatement(t *testing.T) {
	m := mustLoad(t, source(everything))
	const gaming = "gaming {XL}"
	component := func(i int) model.Item { return model.Item{Kind: model.ComponentKind, Index: i} }
	board := model.Build{Parts: []model.Part{{Item: component(1), Quantity: 1}, {Item: component(2), Quantity: 2}}}
	wantEqual(t, "the assemblies", m.System.Assemblies, []model.Assembly{{Name: "board", Build: board}})
	wantEqual(t, "the parts of office", m.System.Products[0].Build.Parts, []model.Part{
		{Item: component(0), Quantity: 1},
		{Item: model.Item{Kind: model.AssemblyKind}, Quantity: 2},
		{Item: component(1), Quantity: 1},
	})
	wantEqual(t, "the system", withFlatBOMs(m.System), &model.System{
		Components: []model.Component{
			{
				Name:              "Gehäuse",
				Cost:              31.5,
				LeadTime:          3,
				DedicatedCost:     map[string]float64{"office": 30},
				DedicatedLeadTime: map[string]int{"office": 1, gaming: 1},
			},
			{Name: "c1", Cost: 1, LeadTime: 0, MinStock: 1, MaxStock: new(int64(100))},
			{Name: "c2", Cost: 2, LeadTime: 1, MinStock: 2, MaxStock: new(int64(200))},
		},
		Products: []model.Product{
			{
				Name: "office",
				BOM: []model.Use{
					{Component: 0, Quantity: 1}, {Component: 1, Quantity: 3}, {Component: 2, Quantity: 4},
				},
				Demand: model.Demand{Distribution: model.Normal, Mean: 2, SD: 0.5}, Rewards: []float64{40, 40},
			},
			{
				Name: gaming, BOM: []model.Use{{Component: 0, Quantity: 2}},
				Demand: model.Demand{
					Distribution: model.Discrete,
					Values:       []int64{0, 3},
					Weights:      []float64{3, 1},
				}, Rewards: []float64{90, 90, 60},
			},
		},
		Correlations: []model.Correlation{{A: 0, B: 1, Value: -0.4}},
		Budget:       500,
	})
	saa := model.DefaultSAA()
	saa.Scenarios, saa.Seed = 50, 7
	wantEqual(t, "saa", m.SAA, saa)
	own := model.Splits{"Gehäuse": {{gaming}, {"office"}}}
	wantEqual(t, "configurations", m.Configurations, []lang.Configuration{{Name: "own", Splits: own}})
	wantEqual(t, "experiments", m.Experiments, []lang.Experiment{{Name: "sizes", Gap: new(0.01), Sweeps: []lang.Sweep{
		{Name: "n", Values: []string{"2", "4"}},
		{Name: "commonality", Values: []string{`"full"`, `"own"`}},
		{Name: "office.reward", Values: []string{"0.3", "[2, 1]"}},
	}}})
	wantEqual(t, "notes", m.Notes, []string{
		`component "Gehäuse": a lead_time of 15 days is read as 3 weeks`,
		`product "office": a window of 13 days is read as 1 week`,
	})
	wantEqual(t, "warnings", m.Warnings.Error(), "")
	splits, _ := m.Splits("own")
	wantEqual(t, "the splits of own", splits, own)
	_, err := m.Splits("all")
	wantEqual(t, "the error", err.Error(), `the model has no commonality "all"; it has "full", "none" and "own"`)
}

func TestValues(t *testing.T) {
	for expression, want := range map[string]string{
		"1 + 2 * 3 - 4 / 8": "6.5", "(1 + 2) * 3": "9", "10 - 2 - 3": "5", "12 / 2 / 3": "2", "2 * -3 - -1": "-5",
		"0 * -1":    "0",
		"1_000_000": "1000000", "2.5e3 + .5": "2500.5", "007": "7",
		"min(3, 1, 2)": "1", "max([3, 9])": "9", "sum(range(1, 100))": "5050", "sum([])": "0", "len([1, [2, 3]])": "2",
		"round(2.5)": "3", "round(-2.5)": "-3", "round(1.005, 2)": "1.01", "round(1250, -2)": "1300",
		"ceil(0.1 * 30)": "3", "floor(0.3 / 0.1)": "3", "floor(-0.5)": "-1", "abs(-2)": "2",
		"mod(7, 3)": "1", "mod(-1, 3)": "2", "pow(2, 10)": "1024", "sqrt(2.25)": "1.5", "log(exp(2))": "2",
		"range(1, 3)": "[1, 2, 3]", "range(3, 1)": "[]", "range(1, 0.5)": "[]", "range(3, 1, -1)": "[3, 2, 1]",
		"range(1, 6, 2)":       "[1, 3, 5]",
		"range(0.1, 0.4, 0.1)": "[0.1, 0.2, 0.3, 0.4]", "range(-0.3, 0, 0.1)": "[-0.3, -0.2, -0.1, 0]",
		"[1] + [2, 3]": "[1, 2, 3]", "[[1, 2], [3]][1][2]": "2", "-[4, 5][2]": "-5", "[1\n-2]": "[1, -2]",
		`"c{1 + 1}_{0.1 + 0.2}"`: `"c2_0.3"`, `"{{a}} \"b\" \\"`: `"{a} \"b\" \\"`, `"a\u0308"`: `"ä"`,
	} {
		m := mustLoad(t, source("import \"std/w_system\"\nexperiment e { sweep mean = ["+expression+"] }"))
		wantEqual(t, expression, m.Experiments[0].Sweeps[0].Values, []string{want})
	}
}

func TestDaysBecomePeriods(t *testing.T) {
	for _, c := range []struct {
		period, days     string
		leadTime, window int
	}{
		{"day", "39", 39, 39}, {"day", "1.5", 2, 1}, {"week", "39", 6, 5}, {"week", "14", 2, 2}, {"week", "0", 0, 0},
		{"week", "0.1 * 210", 3, 3}, {"month", "30", 1, 1}, {"month", "31", 2, 1},
	} {
		system := mustLoad(t, source(strings.NewReplacer("PERIOD", c.period, "DAYS", c.days).Replace(`period = PERIOD
			component c { cost = 1, lead_time = days(DAYS) }
			product p { bom = { c = 1 }, demand = poisson(1), window = days(DAYS) }
			target service = 0.9`))).System
		wantEqual(
			t,
			c.days+" days in a "+c.period,
			[2]int{system.Components[0].LeadTime, len(system.Products[0].Rewards) - 1},
			[2]int{c.leadTime, c.window},
		)
	}
}

func TestGeneratorsNestAndHideParams(t *testing.T) {
	m := mustLoad(t, source(`param i = 9
		param kinds = ["a", "b"]
		for kind in kinds { for i in range(1, 2) { component "{kind}{i}" { cost = i, lead_time = 0 } } }
		for i in range(1, 0) { component never { } }
		for j in range(1, 3) {
			product "p{j}" { demand = poisson(1), bom = { for kind in kinds { "{kind}1" = i, "{kind}2" = j } } }
		}
		param pools = [["p3"], ["p2", "p1"]]
		for kind in kinds { commonality "own_{kind}" { for i in [1] { split "{kind}{i}" = pools } } }
		budget = 999`))
	wantEqual(t, "components", costs(m), map[string]float64{"a1": 1, "a2": 2, "b1": 1, "b2": 2})
	wantEqual(
		t,
		"the BOM of p3",
		m.System.Products[2].BOM,
		[]model.Use{
			{Component: 0, Quantity: 9},
			{Component: 1, Quantity: 3},
			{Component: 2, Quantity: 9},
			{Component: 3, Quantity: 3},
		},
	)
	wantEqual(
		t,
		"own_b",
		m.Configurations[1],
		lang.Configuration{Name: "own_b", Splits: model.Splits{"b1": {{"p1", "p2"}, {"p3"}}}},
	)
}

func costs(m *lang.Model) map[string]float64 {
	byName := map[string]float64{}
	for _, c := range m.System.Components {
		byName[c.Name] = c.Cost
	}
	return byName
}

const plant = `param scale = 2
import "line.ato" { name = "a", cost = scale * 10 }
import "line.ato" { name = "b" }
import "shared.ato"
target service = base / 10
-- line.ato --
import "shared.ato"
param name = "x"
param cost = base
param double = 2 * cost
component "{name}" { cost = double, lead_time = 1 }
product "p_{name}" { bom = { "{name}" = 1, screw = 1 }, demand = poisson(1) }
budget = 5
saa { scenarios = 5 }
experiment inner { sweep cost = [1] }
-- shared.ato --
param base = 3
component screw { cost = base, lead_time = 1 }
`

func TestImports(t *testing.T) {
	options := project(strings.Replace(plant, "\n", "\nsaa { seed = 4 }\n", 1))
	m := mustLoad(t, options)
	wantEqual(t, "costs", costs(m), map[string]float64{"a": 40, "b": 6, "screw": 3})
	wantEqual(t, "the importer's goal", [2]float64{m.System.Budget, m.System.ServiceTarget}, [2]float64{0, 0.3})
	wantEqual(t, "the importer's saa block", m.SAA.Scenarios, model.DefaultSAA().Scenarios)
	wantEqual(t, "experiments", len(m.Experiments), 0)
	wantEqual(t, "files", slices.Sorted(maps.Keys(m.Files)), []string{"line.ato", "model.ato", "shared.ato"})

	options.Set = map[string]string{"scale": "1 / 2", "base": "4"}
	wantEqual(t, "costs with --set", costs(mustLoad(t, options)), map[string]float64{"a": 10, "b": 8, "screw": 4})
}

func TestOverrides(t *testing.T) {
	options := source(`import "std/w_system" { mean = 20 }
		param tag = "x"
		component "{tag}" { cost = 1, lead_time = 1 }
		period = week`)
	options.Set = map[string]string{
		"mean": "5", "tag": "front {wheel}", "common.cost": "2 * mean", "own1.lead_time": "days(8)", "p1.reward": "3",
		"p1.window": "1",
		"saa.seed":  "9", "target.service": "0.9",
	}
	m := mustLoad(t, options)
	wantEqual(t, "costs", costs(m), map[string]float64{"own1": 1, "own2": 1, "common": 10, "front {wheel}": 1})
	p1 := m.System.Products[0]
	wantEqual(
		t,
		"the rest",
		[]any{p1.Demand.Mean, p1.Rewards, m.System.Components[0].LeadTime, m.SAA.Seed, m.System.ServiceTarget},
		[]any{5.0, []float64{3, 3}, 2, uint64(9), 0.9},
	)

	options.Set = map[string]string{"budget": "77"}
	wantEqual(t, "the budget", mustLoad(t, options).System.Budget, 77.0)
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	want := mustLoad(t, source(everything)).System
	encodings := map[string]encoding.Encoding{
		"UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(
			unicode.LittleEndian,
			unicode.UseBOM,
		), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 without a mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	}
	for name, encoding := range encodings {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			data, err := encoding.NewEncoder().Bytes(
				bytes.ReplaceAll([]byte(everything), []byte("\n"), []byte(lineEnd)),
			)
			if err != nil {
				t.Fatal(err)
			}
			m := mustLoad(t, source(string(data)))
			wantEqual(t, name, m.System, want)
			wantEqual(t, "a warning for "+name, len(m.Warnings) > 0, name == "Windows-1252")
		}
	}
	wantEqual(t, "decomposed letters", mustLoad(t, source(norm.NFD.String(everything))).System, want)
}

func TestFormatKeepsTheModel(t *testing.T) {
	windows, _ := unicode.UTF16(
		unicode.LittleEndian,
		unicode.UseBOM,
	).NewEncoder().String(
		strings.ReplaceAll(everything, "\n", "\r\n"),
	)
	formatted, err := lang.Format("m.ato", []byte(windows))
	if err != nil || !bytes.HasPrefix(formatted, []byte("budget = B # used before it is declared\nparam B")) {
		t.Fatalf("got %q, %v", formatted, err)
	}
	before, after := mustLoad(t, source(everything)), mustLoad(t, source(string(formatted)))
	before.Files, after.Files = nil, nil
	wantEqual(t, "the model", after, before)
}

func TestFormatRefusesToGuess(t *testing.T) {
	for text, want := range map[string]string{
		"# \xb3\xf3d\x9f": "m.ato:1:3: error: the file is not Unicode",
		"budget 10":       "m.ato:1:8: error: did not expect",
	} {
		if _, err := lang.Format("m.ato", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.200v, want %q", err, want)
		}
	}
}

func TestStatedSAALeavesOtherSizesAtZero(t *testing.T) {
	options := source(everything)
	options.Set = map[string]string{"saa.evaluation": "300"}
	m := mustLoad(t, options)
	wantEqual(t, "the stated settings", m.StatedSAA, model.SAA{Scenarios: 50, Evaluation: 300, Seed: 7})
	wantEqual(t, "the settings", m.SAA, model.SAA{Replications: 10, Scenarios: 50, Evaluation: 300, Seed: 7})
}

func TestLabels(t *testing.T) {
	m := mustLoad(t, project(`currency = "EUR"
param title = "Fans"
title = "{title},  Aarhus"
components from "parts.csv"
product fan { bom = { m1 = 1 }, demand = poisson(1), description = "Desk  fan" }
budget = 90
-- parts.csv --
Item Name,Item Code,cost,lead_time
"Motor,
24 V",m1,5,1
`))
	got := []string{m.Title, m.Currency, m.System.Components[0].Description, m.System.Products[0].Description}
	wantEqual(t, "the labels", got, []string{"Fans, Aarhus", "EUR", "Motor, 24 V", "Desk fan"})
	wantProblem(t, source(`currency = ""`), "a currency needs from 1")
	wantProblem(t, source(`title = " "`), "a title needs from 1")
}
