package plan

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/plant/measure"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// parse reads a model, and then pairs of a file's name and its text.
func parse(t *testing.T, text string, files ...string) (*model.System, Options) {
	t.Helper()
	contents := map[string][]byte{"m.ato": []byte(text)}
	for pair := range slices.Chunk(files, 2) {
		contents[pair[0]] = []byte(pair[1])
	}
	m, err := lang.Load("m.ato", lang.Options{Files: contents})
	if err != nil {
		t.Fatal(err)
	}
	return m.System, Options{Planning: m.Planning, Units: answer.Units{Period: m.Period}, Seed: 1, Threads: 1}
}

// monday is the date of a week, counted from the first of the tests' histories.
func monday(week int) string {
	return time.Date(2020, time.January, 6+7*week, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}

// weekly writes a history of the products a, b and c, whose sizes are 100, 30 and 10 times a factor.
func weekly(weeks int, seed uint64, factor func(week int, random *rand.Rand) float64) string {
	random, text := rand.New(rand.NewPCG(seed, 1)), "date,a,b,c\n"
	for week := range weeks {
		text += monday(week)
		for _, size := range []float64{100, 30, 10} {
			text += fmt.Sprint(",", max(math.Round(size*factor(week, random)), 0))
		}
		text += "\n"
	}
	return text
}

func steady(_ int, random *rand.Rand) float64 { return 1 + random.NormFloat64()/5 }

func seasonal(week int, random *rand.Rand) float64 {
	return steady(week, random) * (1 + 0.5*math.Sin(2*math.Pi*float64(week)/52))
}

const flatPlant = `period = week
component motor { cost = 50, lead_time = 5 }
component shell { cost = 8, lead_time = 2 }
component board { cost = 20, lead_time = 4 }
product a { bom = { motor = 1, shell = 1 } }
product b { bom = { motor = 2, board = 1 } }
product c { bom = { shell = 2, board = 1 } }
target fill_rate = 0.95
demand from "d.csv"
`

const stagedPlant = `period = week
component rotor { cost = 50, lead_time = 5 }
component shell { cost = 8, lead_time = 2, review_period = 2 }
component board { cost = 20, lead_time = 4, min_order = 150 }
assembly drive { bom = { rotor = 1, shell = 1 }, lead_time = 2, cost = 70, stockable = true }
product a { bom = { drive = 1, shell = 1 }, lead_time = 1, window = 1 }
product b { bom = { drive = 2, board = 1 }, lead_time = 2, stockable = true }
product c { bom = { shell = 2, board = 1 }, lead_time = 1, window = 2 }
target fill_rate = 0.95
demand from "d.csv"
`

func TestPlansKeepThePromiseOnDemandThatChanges(t *testing.T) {
	for name, factor := range map[string]func(int, *rand.Rand) float64{
		"steady":   steady,
		"seasonal": seasonal,
		"rising":   func(week int, r *rand.Rand) float64 { return steady(week, r) * (1 + float64(week)/100) },
		"shifting": func(week int, r *rand.Rand) float64 { return steady(week, r) * (1 + float64(week/45%2)/3) },
		"lumpy":    func(_ int, r *rand.Rand) float64 { return float64(r.IntN(4)/3) * (0.5 + r.Float64()) / 3 },
		"spiky":    func(week int, r *rand.Rand) float64 { return steady(week, r) * float64(1+2*(r.IntN(15)/14)) },
	} {
		for kind, text := range map[string]string{"flat": flatPlant, "staged": stagedPlant} {
			system, options := parse(t, text, "d.csv", weekly(400, 1, factor))
			b := testkit.Must(Backtest(t.Context(), system, options))
			planned, rule := b.Policies[answer.PlanPolicy], b.Policies[answer.TextbookPolicy]
			ratio := planned.OnHandValue / rule.AtEqualService()
			// The textbook rule follows a jump sooner, and needs less stock for that once z is chosen in hindsight.
			if rate := planned.MeanFillRate; !(rate > 0.93 && rate < 0.99 && (ratio < 1 || name == "shifting")) {
				t.Errorf("%s, %s: delivered %.3f with %.2f of the textbook's stock", kind, name, rate, ratio)
			}
		}
	}
}

// With stated distributions the truth is known, so the plant can say what each product gets.
func TestTheFormulasComeCloseToEachFloor(t *testing.T) {
	const products = `
product a { bom = { motor = 1, shell = 1 }, demand = gamma(mean = 40, sd = 15), min_fill_rate = 0.98 }
product b { bom = { motor = 2, board = 1 }, demand = poisson(12), min_fill_rate = 0.9, window = 1 }
product c { bom = { shell = 2, board = 1 }, demand = negative_binomial(mean = 3, sd = 3), min_fill_rate = 0.95 }`
	for name, supply := range map[string][3]string{
		"fixed":    {"5", "2", "4"},
		"random":   {"gamma(mean = 5, sd = 2)", "2", "uniform(2, 7)"},
		"reviews":  {"5, review_period = 3", "0, review_period = 2", "4"},
		"in bulk":  {"5, order_quantity = 200", "2, min_order = 150", "4, order_quantity = 25"},
		"a window": {"3", "1", "0"},
	} {
		system, options := parse(t, fmt.Sprintf(`component motor { cost = 50, lead_time = %s }
component shell { cost = 8, lead_time = %s }
component board { cost = 20, lead_time = %s }`, supply[0], supply[1], supply[2])+products)
		p := testkit.Must(prepare(system, options))
		if err := p.advance(t.Context(), len(p.past.demand)); err != nil {
			t.Fatal(err)
		}
		stocks := testkit.Must(p.plan(t.Context(), 8, knowledge{})).stocks
		stock := stocks[0]
		if !slices.Equal(stock, stocks[7]) {
			t.Errorf("%s: the plan of a steady demand is not steady", name)
		}
		run := testkit.Must(measure.Run(t.Context(), system, stock,
			measure.Options{Periods: 40_000, Stream: draw.Stream{Seed: 5}, Threads: 1}))
		tightest := math.Inf(1)
		for j, p := range system.Products {
			tightest = min(tightest, (run.FillRates[j].Mean-p.MinFillRate)/(1-p.MinFillRate))
		}
		if math.Abs(tightest) > 0.3 {
			t.Errorf("%s: the tightest floor has %.0f%% fewer misses than it allows", name, 100*tightest)
		}
	}
}

// changing has deliveries and a firm's forecast too. All that happens from some week on differs with the seed.
func changing(t *testing.T, text string, from int, seed uint64) (*model.System, Options) {
	const weeks = 90
	lines := strings.SplitAfter(weekly(weeks, 1, seasonal), "\n")[:from+1]
	lines = append(lines, strings.SplitAfter(weekly(weeks, seed, steady), "\n")[from+1:]...)
	deliveries, forecast := "ordered,received\n", "made,date,a\n"
	for week := range weeks {
		late := week % 3
		if week >= from {
			late += int(seed)
		}
		deliveries += monday(week-2-late) + "," + monday(week) + "\n"
		for ahead := range 8 {
			forecast += fmt.Sprintf("%s,%s,%d\n", monday(week+1), monday(week+1+ahead), 90+10*late)
		}
	}
	text = strings.Replace(text, "lead_time = 4", `lead_time = history("l.csv")`, 1) + `forecast from "f.csv"`
	return parse(t, text, "d.csv", strings.Join(lines, ""), "l.csv", deliveries, "f.csv", forecast)
}

func TestNothingSeesTheFuture(t *testing.T) {
	const since, change = 31, 63
	for name, text := range map[string]string{"flat": flatPlant, "staged": stagedPlant} {
		var planned, rules [2][][]int64
		for k := range planned {
			system, options := changing(t, text, change, uint64(k+1))
			p := testkit.Must(prepare(system, options))
			r, stocks, err := p.replay(t.Context(), since, options)
			if err != nil || r == nil {
				t.Fatal(err)
			}
			rule := newTextbook(p.system, p.past, p.filled, since, p.every)
			planned[k], rules[k] = stocks, rule.stocks(func(int) float64 { return 2 })
		}
		// The plan that starts with the change is followed for four weeks.
		const same = change - since + 4
		for policy, stocks := range map[string][2][][]int64{"plan": planned, "textbook": rules} {
			if !reflect.DeepEqual(stocks[0][:same], stocks[1][:same]) {
				t.Errorf("%s: the %s changes before the data do", name, policy)
			}
			if reflect.DeepEqual(stocks[0][same:], stocks[1][same:]) {
				t.Errorf("%s: the %s does not change after the data do", name, policy)
			}
		}
	}
}

func TestABacktestFollowsThePlansOfItsDays(t *testing.T) {
	for name, text := range map[string]string{"flat": flatPlant, "staged": stagedPlant} {
		for _, since := range []int{30, 31} { // on a renewal of the calibration, and between two
			system, options := changing(t, text, 60, 1)
			_, stocks, err := testkit.Must(prepare(system, options)).replay(t.Context(), since, options)
			if err != nil {
				t.Fatal(err)
			}
			for _, later := range []int{0, 20, 44} {
				options.Today, options.Threads = monday(since+later), 3
				for k, period := range testkit.Must(Make(t.Context(), system, options)).Periods[:4] {
					if want := answer.InUnits(system, stocks[later+k]); !reflect.DeepEqual(period.BaseStock, want) {
						t.Errorf("%s: %s has %v, not %v", name, period.Start, period.BaseStock, want)
					}
				}
			}
		}
	}
}

// With a demand that is known exactly, a base stock is that of its own period and those of the lead time.
func TestAFirmsForecastSetsTheTimingAndItsErrorsTheSafetyStock(t *testing.T) {
	random, demand := rand.New(rand.NewPCG(1, 1)), make([]float64, 130)
	history, exact, coming := "date,a\n", "made,date,a\n", "date,a\n"
	for week := range demand {
		demand[week] = float64(500 + random.IntN(1000))
		exact += fmt.Sprintf("%s,%s,%v\n", monday(0), monday(week), demand[week])
		if week < 100 {
			history += fmt.Sprintf("%s,%v\n", monday(week), demand[week])
		} else {
			coming += fmt.Sprintf("%s,%v\n", monday(week), demand[week])
		}
	}
	plan := func(forecast string) *answer.Plan {
		system, options := parse(t, `period = week
component motor { cost = 1, lead_time = 3 }
product a { bom = { motor = 1 } }
target fill_rate = 0.95
demand from "d.csv"
forecast from "f.csv"`, "d.csv", history, "f.csv", forecast)
		return testkit.Must(Make(t.Context(), system, options))
	}
	trusted, assumed := plan(exact), plan(coming)
	for k, period := range trusted.Periods {
		want := demand[100+k] + demand[101+k] + demand[102+k] + demand[103+k]
		got, without := period.BaseStock["motor"], assumed.Periods[k].BaseStock["motor"]
		if math.Abs(got-want) > 100 || without < want+300 {
			t.Errorf("%s needs %v, and has %v with the past figures and %v without", period.Start, want, got, without)
		}
	}
	if f := trusted.FirmForecast; f.Scored != 100 || f.Bias != 0 || assumed.FirmForecast.Bias.Known() {
		t.Errorf("%d periods are scored, with a bias of %v", f.Scored, f.Bias)
	}
}

func TestMonthsAreSpreadOverTheirDays(t *testing.T) {
	// March 2026 has 31 days and 22 workdays, and April 30 and 22. A week begins on 30 March.
	for period, want := range map[string][]float64{
		"week": {2*682/31.0 + 5*1320/30.0, 7 * 1320 / 30.0}, "workday": {31, 31, 60}, "day": {22, 22, 44},
	} {
		system, options := parse(t, "period = "+period+`
component motor { cost = 1, lead_time = 1 }
product a { bom = { motor = 1 } }
target fill_rate = 0.95
forecast from "f.csv"`, "f.csv", "date,a\n2026-03,682\n2026-04,1320")
		options.Today = "2026-03-30"
		a := testkit.Must(Make(t.Context(), system, options))
		for k, units := range want {
			if got := a.Periods[k].Forecast["a"]; math.Abs(float64(got)-units) > 1e-3 {
				t.Errorf("the %s of %s has %v, want %v", period, a.Periods[k].Start, got, units)
			}
		}
	}
}

func TestTheTextbookRuleIsItsFormula(t *testing.T) {
	system, options := parse(t, `
component motor { cost = 1, lead_time = discrete([2, 6], [1, 1]), review_period = 2 }
product a { bom = { motor = 2 }, window = 1, min_fill_rate = 0.9 }
product b { bom = { motor = 1 }, window = 3, min_fill_rate = 0.99, demand = constant(0) }
demand from "d.csv"`, "d.csv", "a\n5\n10\n20\n7")
	p := testkit.Must(prepare(system, options))
	rule := newTextbook(system, p.past, p.past.demand, 3, 1)
	// The uses are 10, 20 and 40.
	second := (0.8*10 + 20) / 1.8
	f, m := (0.64*10+0.8*20+40)/2.44, (0.9*10+40-second)/1.9
	const periods, z = 4 + 2 - 1, 2.326348
	want := int64(math.Ceil(f*periods + z*math.Sqrt(1.25*1.25*m*m*periods+f*f*4)))
	if got := rule.stocks(func(i int) float64 { return rule.quantiles[i] })[0][0]; got != want {
		t.Errorf("the base stock is %d, want %d", got, want)
	}
}

// A part of its own serves its product's units in order, so the fill rate can be counted by hand.
func TestABacktestOfFixedStocksByHand(t *testing.T) {
	system, options := parse(t, `component motor { cost = 2, lead_time = 1 }
product a { bom = { motor = 1 }, demand = history("d.csv", skip = [7]) }
target fill_rate = 0.9`, "d.csv", "a\n5\n5\n6\n7\n2\n9\n99\n0\n4")
	options.Since, options.Stock = "3", []int64{10}
	got := testkit.Must(Backtest(t.Context(), system, options)).Policies[answer.StockPolicy]
	// Period 3 is not scored, nor is 7. Of 7, 2, 9, 0 and 4 units, 4, 2, 8, 0 and 4 are in time.
	if got.Periods != 5 || math.Abs(float64(got.FillRate["a"])-18.0/22) > 1e-12 || got.First != "4" {
		t.Errorf("%d periods from %s give %v", got.Periods, got.First, got.FillRate)
	}
}

func TestTheQuickReplayAgreesWithThePlant(t *testing.T) {
	for name, text := range map[string]string{"flat": flatPlant, "staged": stagedPlant} {
		system, options := parse(t, text, "d.csv", weekly(200, 1, seasonal))
		p := testkit.Must(prepare(system, options))
		r, stocks, _ := p.replay(t.Context(), 20, options)
		for _, stock := range stocks {
			for i := range stock {
				stock[i] = stock[i] * 9 / 10
			}
		}
		want := r.totals(testkit.Must(r.run(t.Context(), stocks)), r.scored[:150])
		f, inTime := newFluid(newGraph(system), stocks[0], 1), make([]float64, 3)
		for now := range 170 {
			f.order(p.filled[20+now], stocks[now+1])
			served := f.serve(0, r.supplies[0].LeadTimes)
			for j, product := range system.Products {
				if due := now - len(product.Rewards) + 1; slices.Contains(r.scored[:150], due) {
					inTime[j] += p.filled[20+due][j] * (1 - waiting(due, served[f.products[j]]))
				}
			}
		}
		for j, units := range inTime {
			if math.Abs(units-want.inTime[j]) > 0.015*want.ordered[j] || want.meanFillRate() > 0.93 {
				t.Errorf("%s: %.0f units are in time, and %v in the plant", name, units, want.inTime[j])
			}
		}
	}
}

// On a line of stages the dynamic program is exact, so it must find the best of all service times.
func TestPlacementOnALine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		system, options := parse(t, fmt.Sprintf(`component a { cost = 10, lead_time = %d }
assembly b { bom = { a = 1 }, lead_time = %d, cost = %d, stockable = true }
product c { bom = { b = 1 }, lead_time = %d, cost = %d, window = %d, stockable = true, demand = poisson(50) }
target fill_rate = 0.95`, random.IntN(6), random.IntN(6), 10+random.IntN(30), random.IntN(6), 40+random.IntN(40),
			random.IntN(3)))
		p, g := testkit.Must(prepare(system, options)), newGraph(system)
		cost := func(times []int) (total float64) {
			for k, stage := range g.stages {
				net := g.inbound(k, times) + g.passTime(k) - times[k]
				total += stage.Cost * math.Sqrt(float64(net)) // NaN if the times cannot be kept
			}
			return total
		}
		least := math.Inf(1)
		for k := range 8 * 14 * (g.windows[2] + 1) {
			if total := cost([]int{k % 8, k / 8 % 14, k / (8 * 14)}); total < least {
				least = total
			}
		}
		got := g.place(p.network, p.outlook(p.network, 4, knowledge{}), 4, nil)
		if !(math.Abs(cost(got)-least) < 1e-9) {
			t.Errorf("the times %v cost %v, and the best %v", got, cost(got), least)
		}
	}
}

func TestOnlyAHistoryThatChangesContradictsASolve(t *testing.T) {
	contradicts := func(seed uint64, factor func(int, *rand.Rand) float64) bool {
		system, _ := parse(t, flatPlant, "d.csv", weekly(80, seed, factor))
		// These stocks are a little too low, so that many a history falls short by chance.
		claim := Claim{Stock: []int64{1000, 400, 225}, Period: "week", Seed: 1, Threads: 1}
		return testkit.Must(Contradict(t.Context(), system, claim)) != nil
	}
	rising := func(week int, r *rand.Rand) float64 { return steady(week, r) * (0.85 + float64(week)/267) }
	var alarms, found int
	for seed := range uint64(60) {
		if contradicts(seed, steady) {
			alarms++
		}
		if seed < 5 && contradicts(seed, rising) {
			found++
		}
	}
	if alarms > 3 || found < 5 {
		t.Errorf("%d of 60 steady histories contradict their stocks, and %d of 5 rising ones", alarms, found)
	}
}
