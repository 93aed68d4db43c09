package plan

import "math"

// together measures how the errors of the products that share each stock move together.
type together struct {
	// By stock, these are the sums over pairs of its users of their errors' products, and of what those would be if
	// the correlation were 1. The errors are in units of their usual size.
	products, pairs []float64
	periods         float64
	usual           [2][]float64 // by product: the mean squared error of a period, and of a span
	counts          [2][]float64
}

const (
	// togetherKeep is what is left of an error's weight after one more period.
	togetherKeep = 0.985
	// A stock's own correlation counts as much as that of all stocks after togetherPrior periods.
	togetherPrior = 40
)

func newTogether(stocks, products int) *together {
	t := &together{products: make([]float64, stocks), pairs: make([]float64, stocks)}
	for k := range t.usual {
		t.usual[k], t.counts[k] = make([]float64, products), make([]float64, products)
	}
	return t
}

// observe takes each product's latest error of one period and of a span.
func (t *together) observe(n *network, short, long []float64) {
	t.periods = float64(togetherKeep*t.periods) + 1
	for i := range t.pairs {
		t.products[i], t.pairs[i] = togetherKeep*t.products[i], togetherKeep*t.pairs[i]
	}
	for k, errors := range [][]float64{short, long} {
		standard := make([]float64, len(errors))
		for j, miss := range errors {
			if miss*miss > 0 {
				t.usual[k][j] = float64(togetherKeep*t.usual[k][j]) + float64(miss*miss)
				t.counts[k][j] = float64(togetherKeep*t.counts[k][j]) + 1
				standard[j] = miss / math.Sqrt(t.usual[k][j]/t.counts[k][j])
			}
		}
		for i := range n.stocks {
			var sum, squares, count float64
			for _, u := range n.stocks[i].users {
				if z := standard[u.product]; z != 0 {
					sum, squares, count = sum+z, squares+float64(z*z), count+1
				}
			}
			if count > 1 {
				t.products[i] += (float64(sum*sum) - squares) / (count - 1)
				t.pairs[i] += squares
			}
		}
	}
}

// correlations returns each stock's, shrunk towards that of all stocks.
func (t *together) correlations() []float64 {
	// Products are taken to move together a little, until about so many errors say otherwise.
	const usual, usualWeight = 0.2, 30
	products, pairs := usual*usualWeight, float64(usualWeight)
	for i := range t.pairs {
		products, pairs = products+t.products[i], pairs+t.pairs[i]
	}
	correlations := make([]float64, len(t.pairs))
	for i := range correlations {
		correlations[i] = products / pairs
		if t.pairs[i] > 0 {
			trust := t.periods / (t.periods + togetherPrior)
			correlations[i] += float64(trust * (t.products[i]/t.pairs[i] - correlations[i]))
		}
		// One that seems below 0 is mostly so by chance, and would lower the stock.
		correlations[i] = min(max(correlations[i], 0), 1)
	}
	return correlations
}
