package stats

import (
	"math"
	"testing"
)

func TestMean(t *testing.T) {
	// Tables give 2.776445 for four degrees of freedom.
	five := Mean([]float64{1, 2, 3, 4, 5})
	if five.Mean != 3 || math.Abs(five.Margin-2.776445*math.Sqrt(0.5)) > 1e-9 {
		t.Errorf("got %+v", five)
	}
	one := Mean([]float64{7})
	if one.Mean != 7 || !math.IsNaN(one.Margin) {
		t.Errorf("one value: %+v", one)
	}
}

func TestIndependentMarginsAddAsSquares(t *testing.T) {
	difference := Estimate{Mean: 10, Margin: 3}.Minus(Estimate{Mean: 4, Margin: 4})
	if difference.Low() != 1 || difference.High() != 11 {
		t.Errorf("got %+v", difference)
	}
}

func TestLeadPairsSeriesOfAnyLength(t *testing.T) {
	var long, short Series
	for k := range 100_000 {
		value := float64(k * k % 1009)
		long.Add(value + 2)
		if k < 3000 {
			short.Add(value)
		}
	}
	lead := long.Lead(&short)
	if lead.Mean != 2 || lead.Margin != 0 {
		t.Errorf("got %+v", lead)
	}
}

// The quantiles are those of a printed table, for a risk of 2.5%.
func TestStudentsQuantile(t *testing.T) {
	for degrees, want := range map[int]float64{5: 2.571, 30: 2.042, 120: 1.980} {
		if got := Student(1.96, degrees); math.Abs(got-want) > 0.01*want {
			t.Errorf("with %d degrees of freedom: %v, want %v", degrees, got, want)
		}
	}
}
