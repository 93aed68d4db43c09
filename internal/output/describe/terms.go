package describe

import "github.com/ato-lang/ato/internal/output/view"

// The terms that a manager may not know, each explained in a sentence or two.
const (
	baseStockExplained = "A base stock is the level to which a component is reordered. " +
		"It counts what is on the shelf and on order, less what waiting orders need."
	pipelineExplained = "The pipeline is the mean demand from one order until the next order arrives. " +
		"Safety stock is what is kept beyond that."
	floorExplained  = "A floor is the least fill rate that is promised for a product."
	limitExplained  = "A limit is a ceiling on several stocks together, such as the space that they take."
	rewardExplained = "The reward is what the model says that a unit earns if it is assembled in time, " +
		"such as its margin."
	fillRateExplained = "A product's fill rate is the share of the units ordered that are assembled in time, " +
		"which is within the product's window."
	ruleExplained = "The percentile rule is a common way to set stocks: " +
		"it gives every component the same chance of running out."
	causesExplained = "A late unit can lack several components, so a product's shares may add up to more than 100%."
)

func (s *Stocks) explainReorderPoints() string {
	return when(s.hasReorderPoints(), "A component with an order quantity or a minimum order is ordered "+
		"when it is at or below its reorder point.")
}

// terms explains the words of the facts and tables.
func (s *Stocks) terms() view.Facts {
	terms := append(view.Facts{}.
		With("Base stock", baseStockExplained).
		With("Pipeline, safety stock", pipelineExplained).
		With(spendLabel, "The spend is the value, at cost, of all base stocks"+
			when(s.hasReorderPoints(), " and of what order quantities add to them on average")+".").
		With(shelvesLabel, "This is the value of the parts in the store. With those on order it can be more "+
			"than the spend, because the parts held for waiting orders count in no base stock.").
		With(rewardLabel, rewardExplained).
		With(serviceLabel, "The service level is the reward earned, "+
			"as a share of what filling every order at once would earn.").
		With("Fill rate", fillRateExplained).
		With("Floor", when(len(s.floors) > 0, floorExplained)).
		With("Limit", when(len(s.Limits) > 0, limitExplained)).
		With("Reorder point", s.explainReorderPoints()).
		With(firstComeLabel, when(s.underFirstCome() != nil, "These stocks count on scarce parts going to the orders "+
			"that matter most. Most plants reserve parts in the order of arrival, which can give less.")).
		With(ruleLabel, when(s.rule != nil, ruleExplained)).
		With(gapLabel, when(s.solve != nil, "The gap is the most by which any other stocks could be better.")),
		s.costTerms()...)
	if s.System.HasStages() {
		return terms.Without("Pipeline, safety stock", spendLabel, shelvesLabel).
			With(shelvesLabel, "This is the value of all that lies in a store, reserved or not, at each item's cost.")
	}
	return terms
}
