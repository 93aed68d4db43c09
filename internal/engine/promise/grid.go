package promise

import (
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/engine/path"
)

const (
	// A grid has at most mostPoints, and fewer if it would hold more than mostHeldStocks.
	fewestPoints, mostPoints, mostHeldStocks = 128, 1024, 4_000_000
	// Points are evenly spaced within about this many standard deviations of a path's origin, and beyond that each is
	// a fixed share further out than the one before.
	finePositions = 0.01
	// A candidate is never so overstocked that it could lose more than this, in standard deviations.
	lowestPosition = -1
	// A streamed one, from a sample with n shortages for a promise, loses no more than streamedErrors / √n. Lower
	// points would only slow the calibration.
	streamedErrors = 3
)

// grid is a rising sequence of different stocks.
type grid [][]int64

// newGrid takes its points from a path, from a position to the path's end.
func newGrid(p path.Path, from float64) grid {
	g := grid{p(from)}
	points := min(max(mostHeldStocks/len(g[0]), fewestPoints), mostPoints)
	// The positions are sinh(u) for even steps of u. Products and quotients give the same digits on every processor.
	growth := 1 + (math.Asinh(path.End/finePositions)+math.Asinh(-from/finePositions))/float64(points)
	growth = math.Round(growth*1000) / 1000
	var positions []float64
	for power := 1.0; len(positions) == 0 || positions[len(positions)-1] < path.End; power *= growth {
		positions = append(positions, finePositions*(power-1/power)/2)
	}
	add := func(position float64) {
		if stock := p(position); !slices.Equal(stock, g[g.top()]) {
			g = append(g, stock)
		}
	}
	for _, position := range slices.Backward(positions) {
		if -position > from {
			add(-position)
		}
	}
	for _, position := range positions {
		add(min(position, path.End))
	}
	return g
}

func (g grid) top() int { return len(g) - 1 }

// columns returns the stocks by component and point.
func (g grid) columns() [][]int64 {
	columns := make([][]int64, len(g[0]))
	for i := range columns {
		columns[i] = make([]int64, len(g))
		for point, stock := range g {
			columns[i][point] = stock[i]
		}
	}
	return columns
}

// gridThrough returns the grid around the centre of some candidates.
func (s *solver) gridThrough(r round, candidates ...[]int64) grid {
	from := float64(lowestPosition)
	if r.isStreamed {
		from = max(from, -streamedErrors/math.Sqrt(float64(r.scenarios)*leastShortages/float64(s.fewestToConfirm())))
	}
	return newGrid(s.paths.Through(candidates...).WithinLimits(s.system), from)
}
