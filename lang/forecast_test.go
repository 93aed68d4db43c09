package lang_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// readForecast spells the figures of product a, and then the warnings, or else the error.
func readForecast(block, table string) string {
	text := `period = week
component c { cost = 1, lead_time = 1 }
product a { bom = { c = 1 } }
product b { bom = { c = 1 }, demand = poisson(3) }
target fill_rate = 0.9
forecast from "f.csv" ` + block
	m, err := lang.Load("m.ato", lang.Options{Files: map[string][]byte{"m.ato": []byte(text), "f.csv": []byte(table)}})
	if err != nil {
		return "error: " + err.Error()
	}
	var figures []string
	for _, f := range m.System.Products[0].Forecast {
		figure := fmt.Sprintf("%d=%v", f.First, f.Units)
		if f.Dated {
			figure = fmt.Sprintf("%s+%d=%v", calendar.Day(f.First), f.Last-f.First+1, f.Units)
		}
		if f.Made != nil {
			figure += "@" + calendar.Day(*f.Made).String()
		}
		figures = append(figures, figure)
	}
	return strings.TrimSpace(strings.Join(figures, " ") + "\n" + m.Warnings.Error())
}

func TestAForecastHasTheLayoutsOfAHistory(t *testing.T) {
	const months = "2026-01-01+31=10 2026-02-01+28=2.5"
	for _, c := range []struct{ name, block, table, want string }{
		{"long", "", "Item,Forecast Date,Forecast Quantity\na,2026-01-01,4\na,2026-02-01,2.5\na,2026-01-01,6", months},
		{"wide", "", "date,a,b\n2026-01,10,1\n2026-02,2.5,1\n2026-03,,1", months},
		{"across", "", "product,Jan 2026,Feb 2026,Mar 2026\na,10,2.5,\nb,1,1,1", months},
		{"years", "", "year,week,a\n2026,2,7", "2026-01-05+7=7"},
		{"numbers", "", "week,a\n61,7\n62,0", "61=7 62=0"},
		{"quarters", "", "date,a\n2026-01-01,1\n2026-04-01,2\n2026-07-01,3",
			"2026-01-01+90=1 2026-04-01+91=2 2026-07-01+92=3"},
		{"days", "", "date,a\n2026-03-05,1\n2026-03-06,2\n2026-03-09,4\n2026-03-13,8",
			"2026-03-05+4=3 2026-03-09+7=12"},
		{"since", `{ since = "2026-02" }`, "date,a\n2026-01,10\n2026-02,2.5", "2026-02-01+28=2.5"},
		{"made", `{ made = column("Run") }`, "Run,Month,a\n2025-12-10,2026-01,9\n2025-11-10,2026-01,7",
			"2026-01-01+31=7@2025-11-10 2026-01-01+31=9@2025-12-10"},
		{"net", `{ returns = "net" }`, "product,date,quantity\na,2026-01,10\na,2026-01,-4", "2026-01-01+31=6"},
		{"others ignored", `{ other_products = "ignore" }`, "date,a,z\n2026-01,10,1\n2026-02,2.5,1", months},
	} {
		wantEqual(t, c.name, readForecast(c.block, c.table), c.want)
	}
}

func TestADoubtfulForecastIsPointedOut(t *testing.T) {
	for table, want := range map[string]string{
		"date,product,qty\n2026-01,a,1\n2026-01,zed,1":      `the model does not have "zed"`,
		"date,a,zed\n2026-01,1,1":                           `the model does not have "zed"`,
		"date,a\n2026-01,-1":                                "the forecast is negative",
		"date,a\n2026-03-02,1\n2026-03-09,1\n2026-04-01,4":  "not evenly spaced",
		"date,x\n2026-01,1":                                 "error: f.csv:1",
		"date,b\n2026-01,1":                                 `product "a" has no demand, and the forecast lacks it`,
		"date,made,a\n2026-01,2025-12-01,1\n2026-02,soon,1": `"soon" is not a date`,
	} {
		if got := readForecast("", table); !strings.Contains(got, want) {
			t.Errorf("%q gives %q, want %q", table, got, want)
		}
	}
}

func TestThePlanBlock(t *testing.T) {
	text := "component plan { cost = 1, lead_time = 1 }\n" +
		"product forecast { bom = { plan = 1 }, demand = poisson(1) }\n" +
		"target fill_rate = 0.9\nplan { every = 2, horizon = 10 }"
	options := lang.Options{Files: map[string][]byte{"m.ato": []byte(text)}, Set: map[string]string{"plan.every": "5"}}
	m, err := lang.Load("m.ato", options)
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "the settings", m.Planning, model.Planning{Every: 5, Horizon: 10})
	options.Set["plan.every"] = "11"
	if _, err := lang.Load("m.ato", options); err == nil || !strings.Contains(err.Error(), "horizon of at least") {
		t.Errorf("a horizon below every gives %v", err)
	}
}
