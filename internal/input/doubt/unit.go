package doubt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
)

// This file is about units of measure.

var (
	unitWords = anyOf("uom", "u m", "um", "units?( of measure(ment)?)?( code)?$", "bun", "cun", "meins",
		`\w*einheit`, "me")
	// These are units of something other than the part's own amount.
	otherUnitWords    = anyOf("weight", "volume", "time", "business", "price", "preiseinheit", "dimension", "per")
	priceMeasureWords = anyOf("(price|pricing|cost) (uom|um|u m|unit|basis|per)$")
	orderUnitWords    = anyOf("purch(ase|asing)?", "order", "po", "buy(ing)?", "vendor", "supplier", "sales?",
		"issue")
	parentWords = anyOf("parent", "header", "base")
	// packMarks are units that hold several pieces, and do not say how many.
	packMarks = anyOf("box(es)?", "bx", "pa?c?ks?", "pac", "pkg", "cartons?", "ctn", "car", "cases?", "cs",
		"pallets?", "pal", "bags?", "reels?", "trays?", "bundles?", "kartons?", "dozens?", "do?z", "hundreds?",
		"thousands?", `\d+`)
)

// measure is the size of a unit, in the smallest of its kind.
type measure struct {
	kind string
	size float64
}

var piece = measure{kind: "count", size: 1}

// measures holds the units that can be converted, by their folded names.
var measures = func() map[string]measure {
	all := map[string]measure{}
	add := func(kind string, size float64, names string) {
		for name := range strings.FieldsSeq(names) {
			all[name] = measure{kind: kind, size: size}
		}
	}
	add("count", 1, "ea each pc pcs pce piece pieces unit units nos no st stk stück u un item items")
	add("count", 12, "dozen dozens dz doz")
	add("length", 1, "mm millimeter millimetre millimeters millimetres")
	add("length", 10, "cm centimeter centimetre centimeters centimetres")
	add("length", 1000, "m mtr meter metre meters metres")
	add("length", 1e6, "km")
	add("length", 25.4, "in inch inches")
	add("length", 304.8, "ft foot feet")
	add("mass", 1, "mg")
	add("mass", 1000, "g gr gram grams")
	add("mass", 1e6, "kg kilogram kilograms")
	add("mass", 28349.523125, "oz ounce ounces")
	add("mass", 453592.37, "lb lbs pound pounds")
	add("volume", 1, "ml milliliter millilitre")
	add("volume", 10, "cl")
	add("volume", 1000, "l ltr liter litre liters litres")
	return all
}()

// measureOf returns a kind of its own for a unit that it does not know.
func measureOf(unit string) measure {
	folded := table.Fold(unit)
	if known, found := measures[folded]; found {
		return known
	}
	if folded == "" {
		return piece
	}
	return measure{kind: folded, size: 1}
}

func (c column) isUnit() bool {
	return c.has(unitWords) && !c.has(otherUnitWords) && c.numbers() == nil
}

// stockUnit returns the column that has the unit in which each row's part or product is counted.
func (r *Reading) stockUnit() (column, bool) {
	if r.unitColumn == nil {
		found, _ := r.find(func(c column) bool { return c.isUnit() && !c.has(orderUnitWords) && !c.isOfParent() })
		r.unitColumn = &found
	}
	return *r.unitColumn, r.unitColumn.Reading != nil
}

// Units holds the unit in which each part or product is counted, by its name.
type Units map[string]string

// InPieces reports whether a table has said that a part is counted in single pieces.
func (u Units) InPieces(name string) bool { return u[name] != "" && measureOf(u[name]) == piece }

// Learn adds the units that a table gives for items that have none yet. It follows [Reading.Doubts].
func (u Units) Learn(r *Reading) {
	c, found := r.stockUnit()
	if !found || r.key == "" || r.Table.IsReserved(c.position) || r.isEvents {
		return
	}
	// Amounts that the model converts are no longer in the unit beside them.
	isUnused := slices.ContainsFunc(r.unused(), func(other column) bool { return other.position == c.position })
	if len(r.amounts) > 0 && (!isUnused || r.isConverted()) {
		return
	}
	name := r.textOf(r.key)
	for row := range r.Table.Len() {
		if unit := c.text(row); u[name(row)] == "" && (r.isItems || !packMarks.inText(unit)) {
			u[name(row)] = unit
		}
	}
}

// orderUnit doubts a second unit in a components table, since the price may be for that one.
func (c column) orderUnit() *diag.Diagnostic {
	if !c.isUnit() && (!c.has(priceMeasureWords) || c.numbers() != nil) || c.expression("cost") == "" {
		return nil
	}
	stocked, found := c.stockUnit()
	for _, row := range c.Rows {
		other, own := c.text(row), ""
		if found {
			own = stocked.text(row)
		}
		if other == "" || measureOf(other) == measureOf(own) || strings.HasPrefix(c.words, "sales") {
			continue
		}
		return c.cell(row).Warningf("this unit is not used, so the cost is taken to be that of the unit in the BOM").
			Hintf("if it is, write %s; if it is that of one %s, divide it, as in cost = %s / if(%s, 100, 1)",
				c.ignore(), other, c.expression("cost"), c.equals(other)).
			Propose(c.ignore())
	}
	return nil
}

// isOfParent reports whether the column has the unit of a BOM's header, or that of stock, beside that of the line.
func (c column) isOfParent() bool {
	if !c.has(parentWords) && !c.has(baseWords) || c.isItems {
		return false
	}
	_, hasSecond := c.find(func(other column) bool { return other.position != c.position && other.isUnit() })
	return hasSecond
}

// amountsInUnit lists the fields that a column of units or of factors is about.
func (c column) amountsInUnit() []string {
	if c.has(orderUnitWords) || c.isFactor() {
		return slices.Clone(c.amounts[:1]) // What is on order, if the table has that too.
	}
	return slices.Clone(c.amounts)
}

// isConverted reports whether the model reads the amounts in the unit of stock, or multiplies them by a factor.
func (r *Reading) isConverted() bool {
	field := r.amount()
	return r.reads(field, baseWords) || r.reads(field, factorWords) || r.reads(field, packWords)
}

// lineUnit doubts a column of units beside amounts, if some row's unit is not that in which its item is counted.
// A factor, or the amount in the unit of stock, has its own doubt, whose line settles this one too.
func (c column) lineUnit() *diag.Diagnostic {
	if !c.isUnit() || c.isOfParent() || c.isConverted() {
		return nil
	}
	own, _ := c.mainColumn(c.amount())
	converts := func(other column) bool {
		return other.isFactor() && !other.has(cutWords) && hasOtherThan(other.numbers(), 0, 1) ||
			!c.isBOM && c.isPlain(c.amount()) && other.restates(own) && other.differsAt(own.position)
	}
	if slices.ContainsFunc(c.unused(), converts) {
		return nil
	}
	name, counted := c.textOf(c.key), c.countedIn()
	var units []string // those to convert
	factors := map[string]float64{}
	first, convertible := -1, true
	for _, row := range c.Rows {
		unit, wanted := c.text(row), counted[name(row)]
		if unit == "" {
			continue
		}
		factor := 1.0
		if unit != wanted {
			from, to := measureOf(unit), measureOf(wanted)
			factor = from.size / to.size
			if from != to && (first < 0 || convertible && from.kind != to.kind) {
				first = row
			}
			convertible = convertible && from.kind == to.kind
		}
		earlier, seen := factors[unit]
		if !seen && factor != 1 {
			units = append(units, unit)
		}
		convertible = convertible && (!seen || earlier == factor)
		factors[unit] = factor
	}
	if first < 0 {
		return c.unconfirmedUnit()
	}
	warning := c.cell(first).Warningf("this unit is not used, so %s %s of %q count as %[1]s %[4]s",
		c.Table.Get(first, c.amount()).Text(), c.text(first), name(first), counted[name(first)])
	if !convertible {
		return warning.Hintf("%s; if they are the same, write %s", c.conversionOf(first), c.ignore())
	}
	var operations []string
	for _, unit := range units {
		operations = append(operations, fmt.Sprintf("* if(%s, %.12g, 1)", c.equals(unit), factors[unit]))
	}
	return c.propose(warning, "to convert it", c.scaled(c.amountsInUnit(), strings.Join(operations, " "))...)
}

// countedIn returns the unit of each of the table's items. It is that from an earlier table or from a column for the
// unit of stock, or else pieces if any row has those, or else the first that the item has.
func (c column) countedIn() Units {
	ofStock, hasOfStock := c.find(func(other column) bool { return other.isUnit() && other.isOfParent() && !c.isBOM })
	name, counted := c.textOf(c.key), Units{}
	for _, row := range c.Rows {
		item, unit := name(row), c.text(row)
		switch earlier := counted[item]; {
		case unit == earlier:
		case c.Units[item] != "":
			counted[item] = c.Units[item]
		case hasOfStock && ofStock.text(row) != "":
			counted[item] = ofStock.text(row)
		case earlier == "" || unit != "" && measureOf(unit) == piece:
			counted[item] = unit
		}
	}
	return counted
}

// unconfirmedUnit doubts a unit where no table says in which one the item is counted: in a BOM any but pieces, and
// elsewhere a pack.
func (c column) unconfirmedUnit() *diag.Diagnostic {
	name := c.textOf(c.key)
	isHarmless := map[string]bool{"": true}
	for _, row := range c.Rows {
		unit := c.text(row)
		switch {
		case isHarmless[unit] || c.Units[name(row)] != "":
		case c.isBOM && measureOf(unit) != piece:
			const message = "this unit is not used, so the cost of %q is taken to be that of one %s"
			return c.confirm(c.cell(row).Warningf(message, name(row), unit), c.conversionOf(row))
		case packMarks.inText(unit):
			const message = "this unit is not used, so one %s of %q counts as one unit in the BOM"
			return c.confirm(c.cell(row).Warningf(message, unit, name(row)), c.conversionOf(row))
		default:
			isHarmless[unit] = true
		}
	}
	return nil
}

// conversionOf shows how to convert a row's unit, by a factor that only the user knows.
func (c column) conversionOf(row int) string {
	operation := fmt.Sprintf("* if(%s, 100, 1)", c.equals(c.text(row)))
	return fmt.Sprintf("say how many units of stock one %s is, as in %s",
		c.text(row), strings.Join(c.scaled(c.amountsInUnit(), operation), ", "))
}
