package doubt

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

var (
	costWords = anyOf("costs?",
		"(purchase|purchasing|buying|vendor|supplier|moving|standard|average|net|last) (price|rate)", "valuation rate",
		"verpr", "stprs", `einkaufspreis`)
	addedCostWords = anyOf("freight", "duty", "duties", "tariff", "customs", "surcharge", "shipping cost",
		"transport cost")
	// These are sums of money that are not the cost of one unit.
	otherCostWords = anyOf("total", "extended", "holding", "carrying", "ordering", "setup", "cent(er|re)",
		"method", "date", "percent", "annual", "inventory", "dedicated", "adjusted", "code", "lot size", "unit of")
	priceUnitWords = anyOf("(price|pricing|cost) (unit|base|basis|per|qty|quantity)$", "^per$", "peinh",
		"preiseinheit", "conversion( factor| rate)?",
		"(units|pieces|pcs|qty|quantity) per (pack|box|price|unit of measure|purchase unit)", "pack quantity")
	currencyWords = anyOf("currency", "curr", "crcy", "ccy", "waers", "währung")

	leadTimeWords = anyOf("lead ?time", "lt",
		"(delivery|deliv|replenishment|procurement|transit|shipping) (time|days|weeks)", "planned deliv(ery)?", "plifz",
		"lieferzeit", "delay")
	addedTimeWords = anyOf(
		"(safety|buffer) (lead )?(time|days|weeks)",
		"(processing|inspection|handling|transit|transport|shipping|customs|put ?away|"+
			"receiving|dock to stock|quarantine) (lead )?(time|days|weeks)",
		"webaz",
		"days to purchase",
	)
	otherTimeWords = anyOf("sd", "std", "stdev", "dev(iation)?", "sigma", "variance", "variability", "risk",
		"customer", "sales?", "dedicated", "demand")
	// SAP counts its time for processing a goods receipt, and that for purchasing, in workdays.
	workdayWords = anyOf("work(ing)? ?days?", "business days?", `(gr|goods receipt|purchasing) proc\w*`, "webaz")
)

func (r *Reading) testsOfMoney() []test {
	return []test{
		column.priceUnit,
		func(c column) *diag.Diagnostic { return c.currency("cost") },
		func(c column) *diag.Diagnostic { return c.currency("reward") },
		column.secondCost,
		column.costFactor,
	}
}

func (c column) priceUnit() *diag.Diagnostic {
	if !c.has(priceUnitWords) || c.expression("cost") == "" || !hasOtherThan(c.numbers(), 0, 1) {
		return nil
	}
	return c.propose(c.warn("this column is not used, so each cost is taken to be that of one unit"),
		"if it is that of this many", "cost = "+c.expression("cost")+" / "+c.positiveOrElse("1"))
}

// CostLine returns the line that takes the cost from a column, for one unit if the table has a price unit.
func CostLine(r *Reading, position int) string {
	line := table.Line("cost", r.Table.Header[position])
	for _, c := range r.unused() {
		if c.position != position && c.has(priceUnitWords) && hasOtherThan(c.numbers(), 0, 1) {
			return line + " / " + c.positiveOrElse("1")
		}
	}
	return line
}

func (c column) secondCost() *diag.Diagnostic {
	if c.has(otherCostWords) || c.expression("cost") == "" {
		return nil
	}
	if c.has(addedCostWords) && hasOtherThan(c.numbers(), 0) {
		return c.propose(c.warn("this column is not used, so it is no part of the cost"),
			"to add it", "cost = "+c.expression("cost")+" + "+c.orElse("0"))
	}
	own, byHeading := c.source("cost")
	if !byHeading || !c.has(costWords) || !hasOtherThan(c.numbers(), 0) || !c.differsAt(own.position) {
		return nil
	}
	if !own.has(costWords) {
		line := "cost = " + c.orElse(own.reference())
		return c.warn("this column is not used, and the cost is taken from %q, which may be the sales price",
			own.heading).
			Hintf("say which it is, with %s or %s", line, table.Line("cost", own.heading)).Propose(line)
	}
	return c.rival("cost", own)
}

// zeroCost doubts a cost of 0 in an export, where it stands for one that was never entered.
func (r *Reading) zeroCost(hasOtherDoubts bool) *diag.Diagnostic {
	own, byHeading := r.source("cost")
	if !byHeading || own.heading == "cost" || hasOtherDoubts {
		return nil
	}
	at := slices.Index(own.numbers(), 0)
	if at < 0 {
		return nil
	}
	line := table.Line("cost", own.heading)
	return own.cell(r.Rows[at]).Warningf("the cost is 0, so any stock of this part is taken to be free").
		Hintf("enter its cost, or confirm the column with %s", line).Propose(line)
}

// currency refuses a column that gives a field several currencies, and doubts one that is not the model's.
func (c column) currency(field string) *diag.Diagnostic {
	if !c.has(currencyWords) || c.expression(field) == "" || c.numbers() != nil {
		return nil
	}
	first := ""
	for _, row := range c.Rows {
		sign := c.text(row)
		switch {
		case sign == "":
		case first == "":
			first = sign
		case !table.SameCurrency(first, sign):
			return c.cell(row).Errorf("this %s is in %s, but an earlier one is in %s", field, sign, first).
				Hintf("convert it at your rate, as in %s = %s * if(%s == %s, 0.9, 1); if all are in one currency, "+
					"write %s", field, c.expression(field), c.reference(), literal(sign), c.ignore())
		}
	}
	if first == "" || !table.IsCurrency(c.Currency) || !table.IsCurrency(first) ||
		table.SameCurrency(first, c.Currency) {
		return nil
	}
	return c.warn("this column is not used, so sums in %s are shown as %s", first, c.Currency).
		Hintf("convert them, as in %s = %s * 0.9, and write %s", field, c.expression(field), c.ignore()).
		Propose(c.ignore())
}

// mixedCurrencies refuses a field whose cells have two currencies, unless the model works it out from several columns.
func (r *Reading) mixedCurrencies(field string) *diag.Diagnostic {
	stated := r.Stated[field].Expression
	if r.Table.Column(field) < 0 || strings.Contains(stated, "if(") ||
		strings.Contains(strings.ToLower(stated), "rate") {
		return nil
	}
	position := r.Table.Get(-1, field).Position()
	first := ""
	for _, row := range r.Rows {
		cell := r.Table.Cell(row, position)
		sign := cell.Currency()
		if first == "" {
			first = sign
		}
		if sign != "" && !table.SameCurrency(first, sign) {
			const remedy = "give all in one currency, or multiply the %s by a column of exchange rates"
			return cell.Errorf("this %s is in %s, but an earlier one is in %s", field, sign, first).
				Hintf(remedy, field)
		}
	}
	return nil
}

// leadTime spells how the lead time is read now, and returns its column if it was found by its heading.
func (r *Reading) leadTime() (expression string, own column, byHeading bool) {
	for _, name := range []string{"lead_time", "lead_time_days", "lead_time_weeks"} {
		if own, byHeading := r.source(name); byHeading {
			if name == "lead_time" && own.heading != name && !strings.Contains(own.words, "period") {
				name = "lead_time_days" // That is what the doubt about its unit proposes.
			}
			return strings.TrimPrefix(table.Line(name, own.heading), "lead_time = "), own, true
		}
	}
	return r.Stated["lead_time"].Expression, column{}, false
}

// InDays refers to a column of times as days, going by the unit in its heading. Without one, it takes days.
func InDays(heading, reference string) string {
	spelled := Words(heading)
	switch {
	case workdayWords.inText(heading):
		return "days(" + reference + " * 7 / 5)"
	case strings.Contains(spelled, "week"):
		return "days(7 * " + reference + ")"
	case strings.Contains(spelled, "month"):
		return "days(30 * " + reference + ")"
	case strings.Contains(spelled, "hour"):
		return "days(" + reference + " / 24)"
	}
	return "days(" + reference + ")"
}

func (c column) secondLeadTime() *diag.Diagnostic {
	expression, own, byHeading := c.leadTime()
	if expression == "" || c.has(otherTimeWords) || c.has(timeUnitWords) || !c.has(addedTimeWords) &&
		!c.has(leadTimeWords) {
		return nil
	}
	isTime := func(row int) bool {
		length, _, problem := c.cell(row).Duration()
		return problem == nil && length > 0
	}
	switch {
	case !slices.ContainsFunc(c.Rows, isTime):
		return nil
	case c.has(addedTimeWords) && !strings.Contains(expression, "history("):
		added := c.orElse("0")
		if strings.HasPrefix(expression, "days(") || strings.Contains(c.words, "days") {
			added = InDays(c.heading, added)
		}
		return c.propose(c.warn("this column is not used, so it is no part of the lead time"),
			"to add it", "lead_time = "+expression+" + "+added)
	case byHeading &&
		slices.ContainsFunc(c.Rows, func(row int) bool { return c.cell(row).Text() != own.cell(row).Text() }):
		line, other := "lead_time = "+expression, InDays(c.heading, c.reference())
		if slices.ContainsFunc(c.Rows, func(row int) bool { return c.cell(row).Empty() }) {
			other = "if(" + c.reference() + ` == "", ` + expression + ", " + other + ")"
		}
		return c.warn("this column could be the lead time too, but that is taken from %q", own.heading).
			Hintf("say which it is, with %s or lead_time = %s", line, other).Propose(line)
	}
	return nil
}

// LeadTimeUnit doubts lead times that are read as weeks or months only because neither they nor their heading have
// a unit. It returns nil if there are none.
func (r *Reading) LeadTimeUnit() *diag.Diagnostic {
	period := r.Period
	own, byHeading := r.source("lead_time")
	if !byHeading || own.heading == "lead_time" || strings.Contains(own.words, "period") {
		return nil
	}
	lacksUnit := func(row int) bool {
		length, inDays, problem := own.cell(row).Duration()
		return problem == nil && length > 0 && !inDays
	}
	if period != "week" && period != "month" || !slices.ContainsFunc(r.Rows, lacksUnit) {
		return nil
	}
	line := table.Line("lead_time_days", own.heading)
	return own.warn("the lead times have no unit, so they are read as %ss", period).
		Hintf("if they are days, write %s; if they are %ss, write %s",
			line, period, table.Line("lead_time", own.heading)).
		Propose(line)
}
