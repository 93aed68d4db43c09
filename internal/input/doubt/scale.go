package doubt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

// This file is about columns that could scale a field: a factor, a discount, or the unit of a time.

var (
	factorWords = anyOf("multiplier", "^factor$", "(conversion|uom|unit|qty|quantity) factor", "uom conversion",
		"umrechnungsfaktor", "(qty|quantity|units|pieces|pcs) per (unit of measure|uom|pack|box|case|carton)")
	packWords   = anyOf("(pack|case|box|carton) (size|qty|quantity)", "case pack")
	cutWords    = anyOf("^(cut )?length( m| mm| cm)?$", "piece count", "(no|number) of (pieces|cuts)")
	rateWords   = anyOf("(exchange|fx|currency) (rate|factor)", "wechselkurs")
	rebateWords = anyOf("discount", "rebate", "rabatt")

	fixedWords = anyOf("fixed (qty|quantity)", "(qty|quantity) fixed", "fmeng")
	basisWords = anyOf("(qty|quantity|usage|consumption) (type|basis)", "^basis$", "calc(ulation)? formula")
	fixedMarks = anyOf("lot", "batch", "order", "fixed", "constant")

	timeUnitWords = anyOf("(lead ?time|lt|time) (unit|uom)s?")
	bucketWords   = anyOf("^(period|per|bucket|time unit|frequency)$")
	spreadWords   = anyOf("sd", "std", "stdev", "dev(iation)?", "error", "accuracy", "bias", "variance")
	meanWords     = anyOf("forecast", "(mean|average|avg|expected|weekly|monthly|daily|annual) (demand|sales|usage)")
)

// isFactor reports whether the heading is that of a number by which each row's amount may have to be multiplied.
func (c column) isFactor() bool {
	if c.isBOM {
		return c.has(factorWords) || c.has(cutWords)
	}
	return c.has(factorWords) || c.has(packWords)
}

// factor doubts such a column, unless the amounts are in the unit of stock already.
func (c column) factor() *diag.Diagnostic {
	if !c.isFactor() || !hasOtherThan(c.numbers(), 0, 1) {
		return nil
	}
	fields := slices.DeleteFunc(c.amountsInUnit(), func(field string) bool { return c.reads(field, baseWords) })
	if len(fields) == 0 {
		return nil
	}
	return c.propose(c.warn("this column is not used, so the quantities count as they stand"),
		"to multiply them by it", c.scaled(fields, "* "+c.positiveOrElse("1"))...)
}

// perLot doubts a mark on lines whose quantity is for a whole lot, however many units that makes.
func (c column) perLot() *diag.Diagnostic {
	if !c.has(fixedWords) && !c.has(basisWords) {
		return nil
	}
	for _, mark := range c.marks() {
		if isYes, _ := table.Flag(mark); isYes && c.has(fixedWords) || fixedMarks.inText(mark) {
			warning := c.warn("this column is not used, so the quantities with %q are taken to be for each unit", mark)
			return c.confirm(warning,
				fmt.Sprintf("divide by the size of a lot, as in quantity = %s / if(%s, 50, 1)",
					c.expression("quantity"), c.equals(mark)))
		}
	}
	return nil
}

// costFactor doubts a discount or an exchange rate.
func (c column) costFactor() *diag.Diagnostic {
	cost := c.expression("cost")
	switch {
	case cost == "":
	case c.has(rateWords) && hasOtherThan(c.numbers(), 0, 1):
		return c.propose(c.warn("this column is not used, so the costs are taken to be in one currency"),
			"if it gives what one unit of each row's currency is worth", "cost = "+cost+" * "+c.positiveOrElse("1"))
	case c.has(rebateWords) && hasOtherThan(c.numbers(), 0):
		share, reading := c.asShare(0, c.orElse)
		return c.propose(c.warn("this column is not used, so nothing is taken off the costs"),
			"if it is a share of them"+reading, "cost = "+cost+" * (1 - "+share+")")
	}
	return nil
}

// leadTimeUnits doubts a column that gives each lead time its unit, unless they are all read in that unit anyway.
func (c column) leadTimeUnits() *diag.Diagnostic {
	if !c.has(timeUnitWords) {
		return nil
	}
	assumed, times := table.DaysIn(c.Period), c.Stated["lead_time"].Expression
	if inner, isDays := strings.CutPrefix(times, "days("); isDays && strings.Count(times, "days(") == 1 {
		assumed, times = 1, strings.TrimSuffix(inner, ")")
	}
	for field, days := range map[string]float64{"lead_time": assumed, "lead_time_days": 1, "lead_time_weeks": 7} {
		if own, byHeading := c.source(field); byHeading {
			assumed, times = days, own.reference()
		}
	}
	differs := false
	for _, mark := range c.marks() {
		days := table.DaysIn(mark)
		differs = differs || days > 0 && days != assumed
		if days > 1 {
			times += fmt.Sprintf(" * if(%s, %v, 1)", c.equals(mark), days)
		}
	}
	if !differs || !strings.HasPrefix(times, "column(") {
		return nil
	}
	return c.propose(c.warn("this column is not used, so the lead times are not read in these units"),
		"to use them", "lead_time = days("+times+")")
}

// demandUnits doubts a column that gives a mean demand for another time than the model's period.
func (c column) demandUnits() *diag.Diagnostic {
	if !c.has(bucketWords) || c.expression("mean") == "" || c.Period == "" {
		return nil
	}
	for _, mark := range c.marks() {
		if days := table.DaysIn(mark); days > 0 && days != table.DaysIn(c.Period) {
			return c.warn("this column is not used, so a mean with %q is taken to be that of a %s", mark, c.Period).
				Hintf("scale the mean and any sd with expressions, or write %s", c.ignore()).Propose(c.ignore())
		}
	}
	return nil
}

// secondMean doubts a column that could be the mean demand too.
func (c column) secondMean() *diag.Diagnostic {
	own, byHeading := c.source("mean")
	if !byHeading || !c.has(meanWords) || c.has(spreadWords) || !c.differsAt(own.position) {
		return nil
	}
	return c.rival("mean", own)
}
