package simulate

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

func run(t testing.TB, system *model.System, stock []int64, options Options) *Result {
	t.Helper()
	r, err := Run(t.Context(), system, stock, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// randomCase returns a system with windows and falling rewards, and stocks around its pipeline.
func randomCase(seed uint64) (*model.System, []int64) {
	system := testkit.System(seed, testkit.Shape{
		Components: 5, Products: 4, LeadTime: 4, Window: 4, Demand: 7, Quantity: 3, AwkwardNames: true,
	})
	random := rand.New(rand.NewPCG(seed, 1))
	var stock []int64
	for _, units := range leadtime.Pipeline(system, dist.Means(system)) {
		stock = append(stock, int64(units*(0.5+0.7*random.Float64())))
	}
	return system, stock
}

func between(low, high int64) model.Demand {
	return model.Demand{Distribution: model.Uniform, Min: low, Max: high}
}

// product returns a product that takes one unit of each of the given components.
func product(name string, demand model.Demand, rewards []float64, components ...int) model.Product {
	p := model.Product{Name: name, Demand: demand, Rewards: rewards}
	for _, i := range components {
		p.BOM = append(p.BOM, model.Use{Component: i, Quantity: 1})
	}
	return p
}

// With 4 orders a period and a lead time of 2, 8 frames are on their way when orders come in.
// That leaves 1 of the 9 for today, and the other 3 units take tomorrow's delivery.
func TestASystemWorkedByHand(t *testing.T) {
	for _, c := range []struct {
		frames  int64
		rewards []float64
		want    string
	}{
		{
			frames: 9, rewards: []float64{5},
			want: "reward 5, fill [0.25], waits [[100 300]], late 300, lacking [300 0], on hand [0 9]",
		},
		{
			frames: 9, rewards: []float64{5, 2},
			want: "reward 11, fill [1], waits [[100 300]], late 0, lacking [0 0], on hand [0 9]",
		},
		{
			frames: 14, rewards: []float64{5, 5},
			want: "reward 20, fill [1], waits [[400]], late 0, lacking [0 0], on hand [2 6]",
		},
		{
			frames: 0, rewards: []float64{5, 5, 5},
			want: "reward 0, fill [0], waits [[0 0 0 400]], late 400, lacking [400 0], on hand [0 18]",
		},
		{
			frames: 0, rewards: []float64{5, 5, 5, 1},
			want: "reward 4, fill [1], waits [[0 0 0 400]], late 0, lacking [0 0], on hand [0 18]",
		},
	} {
		system := &model.System{
			Components: []model.Component{{Name: "frame", LeadTime: 2}, {Name: "bell"}},
			Products:   []model.Product{product("bike", between(4, 4), c.rewards, 0, 1)},
		}
		r := run(t, system, []int64{c.frames, 10}, Options{Periods: 100})
		got := fmt.Sprintf("reward %v, fill %v, waits %v, late %v, lacking %v, on hand %v",
			r.Reward, r.FillRate, r.Waits, r.Late, r.Lacking, r.OnHand)
		if got != c.want {
			t.Errorf("%d frames, rewards %v:\n got %s\nwant %s", c.frames, c.rewards, got, c.want)
		}
	}
}

func evaluate(t *testing.T, system *model.System, stock []int64, scenarios int) *solve.Score {
	t.Helper()
	sample := testkit.Draw(t, system, 1, scenarios)
	score, err := solve.Evaluate(t.Context(), system, stock, sample, solve.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return score
}

// With constant demand there is no sampling error, so the two rewards must be equal.
func TestEqualsEvaluateOnConstantDemand(t *testing.T) {
	for seed := range uint64(1500) {
		system, stock := randomCase(seed)
		for j := range system.Products {
			d := &system.Products[j].Demand
			middle := (d.Min + d.Max + 1) / 2
			*d = between(middle, middle)
		}
		got := run(t, system, stock, Options{Periods: 3}).Reward
		want := evaluate(t, system, stock, 1).Reward
		if !testkit.Close(got, want) {
			t.Fatalf("seed %d: simulated %v, evaluated %v", seed, got, want)
		}
	}
}

func TestAgreesWithEvaluate(t *testing.T) {
	const systems = 60
	outside := 0 // the systems whose rewards differ by more than the margin
	bias := 0.0  // the sum of the differences, in margins
	for seed := range uint64(systems) {
		system, stock := randomCase(seed)
		got := run(t, system, stock, Options{Periods: 5000, Seed: seed})
		want := evaluate(t, system, stock, 5000)
		margins := marginsApart(&got.Score, want)
		bias += margins
		if math.Abs(margins) > 1 {
			outside++
		}
		if math.Abs(margins) > 2 || math.Abs(got.ServiceLevel-want.ServiceLevel) > 0.04 {
			t.Errorf("seed %d: simulated %+v, evaluated %+v", seed, got.Score, want)
		}
	}
	// Chance puts about 3 of 60 outside. Both limits are about three standard deviations from what chance gives.
	if outside > 8 || math.Abs(bias) > 1.5*math.Sqrt(systems) {
		t.Errorf("%d of %d differ by more than their intervals, and the differences add up to %.1f margins",
			outside, systems, bias)
	}
}

// The lead time is long, so intervals that took the periods to be independent would contain the true value only
// about half the time.
func TestIntervalsContainTheTrueValue95TimesIn100(t *testing.T) {
	system := &model.System{
		Components: []model.Component{{Name: "slow", LeadTime: 12}},
		Products:   []model.Product{product("p", between(0, 1), []float64{3, 1}, 0)},
	}
	stock := []int64{6}
	oracle := testkit.NewExactOracle(system)
	reward := oracle.Reward(stock)
	service := reward / oracle.FullReward()
	const runs = 600
	covered := map[string]int{}
	for seed := range uint64(runs) {
		r := run(t, system, stock, Options{Periods: 2000, Seed: seed})
		if r.RewardInterval.Low <= reward && reward <= r.RewardInterval.High {
			covered["reward"]++
		}
		if r.ServiceInterval.Low <= service && service <= r.ServiceInterval.High {
			covered["service level"]++
		}
	}
	for _, what := range []string{"reward", "service level"} {
		share := float64(covered[what]) / runs
		if share < 0.92 || share > 0.975 {
			t.Errorf("the interval of the %s holds the truth in %.1f%% of runs", what, 100*share)
		}
	}
}

// traceRows is a trace as it was read back. Row 0 has the headings, so a period's number is that of its row.
type traceRows [][]string

func (rows traceRows) at(period int, heading string) int64 {
	return testkit.Must(strconv.ParseInt(rows[period][slices.Index(rows[0], heading)], 10, 64))
}

// checkBalances returns an error unless a period's backlogs and stocks follow from those of the period before.
func (rows traceRows) checkBalances(system *model.System, stock []int64, period int) error {
	used := make([]int64, len(stock))
	owed := make([]int64, len(stock))
	for _, p := range system.Products {
		assembled := rows.at(period, "assembled:"+p.Name)
		backlog := rows.at(period, "backlog:"+p.Name)
		if backlog < 0 || backlog != rows.at(period-1, "backlog:"+p.Name)+rows.at(period, "demand:"+p.Name)-assembled {
			return fmt.Errorf("the backlog of %s does not add up", p.Name)
		}
		for _, use := range p.BOM {
			used[use.Component] += assembled * use.Quantity
			owed[use.Component] += backlog * use.Quantity
		}
	}
	for i, c := range system.Components {
		onHand := rows.at(period, "on_hand:"+c.Name)
		received := rows.at(period, "received:"+c.Name)
		orderedIn := period - c.LeadTime - 1
		switch {
		case onHand != rows.at(period-1, "on_hand:"+c.Name)+received-used[i]:
			return fmt.Errorf("the stock on hand of %s does not add up", c.Name)
		case onHand+rows.at(period, "on_order:"+c.Name)-owed[i] != stock[i]:
			return fmt.Errorf("the inventory position of %s is not its base stock", c.Name)
		case orderedIn > 0 && received != rows.at(orderedIn, "reordered:"+c.Name):
			return fmt.Errorf("the delivery of %s is not what was ordered", c.Name)
		}
	}
	return nil
}

func TestTheTraceBalances(t *testing.T) {
	const periods = 200
	for seed := range uint64(40) {
		system, stock := randomCase(seed)
		var file bytes.Buffer
		r := run(t, system, stock, Options{Periods: periods, Seed: seed, Trace: &file})
		rows := traceRows(testkit.Must(csv.NewReader(&file).ReadAll()))
		if len(rows) != periods+1 {
			t.Fatalf("seed %d: the trace has %d rows", seed, len(rows))
		}
		for period := 2; period <= periods; period++ {
			if err := rows.checkBalances(system, stock, period); err != nil {
				t.Fatalf("seed %d, period %d: %v", seed, period, err)
			}
		}
		// Every late unit lacked at least one component, and counts at most once for each.
		var blamed int64
		for _, units := range r.Lacking {
			blamed += units
		}
		if blamed < r.Late || slices.Max(r.Lacking) > r.Late {
			t.Errorf("seed %d: %d late units lacked %v", seed, r.Late, r.Lacking)
		}
	}
}

func TestNoProductIsFavoured(t *testing.T) {
	system := &model.System{Components: []model.Component{{Name: "c", LeadTime: 2}}}
	for _, name := range []string{"a", "b", "c"} {
		system.Products = append(system.Products, product(name, between(0, 6), []float64{1}, 0))
	}
	options := Options{Periods: 20_000}
	r := run(t, system, []int64{22}, options)
	if slices.Max(r.FillRate)-slices.Min(r.FillRate) > 0.015 || r.FillRate[0] > 0.7 {
		t.Errorf("identical products have the fill rates %v", r.FillRate)
	}
	slices.Reverse(system.Products)
	reversed := run(t, system, []int64{22}, options)
	slices.Reverse(reversed.Waits)
	if !reflect.DeepEqual(reversed.Waits, r.Waits) {
		t.Errorf("the order of declarations changes the waits from %v to %v", r.Waits, reversed.Waits)
	}
}

func TestACancelledRunGivesOnePeriod(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	system, stock := randomCase(1)
	got, err := Run(ctx, system, stock, Options{Periods: MaxPeriods})
	if err != nil {
		t.Fatal(err)
	}
	want := run(t, system, stock, Options{Periods: 1})
	want.CutShort = true
	// They are compared as text, because NaN does not equal itself.
	if fmt.Sprint(*got.Result) != fmt.Sprint(*want.Result) || !math.IsNaN(got.RewardInterval.High) {
		t.Errorf("got %v, want %v with no intervals", got, want)
	}
}

func TestTooManyUnits(t *testing.T) {
	system := &model.System{
		Components: []model.Component{{Name: "c"}},
		Products:   []model.Product{product("p", between(1e9, 1e9), []float64{1}, 0)},
	}
	system.Products[0].BOM[0].Quantity = 1e9
	_, err := Run(t.Context(), system, []int64{0}, Options{Periods: 1})
	if err == nil || !strings.Contains(err.Error(), "larger unit") {
		t.Errorf("got %v", err)
	}
}
