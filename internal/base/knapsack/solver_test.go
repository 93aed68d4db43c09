package knapsack

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type instance struct {
	rows            [][]float64
	capacity, upper []float64
	gain            []float64
	grain           float64
}

func randomInstance(random *rand.Rand) instance {
	in := instance{grain: float64(random.IntN(2))}
	columns := 1 + random.IntN(6)
	for range columns {
		in.upper = append(in.upper, float64(random.IntN(7)))
		in.gain = append(in.gain, float64(random.IntN(12))+(1-in.grain)*random.Float64())
	}
	for range 1 + random.IntN(5) {
		row, need := make([]float64, columns), 0.0
		for column := range row {
			row[column] = float64(random.IntN(2) * random.IntN(8))
			if column == 0 && row[0] == 0 {
				row[0] = 1
			}
			need += row[column] * in.upper[column]
		}
		in.rows, in.capacity = append(in.rows, row), append(in.capacity, math.Floor(need*random.Float64()))
	}
	for column := 1; column < columns; column++ {
		if random.IntN(4) == 0 {
			row := make([]float64, columns)
			row[column-1], row[column], in.upper[column] = 1, -1, in.upper[column-1]
			in.rows, in.capacity = append(in.rows, row), append(in.capacity, 0)
		}
	}
	return in
}

func (in instance) fits(x []float64) bool {
	for r, row := range in.rows {
		if dot(row, x) > in.capacity[r] {
			return false
		}
	}
	for column, units := range x {
		if units < 0 || units > in.upper[column] || units != math.Floor(units) {
			return false
		}
	}
	return true
}

func (in instance) enumerate(x []float64, column int) (best float64) {
	if column == len(x) {
		if in.fits(x) {
			return dot(in.gain, x)
		}
		return 0
	}
	for x[column] = 0; x[column] <= in.upper[column]; x[column]++ {
		best = max(best, in.enumerate(x, column+1))
	}
	return best
}

func (in instance) solver() *Solver {
	m := &Matrix{Gain: in.gain}
	for _, row := range in.rows {
		var entries []Entry
		for column, value := range row {
			if value != 0 {
				entries = append(entries, Entry{int32(column), value})
			}
		}
		m.AddRow(entries)
	}
	m.Seal()
	return NewSolver(m, in.grain)
}

func (in instance) solve(s *Solver, nodes int) (x []float64, gain, bound float64) {
	copy(s.Upper, in.upper)
	copy(s.Capacity, in.capacity)
	s.Watched = s.Watched[:0]
	for row := range in.rows {
		s.Watched = append(s.Watched, int32(row))
	}
	for column := range s.Rank {
		s.Rank[column] = int32(column)
	}
	return s.Solve(Effort{Nodes: nodes})
}

func TestSolveAgreesWithEnumeration(t *testing.T) {
	inexact := 0
	for seed := range uint64(4000) {
		in := randomInstance(rand.New(rand.NewPCG(seed, 1)))
		want, s := in.enumerate(make([]float64, len(in.gain)), 0), in.solver()
		for _, nodes := range []int{0, 2, 1 << 30} {
			x, gain, bound := in.solve(s, nodes)
			if !in.fits(x) || math.Abs(dot(in.gain, x)-gain) > 1e-9 ||
				gain > want+1e-9 || bound < want-1e-9 || nodes > 2 && bound != gain {
				t.Fatalf("seed %d, %d nodes: %v earns %v with a bound of %v, want %v, in %+v",
					seed, nodes, slices.Clone(x), gain, bound, want, in)
			}
			if bound > gain {
				inexact++
			}
		}
	}
	if inexact < 100 {
		t.Errorf("only %d solves ran out of effort", inexact)
	}
}

func TestSolveAllocatesNoMemory(t *testing.T) {
	for seed := range uint64(50) {
		in := randomInstance(rand.New(rand.NewPCG(seed, 1)))
		s := in.solver()
		if count := testing.AllocsPerRun(3, func() { in.solve(s, 1000) }); count > 0 {
			t.Errorf("seed %d: %v allocations", seed, count)
		}
	}
}
