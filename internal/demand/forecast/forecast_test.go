package forecast

import (
	"math"
	"math/rand/v2"
	"testing"
)

const span = 6

// learn shows a forecaster some periods of products with one mean and a noise of a tenth of it.
func learn(calendar Calendar, periods int, mean func(period int) float64) *Forecaster {
	const products = 5
	random := rand.New(rand.NewPCG(1, 1))
	f, demand := New(products, calendar, span), make([]float64, products)
	for period := range periods {
		for j := range demand {
			demand[j] = math.Round(mean(period) * (1 + random.NormFloat64()/10))
		}
		f.Observe(demand)
	}
	return f
}

func TestTheForecastFindsThePattern(t *testing.T) {
	weeks, days := Calendar{Year: 52}, Calendar{Week: 7, Year: 365.25}
	when := func(holds bool, ifSo, otherwise float64) float64 {
		if holds {
			return ifSo
		}
		return otherwise
	}
	for _, c := range []struct {
		name     string
		calendar Calendar
		periods  int
		mean     func(t int) float64
	}{
		{"steady", weeks, 150, func(int) float64 { return 100 }},
		{"trend", weeks, 150, func(t int) float64 { return 50 + 2*float64(t) }},
		{"summer", weeks, 150, func(t int) float64 { return 100 + 60*math.Sin(2*math.Pi*float64(t)/52) }},
		{"christmas", weeks, 150, func(t int) float64 { return when(t%52 >= 48 && t%52 <= 50, 400, 100) }},
		{"new level", weeks, 150, func(t int) float64 { return when(t < 135, 100, 200) }},
		{"launch", weeks, 150, func(t int) float64 { return when(t < 140, 0, 100) }},
		{"weekends", days, 60, func(t int) float64 { return when(t%7 < 5, 100, 0) }},
		{"a gap", weeks, 150, func(t int) float64 { return when(t/10 == 14, Unknown, 100) }},
	} {
		path := make([]float64, span)
		learn(c.calendar, c.periods, c.mean).Predict(0, path)
		for ahead, got := range path {
			if want := c.mean(c.periods + ahead); !(math.Abs(got-want) <= 0.12*want+3) {
				t.Errorf("%s: %d periods ahead is %.1f, want %.1f", c.name, ahead, got, want)
			}
		}
	}
}

func TestOnlySteadyDemandCountsAsSteady(t *testing.T) {
	steady := learn(Calendar{Year: 52}, 150, func(int) float64 { return 100 }).Steadiness(0)
	rising := learn(Calendar{Year: 52}, 150, func(t int) float64 { return 100 + float64(t)/2 }).Steadiness(0)
	young := learn(Calendar{Year: 52}, 6, func(int) float64 { return 100 }).Steadiness(0)
	if steady < 0.8 || rising > 0.05 || young > 0.1 {
		t.Errorf("the steadiness is %.2f if steady, %.2f if rising and %.2f after 6 periods", steady, rising, young)
	}
}

// A level that takes up a share α of each error is the model behind Growth, so its errors must give α back.
func TestErrorsGiveTheScaleAndThePersistence(t *testing.T) {
	const products, deviation = 20, 30
	for _, persistence := range []float64{0, 0.3} {
		random, errors := rand.New(rand.NewPCG(2, 2)), NewErrors(products, span)
		levels, demand, paths := make([]float64, products), make([]float64, products), make([][]float64, products)
		for period := range 300 {
			for j := range levels {
				if period == 0 {
					levels[j] = 10_000
				}
				miss := deviation * random.NormFloat64()
				paths[j] = []float64{levels[j], levels[j], levels[j], levels[j], levels[j], levels[j]}
				demand[j], levels[j] = levels[j]+miss, levels[j]+persistence*miss
			}
			errors.Observe(demand, paths)
		}
		got := errors.Spreads(levels, make([]float64, products))[0]
		sd := math.Sqrt(got.Noise(levels[0]))
		if math.Abs(sd/deviation-1) > 0.15 || math.Abs(got.Persistence-persistence) > 0.07 {
			t.Errorf("a persistence of %v gives %.2f, with a deviation of %.1f", persistence, got.Persistence, sd)
		}
	}
}
