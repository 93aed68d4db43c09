package doubt

import (
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/input/table"
)

// A table is known by the names of its fields.
var (
	// keyFields name what a row is about.
	keyFields = []string{"component", "product", "assembly"}
	// amountFields count units of that.
	amountFields = []string{"on_order", "on_hand", "quantity", "base_stock", "reorder_point"}
)

// role says what a table is to its model.
type role struct {
	// key is the field that names each row's part or product, or "".
	key string
	// amounts lists the amountFields that are read from columns.
	amounts []string
	// isItems is set for a table that describes parts or products, with a row for each.
	isItems bool
	isBOM   bool
	// isEvents is set if the rows are what happened or will happen on some date, and not how things stand.
	isEvents, isDeliveries bool
	// isOpen is set for orders, of customers or to suppliers, that are yet to be delivered.
	isOpen bool
	// isShelves is set for what is on hand.
	isShelves bool
	// isLevels is set for base stocks and reorder points.
	isLevels bool
}

func (r *Reading) findRole() role {
	t := r.Table
	var found role
	if at := slices.IndexFunc(keyFields, func(field string) bool { return t.Column(field) >= 0 }); at >= 0 {
		found.key = keyFields[at]
		found.amounts = slices.DeleteFunc(slices.Clone(amountFields), func(field string) bool {
			_, isRead := r.mainColumn(field)
			return !isRead
		})
	}
	found.isBOM = r.Parent != nil
	found.isDeliveries = t.Knows("received")
	found.isEvents = found.isDeliveries || t.Knows("date")
	found.isItems = found.key != "" && !found.isEvents && !slices.ContainsFunc(amountFields, t.Knows)
	found.isShelves = slices.Contains(found.amounts, "on_hand")
	found.isLevels = t.Knows("base_stock") || t.Knows("reorder_point")
	found.isOpen = slices.Contains(found.amounts, "on_order") ||
		slices.Contains(found.amounts, "quantity") && !found.isBOM && !found.isEvents
	return found
}

// isSupply reports whether the amounts are of parts that the plant has or will get, and not of what it needs.
func (r role) isSupply() bool { return !slices.Contains(r.amounts, "quantity") }

// mainColumn returns the column that a field is read from, or the first if it is worked out from several.
func (r *Reading) mainColumn(field string) (column, bool) {
	position := r.Table.Get(-1, field).Position()
	if position < 0 {
		return column{}, false
	}
	found := r.column(position)
	found.isRead = true
	return found, true
}

// source returns the column that a field was found in by its heading.
func (r *Reading) source(field string) (column, bool) {
	found, isRead := r.mainColumn(field)
	return found, isRead && !r.Table.IsDefined(field)
}

// isPlain reports whether a field is one column as it stands.
func (r *Reading) isPlain(field string) bool {
	own, isRead := r.mainColumn(field)
	return isRead && table.Loose(r.expression(field)) == table.Loose(own.reference())
}

// reads reports whether a field takes anything from a column whose heading has some words.
func (r *Reading) reads(field string, wanted *words) bool {
	if own, byHeading := r.source(field); byHeading {
		return own.has(wanted)
	}
	return slices.ContainsFunc(r.Stated[field].Headings, wanted.inText)
}

// expression spells how a field is read now, or returns "" if the table does not give it.
func (r *Reading) expression(field string) string {
	if found, byHeading := r.source(field); byHeading {
		return found.reference()
	}
	return r.Stated[field].Expression
}

// adjusted writes the line that adds a term to a field's own column, or takes it off. That must come before any factor
// that the model applies, since the term is in the unit of that column.
func (r *Reading) adjusted(field, operator, term string) string {
	expression := r.expression(field)
	own, isRead := r.mainColumn(field)
	if !isRead || r.isPlain(field) || r.Stated[field].IsLookedUp || !strings.Contains(expression, own.reference()) {
		return field + " = " + expression + " " + operator + " " + term
	}
	at := strings.LastIndex(expression, own.reference())
	end := at + len(own.reference())
	return field + " = " + expression[:at] + "(" + own.reference() + " " + operator + " " + term + ")" +
		expression[end:]
}

// keeping writes the line by which only the rows that pass a test count. On the shelves the others count as 0, since
// a part without any row has no position, and what such a row has on order still comes.
func (r *Reading) keeping(test string) string {
	if r.isShelves {
		return "on_hand = if(" + test + ", " + r.expression("on_hand") + ", 0)"
	}
	return "where = " + test
}

// scaled writes a line for each of some fields, with an operation after its expression.
func (r *Reading) scaled(fields []string, operation string) []string {
	lines := make([]string, len(fields))
	for k, field := range fields {
		lines[k] = field + " = " + r.expression(field) + " " + operation
	}
	return lines
}

func (r *Reading) textOf(field string) func(row int) string {
	position := r.Table.Column(field)
	return func(row int) string { return r.Table.Cell(row, position).Text() }
}
