package describe

import (
	"slices"
	"testing"
)

func TestRampsIgnoreSmallMoves(t *testing.T) {
	for _, c := range []struct {
		levels []float64
		want   []ramp
	}{
		{nil, nil},
		{[]float64{100, 103, 99, 102}, nil},
		{[]float64{0, 0, 0}, nil},
		{[]float64{0, 0, 2}, []ramp{{1, 2}}},
		{[]float64{100, 100, 98, 110, 108, 130, 130}, []ramp{{2, 5}}},
		{[]float64{100, 150, 150, 150, 148, 120, 90, 92}, []ramp{{0, 1}, {4, 6}}},
		{[]float64{100, 101, 102, 103, 120, 150}, []ramp{{3, 5}}},
		{[]float64{100, 102, 80, 80, 100}, []ramp{{1, 2}, {3, 4}}},
	} {
		if got := findRamps(c.levels); !slices.Equal(got, c.want) {
			t.Errorf("%v: got %v, want %v", c.levels, got, c.want)
		}
	}
}
