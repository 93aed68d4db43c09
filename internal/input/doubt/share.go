package doubt

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

// This file is about shares of an amount: scrap, yield and probability.

var (
	scrapWords = anyOf(`\w*scrap`, "wast(e|age)", "shrink(age)?", "loss", "attrition", "overage",
		"set ?up (qty|quantity)", `\w*ausschuss`, "ausch")
	yieldWords = anyOf("yield", "efficiency", "ausbeute")
	// These say how often a row's amount is needed at all.
	chanceWords = anyOf("probability", "likelihood", "(planning|option|usage) (percent|factor)", "attach rate")
	shareWords  = anyOf("percent(age)?", "pct", "factor", "rate")
	// InvenTree's attrition is a percentage, and its overage is pieces unless it has a percent sign.
	percentWords = anyOf("percent(age)?", "pct", "attrition", "ausch", "^per (delivered|received)")
	piecesWords  = anyOf("qty", "quantity", `\w*menge`, "pieces", "pcs", "units", "overage")
)

// asShare refers to a column of percentages or of shares as shares. An empty cell counts as the neutral share, 0 or 1.
// Where only the numbers' size tells the two apart, it also returns words that say how one of them is read.
func (c column) asShare(neutral float64, refer func(otherwise string) string) (share, reading string) {
	hasSign, saysPercent := false, c.has(percentWords)
	for _, row := range c.Rows {
		hasSign = hasSign || c.cell(row).IsPercentage()
		saysPercent = saysPercent || c.cell(row).ShowsPercentSign()
	}
	numbers := c.numbers()
	// A loss of 1 is a hundredth, since nothing is lost whole.
	isLarge := slices.ContainsFunc(numbers, func(x float64) bool { return x > 1 || x == 1 && neutral == 0 })
	isPercent := !hasSign && (saysPercent || isLarge)
	share, scale := refer(fmt.Sprint(neutral)), 100.0
	if isPercent {
		share, scale = refer(fmt.Sprint(100*neutral))+" / 100", 1
	}
	for k, number := range numbers {
		if hasSign && number > 1 && !c.cell(c.Rows[k]).IsPercentage() {
			return share + " / if(" + share + " > 1, 100, 1)", ", with plain numbers as percentages too"
		}
	}
	at := slices.IndexFunc(numbers, func(x float64) bool { return x > 0 && x != neutral })
	if at >= 0 && !hasSign && (!saysPercent || !isLarge) {
		reading = fmt.Sprintf(", with %s as %.6g%%", c.cell(c.Rows[at]).Text(), scale*numbers[at])
	}
	return share, reading
}

func (c column) scrap() *diag.Diagnostic {
	if !c.has(scrapWords) || c.has(moneyWords) || !hasOtherThan(c.numbers(), 0) ||
		c.isShelves && c.reads("on_hand", usableWords) {
		return nil
	}
	field, operator, purpose := c.amount(), "+", "to add it"
	if c.isSupply() {
		operator, purpose = "-", "to take it off"
	}
	warning := c.warn("this column is not used, so the quantities allow for no scrap")
	// A share of 100% or more, or less than a piece, could not be told from the other kind by its size.
	hasSign, hasBare, sizeTells := false, false, true
	for k, number := range c.numbers() {
		if isPercentage := c.cell(c.Rows[k]).IsPercentage(); number > 0 {
			hasSign, hasBare = hasSign || isPercentage, hasBare || !isPercentage
			sizeTells = sizeTells && isPercentage == (number < 1)
		}
	}
	arePieces := c.has(piecesWords) && !c.has(shareWords)
	switch {
	case hasSign && hasBare && !sizeTells:
		return warning.Hintf("it has both percentages and plain numbers, so write them all alike, or write %s",
			c.ignore())
	case hasSign && hasBare && (arePieces || !c.has(percentWords)):
		return c.propose(warning, purpose+", with a plain number as so many units", fmt.Sprintf(
			"%s = %s %s %s * if(%[4]s >= 1, 1, %[2]s)", field, c.expression(field), operator, c.orElse("0")))
	case hasSign && hasBare:
		return c.propose(warning, purpose, c.scaled([]string{field},
			fmt.Sprintf("* (1 %s %s / if(%[2]s >= 1, 100, 1))", operator, c.orElse("0")))...)
	case arePieces && !hasSign:
		return c.propose(warning, purpose+" as so many units", c.adjusted(field, operator, c.orElse("0")))
	}
	share, reading := c.asShare(0, c.orElse)
	return c.propose(warning, purpose+reading, c.scaled([]string{field}, "* (1 "+operator+" "+share+")")...)
}

// yield doubts the share of an amount that turns out good, or that is needed at all.
func (c column) yield() *diag.Diagnostic {
	isYield := c.has(yieldWords)
	if !isYield && !c.has(chanceWords) || !hasOtherThan(c.numbers(), 0, 1, 100) {
		return nil
	}
	operator, refer := "*", c.orElse
	if isYield {
		refer = c.positiveOrElse // A yield of 0 is one that was never entered.
		if !c.isSupply() {
			operator = "/"
		}
	}
	share, reading := c.asShare(1, refer)
	if share != refer("1") {
		share = "(" + share + ")"
	}
	return c.propose(c.warn("this column is not used, so it counts as 100%% in every row"),
		"to use it"+reading, c.scaled(c.amounts[:1], operator+" "+share)...)
}

// misreadPercentages doubts a formula that takes a column of percentages for a hundred times more or less than it is.
// Whether a cell has a percent sign may change with the way in which it was exported.
func (r *Reading) misreadPercentages() *diag.Diagnostic {
	for _, field := range slices.Sorted(maps.Keys(r.Stated)) {
		formula := r.Stated[field]
		for _, heading := range formula.Headings {
			position, _ := r.Table.Position(heading)
			if position < 0 || len(r.Rows) == 0 {
				continue
			}
			c, reference := r.column(position), table.Reference(heading)
			c.isRead = true
			isDivided := strings.Contains(formula.Expression, reference+" / 100")
			isAdded := strings.Contains(formula.Expression, "(1 + "+reference+")")
			if !isDivided && (!isAdded || !c.has(percentWords)) {
				continue
			}
			hasSign := func(row int) bool { return c.cell(row).IsPercentage() && c.cell(row).IsShare() }
			at := slices.IndexFunc(r.Rows, hasSign)
			line := field + " = "
			switch {
			case isDivided && at >= 0:
				line += strings.ReplaceAll(formula.Expression, reference+" / 100", reference)
				const message = "a percentage is read as its share, so %s divides it by 100 a second time"
				return c.cell(r.Rows[at]).Warningf(message, field).Hintf("write %s", line).Propose(line)
			case isAdded && at < 0 && slices.ContainsFunc(c.numbers(), func(x float64) bool { return x >= 1 }):
				line += strings.ReplaceAll(formula.Expression, reference+")", reference+" / 100)")
				return c.warn("these cells have no percent sign, so %s takes 1 for 100%%", field).
					Hintf("write %s", line).Propose(line)
			}
		}
	}
	return nil
}

// scrapOfPart doubts an item master's scrap or yield, which only a BOM's quantities can allow for.
func (c column) scrapOfPart() *diag.Diagnostic {
	changes := c.has(scrapWords) && hasOtherThan(c.numbers(), 0) ||
		c.has(yieldWords) && hasOtherThan(c.numbers(), 0, 1, 100)
	if !changes || c.has(moneyWords) || c.IsUsedElsewhere != nil && c.IsUsedElsewhere(c.position) {
		return nil
	}
	return c.warn("this column is not used, so it adds nothing to what the products take").
		Hintf("allow for it in the BOM's quantities, and write %s", c.ignore()).Propose(c.ignore())
}
