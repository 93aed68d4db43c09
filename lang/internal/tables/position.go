package tables

import (
	"fmt"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

var positionFields = []string{"on_hand", "on_order"}

// Holdings is what a plant has. The fields are those of the same names in lang.Plant.
type Holdings struct {
	OpenLines
	Positions []*model.Position
	Assembled map[model.Item]int64
}

// positionReader adds up the rows of the position's tables. One may give the shelves, and another the purchase orders.
type positionReader struct {
	*Reader
	Holdings
	dated bool
	// items lists the components, and then what is made. Only the first stages of them get a position.
	items   []model.Stage
	stages  int
	indexOf map[string]int
	// These are by field, and then by item. The amounts are in the item's own unit.
	amounts map[string][]float64
	firsts  map[string]map[int]table.Cell
}

// ReadPositions reads what is on hand and on order. A component has no position unless a row says what is on hand, and
// none on order without a row in a table of purchase orders. If they are dated, it takes a column that is headed due.
func (r *Reader) ReadPositions(system *model.System, dated bool) Holdings {
	p := newPositionReader(r, system, dated)
	var inputs []*input
	for _, where := range r.postponed["position"] {
		in := r.open(where, openSchema("position", dated))
		if in == nil {
			return Holdings{}
		}
		inputs, p.Files = append(inputs, in), append(p.Files, in.File)
	}
	if !p.checkColumns(inputs) {
		return Holdings{}
	}
	for _, in := range inputs {
		p.read(in)
	}
	p.Positions = make([]*model.Position, p.stages)
	for k := range p.items {
		item := &p.items[k]
		first, isCounted := p.firsts["on_hand"][k]
		_, isOrdered := p.firsts["on_order"][k]
		if !isCounted && (!isOrdered || item.Item.Kind == model.ComponentKind) {
			continue
		}
		position := &model.Position{OnHand: p.count(k, "on_hand"), OnOrder: p.count(k, "on_order")}
		if k >= p.stages {
			p.Assembled[item.Item] = max(position.OnHand+position.OnOrder, 0)
		} else if p.Positions[k] = position; position.OnHand < 0 {
			r.log.Report(first.Warningf("less than nothing of %q is on hand, and the order makes up for that",
				item.Name).Hintf("if a receipt has not been booked, book it first"))
		}
	}
	return p.Holdings
}

func newPositionReader(r *Reader, system *model.System, dated bool) *positionReader {
	p := &positionReader{
		Reader: r, Holdings: Holdings{Assembled: map[model.Item]int64{}}, dated: dated,
		items: system.Stages(), indexOf: map[string]int{},
		amounts: map[string][]float64{}, firsts: map[string]map[int]table.Cell{},
	}
	if p.stages = len(p.items); !system.HasStages() {
		p.stages = len(system.Components)
		for k, a := range system.Assemblies {
			item := model.Item{Kind: model.AssemblyKind, Index: k}
			p.items = append(p.items, model.Stage{Component: model.Component{Name: a.Name}, Item: item})
		}
	}
	// Where a product has the name of a component, the row is the component's.
	for k := range slices.Backward(p.items) {
		p.indexOf[p.items[k].Name] = k
	}
	for _, field := range positionFields {
		p.amounts[field], p.firsts[field] = make([]float64, len(p.items)), map[int]table.Cell{}
	}
	return p
}

// StockedParents names those of some components that have BOM lines.
func (r *Reader) StockedParents(components []model.Component) (names []string) {
	for i := range components {
		if name := components[i].Name; r.declared.IsParent(name) && !r.declared.Products.Has(name) {
			names = append(names, name)
		}
	}
	return names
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
	items, rule := p.items[:p.stages], in.named.Says("assemblies")
	if rule == "count" {
		items = p.items
	}
	names := make([]string, len(items))
	for k := range items {
		names[k] = items[k].Name
	}
	used, others := in.rowsNamed("component", names)
	made := slices.DeleteFunc(slices.Clone(others), func(cell table.Cell) bool {
		_, isKnown := p.indexOf[cell.Text()]
		return !isKnown
	})
	if rule == "" {
		in.warnOfAssemblies(made)
	}
	// Shelves that match no part leave them all without a position, which ato order refuses.
	if len(used)+len(made) == 0 && len(others) > 0 && !in.gives("on_hand") {
		in.warnOfOthers(others, "name them as the model does, perhaps with lookup(…); if they are other parts",
			"none of %s is a part of the model, so nothing in this table counts as on order")
	}
	for _, field := range positionFields {
		if in.gives(field) {
			p.addField(in, field, used)
		}
	}
	in.finish(used, rowsWith(len(made), "of assemblies and products, which are not counted"),
		rowsWith(len(others)-len(made), "of parts that the model does not have"))
}

// warnOfAssemblies points out the stock that is passed over in the rows with some names.
func (in *input) warnOfAssemblies(names []table.Cell) {
	stocked := slices.DeleteFunc(slices.Clone(names), func(name table.Cell) bool {
		return !slices.ContainsFunc(positionFields, func(field string) bool {
			amount, problem := in.Get(name.Index(), field).Number()
			return problem == nil && amount > 0
		})
	})
	if len(stocked) == 0 {
		return
	}
	const count = `assemblies = "count"`
	in.report(stocked[0].Warningf("the stock of %s is not counted, so the parts in it are bought again",
		diag.Names(distinctTexts(stocked))).
		Hintf(`to count it, write %s; otherwise write assemblies = "ignore"`, count).Propose(count))
}

// addField adds one field of some rows to their items.
func (p *positionReader) addField(in *input, field string, rows []int) {
	rule := in.named.Says("repeats")
	var empty, repeated []table.Cell
	var lines []model.OpenLine
	var open []int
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
			p.log.Report(cell.Errorf("%q has another %s at %s", p.items[i].Name, field, first.Place()).
				Hintf(`with repeats = "once" the two must be alike; leave one out with where`))
		case rule == "once":
			continue
		// A table of purchase orders has a row for each, as a matter of course.
		case rule == "" && (field == "on_hand" || first.Table() != in.Table):
			repeated = append(repeated, in.Get(index, "component"))
		}
		before := p.inSubunits(i, field)
		p.amounts[field][i] += amount
		if units := p.inSubunits(i, field) - before; field == "on_order" && i < p.stages && units > 0 {
			lines, open = append(lines, model.OpenLine{Index: i, Units: int64(units)}), append(open, index)
		}
	}
	if field == "on_order" {
		p.add(in, lines, open, p.dated)
	} else if in.gives("due") && !in.gives("on_order") {
		in.report(in.Get(headerRow, "due").Errorf("this table has nothing on order that could be due").
			Hintf("give due in the table of purchase orders"))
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

// inSubunits returns an item's amount in whole subunits. A smaller rest is of no use to any product.
func (p *positionReader) inSubunits(item int, field string) float64 {
	return math.Floor(value.Tidy(p.amounts[field][item] * float64(max(p.items[item].Subunits, 1))))
}

// count is inSubunits for a total, which must be within the limit.
func (p *positionReader) count(item int, field string) int64 {
	c, subunits := &p.items[item], p.inSubunits(item, field)
	if math.Abs(subunits) > model.MaxStock {
		p.log.Report(p.firsts[field][item].Errorf("the %s of %q is past the limit of %s",
			field, c.Name, value.FormatNumber(c.InUnits(model.MaxStock))).Hintf("correct it"))
		return 0
	}
	return int64(subunits)
}
