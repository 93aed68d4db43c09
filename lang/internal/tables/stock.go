package tables

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/doubt"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// BaseStock is what a row of "stock from" gives an item, in its own unit.
type BaseStock struct {
	Name  string
	Units float64
	At    diag.Place
}

// ReadStocks returns today's base stocks of some items, and the file of the first table, or "" if there is none.
// The list is nil only for an answer in JSON, which is no table.
func (r *Reader) ReadStocks(items []model.Component) (stocks []BaseStock, file string) {
	statements := r.postponed["stock"]
	if len(statements) == 1 && len(statements[0].block.Fields) == 0 {
		if path, _ := statements[0].path.Value.(string); strings.EqualFold(filepath.Ext(path), ".json") {
			return nil, syntax.Resolve(statements[0].writtenIn, path)
		}
	}
	stocks = []BaseStock{}
	firsts := map[string]table.Cell{}
	for _, where := range statements {
		in := r.open(where, schema.Table("stock"))
		if in == nil {
			continue
		}
		if file == "" {
			file = in.File
		}
		if field := in.levelField(); field != "" {
			stocks = append(stocks, in.readLevels(field, items, firsts)...)
		}
	}
	return stocks, file
}

// levelField returns the field that gives the stocks, or reports an error and returns "".
func (in *input) levelField() string {
	const base, reorder = "base_stock", "reorder_point"
	if stated, found := in.named.Block.Find(reorder); found && in.named.Block.Has(base) {
		in.report(stated.NameAt.Errorf("the table has both a base_stock and a reorder_point").
			Hintf("give one of the two"))
		return ""
	}
	field, other := base, reorder
	if in.IsDefined(reorder) || !in.gives(base) && (in.gives(reorder) || in.Guess(base) < 0) {
		field, other = reorder, base
	}
	in.Unbind(other)
	if missing := in.lacks([]string{"component", field}); len(missing) > 0 {
		problem := in.proposeColumns(missing, "component", in.reader.declared.Components.Has)
		if problem.Fix == nil && slices.Contains(missing, field) {
			problem.Hint += `, or else with base_stock = column("…")`
		}
		in.report(problem)
		return ""
	}
	return field
}

// readLevels reads the rows of some items, or of their pools, such as "cpu@office". An empty cell gives no stock.
func (in *input) readLevels(field string, items []model.Component, firsts map[string]table.Cell) []BaseStock {
	byName := map[string]*model.Component{}
	var names []string
	for i := range items {
		byName[items[i].Name], names = &items[i], append(names, items[i].Name)
	}
	for _, index := range in.kept() {
		name := in.Get(index, "component").Text()
		if item, _, isPool := strings.Cut(name, "@"); isPool && byName[item] != nil && byName[name] == nil {
			byName[name], names = byName[item], append(names, name)
		}
	}
	rows, others := in.rowsNamed("component", names)
	named := len(rows)
	rows = slices.DeleteFunc(rows, func(index int) bool { return in.Get(index, field).Empty() })
	var stocks []BaseStock
	for _, index := range rows {
		name := in.Get(index, "component")
		if first, isTwice := firsts[name.Text()]; isTwice {
			problem := name.Errorf("%q has another stock at %s", name.Text(), first.Place()).
				Hintf("give it in one table")
			if first.Table() == name.Table() {
				lines := doubt.Choice(in.reading(rows), "component")
				problem.Hintf("keep one row for each component, as with %s", joinLines(lines)).Propose(lines...)
			}
			in.report(problem)
			break
		}
		firsts[name.Text()] = name
		step := 0.0
		if item := byName[name.Text()]; field == "reorder_point" {
			step = item.InUnits(float64(item.Piece()))
		}
		level, _ := row{input: in, index: index}.number(field).Number(in.log, 0-step, model.MaxStock-1)
		stocks = append(stocks, BaseStock{Name: name.Text(), Units: value.Tidy(level + step), At: name.Place()})
	}
	in.finish(rows, rowsWith(len(others), "of items that the model does not stock"),
		rowsWith(named-len(rows), "without a "+field))
	return stocks
}
