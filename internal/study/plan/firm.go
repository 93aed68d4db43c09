package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/ato-lang/ato/model"
)

// knowledge says which figures of a firm's forecast a plan may use.
type knowledge struct {
	// madeBy is the last day, or number of a period, on which they may have been made.
	madeBy int
	// undated admits those that do not say when they were made. They may have been made in hindsight.
	undated bool
}

// firmForecast is a firm's own, by product.
type firmForecast struct {
	clock
	// figures holds, for each stretch of time in order, those that have been made of it, from the earliest.
	figures [][][]model.Forecast
}

func newFirmForecast(system *model.System, c clock) (*firmForecast, error) {
	f := &firmForecast{clock: c, figures: make([][][]model.Forecast, len(system.Products))}
	made := func(figure model.Forecast) int {
		if figure.Made == nil {
			return math.MinInt
		}
		return *figure.Made
	}
	for j := range system.Products {
		all := slices.SortedFunc(slices.Values(system.Products[j].Forecast), func(a, b model.Forecast) int {
			return cmp.Or(cmp.Compare(a.First, b.First), cmp.Compare(made(a), made(b)))
		})
		for k, figure := range all {
			if figure.Dated != c.dated {
				return nil, fmt.Errorf("the forecast and the history of %q cannot be put side by side: "+
					"give both dates, or number the periods of both", system.Products[j].Name)
			}
			if k == 0 || figure.First != all[k-1].First {
				f.figures[j] = append(f.figures[j], nil)
			}
			last := &f.figures[j][len(f.figures[j])-1]
			*last = append(*last, figure)
		}
	}
	return f, nil
}

// exists reports whether the firm has a figure for any product.
func (f *firmForecast) exists() bool {
	return slices.ContainsFunc(f.figures, func(figures [][]model.Forecast) bool { return figures != nil })
}

// latest returns the last of some figures that may be used, or nil.
func (k knowledge) latest(figures []model.Forecast) *model.Forecast {
	for at := len(figures) - 1; at >= 0; at-- {
		if made := figures[at].Made; made == nil && k.undated || made != nil && *made <= k.madeBy {
			return &figures[at]
		}
	}
	return nil
}

// replace puts a product's figures into a path that starts with some period, each spread evenly over its days. It
// returns the share of each period that they cover, or nil if that is 0 throughout. If the product is new, its last
// figure is carried on, since nothing else says what follows.
func (f *firmForecast) replace(j, first int, path []float64, known knowledge, isNew bool) (covered []float64) {
	stretches := f.figures[j]
	units := make([]float64, len(path))
	spread := func(figure *model.Forecast, from, to int) {
		days := f.worked(figure.First, figure.Last)
		for k := max(f.at(from)-first, 0); k < len(path) && f.start(first+k) <= to && days > 0; k++ {
			start, end := f.start(first+k), f.start(first+k+1)-1
			shared := f.worked(max(start, from), min(end, to))
			if covered == nil {
				covered = make([]float64, len(path))
			}
			units[k] += figure.Units * shared / days
			covered[k] += shared / f.worked(start, end)
		}
	}
	start, end := f.start(first), f.start(first+len(path))
	at := sort.Search(len(stretches), func(k int) bool { return stretches[k][0].Last >= start })
	for ; at < len(stretches) && stretches[at][0].First < end; at++ {
		if figure := known.latest(stretches[at]); figure != nil {
			spread(figure, figure.First, figure.Last)
		}
	}
	if last := f.last(j, known); isNew && last != nil && last.Last+1 < end {
		spread(last, last.Last+1, end)
	}
	for k, share := range covered {
		path[k] = units[k] + float64(max(1-share, 0)*path[k])
	}
	return covered
}

// last returns a product's figure for the latest time, or nil.
func (f *firmForecast) last(j int, known knowledge) *model.Forecast {
	for _, figures := range slices.Backward(f.figures[j]) {
		if figure := known.latest(figures); figure != nil {
			return figure
		}
	}
	return nil
}
