package history

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/ato-lang/ato/internal/input/table"
)

// read returns the demand of products a and b, the note and the warnings, or else the error.
func read(data, period string) string {
	names := []string{"a", "b"}
	t, problem := table.Read("h.csv", []byte(data), Schema(names), table.Options{})
	var h *History
	if problem == nil {
		h, problem = Read(t, Request{Names: names, Period: period})
	}
	if problem != nil {
		return "error: " + problem.Error()
	}
	notes := append([]string{h.Note}, t.NoteIgnored(t.Ignored())...)
	return fmt.Sprintf("%v %s\n%s", h.Demand, strings.Join(notes, ". "), append(h.Warnings, t.Warnings...).Error())
}

// daily is a wide history of product a, over some days from a date. A day whose demand is negative gets no row.
func daily(from string, days int, demand func(k int, day time.Time) int) string {
	start, _ := time.Parse(time.DateOnly, from)
	text := "date,a\n"
	for k := range days {
		day := start.AddDate(0, 0, k)
		if demand(k, day) >= 0 {
			text += fmt.Sprintf("%s,%d\n", day.Format(time.DateOnly), demand(k, day))
		}
	}
	return text
}

func one(int, time.Time) int { return 1 }

func onWorkdays(_ int, day time.Time) int {
	if day.Weekday() == time.Saturday || day.Weekday() == time.Sunday {
		return -1
	}
	return 1
}

const longHeader = "Order Date,SKU,Qty\n"

// 2 March 2026 is a Monday.
var cases = []struct {
	name, data, period string
	want               []string
}{
	{
		name: "rows as periods", period: "week",
		data: "b,a\n1,2\n3,4",
		want: []string{"[[2 4] [1 3]]", "each of the 2 rows, which have no dates, is one period", "only 2 periods"},
	},
	{name: "one column", data: "A\n\"1,200.0\"\n1,300.0\n", want: []string{"[[1200 1300] []]"}},
	{name: "dated rows as periods", data: "date,a\n2026-03-06,2\n2026-03-02,1", want: []string{"[[1 2] []]"}},
	{
		name: "dates by their look", period: "day",
		data: ",a\n2026-03-02,1\n2026-03-04,2",
		want: []string{"[[1 0 2] []]", "no row for the day before this one"},
	},
	{name: "dates as numbers", data: "Tag,a\n20260302,1\n20260308,2", period: "week", want: []string{"[[3] []]"}},
	{
		name: "dates with no year", period: "week",
		data: "when,a\n2-Mar,1\n3-Mar,2",
		want: []string{"[[1 2] []]", `"2-Mar" is not a date, so each row counts as one week`},
	},
	{
		name: "weeks", period: "week",
		data: daily("2026-03-01", 17, one),
		want: []string{"[[7 7] []]", "the incomplete first and last weeks are left out"},
	},
	{
		name: "whole weeks", period: "week",
		data: daily("2026-03-02", 14, one),
		want: []string{"[[7 7] []]", "summed into 2 weeks\n"},
	},
	{
		name: "a week without its Sunday", period: "week",
		data: daily("2026-03-02", 13, one),
		want: []string{"[[7] []]", "the incomplete last week"},
	},
	{name: "working weeks", data: daily("2026-03-02", 12, onWorkdays), period: "week", want: []string{"[[5 5] []]"}},
	{
		name: "months", period: "month",
		data: daily("2024-01-02", 90, one),
		want: []string{"[[29 31] []]", "the incomplete first month"},
	},
	{
		name: "weekly rows", period: "week",
		data: "date,a\n2026-03-08,1\n2026-03-15,2\n2026-03-22,3",
		want: []string{"[[1 2 3] []]"},
	},
	{
		name: "monthly rows", period: "month",
		data: "date,a\n2026-01-31,1\n2026-02-28,2\n2026-03-31,3",
		want: []string{"[[1 2 3] []]"},
	},
	{name: "named months", data: "Month,a\nJan 2026,1\nFeb 2026,2", period: "month", want: []string{"[[1 2] []]"}},
	{name: "numbered weeks", data: "week,a\n52,1\n1,2", period: "week", want: []string{"[[1 2] []]"}},
	{
		name: "repeated dates", period: "day",
		data: "date,a\n2026-03-02,1\n2026-03-02,2",
		want: []string{"[[3] []]", "rows of one date are added up"},
	},
	{
		name: "a total", period: "day",
		data: "date,a\n2026-03-02,1\nGrand Total,1",
		want: []string{"[[1] []]", "row of totals is left out"},
	},
	{name: "a total with no label", data: "a\n1\n2\n3\n4\n5\n15", want: []string{"the sum of all the others"}},
	{
		name: "odd cells",
		data: "a,b\n21393.99999999999,-\n2.5,\n-3,(1)",
		want: []string{
			"[[21394 3 0] [0 0 0]]",
			`row 3, column "a": the quantity is not a whole number, so its period's total is rounded` + "\n",
			"negative, and counts as 0 (in all there are 2 like it)", "the cell is empty, and counts as 0",
		},
	},

	{
		name: "order lines", period: "day",
		data: longHeader + "2026-03-05,c,9\n2026-03-02,a,1\n2026-03-02,a,2\n" +
			"2026-03-04,b,0.5\n2026-03-04,b,0.5\n2026-03-04,A ,4",
		want: []string{"[[3 0 4 0] [0 0 1 0]]", `the orders for "c" are not used`, `"A" is counted as "a"`},
	},
	{
		name: "order lines with no period",
		data: longHeader + "2026-03-02,a,1\n2026-03-04,a,2",
		want: []string{"[[1 0 2] []]", "summed into days"},
	},
	{
		name: "order lines on Mondays", period: "day",
		data: longHeader + "2026-03-02,a,1\n2026-03-09,a,2\n2026-03-16,a,3",
		want: []string{"[[1 0 0 0 0 0 0 2 ", "write period = week"},
	},
	{
		name: "numbered order lines",
		data: "period,product,quantity\n3,a,1\n1,a,2\n1,a,2",
		want: []string{"[[4 0 1] []]"},
	},
	{
		name: "a mistyped year", period: "month",
		data: longHeader + "2026-03-02,a,1\n2026-03-03,a,1\n2062-03-04,a,1",
		want: []string{"no row between 2026-03-03 and this date"},
	},
	{
		name: "other columns", period: "day",
		data: "Order No,When,Customer,SKU,Qty\n7,2026-03-02,Acme,a,1",
		want: []string{`the columns "Order No" and "Customer" are ignored`},
	},
	{
		name: "other products", period: "week",
		data: "week,a,c\n1,1,1",
		want: []string{`h.csv: the column "c" is ignored`},
	},

	{name: "no rows", data: "date,a\n", want: []string{"error", "no rows"}},
	{name: "too short", data: daily("2026-03-03", 7, one), period: "week", want: []string{"error", "no whole week"}},
	{
		name: "too coarse", period: "day",
		data: "date,a\n2026-03-08,1\n2026-03-15,2\n2026-03-22,3",
		want: []string{"error", "days cannot be made from weeks"},
	},
	{
		name: "weeks into months", period: "month",
		data: "week,a\n2026-W01,1\n2026-W02,1",
		want: []string{"error", "months cannot be made from weeks"},
	},
	{name: "numbered days", data: "day,a\n1,1\n2,1", period: "week", want: []string{"error", "counts in days"}},
	{
		name: "weeks of two years", period: "week",
		data: "year,week,product,qty\n2025,1,a,1\n2026,1,a,1",
		want: []string{"summed into weeks 202501 to 202601"},
	},
	{
		name: "a row for each product",
		data: "product,Jan,Feb\na,1,2",
		want: []string{"[[1 2] []]", "each of the 2 columns"},
	},
	{name: "two dates", data: "from,to,a\n2026-03-02,2026-03-08,1", want: []string{"error", "could both be the date"}},
	{name: "no date", data: longHeader + ",a,1", period: "day", want: []string{"error", "the date is missing"}},
	{
		name: "no product", period: "day",
		data: longHeader + "2026-03-02,,1",
		want: []string{"error", "the product is missing"},
	},
	{
		name: "no quantity", period: "day",
		data: longHeader + "2026-03-02,a,",
		want: []string{"error", "the cell is empty"},
	},
	{
		name: "too many units", period: "day",
		data: longHeader + "2026-03-02,a,6e8\n2026-03-02,a,1e300",
		want: []string{"error", "limit of 1000000000 units"},
	},
}

func TestRead(t *testing.T) {
	for _, c := range cases {
		got := read(c.data, c.period)
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("%s: want %q in\n%s", c.name, want, got)
			}
		}
	}
}

func TestOrdinaryDemandGetsNoWarning(t *testing.T) {
	random, alarms := rand.New(rand.NewPCG(1, 1)), 0
	for trial := range 300 {
		history := daily("2026-03-02", 20+trial/2, func(int, time.Time) int { return int(20 * random.ExpFloat64()) })
		if strings.Contains(read(history, "day"), "warning") {
			alarms++
		}
	}
	if alarms > 6 {
		t.Errorf("%d of 300 histories got a warning", alarms)
	}
}

func TestASecondSpelling(t *testing.T) {
	names := []string{"007", "Pump A", "X-101"}
	const orders = "period,product,qty\n1,007,1\n1,Pump A,1\n1,X-101,1\n"
	for data, want := range map[string]string{
		orders + "1,Pump-A,1\n2,Pump-A,1": `row 5, column "product": the history leaves out 2 orders for "Pump-A"; ` +
			`did you mean "Pump A"?`,
		orders + "1,7,1":                   `did you mean "007"? A spreadsheet may have dropped the zeros`,
		orders + "1,x101,1":                `did you mean "X-101"?`,
		orders + "1,X-102,1\n1,Pump B,1":   "",
		"007,Pump A,X-101,Pump.A\n1,1,1,1": `"Pump.A": the history leaves out this column; did you mean "Pump A"?`,
		"007,pump a,X-101,X-102\n1,1,1,1":  "",
	} {
		source, _ := table.Read("h.csv", []byte(data), Schema(names), table.Options{})
		h, problem := Read(source, Request{Names: names})
		if problem != nil {
			t.Fatal(problem)
		}
		got := h.Warnings[0].Sentence()
		if !strings.Contains(got, want) || strings.Contains(got, "did you mean") != (want != "") {
			t.Errorf("%q: got %s, want %s", data, got, want)
		}
	}
}

func TestSpikes(t *testing.T) {
	// This makes a history of 20 days with a demand of 4, except on the eighth.
	with := func(units int) string {
		return daily("2026-03-02", 20, func(k int, _ time.Time) int {
			if k == 7 {
				return units
			}
			return 4
		})
	}
	for data, want := range map[string]string{
		with(5000): `row 9, column "a": the demand for "a" is 5000 in this day, ` +
			`which alone moves its mean from 4 to 253.8`,
		with(45):          "from 4 to 6.05",
		with(44):          "",
		"a\n1\n2\n900\n3": "from 2 to 226.5",
		"a\n1\n2\n9":      "",
		"a\n0\n0\n0\n0\n0\n0\n0\n0\n1\n900\n0\n2":                            "",
		"period,product,qty\n1,a,3\n3,a,1\n" + strings.Repeat("2,a,2\n", 50): "is 100 in period 2 of 3",
	} {
		got := read(data, "day")
		if !strings.Contains(got, want) || strings.Contains(got, "alone moves") != (want != "") {
			t.Errorf("%q: got %s, want %q", data, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range cases {
		f.Add(c.data, uint8(len(c.period)))
	}
	f.Fuzz(func(t *testing.T, data string, period uint8) {
		got := read(data, []string{"", "day", "week", "month"}[period%4])
		demand, _, _ := strings.Cut(got, "]]")
		if !strings.HasPrefix(got, "error") && strings.Contains(demand, "-") {
			t.Errorf("a demand is negative: %s", demand)
		}
	})
}
