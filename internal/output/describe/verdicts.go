package describe

import (
	"slices"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/study/answer"
)

// verdicts has that of each floor, by its product.
type verdicts map[string]answer.Verdict

// verdictsOn judges what a policy has delivered.
func verdictsOn(p *answer.Policy, promises answer.Promises) verdicts {
	judged := verdicts{}
	for product, floor := range promises.MinFillRate {
		judged[product] = p.Verdict(product, floor)
	}
	return judged
}

// having lists the products of a verdict, by name.
func (v verdicts) having(verdict answer.Verdict) (products []string) {
	for product, own := range v {
		if own == verdict {
			products = append(products, product)
		}
	}
	slices.Sort(products)
	return products
}

func (v verdicts) count(verdict answer.Verdict) int { return len(v.having(verdict)) }

// countFloors returns a phrase for each verdict that some floor has, and always one for those that are met.
func (v verdicts) countFloors() []string {
	met := plain.Count(v.count(answer.Met)) + " of " + plain.Counted(len(v), "floor") + " met"
	return append([]string{met}, v.countUnmetFloors("too close to call")...)
}

// countUnmetFloors counts the floors of each verdict but Met, as in "2 missed", with some words for those in doubt.
func (v verdicts) countUnmetFloors(inDoubt string) (parts []string) {
	add := func(verdict answer.Verdict, words string) {
		if count := v.count(verdict); count > 0 {
			parts = append(parts, plain.Count(count)+" "+words)
		}
	}
	add(answer.InDoubt, inDoubt)
	add(answer.Missed, "missed")
	add(answer.TooFewOrders, "with too few orders to tell")
	return parts
}
