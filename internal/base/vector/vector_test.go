package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomRows are not whole numbers, so that a different order of the operations would show.
func randomRows(random *rand.Rand, count int) []Floats {
	rows := make([]Floats, count)
	for k := range rows {
		for lane := range Lanes {
			rows[k][lane] = math.Ldexp(random.NormFloat64(), random.IntN(60))
		}
	}
	return rows
}

func TestAssemblyAndPlainGoGiveTheSameBits(t *testing.T) {
	if !hasAVX2 {
		t.Skip("this build runs only the plain Go")
	}
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 500 {
		count := random.IntN(20)
		table, keys := make([]Line, 1<<random.IntN(8)), new([Lanes]uint64)
		for k := range table {
			table[k] = Line{Base: random.Uint64(), Slope: random.Uint32(), Doubt: random.Uint32()}
		}
		for lane := range keys {
			keys[lane] = random.Uint64()
		}
		permutations := make([]Permutation, count)
		for k := range permutations {
			permutations[k] = Permutation{random.Uint32(), random.Uint32(), random.Uint32(), random.Uint32()}
		}
		positions, plainPositions := make([]Positions, count), make([]Positions, count)
		Permute(positions, keys, permutations)
		permutePlain(plainPositions, keys, permutations)
		if !slices.Equal(positions, plainPositions) {
			t.Fatalf("trial %d: Permute gives %v, want %v", trial, positions, plainPositions)
		}
		Hash(positions, keys)
		hashPlain(plainPositions, keys)
		if !slices.Equal(positions, plainPositions) {
			t.Fatalf("trial %d: Hash gives %v, want %v", trial, positions, plainPositions)
		}

		got, want := make([]Floats, count), make([]Floats, count)
		gotDoubts, wantDoubts := make([]Mask, count), make([]Mask, count)
		Lookup(got, gotDoubts, positions, table)
		lookupPlain(want, wantDoubts, positions, table)
		if !slices.Equal(got, want) || !slices.Equal(gotDoubts, wantDoubts) {
			t.Fatalf("trial %d: Lookup gives %v %v, want %v %v", trial, got, gotDoubts, want, wantDoubts)
		}

		rows := randomRows(random, count+2)
		got, want = slices.Clone(rows[2:]), slices.Clone(rows[2:])
		Accumulate(got)
		accumulatePlain(want)
		if !slices.Equal(got, want) {
			t.Fatalf("trial %d: Accumulate gives %v, want %v", trial, got, want)
		}

		starts, picks, factors := make([]int32, count), make([]int32, count), make([]float64, count)
		for k := range count {
			starts[k], picks[k], factors[k] = random.Int32N(int32(count)), random.Int32N(int32(count)), random.Float64()
		}
		var sum, plainSum Floats
		Weigh(&sum, rows, starts, picks, factors)
		weighPlain(&plainSum, rows, starts, picks, factors)
		if sum != plainSum {
			t.Fatalf("trial %d: Weigh gives %v, want %v", trial, sum, plainSum)
		}

		a, b, factor := &rows[0], &rows[1], random.NormFloat64()
		highest, plainHighest := AddScaled(&sum, a, factor, b), addScaledPlain(&plainSum, a, factor, b)
		if sum != plainSum || highest != plainHighest {
			t.Fatalf("trial %d: AddScaled gives %v and %v, want %v and %v", trial, sum, highest, plainSum, plainHighest)
		}
		limit := sum[trial%Lanes]
		if got, want := Above(a, factor, b, limit), abovePlain(a, factor, b, limit); got != want {
			t.Fatalf("trial %d: Above gives %b, want %b", trial, got, want)
		}
	}
}

func TestMaskListsItsLanes(t *testing.T) {
	mask := Mask(1 | 1<<3 | 1<<15)
	if got := slices.Collect(mask.Lanes()); !slices.Equal(got, []int{0, 3, 15}) || !mask.Has(3) || mask.Has(4) {
		t.Errorf("the lanes are %v", got)
	}
}
