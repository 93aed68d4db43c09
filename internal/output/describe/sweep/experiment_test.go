package sweep

import (
	"encoding/json"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/output/chart"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/testkit"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/solve"
)

type sweep struct {
	name   string
	values []any
}

func configurations(names ...any) sweep { return sweep{answer.CommonalitySweep, names} }

// results returns an experiment with a point for each combination of values, to which fill gives its answer.
func results(fill func(*answer.Point), sweeps ...sweep) *answer.Results {
	r := &answer.Results{Points: []answer.Point{{Values: map[string]json.RawMessage{}}}}
	for _, s := range sweeps {
		var points []answer.Point
		for _, p := range r.Points {
			for _, value := range s.values {
				values := maps.Clone(p.Values)
				values[s.name] = testkit.Must(json.Marshal(value))
				points = append(points, answer.Point{Values: values})
			}
		}
		r.Sweeps, r.Points = append(r.Sweeps, s.name), points
	}
	for k := range r.Points {
		p := &r.Points[k]
		p.Status, p.FillRate = solve.Optimal, map[string]answer.Number{"fan": 0.5}
		p.Components = map[string]answer.Component{"motor": {Cost: 1, Spend: 1}}
		fill(p)
	}
	return r
}

// serve makes a point the answer for a budget, with an interval of one percentage point each way.
func serve(p *answer.Point, budget, service float64) {
	p.Sense, p.Budget, p.ServiceLevel = goal.MaxReward, new(answer.Number(budget)), answer.Number(service)
	p.Intervals = &answer.Intervals{
		Figures: map[string]answer.Interval{"service_level": answer.Between(service-0.01, service+0.01)},
	}
}

// spend makes a point the answer for a service target, with a bound 1 below its spend.
func spend(p *answer.Point, target, money float64) {
	p.Sense, p.ServiceTarget = goal.MinSpend, new(answer.Number(target))
	p.ServiceLevel, p.Spend, p.Bound = answer.Number(target), answer.Number(money), answer.Number(money-1)
	p.Objective = p.Spend
	p.Intervals = &answer.Intervals{Figures: map[string]answer.Interval{"bound": answer.Between(money-1, money)}}
}

func spendWithoutBound(p *answer.Point, target, money float64) {
	spend(p, target, money)
	p.Bound, p.Intervals = answer.Number(math.NaN()), &answer.Intervals{}
}

func TestEachSweepGetsItsRole(t *testing.T) {
	three := []any{1, 2, 3}
	s := newSweeps(results(func(p *answer.Point) {
		serve(p, 100*numberAt(p, "B"), 0.01*numberAt(p, "weak")+0.1*numberAt(p, "strong"))
		p.SAA.Scenarios = int(numberAt(p, "N"))
	}, sweep{"weak", three}, sweep{"strong", three}, sweep{"B", three}, sweep{"N", []any{50, 10}},
		sweep{"fixed", []any{7}}, configurations("full", "none")))

	got := []any{s.sizeSweep, s.xSweep, s.xAxis.Label, s.lineSweeps, s.averaged}
	want := []any{"N", "B", "B", []string{"commonality", "strong"}, []string{"weak"}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	drawn := s.drawn()
	if len(drawn) != len(s.Points)/2 || drawn[0].SAA.Scenarios != 50 {
		t.Errorf("%d points are drawn, of %d scenarios", len(drawn), drawn[0].SAA.Scenarios)
	}
}

func TestTheMainFigureFollowsTheGoal(t *testing.T) {
	for _, c := range []struct {
		fill                 func(*answer.Point)
		title, caption, fact string
	}{
		{
			func(p *answer.Point) { serve(p, numberAt(p, "a"), 0.5) },
			"What the money buys", "The service level, by budget.", "",
		},
		{
			func(p *answer.Point) { serve(p, numberAt(p, "a")*numberAt(p, "b"), 0.5) },
			"The service level", "The service level, by a.", "",
		},
		{func(p *answer.Point) { serve(p, 9000, 0.5) }, "The service level", "The service level, by a.",
			"Budget 9,000"},
		{
			func(p *answer.Point) { spend(p, numberAt(p, "a")/10, 5) },
			"What the service costs",
			"The spend, by a. The service target moves with a, between 10% and 30%. Bands reach to a bound", "",
		},
		{
			func(p *answer.Point) { spend(p, 0.9, 5) }, "What the service costs", "The spend, by a.",
			"Service target 90%",
		},
	} {
		s := newSweeps(results(c.fill, sweep{"a", []any{1, 2, 3}}, sweep{"b", []any{1, 2}}))
		main, fact := s.outcomeSection(), ""
		for _, shared := range s.sharedConstraints() {
			fact += shared.Label + " " + shared.Text
		}
		if main.Title != c.title || !strings.HasPrefix(main.Figures[0].Caption, c.caption) || fact != c.fact {
			t.Errorf("got %q, %q and %q; want %+v", main.Title, main.Figures[0].Caption, fact, c)
		}
	}
}

// outcomes returns an experiment in which each configuration has the given outcomes at B = 1, 2 and 3.
func outcomes(set func(p *answer.Point, goal, outcome float64), byName map[string][3]float64) *sweeps {
	var names []any
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		names = append(names, name)
	}
	return newSweeps(results(func(p *answer.Point) {
		b := numberAt(p, "B")
		set(p, b/4, byName[configuration(p)][int(b)-1])
	}, sweep{"B", []any{1, 2, 3}}, configurations(names...)))
}

func TestOvertakingIgnoresNoise(t *testing.T) {
	for _, c := range []struct {
		sweeps *sweeps
		want   string
	}{
		{
			outcomes(serve, map[string][3]float64{"full": {0.2, 0.51, 0.9}, "none": {0.3, 0.5, 0.6}}),
			`"full" overtakes "none" between B = 1 and 3.`,
		},
		{
			outcomes(serve, map[string][3]float64{"full": {0.29, 0.6, 0.9}, "none": {0.3, 0.5, 0.6}}),
			`"full" leads "none" wherever the two can be told apart.`,
		},
		{outcomes(spendWithoutBound, map[string][3]float64{"full": {20, 50, 90}, "none": {30, 40, 60}}), ""},
		{outcomes(serve, map[string][3]float64{"full": {0.29, 0.51, 0.6}, "none": {0.3, 0.5, 0.6}}), ""},
		{
			outcomes(spend, map[string][3]float64{"full": {20, 50, 90}, "none": {30, 40, 60}}),
			`"none" overtakes "full" between B = 1 and 2.`,
		},
	} {
		got := strings.Join(c.sweeps.outcomeSection().Paragraphs, " ")
		if got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestACrossingIsMarkedWhereTheLinesMeet(t *testing.T) {
	a := chart.Series{Points: []chart.Point{{X: 0, Y: 9}, {X: 10, Y: 2}, {X: 20, Y: 6}, {X: 30, Y: 20}}}
	b := chart.Series{Points: []chart.Point{{X: 0, Y: 5}, {X: 10, Y: 5}, {X: 20, Y: 5}, {X: 30, Y: 5}}}
	got := crossing(a, b, [2]float64{10, 30})
	if got != 17.5 {
		t.Errorf("got %v", got)
	}
}

func TestGainsAreOverTheBetterOfFullAndNone(t *testing.T) {
	for _, c := range []struct {
		sweeps *sweeps
		want   []string
	}{
		{
			outcomes(serve, map[string][3]float64{
				"full": {0.2, 0.6, 0.8}, "none": {0.3, 0.5, 0.6}, "part": {0.35, 0.61, 0.95},
			}),
			[]string{"part", "3", "2", "66.7%", "10.0%", "15.0%"},
		},
		{
			outcomes(spend, map[string][3]float64{"full": {20, 50, 90}, "none": {30, 40, 60}, "part": {25, 30, 59.5}}),
			[]string{"part", "3", "1", "33.3%", "25.0%", "25.0%"},
		},
	} {
		rows := c.sweeps.gainSection().Tables[0].Texts()
		if len(rows) != 2 || !slices.Equal(rows[1], c.want) {
			t.Errorf("got %q, want %q", rows[1:], c.want)
		}
	}
}

func TestTheBandOfAMeanIsTheRangeOfFewCasesAndAnIntervalForMany(t *testing.T) {
	meanOfValues := func(values ...any) chart.Point {
		s := &sweeps{Results: results(func(*answer.Point) {}, sweep{"y", values})}
		return meanOf(s.all(), func(p *answer.Point) chart.Point { return chart.PointAt(0, numberAt(p, "y")) })
	}
	if few := meanOfValues(1, 2, 6); few != (chart.Point{Y: 3, Low: 1, High: 6}) {
		t.Errorf("of few: %+v", few)
	}
	// The standard error is 1/3, and Student's t for 9 degrees of freedom is 2.262.
	many := meanOfValues(0, 2, 0, 2, 0, 2, 0, 2, 0, 2)
	if math.Abs(many.High-1-2.262/3) > 0.001 || math.Abs(1-many.Low-2.262/3) > 0.001 {
		t.Errorf("of many: %+v", many)
	}
}

func TestTheLegendOfSpendJoinsPoolsAndLosesNoMoney(t *testing.T) {
	p := &answer.Point{Splits: model.Splits{"a@b": {{"x"}, {"y"}}}}
	p.Components = map[string]answer.Component{"a@b@x": {Spend: 6}, "a@b@y": {Spend: 6}}
	for k, name := range strings.Split("cdefghijk", "") {
		p.Components[name] = answer.Component{Spend: answer.Number(9 - k)}
	}
	legend := newSpendLegend([]*answer.Point{p})
	if want := []string{"a@b", "c", "d", "e", "f", "g", "h", "3 others"}; !slices.Equal(legend.labels, want) {
		t.Errorf("got %q, want %q", legend.labels, want)
	}
	if got, want := legend.divide(p), []float64{12, 9, 8, 7, 6, 5, 4, 6}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestProductsWithoutOrdersComeLastAndCountInNoQuantile(t *testing.T) {
	p := &answer.Point{}
	p.FillRate = map[string]answer.Number{"a": answer.Number(math.NaN()), "b": 0.9, "c": 0.1, "d": 0.4}
	if got := p.ByRisingFillRate(); !slices.Equal(got, []string{"c", "d", "b", "a"}) {
		t.Errorf("got %q", got)
	}
	for share, want := range map[float64]float64{0: 0.1, 0.5: 0.4, 1: 0.9} {
		if got := fillRateQuantile(share)(p).Y; got != want {
			t.Errorf("the quantile %v is %v, want %v", share, got, want)
		}
	}
}

func TestAnExperimentWithoutAnswersSaysWhy(t *testing.T) {
	page := Page(results(func(p *answer.Point) {
		p.Status, p.Error = solve.Infeasible, "out of reach"
	}, sweep{"B", []any{1, 2}}), answer.Units{})
	want := []string{"No answer for B = 1: out of reach.", "No answer for B = 2: out of reach."}
	if len(page.Sections) != 1 || !slices.Equal(page.Sections[0].Paragraphs, want) {
		t.Errorf("got %+v", page.Sections)
	}
}

func TestSweptValuesKeepAllTheirDigits(t *testing.T) {
	for value, want := range map[any]string{2024.0: "2024", 160000.0: "160,000", 12345.678: "12345.678", "a": "a"} {
		if got := writeValue(value); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
