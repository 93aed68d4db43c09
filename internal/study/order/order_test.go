package order

import (
	"bytes"
	"encoding/csv"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/ato-lang/ato/internal/study/simulate"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
)

func TestLinesWorkedByHand(t *testing.T) {
	const baseStock, backlog = 20, 3 // Each unit takes 2 parts.
	for _, c := range []struct {
		component model.Component
		have      *model.Position
		want      Line
	}{
		{model.Component{}, &model.Position{OnHand: 4, OnOrder: 10}, Line{Order: 12, Lacking: 2}},
		{model.Component{}, &model.Position{OnHand: 26}, Line{}},
		{model.Component{}, &model.Position{OnHand: 30}, Line{Excess: 4}},
		{model.Component{}, &model.Position{OnHand: -1}, Line{Order: 27, Lacking: 6}},
		{model.Component{}, nil, Line{}},
		{model.Component{OrderQuantity: 5}, &model.Position{OnHand: 25}, Line{Order: 5}},
		{model.Component{OrderQuantity: 5}, &model.Position{OnHand: 16}, Line{Order: 10}},
		{model.Component{OrderQuantity: 5}, &model.Position{OnHand: 30}, Line{}},
		{model.Component{OrderQuantity: 5}, &model.Position{OnHand: 31}, Line{Excess: 1}},
		{model.Component{MinOrder: 50, OrderQuantity: 12}, &model.Position{OnHand: 25}, Line{Order: 60}},
		{model.Component{MinOrder: 7}, &model.Position{OnHand: 16}, Line{Order: 10}},
		{model.Component{MinOrder: 7}, &model.Position{OnHand: 33}, Line{Excess: 1}},
		{model.Component{ReviewPeriod: 4}, &model.Position{OnHand: 16}, Line{Order: 10}},
		{model.Component{ReviewPeriod: 5}, &model.Position{OnHand: 16}, Line{Deferred: 10, PeriodsToReview: 3}},
	} {
		system := &model.System{
			Components: []model.Component{c.component},
			Products:   []model.Product{{BOM: []model.Use{{Quantity: 2}}}},
		}
		plant := &Plant{Positions: []*model.Position{c.have}, Backlog: []int64{backlog}, Period: 12}
		c.want.Needed = 2 * backlog
		if got := testkit.Must(Decide(system, []int64{baseStock}, plant)).Lines[0]; got != c.want {
			t.Errorf("%+v with %+v:\n got %+v\nwant %+v", c.component, c.have, got, c.want)
		}
	}
}

func TestABacklogBeyondTheLimitIsRefused(t *testing.T) {
	system := &model.System{
		Components: []model.Component{{Name: "screw"}},
		Products:   []model.Product{{BOM: []model.Use{{Quantity: 1e6}}}},
	}
	if _, err := Decide(system, []int64{0}, &Plant{Backlog: []int64{model.MaxStock}}); err == nil {
		t.Error("there is no error")
	}
}

// randomPlant returns a system with some of every kind of supply, and stocks for it.
func randomPlant(seed uint64) (*model.System, []int64) {
	system := testkit.System(seed, testkit.Shape{
		Components: 4, Products: 3, LeadTime: 3, Window: 2, Demand: 5, Quantity: 3,
	})
	random := rand.New(rand.NewPCG(seed, 1))
	system.Allocation = []model.Allocation{model.Optimal, model.FirstCome}[random.IntN(2)]
	stock := make([]int64, len(system.Components))
	for i := range stock {
		c := &system.Components[i]
		stock[i] = random.Int64N(30)
		c.ReviewPeriod = random.IntN(4)
		c.OrderQuantity = random.Int64N(2) * random.Int64N(12)
		c.MinOrder = random.Int64N(2) * random.Int64N(25)
		if random.IntN(3) == 0 {
			c.RandomLeadTime = &model.RandomLeadTime{Draw: model.Demand{Distribution: model.Uniform, Max: 4}}
		}
	}
	return system, stock
}

// traceRow is a period of a simulation, by heading.
type traceRow map[string]int64

func readTrace(file *bytes.Buffer) (rows []traceRow) {
	records := testkit.Must(csv.NewReader(file).ReadAll())
	for _, record := range records[1:] {
		row := traceRow{}
		for k, heading := range records[0] {
			row[heading] = int64(testkit.Must(strconv.ParseFloat(record[k], 64)))
		}
		rows = append(rows, row)
	}
	return rows
}

// plantAfter returns the plant at the end of a traced period.
func plantAfter(system *model.System, row traceRow) *Plant {
	plant := &Plant{}
	for _, c := range system.Components {
		plant.Positions = append(
			plant.Positions,
			&model.Position{OnHand: row["on_hand:"+c.Name], OnOrder: row["on_order:"+c.Name]},
		)
	}
	for _, p := range system.Products {
		plant.Backlog = append(plant.Backlog, row["backlog:"+p.Name])
	}
	return plant
}

// bookPeriod books a period's deliveries, demand and assemblies, but not its purchase orders.
func bookPeriod(system *model.System, plant *Plant, row traceRow) {
	plant.Period = int(row["period"])
	for i, c := range system.Components {
		plant.Positions[i].OnHand += row["received:"+c.Name]
		plant.Positions[i].OnOrder -= row["received:"+c.Name]
	}
	for j, p := range system.Products {
		plant.Backlog[j] += row["demand:"+p.Name] - row["assembled:"+p.Name]
		for _, use := range p.BOM {
			plant.Positions[use.Component].OnHand -= row["assembled:"+p.Name] * use.Quantity
		}
	}
}

// The test keeps its own books from the first row of each spell on, and puts only its own orders into them.
func TestFollowingTheOrdersReproducesASimulation(t *testing.T) {
	ordered := int64(0)
	for seed := range testkit.Seeds(60) {
		system, stock := randomPlant(seed)
		var file bytes.Buffer
		testkit.Must(simulate.Run(t.Context(), system, stock, simulate.Options{Periods: 200, Seed: seed, Trace: &file}))
		rows := readTrace(&file)
		var plant *Plant
		for k, row := range rows {
			if k == 0 || row["spell"] != rows[k-1]["spell"] {
				plant = plantAfter(system, row)
				continue
			}
			bookPeriod(system, plant, row)
			traced := plantAfter(system, row)
			for i, line := range testkit.Must(Decide(system, stock, plant)).Lines[:len(stock)] {
				name := system.Components[i].Name
				plant.Positions[i].OnOrder += line.Order
				ordered += line.Order
				agrees := line.Order == row["reordered:"+name] && *plant.Positions[i] == *traced.Positions[i]
				if !agrees || line.Excess > 0 {
					t.Fatalf("seed %d, %s: %+v leaves %+v, but the trace has %v",
						seed, name, line, plant.Positions[i], row)
				}
			}
			if !slices.Equal(plant.Backlog, traced.Backlog) {
				t.Fatalf("seed %d: the backlog is %v, but the trace has %v", seed, plant.Backlog, row)
			}
		}
	}
	if ordered == 0 {
		t.Error("nothing was ever ordered")
	}
}
