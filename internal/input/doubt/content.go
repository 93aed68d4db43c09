package doubt

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

// No list of the headings that change an amount is ever complete. So this file goes the other way: beside amounts, it
// doubts every column of numbers, dates or yes and no that differ, but for those that are known to change nothing.

var (
	// A heading that ends in one of these names a thing, and does not count it.
	referenceWords = anyOf(`(id|pk|sr|no|nr|num|number|code|ref|reference|key|guid|line|pos|position|seq|sequence|` +
		`row|` +
		`index|` +
		`idx|level|lvl|item|order|po|so|document|doc|invoice|receipt|shipment|lot|batch|serial|customer|party|vendor|` +
		`rep|terms|auftraggeber|supplier|account|project|plant|site|location|sloc|warehouse|bin|company|cent(er|re)|` +
		`operation|step|routing|` +
		`find|balloon|designators?|ean|gtin|upc|barcode|zip|postcode|phone|sku|mpn|ipn|part|component|assembly|` +
		`parent|product|material|article|name|description|category|group|class|type|status|priority|version|rev|` +
		`revision|user|by|org|organi[sz]ation|channel|division|region|year|quarter|month|week|weekday|period|day|` +
		`time|hour|\w*(nummer|nr|beleg|id)|kunde|lieferant|werks?|lagerort|vbeln|posnr|ebeln|ebelp|lgort|charg)` +
		`( (items?|lines?|\d+))?$`)
	// With one of these, such a heading counts after all, as "Pieces per lot" does.
	countingWords = anyOf("per", "qty", "quantity", "count", "pieces", "pcs", "units", "(no|number) of", "factor",
		"percent")
	moneyWords = anyOf("prices?", "pricing", "costs?", "amount", "amt", "val(ue)?", "tax", "vat", "discount",
		"margin",
		"profit", "revenue", "currency", "freight", "eur", "usd", "gbp", "chf", "lcy",
		"^(sub ?|grand |net |line )?total$",
		"^(net |gross )?sales$", "^rate( items)?$",
		"(valuation|exchange|item|unit|net|list|basic|base|selling|purchase) rate",
		`\w*(preis|betrag|wert|kosten)`, "netwr")
	physicalWords = anyOf("weight", "mass", "volume", `\w*gewicht`, "volumen")
	sizeWords     = anyOf("length", "width", "height", "depth", "diameter")
	// These are settings and sums of an ERP system's own planning.
	planningWords = anyOf("lead", "lt", "days", "weeks", "time", "offset", "age", "safety", "reorder", "min(imum)?",
		"max(imum)?", "multiple", "moq", "eoq", "order (point|size)", "rounding", "shelf life", "abc", "turnover",
		"coverage", "forecast(ed)?", "tolerance")
	// These are stocks, or claims on them, beside what is on hand. The backlog accounts for the claims.
	claimWords = anyOf("on hand", "in stock", "inventory", "available", "free", "reserved", "allocated", "committed",
		"projected", "planned", "requested", "required", "indented", "outgoing",
		"on (sales|component|prod|service|asm)",
		"building", "in production", "can build", "back ?order(ed)?")
	// A yes or no under one of these describes a row, and does not say whether it counts.
	traitWords = anyOf(`tax\w*`, `track\w*`, `serial\w*`, "lot", "batch", "inherited", "validated", "printed", "paid",
		"critical", "phantom", `\w*flush\w*`, `hazard\w*`, "fragile", "rush", "urgent", "priority", "online", "flag$",
		`purchas\w*`, "sale?able", "assembly", "component", "stock(ed)?( item)?$", "rohs", "spare( part)?", "costing",
		"adjusted", "default", "preferred")
	dateWords = anyOf(`\w*dat(e|um)`, "day", "on", "at", "eta", "etd", "due", "time ?stamp")
	// Such dates record a step of an order, or when a record was kept.
	stepWords = anyOf("^date$", "order(ed)?", "document", "doc", "post(ing|ed)", `creat\w*`, "modified", "updated",
		"changed", "entry", "ship(ped|ment|ping)?", `deliver\w*`, "due", "expected", "promised", "requested", "planned",
		`confirm\w*`, "target", "receipt", "received", "invoice", "billing", "scheduled?", "required", "need(ed)?",
		"count(ed)?", "last", `manufactur\w*`, "mfg", "production", "arrival", "transaction", "eta", "etd", `approv\w*`,
		`complet\w*`, "issue", "payment", "deadline", "commitment", "goods", "incoming", "stock ?take", "time ?stamp",
		`(liefer|beleg|buchungs|bestell|auftrags|wunsch)\w*`)
)

// byContent gives one warning for all those of some columns that could change the amounts.
func (r *Reading) byContent(columns []column) *diag.Diagnostic {
	// Beside a level to order up to stand other settings, and figures that follow from it.
	if len(r.amounts) == 0 || r.isLevels {
		return nil
	}
	columns = slices.DeleteFunc(columns, func(c column) bool { return !c.isUnexplained() })
	if len(columns) == 0 {
		return nil
	}
	headings := make([]string, len(columns))
	for k, c := range columns {
		headings[k] = c.heading
	}
	message, subject := "this column is not used, but its values differ from row to row", "it"
	if len(columns) > 1 {
		message = "this column is not used, and neither " + oneOrMore(len(columns)-1, "is ", "are ") +
			diag.NamesUpTo(headings[1:], mostColumns) + ", but their values differ from row to row"
		subject = "one of them"
	}
	return columns[0].warn("%s", message).
		Hintf("if %s changes the %s or says which rows count, use it in an expression; "+
			"otherwise write %s", subject, strings.Join(r.amounts, " or "), table.Ignore(headings...)).
		Propose(table.Ignore(headings...))
}

func oneOrMore(count int, one, more string) string {
	if count == 1 {
		return one
	}
	return more
}

// isUnexplained reports whether the column has such values that differ, and nothing says that they are harmless.
func (c column) isUnexplained() bool {
	if c.IsUsedElsewhere != nil && c.IsUsedElsewhere(c.position) {
		return false
	}
	if c.isFlags() && c.numbers() == nil {
		// The flags that are known to leave rows out have had their doubt.
		isKnown := slices.ContainsFunc([]*words{traitWords, permissionWords, outWords, inWords, finishedMarks,
			fixedWords,
			alternativeWords, progressWords}, c.has)
		isYes := func(mark string) bool { yes, _ := table.Flag(mark); return yes }
		isNo := func(mark string) bool { return !isYes(mark) }
		return !isKnown && !c.IsItemMaster && slices.ContainsFunc(c.marks(), isYes) &&
			slices.ContainsFunc(c.marks(), isNo)
	}
	if c.hasHarmlessHeading() || c.isFlags() && (c.has(traitWords) || c.has(permissionWords) || c.IsItemMaster) {
		return false
	}
	// So many filled cells show what a column holds.
	const sampleSize = 200
	var sample []string
	numbers, dates, differs := 0, 0, false
	for _, row := range c.Rows {
		cell := c.cell(row)
		differs = differs || c.text(row) != c.text(c.Rows[0])
		switch {
		case len(sample) == sampleSize || cell.Empty():
		case cell.Currency() != "" && cell.IsNumber():
			return false
		default:
			sample = append(sample, cell.Text())
			if _, isDate := cell.RoughDate(); cell.IsShare() {
				numbers++
			} else if isDate {
				dates++
			}
		}
		if differs && len(sample) == sampleSize {
			break
		}
	}
	switch {
	case !differs:
		return false
	case 2*dates > len(sample):
		// The dates from which a BOM's lines hold have their own doubt.
		return !c.has(stepWords) && !c.has(startWords) && !c.has(endWords) && !c.has(expiryWords)
	}
	isAmount := func(field string) bool { return !c.differs(field) }
	return 2*numbers > len(sample) && (!c.has(dateWords) || !c.has(stepWords)) && !areCodes(sample) &&
		!c.countsRows() &&
		hasOtherThan(c.numbers(), 0) && !slices.ContainsFunc(c.amounts, isAmount)
}

func (c column) hasHarmlessHeading() bool {
	counts := c.has(countingWords)
	switch {
	case c.isBOM && c.has(roundingWords):
		return false
	case (c.has(referenceWords) || strings.HasSuffix(c.heading, "#")) && !counts,
		c.has(moneyWords) && !c.has(quantityWords), c.has(physicalWords), c.has(planningWords), c.has(claimWords),
		c.has(versionWords), c.has(priorityWords), c.has(alternativeWords), c.has(yearWords):
		return true
	case c.isBOM:
		return c.has(stockWords)
	case c.has(sizeWords) && c.IsItemMaster, c.has(progressWords), c.has(takenBackWords), c.has(heldWords):
		return true
	}
	// Beside what is still open, or what is in the unit of stock, the other amounts of an order only lead up to that.
	isFinal := func(field string) bool {
		return c.reads(field, openWords) || c.reads(field, baseWords) || c.reads(field, orderedWords)
	}
	return c.IsItemMaster && (c.isFactor() || c.has(scrapWords) || c.has(yieldWords) || c.has(batchWords)) ||
		slices.ContainsFunc(c.amounts, isFinal) &&
			(c.has(orderedWords) || c.has(baseWords) || c.has(plainQuantityWords)) ||
		c.isConverted() && (c.has(baseWords) || c.isFactor())
}

var (
	plainQuantityWords = anyOf("^(original |total )?(qty|quantity|menge)( items)?$")
	roundingWords      = anyOf("rounding", "multiple")
)

// areCodes reports whether some numbers look like those of documents: long, or padded with zeros.
func areCodes(texts []string) bool {
	const shortestCode = 5
	isPadded := false
	shortest := len(texts[0])
	for _, text := range texts {
		if strings.Trim(text, "0123456789") != "" {
			return false
		}
		isPadded = isPadded || len(text) > 1 && text[0] == '0'
		shortest = min(shortest, len(text))
	}
	return isPadded || shortest >= shortestCode
}

// countsRows reports whether the column numbers the rows, in steps of 1 or 10. It may start again with each parent of
// a BOM, or anywhere if it goes in tens, as the lines of a document do.
func (c column) countsRows() bool {
	const fewestSteps = 2
	start, previous, step, steps := 0, 0, 0, 0
	for row := range c.Table.Len() {
		number, err := strconv.Atoi(c.text(row))
		mayRestart := row > 0 && (start == 10 || c.isBOM && c.Parent(row) != c.Parent(row-1))
		switch rise := number - previous; {
		case err != nil:
			return false
		case row == 0:
			start = number
		case mayRestart && number == start:
		case step > 0 && rise == step || step == 0 && (rise == 1 || rise == 10):
			step = rise
			steps++
		default:
			return false
		}
		previous = number
	}
	return steps >= fewestSteps && step > 0
}
