package simulate

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"testing"

	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

// oneAPeriod returns a system that takes one unit of each component in every period.
func oneAPeriod(components ...model.Component) *model.System {
	system := &model.System{Components: components}
	var all []int
	for i := range components {
		components[i].Name = fmt.Sprint("c", i)
		all = append(all, i)
	}
	system.Products = []model.Product{product("p", between(1, 1), []float64{1}, all...)}
	return system
}

func TestSupplyWorkedByHand(t *testing.T) {
	for _, c := range []struct {
		component model.Component
		stock     int64
		want      string
	}{
		// The 4 units last for the first 4 of the 5 periods between two deliveries.
		{model.Component{ReviewPeriod: 5}, 4, "fill 0.8, on hand 1.2, on order 1"},
		// The position after ordering is 0 to 4, and an order is late if it was 0.
		{model.Component{OrderQuantity: 5}, 0, "fill 0.8, on hand 1.2, on order 1"},
		// A stock of 3 covers a lead time of 1 or 2, and leaves 1 or 0 on the shelf.
		{model.Component{RandomLeadTime: randomLeadTime(1, 5)}, 3, "fill 0.4, on hand 0.2, on order 4"},
	} {
		r := run(t, oneAPeriod(c.component), []int64{c.stock}, Options{Periods: 10_000})
		got := fmt.Sprintf("fill %v, on hand %v, on order %v", r.FillRate[0], r.OnHand[0], r.OnOrder[0])
		if got != c.want {
			t.Errorf("%+v:\n got %s\nwant %s", c.component, got, c.want)
		}
	}
}

// With one unit a period, two positions that start alike stay alike for ever, and one long run would give 50% or 0%.
func TestSpellsAverageOverWhereThePositionsStart(t *testing.T) {
	system := oneAPeriod(model.Component{OrderQuantity: 2}, model.Component{OrderQuantity: 2})
	r := run(t, system, []int64{0, 0}, Options{Periods: 100_000})
	if math.Abs(r.FillRate[0]-0.25) > 0.02 {
		t.Errorf("the fill rate is %v", r.FillRate[0])
	}
}

func TestPartsThatAreLateTogetherDelayFewerOrders(t *testing.T) {
	for lateWith, want := range map[string]float64{"": math.Pow(0.9, 5), "ship": 0.9} {
		part := model.Component{RandomLeadTime: randomLeadTime(1, 10), LateWith: lateWith}
		r := run(t, oneAPeriod(part, part, part, part, part), []int64{10, 10, 10, 10, 10}, Options{Periods: 100_000})
		if math.Abs(r.FillRate[0]-want) > 0.02 {
			t.Errorf("late with %q: got %v, want %v", lateWith, r.FillRate[0], want)
		}
	}
}

// The reviews repeat only after 23 × 29 periods, which is too long for a spell.
func TestSpellsCoverALongCalendarEvenly(t *testing.T) {
	system := oneAPeriod(
		model.Component{ReviewPeriod: 23}, model.Component{ReviewPeriod: 29}, model.Component{OrderQuantity: 2})
	r := run(t, system, []int64{10, 20, 5}, Options{Periods: 3 * 23 * 29})
	if !testkit.Close(r.FillRate[0], 10.0/23*20/29) {
		t.Errorf("the fill rate is %v", r.FillRate[0])
	}
}

func TestALongTailLengthensOnlyTheSpellsThatDrawIt(t *testing.T) {
	draw := model.Demand{Distribution: model.Discrete, Values: []int64{2, 3000}, Weights: []float64{1 - 1e-9, 1e-9}}
	system := oneAPeriod(model.Component{RandomLeadTime: &model.RandomLeadTime{Draw: draw}})
	r := run(t, system, []int64{3}, Options{Periods: 1000})
	if r.WarmUp != 6 || r.Spells != 20 {
		t.Errorf("%d spells warmed up for as many as %d periods", r.Spells, r.WarmUp)
	}
}

func TestTheTraceOfSpellsShowsRealOrdersAndDeliveries(t *testing.T) {
	system, stock := tinySystem(model.FirstCome)
	features["everything"](&system.Components[0], &system.Components[1])
	system.Components[0].ReviewPeriod = 3
	var file bytes.Buffer
	r := run(t, system, stock, Options{Periods: 1000, Trace: &file})
	rows := traceRows(testkit.Must(csv.NewReader(&file).ReadAll()))
	// The run and its spells are rounded up to whole cycles of 6 periods.
	if r.Scenarios != 1002 || len(rows) != 1003 || r.Spells != 19 {
		t.Fatalf("%d periods in %d spells, and %d rows", r.Scenarios, r.Spells, len(rows))
	}
	leadTimeOf := map[int64]int{} // by spell
	seen := map[int]bool{}
	for period := 1; period <= r.Scenarios; period++ {
		spell, reordered := rows.at(period, "spell"), rows.at(period, "reordered:a")
		position := rows.at(period, "on_hand:a") + rows.at(period, "on_order:a") -
			rows.at(period, "backlog:urgent") - 2*rows.at(period, "backlog:patient")
		isReview := period%3 == 0
		switch {
		case rows.at(period, "period") != int64(period) || spell != int64(period-1)/54+1:
			t.Fatalf("row %d is %v", period, rows[period])
		case reordered%4 != 0 || reordered > 0 && !isReview:
			t.Fatalf("period %d orders %d", period, reordered)
		case isReview && (position < stock[0] || position >= stock[0]+4):
			t.Fatalf("after the review of period %d, the position is %d", period, position)
		case reordered == 0 || period+3 > r.Scenarios || rows.at(period+3, "spell") != spell:
			continue
		}
		leadTime := 1
		if rows.at(period+2, "received:a") == 0 {
			leadTime = 2
		}
		earlier, known := leadTimeOf[spell]
		if rows.at(period+1+leadTime, "received:a") != reordered || known && earlier != leadTime {
			t.Fatalf("the order of period %d does not arrive after its spell's lead time", period)
		}
		leadTimeOf[spell], seen[leadTime] = leadTime, true
	}
	if len(seen) != 2 {
		t.Errorf("the spells had the lead times %v", leadTimeOf)
	}
}

func TestThreadsChangeNoResult(t *testing.T) {
	for _, allocation := range []model.Allocation{model.Optimal, model.FirstCome} {
		system, stock := tinySystem(allocation)
		features["everything"](&system.Components[0], &system.Components[1])
		one := run(t, system, stock, Options{Periods: 5070, Threads: 1})
		many := run(t, system, stock, Options{Periods: 5070, Threads: 3})
		if fmt.Sprint(*one.Result) != fmt.Sprint(*many.Result) || one.Scenarios != 5070 {
			t.Errorf("one thread gives %v, and three give %v", one, many)
		}
	}
}

func TestACancelledRunGivesOneSpell(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	system := oneAPeriod(model.Component{OrderQuantity: 2})
	r := testkit.Must(Run(ctx, system, []int64{0}, Options{Periods: MaxPeriods, Threads: 3}))
	if r.Spells != 1 || r.Scenarios != 50 || r.FillRate[0] != 0.5 {
		t.Errorf("got %+v", r)
	}
}
