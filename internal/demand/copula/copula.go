// Package copula factors a system's correlations for a Gaussian copula.
//
// The factor is Cholesky's, in name order and without pivoting, so that a
// product's draws depend only on the products before it. Library versions either
// pivot or reject the singular matrices that a correlation of 1 gives.
package copula

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

const (
	// largestGroup keeps the factorisation, whose time is cubic in the size of a group, to a few seconds.
	largestGroup = 2000
	// A conditional variance within this tolerance of 0 is taken to be 0, and its difference to be a rounding error.
	tolerance = 1e-9
	// Along a chain of correlations the weights die away. One below negligible is lost in any sum's rounding.
	negligible = 1e-100
	// largestToShrink is the most products for which a contradiction is narrowed down, because that takes one
	// factorisation for each of them.
	largestToShrink = 200
)

// Group is a set of products linked by correlations.
type Group struct {
	Products []int // in name order
	Factor   []Row // lower triangular
}

// Row is one of a factor. Where few products are correlated directly, it is mostly zeros, which take no time.
type Row struct {
	// Weights has k+1 entries in row k.
	Weights []float64
	// runs holds the start and the end of each stretch of weights other than 0, before the diagonal.
	runs [][2]int
}

// Dot is the sum of the weights times some values.
func (r *Row) Dot(values []float64) float64 {
	last := len(r.Weights) - 1
	return float64(r.Weights[last]*values[last]) - r.takeFrom(0, values)
}

// takeFrom subtracts from a number each weight before the diagonal, times its value.
func (r *Row) takeFrom(rest float64, values []float64) float64 {
	for _, run := range r.runs {
		values := values[run[0]:run[1]]
		for k, weight := range r.Weights[run[0]:run[1]] {
			rest -= float64(weight * values[k])
		}
	}
	return rest
}

// set takes the weights before the diagonal from left to right.
func (r *Row) set(k int, weight float64) {
	if math.Abs(weight) < negligible {
		return
	}
	if len(r.runs) == 0 || r.runs[len(r.runs)-1][1] < k {
		r.runs = append(r.runs, [2]int{k, k})
	}
	r.Weights[k], r.runs[len(r.runs)-1][1] = weight, k+1
}

// Error reports correlations that cannot be used, and the products they link.
type Error struct {
	Products []int
	Message  string
}

func (e *Error) Error() string { return e.Message }

// Factor returns the groups of correlated products of a valid system.
func Factor(system *model.System) ([]Group, *Error) {
	linked, err := sparseMatrix(system)
	if err != nil {
		return nil, err
	}
	byName := func(a, b int) int { return strings.Compare(system.Products[a].Name, system.Products[b].Name) }
	var groups []Group
	seen := make([]bool, len(linked))
	for start := range linked {
		if seen[start] || linked[start] == nil {
			continue
		}
		members := reachable(linked, start, seen)
		slices.SortFunc(members, byName)
		if len(members) > largestGroup {
			message := fmt.Sprintf("correlations link %d products, above the limit of %d", len(members), largestGroup)
			return nil, &Error{members, message}
		}
		factor := cholesky(linked, members)
		if len(factor) < len(members) {
			return nil, contradiction(system, linked, members[:len(factor)+1])
		}
		groups = append(groups, Group{members, factor})
	}
	return groups, nil
}

// sparseMatrix returns, for each product, its correlations other than 0 with the other products.
func sparseMatrix(system *model.System) ([]map[int]float64, *Error) {
	linked := make([]map[int]float64, len(system.Products))
	for _, c := range system.Correlations {
		if c.Value == 0 {
			continue
		}
		earlier, given := linked[c.A][c.B]
		if given && earlier != c.Value {
			a, b := system.Products[c.A].Name, system.Products[c.B].Name
			return nil, &Error{[]int{c.A, c.B}, fmt.Sprintf("%q and %q have two correlations", a, b)}
		}
		for _, pair := range [][2]int{{c.A, c.B}, {c.B, c.A}} {
			if linked[pair[0]] == nil {
				linked[pair[0]] = map[int]float64{}
			}
			linked[pair[0]][pair[1]] = c.Value
		}
	}
	return linked, nil
}

// reachable returns the products that a chain of correlations links to start, and marks them as seen.
func reachable(linked []map[int]float64, start int, seen []bool) []int {
	members := []int{start}
	seen[start] = true
	for next := 0; next < len(members); next++ {
		for other := range linked[members[next]] {
			if !seen[other] {
				seen[other] = true
				members = append(members, other)
			}
		}
	}
	return members
}

// cholesky returns the factor's rows up to the first product that makes the matrix indefinite.
func cholesky(linked []map[int]float64, members []int) []Row {
	var factor []Row
	for k, product := range members {
		row := Row{Weights: make([]float64, k+1)}
		for l := range factor {
			covariance := factor[l].takeFrom(linked[product][members[l]], row.Weights)
			if deviation := factor[l].Weights[l]; deviation > 0 {
				row.set(l, covariance/deviation)
			} else if math.Abs(covariance) > math.Sqrt(tolerance) {
				return factor
			}
		}
		variance := row.takeFrom(1, row.Weights)
		if variance < -tolerance {
			return factor
		}
		if variance > tolerance {
			row.Weights[k] = math.Sqrt(variance)
		}
		factor = append(factor, row)
	}
	return factor
}

// contradiction names the products at fault, leaving out those that play no part where that is cheap.
func contradiction(system *model.System, linked []map[int]float64, members []int) *Error {
	for k := len(members) - 2; k >= 0 && len(members) <= largestToShrink; k-- {
		without := slices.Delete(slices.Clone(members), k, k+1)
		if len(cholesky(linked, without)) < len(without) {
			members = without
		}
	}
	names := make([]string, len(members))
	for k, j := range members {
		names[k] = system.Products[j].Name
	}
	const format = "the correlations of %s contradict each other (their matrix is not positive semidefinite)"
	return &Error{members, fmt.Sprintf(format, diag.Names(names))}
}
