package tables

import (
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

var positionFields = []string{"on_hand", "on_order"}

// Position is what a plant has of a component, in its subunits.
type Position struct{ OnHand, OnOrder int64 }

// positionReader adds up the rows of the position's tables. One may give the shelves, and another the purchase orders.
type positionReader struct {
	*Reader
	components []model.Component
	indexOf    map[string]int
	// These are by field, and then by component. The amounts are in the component's own unit.
	amounts map[string][]float64
	firsts  map[string]map[int]table.Cell
}

// ReadPositions returns the position of each component, or nil where no row says what is on hand, and the tables'
// files. A component without a row in a table of purchase orders has none on order.
func (r *Reader) ReadPositions(components []model.Component) (positions []*Position, files []string) {
	p := &positionReader{
		Reader:     r,
		components: components,
		indexOf:    map[string]int{},
		amounts:    map[string][]float64{},
		firsts:     map[string]map[int]table.Cell{},
	}
	for i, c := range components {
		p.indexOf[c.Name] = i
	}
	for _, field := range positionFields {
		p.amounts[field], p.firsts[field] = make([]float64, len(components)), map[int]table.Cell{}
	}
	var inputs []*input
	for _, where := range r.postponed["position"] {
		in := r.open(where, schema.Table("position"))
		if in == nil {
			return nil, nil
		}
		inputs, files = append(inputs, in), append(files, in.File)
	}
	if !p.checkColumns(inputs) {
		return nil, nil
	}
	for _, in := range inputs {
		p.read(in)
	}
	positions = make([]*Position, len(components))
	for i, c := range components {
		if first, found := p.firsts["on_hand"][i]; found {
			positions[i] = &Position{OnHand: p.count(i, "on_hand"), OnOrder: p.count(i, "on_order")}
			if positions[i].OnHand < 0 {
				r.log.Report(
					first.Warningf("less than nothing of %q is on hand, and the order makes up for that", c.Name).
						Hintf("if a receipt has not been booked, book it first"),
				)
			}
		}
	}
	return positions, files
}

// checkColumns reports whether each table names its components and gives something, and whether they give all together.
func (p *positionReader) checkColumns(inputs []*input) bool {
	errors := p.log.Errors()
	for _, in := range inputs {
		missing := in.lacks([]string{"component"})
		for _, field := range in.lacks(positionFields) {
			isElsewhere := slices.ContainsFunc(inputs, func(other *input) bool {
				return other.gives(field) || other.Guess(field) >= 0 && in.Guess(field) < 0
			})
			if !isElsewhere || len(in.lacks(positionFields)) == len(positionFields) && in.Guess(field) >= 0 {
				missing = append(missing, field)
			}
		}
		if len(missing) == 0 && len(in.lacks(positionFields)) == len(positionFields) {
			missing = []string{"on_order"}
		}
		if len(missing) == 0 {
			continue
		}
		problem := in.proposeColumns(
			missing,
			"component",
			func(name string) bool { _, has := p.indexOf[name]; return has },
		)
		if len(problem.Fix) == 0 && slices.Equal(missing, []string{"on_order"}) {
			problem.Hintf(`%s, or add a table of purchase orders; if there are none, write on_order = 0`, problem.Hint)
		}
		in.report(problem)
	}
	return p.log.Errors() == errors
}

// proposeColumns is the error for missing columns. That of the names is guessed from its cells, the others by heading.
func (in *input) proposeColumns(missing []string, names string, isName func(string) bool) *diag.Diagnostic {
	var lines []string
	for _, field := range missing {
		position := in.Guess(field)
		if field == names {
			position = in.ColumnWithMost(isName)
		}
		if position < 0 {
			return in.NoColumn(field).
				Hintf(`this table has %s; name the column with %s = column("…")`, diag.Names(in.Header), field)
		}
		line := table.Line(field, in.Header[position])
		if slices.Contains(labels, field) && field != names {
			line = in.Line(field, position) // A date may be that of the whole order.
		}
		lines = append(lines, line)
	}
	return in.NoColumn(missing[0]).
		Hintf("if this is how the table is meant, write %s", joinLines(lines)).Propose(lines...)
}

func (p *positionReader) read(in *input) {
	names := make([]string, len(p.components))
	for i, c := range p.components {
		names[i] = c.Name
	}
	used, others := in.rowsNamed("component", names)
	for _, field := range positionFields {
		if in.gives(field) {
			p.add(in, field, used)
		}
	}
	in.finish(used, rowsWith(len(others), "of parts that the model does not have"))
}

// add adds one field of some rows to their components.
func (p *positionReader) add(in *input, field string, rows []int) {
	rule := in.named.Says("repeats")
	var empty, repeated []table.Cell
	for _, index := range rows {
		cell := in.Get(index, field)
		i := p.indexOf[in.Get(index, "component").Text()]
		amount := 0.0
		if cell.Empty() {
			empty = append(empty, cell)
		} else {
			amount = row{input: in, index: index}.amount(field, field == "on_hand")
		}
		first, isRepeat := p.firsts[field][i]
		switch {
		case p.log.Halted():
			return
		case !isRepeat:
			p.firsts[field][i] = cell
		case rule == "once" && !value.Same(amount, p.amounts[field][i]):
			p.log.Report(cell.Errorf("%q has another %s at %s", p.components[i].Name, field, first.Place()).
				Hintf(`with repeats = "once" the two must be alike; leave one out with where`))
		case rule == "once":
			continue
		// A table of purchase orders has a row for each, as a matter of course.
		case rule == "" && (field == "on_hand" || first.Table() != in.Table):
			repeated = append(repeated, in.Get(index, "component"))
		}
		p.amounts[field][i] += amount
	}
	in.warnOfEmpty(field, empty)
	if len(repeated) > 0 {
		const add = `repeats = "add"`
		in.report(repeated[0].Warningf("%q has an earlier row too, and the amounts are added up%s",
			repeated[0].Text(), inAll(len(repeated))).
			Hintf("if each row is a place from which parts can be taken, write %s; otherwise choose with where", add).
			Propose(add))
	}
}

// amount reads a quantity of parts or of products. It is 0 after an error.
func (r row) amount(field string, mayBeNegative bool) float64 {
	f := r.number(field)
	if number, isNumber := f.Value.(float64); isNumber && number < 0 && !mayBeNegative {
		line := fmt.Sprintf("%s = max(%s, 0)", field, r.expression(field))
		r.report(f.At.Errorf("%s cannot be negative, as %s is", field, value.FormatNumber(number)).
			Hintf("if more was delivered than ordered, write %s", line).Propose(line))
		return 0
	}
	amount, _ := f.Number(r.log, -model.MaxStock, model.MaxStock)
	return amount
}

// warnOfEmpty warns of the empty cells of a field, which count as 0.
func (in *input) warnOfEmpty(field string, cells []table.Cell) {
	if len(cells) == 0 {
		return
	}
	line := fmt.Sprintf(`%s = if(%s == "", 0, %[2]s)`, field, in.expression(field))
	in.report(cells[0].Warningf("the cell is empty, and counts as 0%s", inAll(len(cells))).
		Hintf("if that is right, write %s", line).Propose(line))
}

// rowsNamed lists the rows that have one of some names in a field, and the cells of the others. After an error it
// lists none.
func (in *input) rowsNamed(field string, names []string) (rows []int, others []table.Cell) {
	isName := make(map[string]bool, len(names))
	for _, name := range names {
		isName[name] = true
	}
	for _, index := range in.kept() {
		cell := in.Get(index, field)
		switch fault := nameFault(cell); {
		case fault != nil:
			in.report(fault)
			return nil, nil
		case isName[cell.Text()]:
			rows = append(rows, index)
		default:
			others = append(others, cell)
		}
	}
	in.warnOfSpellings(others, names)
	return rows, others
}

// warnOfSpellings points out the first cell that is none of some names, but could be another spelling of one.
func (in *input) warnOfSpellings(cells []table.Cell, names []string) {
	spellings := diag.SpellingsOf(names)
	for _, cell := range cells {
		if name, isAlike := spellings.Find(cell.Text()); isAlike {
			in.report(
				cell.Warningf("the model has no %q, so this row is left out", cell.Text()).Meant(cell.Text(), name),
			)
			return
		}
	}
}

// count returns a component's amount in whole subunits. A smaller rest is of no use to any product.
func (p *positionReader) count(component int, field string) int64 {
	c := &p.components[component]
	subunits := p.amounts[field][component] * float64(max(c.Subunits, 1))
	if math.Abs(subunits) > model.MaxStock {
		p.log.Report(p.firsts[field][component].Errorf("the %s of %q is past the limit of %s",
			field, c.Name, value.FormatNumber(c.InUnits(model.MaxStock))).Hintf("correct it"))
		return 0
	}
	return int64(math.Floor(value.Tidy(subunits)))
}
