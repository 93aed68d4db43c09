package lang_test

import (
	"fmt"
	"testing"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

func loadWith(t *testing.T, text, table string) *model.System {
	t.Helper()
	files := map[string][]byte{"m.ato": []byte(text + "\ntarget fill_rate = 0.9\n"), "t.csv": []byte(table)}
	m, err := lang.Load("m.ato", lang.Options{Files: files})
	if err != nil {
		t.Fatal(err)
	}
	return m.System
}

func spellDays(days []int) (spelled []calendar.Day) {
	for _, day := range days {
		spelled = append(spelled, calendar.Day(day))
	}
	return spelled
}

func TestAHistoryKeepsItsDates(t *testing.T) {
	for _, c := range []struct{ name, period, block, table, want string }{
		{"weeks", "week", "", "date,p\n2026-03-04,1\n2026-03-11,1\n2026-03-18,1",
			"week [2026-03-02 2026-03-09 2026-03-16]"},
		{"one left out", "month", `{ skip = "2026-02" }`, "date,p\n2026-01,1\n2026-02,1\n2026-03,1",
			"month [2026-01-01 2026-03-01]"},
		{"years and weeks", "week", "", "year,week,p\n2025,52,1\n2026,1,1", "week [2025-12-22 2025-12-29]"},
		{"years and months", "", "", "year,month,p\n2025,12,1\n2026,1,1", "month [2025-12-01 2026-01-01]"},
		{"numbers", "week", "{ since = 8 }", "week,p\n7,1\n8,1\n9,1", "week [8 9]"},
		{"rows", "", "", "p\n5\n6\n7", " [1 2 3]"},
		{"uneven dates as periods", "", "", "date,p\n2026-03-06,1\n2026-03-09,1\n2026-03-10,1", " [1 2 3]"},
	} {
		text := "component a { cost = 1, lead_time = 1 }\nproduct p { bom = { a = 1 } }\n" +
			`demand from "t.csv" ` + c.block
		if c.period != "" {
			text += "\nperiod = " + c.period
		}
		times := loadWith(t, text, c.table).Products[0].Demand.Timeline
		got := fmt.Sprint(times.Period, " ", times.Starts)
		if times.Dated {
			got = fmt.Sprint(times.Period, " ", spellDays(times.Starts))
		}
		wantEqual(t, c.name, got, c.want)
	}
}

func TestDeliveriesKeepTheirDates(t *testing.T) {
	past := loadWith(t, `period = week
component a { cost = 1, lead_time = history("t.csv") }
product p { bom = { a = 1 }, demand = poisson(1) }`,
		"ordered,received\n2026-01-01,2026-01-20\n2026-02-01,2026-02-08\n2026-03-01,\n").Components[0].Deliveries
	got := fmt.Sprint(past.LeadTimes.Draw.Values, past.LeadTimes.DaysPerPeriod, spellDays(past.Received))
	wantEqual(t, "the deliveries", got, "[7 19] 7 [2026-02-08 2026-01-20]")
}
