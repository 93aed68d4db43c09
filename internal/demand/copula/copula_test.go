package copula

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ato-lang/ato/model"
)

func systemOf(products int, correlations ...model.Correlation) *model.System {
	system := &model.System{Correlations: correlations}
	for j := range products {
		system.Products = append(system.Products, model.Product{Name: fmt.Sprintf("p%04d", j)})
	}
	return system
}

func link(a, b int, value float64) model.Correlation {
	return model.Correlation{A: a, B: b, Value: value}
}

// The cosines between unit vectors are always a valid matrix, and singular if the vectors have few dimensions.
func TestFactorReproducesTheMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 3000 {
		n := 2 + random.IntN(20)
		system, vectors, rank := systemOf(n), make([][]float64, n), 1+random.IntN(n)
		for a := range vectors {
			for range rank {
				vectors[a] = append(vectors[a], random.NormFloat64())
			}
			floats.Scale(1/floats.Norm(vectors[a], 2), vectors[a])
			for b := range a {
				system.Correlations = append(system.Correlations, link(a, b, floats.Dot(vectors[a], vectors[b])))
			}
		}
		groups, err := Factor(system)
		if err != nil {
			t.Fatalf("trial %d, of rank %d in %d: %v", trial, rank, n, err)
		}
		for a, row := range groups[0].Factor {
			for b, other := range groups[0].Factor[:a+1] {
				got, want := floats.Dot(row.Weights[:b+1], other.Weights), floats.Dot(vectors[a], vectors[b])
				if math.Abs(got-want) > 1e-3 {
					t.Fatalf("trial %d: the correlation of %d and %d is %v, want %v", trial, a, b, got, want)
				}
			}
		}
	}
}

func TestRefusalAgreesWithEigenvalues(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	refused := 0
	for range 3000 {
		n := 3 + random.IntN(4)
		system, matrix := systemOf(n), mat.NewSymDense(n, nil)
		for a := range n {
			matrix.SetSym(a, a, 1)
			for b := range a {
				value := []float64{0, 0, 0, 0, 1, -1, 0.5, -0.5, 0.6, 0.8, -0.1}[random.IntN(11)]
				matrix.SetSym(a, b, value)
				system.Correlations = append(system.Correlations, link(a, b, value))
			}
		}
		var eigen mat.EigenSym
		eigen.Factorize(matrix, false)
		least := slices.Min(eigen.Values(nil))
		_, err := Factor(system)
		if (err != nil) != (least < -1e-12) {
			t.Fatalf("%v has the least eigenvalue %v, but the error is %v", system.Correlations, least, err)
		}
		if err != nil {
			refused++
		}
	}
	if refused < 500 || refused > 2500 {
		t.Errorf("%d of 3000 were refused, so one side is hardly tested", refused)
	}
}

func TestAContradictionNamesOnlyTheProductsAtFault(t *testing.T) {
	_, err := Factor(systemOf(5, link(0, 1, 0.1), link(1, 2, 0.9), link(2, 4, 0.9), link(1, 4, -0.9), link(3, 4, 0.1)))
	if err == nil || !slices.Equal(err.Products, []int{1, 2, 4}) ||
		!strings.Contains(err.Error(), `"p0001", "p0002" and "p0004"`) {
		t.Errorf("got %v", err)
	}
}

func TestGroupsAreInNameOrder(t *testing.T) {
	system := systemOf(5, link(0, 3, 0.6), link(1, 2, 0), link(4, 1, -1))
	system.Products[0].Name = "z"
	groups, err := Factor(system)
	want := "[{[3 0] [{[1] []} {[0.6 0.8] [[0 1]]}]} {[1 4] [{[1] []} {[-1 0] [[0 1]]}]}]"
	if got := fmt.Sprint(groups); err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestTwoValuesForOnePair(t *testing.T) {
	_, err := Factor(systemOf(2, link(0, 1, 0.5), link(1, 0, 0.4)))
	if err == nil || !strings.Contains(err.Error(), "two correlations") {
		t.Errorf("got %v", err)
	}
}

func TestTooLargeAGroup(t *testing.T) {
	system := systemOf(largestGroup + 1)
	for j := range largestGroup {
		system.Correlations = append(system.Correlations, link(j, j+1, 0.1))
	}
	if _, err := Factor(system); err == nil || !strings.Contains(err.Error(), "limit of 2000") {
		t.Errorf("got %v", err)
	}
}

func TestAChainOfCorrelationsTakesLittleWork(t *testing.T) {
	const products = 1000
	var links []model.Correlation
	for j := 1; j < products; j++ {
		links = append(links, link(j-1, j, 0.1))
	}
	groups, err := Factor(systemOf(products, links...))
	if err != nil {
		t.Fatal(err)
	}
	random, values, terms := rand.New(rand.NewPCG(1, 2)), []float64{}, 0
	for _, row := range groups[0].Factor {
		values = append(values, random.NormFloat64())
		want := 0.0
		for k, weight := range row.Weights {
			want += float64(weight * values[k])
		}
		if got := row.Dot(values); got != want {
			t.Fatalf("a row gives %v, but its plain sum is %v", got, want)
		}
		for _, run := range row.runs {
			terms += run[1] - run[0]
		}
	}
	if terms > 10*products {
		t.Errorf("one draw of all products takes %d terms", terms)
	}
}
