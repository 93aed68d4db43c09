package doubt

import (
	"slices"
	"strings"
)

// This file lists the headings that are known not to change an amount.

var (
	// A heading that ends in one of these names a thing, and does not count it.
	referenceWords = endingIn("id", "pk", "sr", "no", "nr", "num", "number", "code", "ref", "reference", "key",
		"guid", "line", "pos", "position", "seq", "sequence", "row", "index", "idx", "level", "lvl", "item", "order",
		"po", "so", "document", "doc", "invoice", "receipt", "shipment", "lot", "batch", "serial", "customer", "party",
		"vendor", "rep", "terms", "auftraggeber", "supplier", "account", "project", "plant", "site", "location", "sloc",
		"warehouse", "bin", "company", "cent(er|re)", "operation", "step", "routing", "find", "balloon", "designators?",
		"ean", "gtin", "upc", "barcode", "zip", "postcode", "phone", "sku", "mpn", "ipn", "part", "component",
		"assembly", "parent", "product", "material", "article", "name", "description", "category", "group", "class",
		"type", "status", "priority", "version", "rev", "revision", "user", "by", "org", "organi[sz]ation", "channel",
		"division", "region", "year", "quarter", "month", "week", "weekday", "period", "day", "time", "hour",
		`\w*(nummer|nr|beleg|id)`, "kunde", "lieferant", "werks?", "lagerort", "vbeln", "posnr", "ebeln", "ebelp",
		"lgort", "charg")
	// With one of these, such a heading counts after all, as "Pieces per lot" does.
	countingWords = anyOf("per", "qty", "quantity", "count", "pieces", "pcs", "units", "(no|number) of",
		"factor", "percent")
	moneyWords = anyOf("prices?", "pricing", "costs?", "amount", "amt", "val(ue)?", "tax", "vat", "discount",
		"margin", "profit", "revenue", "currency", "freight", "eur", "usd", "gbp", "chf", "lcy",
		"^(sub ?|grand |net |line )?total$", "^(net |gross )?sales$", "^rate( items)?$",
		"(valuation|exchange|item|unit|net|list|basic|base|selling|purchase) rate", `\w*(preis|betrag|wert|kosten)`,
		"netwr")
	physicalWords = anyOf("weight", "mass", "volume", `\w*gewicht`, "volumen")
	sizeWords     = anyOf("length", "width", "height", "depth", "diameter")
	// These are settings and sums of an ERP system's own planning.
	planningWords = anyOf("lead", "lt", "days", "weeks", "time", "offset", "age", "safety", "reorder",
		"min(imum)?", "max(imum)?", "multiple", "moq", "eoq", "order (point|size)", "rounding", "shelf life", "abc",
		"turnover", "coverage", "forecast(ed)?", "tolerance", "base stock")
	// These are stocks, or claims on them, beside what is on hand. The backlog accounts for the claims.
	claimWords = anyOf("on hand", "in stock", "inventory", "available", "free", "reserved", "allocated",
		"committed", "projected", "planned", "requested", "required", "indented", "outgoing",
		"on (sales|component|prod|service|asm)", "building", "in production", "can build", "back ?order(ed)?")
	// A yes or no under one of these describes a row, and does not say whether it counts.
	traitWords = anyOf(`tax\w*`, `track\w*`, `serial\w*`, "lot", "batch", "inherited", "validated", "printed",
		"paid", "critical", "phantom", `\w*flush\w*`, `hazard\w*`, "fragile", "rush", "urgent", "priority", "online",
		"flag$", `purchas\w*`, "sale?able", "assembly", "component", "stock(ed)?( item)?$", "rohs", "spare( part)?",
		"costing", "adjusted", "default", "preferred")
	dateWords = anyOf(`\w*dat(e|um)`, "day", "on", "at", "eta", "etd", "due", "time ?stamp")
	// Such dates record a step of an order, or when a record was kept.
	stepWords = anyOf("^date$", "order(ed)?", "document", "doc", "post(ing|ed)", `creat\w*`, "modified",
		"updated", "changed", "entry", "ship(ped|ment|ping)?", `deliver\w*`, "due", "expected", "promised", "requested",
		"planned", `confirm\w*`, "target", "receipt", "received", "invoice", "billing", "scheduled?", "required",
		"need(ed)?", "count(ed)?", "last", `manufactur\w*`, "mfg", "production", "arrival", "transaction", "eta", "etd",
		`approv\w*`, `complet\w*`, "issue", "payment", "deadline", "commitment", "goods", "incoming", "stock ?take",
		"time ?stamp", `(liefer|beleg|buchungs|bestell|auftrags|wunsch)\w*`)
	plainQuantityWords = anyOf("^(original |total )?(qty|quantity|menge)( items)?$")
	roundingWords      = anyOf("rounding", "multiple")
)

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
