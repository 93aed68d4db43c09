package vector

import "math"

func hashPlain(into []Positions, keys *[Lanes]uint64) {
	for k := range into {
		row, offset := &into[k], uint64(k+1)*Increment
		for lane := range keys {
			z := keys[lane] + offset
			z = (z ^ z>>30) * firstMultiplier
			row[lane] = (z ^ z>>27) * secondMultiplier >> (64 - PositionBits)
		}
	}
}

func permutePlain(into []Positions, numbers *[Lanes]uint64, permutations []Permutation) {
	for k := range into {
		row, permutation := &into[k], permutations[k]
		for lane := range numbers {
			row[lane] = uint64(permutation.Apply(uint32(numbers[lane])) >> (32 - PositionBits))
		}
	}
}

func lookupPlain(into []Floats, doubts []Mask, positions []Positions, table []Line) {
	shift := Shift(table) & 63
	for k := range into {
		row, doubt := &into[k], Mask(0)
		for lane, position := range &positions[k] {
			number, isSure := table[position>>shift].At(position)
			row[lane] = float64(number)
			if !isSure {
				doubt |= 1 << lane
			}
		}
		doubts[k] = doubt
	}
}

func accumulatePlain(rows []Floats) {
	for k := 1; k < len(rows); k++ {
		row, before := &rows[k], &rows[k-1]
		for lane := range row {
			row[lane] += before[lane]
		}
	}
}

func weighPlain(into *Floats, rows []Floats, starts, picks []int32, factors []float64) {
	var sum Floats
	for k, pick := range picks {
		row, factor := &rows[starts[pick]], factors[k]
		for lane := range sum {
			sum[lane] += float64(factor * row[lane])
		}
	}
	*into = sum
}

func addScaledPlain(into, a *Floats, factor float64, b *Floats) float64 {
	highest := math.Inf(-1)
	for lane := range into {
		into[lane] = a[lane] + float64(factor*b[lane])
		highest = max(highest, into[lane])
	}
	return highest
}

func abovePlain(a *Floats, factor float64, b *Floats, limit float64) (above Mask) {
	for lane := range a {
		if a[lane]+float64(factor*b[lane]) > limit {
			above |= 1 << lane
		}
	}
	return above
}
