package scenario

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/model"
)

// ReadOptions states what a sample file may leave open.
type ReadOptions struct {
	// Decimal is the file's decimal mark, "." or ",". It is needed only for a cell like "1,000".
	Decimal string
	// Sheet is needed only for a workbook with several sheets that look like a sample.
	Sheet string
	// Seed draws what the system leaves to chance and the file lacks, such as a random lead time.
	Seed uint64
}

// Read reads a system's sample from a CSV, TSV or xlsx file. Rows and columns may come in any order.
func Read(path string, system *model.System, options ReadOptions) (*Sample, error) {
	data, err := textfile.Read(path, table.MaxBytes)
	if err != nil {
		return nil, fmt.Errorf("cannot read the sample %s: %w", path, err)
	}
	if err := cmp.Or(system.Validate(), checkStorable(system)); err != nil {
		return nil, err
	}
	stored, problem := parse(path, data, system, options)
	if problem != nil {
		return nil, problem
	}
	generator, err := draw.NewGenerator(system, 0)
	if err != nil {
		return nil, err
	}
	return (*Sample)(generator.FromStored(draw.Stream{Seed: options.Seed}, stored)), nil
}

func parse(path string, data []byte, system *model.System, options ReadOptions) (*draw.Stored, *diag.Diagnostic) {
	products := productNames(system)
	t, problem := table.Read(path, data, table.Schema{
		Kind: "sample", Named: products,
		Columns: []table.Column{{Name: "scenario", Required: true}, {Name: "period", Required: true}},
	}, table.Options{Decimal: options.Decimal, Sheet: options.Sheet})
	if problem != nil {
		return nil, problem
	}
	columns, problem := t.Find(products)
	if problem != nil {
		return nil, problem
	}
	if j := slices.Index(columns, -1); j >= 0 {
		return nil, t.Cell(-1, -1).Errorf("there is no column for product %q", products[j]).
			Hintf("the columns are %s", diag.Names(t.Header))
	}
	if problem := checkWeights(t); problem != nil {
		return nil, problem
	}
	scenarios, problem := groupRows(t, system.LongestLeadTime()+1)
	if problem != nil {
		return nil, problem
	}
	supply := draw.NewSupplyModel(system)
	if supply.IsFixed() {
		// Rows beyond the shortest scenario serve no lead time, so they need not be readable.
		periods := len(slices.MinFunc(scenarios, func(a, b []periodRow) int { return len(a) - len(b) }))
		for k := range scenarios {
			scenarios[k] = scenarios[k][:periods]
		}
	}
	stored := &draw.Stored{}
	stored.Demand, problem = readDemand(t, scenarios, columns)
	if problem != nil {
		return nil, problem
	}
	// A sweep may change the allocation, so the sequence of arrivals is read for any system.
	stored.Columns, problem = readFurther(t, scenarios, supply.Columns(true))
	return stored, problem
}

func readDemand(t *table.Table, scenarios [][]periodRow, columns []int) ([][]int32, *diag.Diagnostic) {
	demands := make([][]int32, len(scenarios))
	for k, rows := range scenarios {
		demands[k] = make([]int32, 0, len(rows)*len(columns))
		for _, row := range rows {
			for _, column := range columns {
				units, problem := t.Cell(int(row.index), column).Whole(0, model.MaxDemand)
				if problem != nil {
					return nil, problem
				}
				demands[k] = append(demands[k], int32(units))
			}
		}
	}
	return demands, nil
}

// readFurther reads those of the further draws that the file has, from each scenario's row for period 0.
func readFurther(
	t *table.Table, scenarios [][]periodRow, further []draw.Column,
) (map[string][]int64, *diag.Diagnostic) {
	var headings []string
	for _, column := range further {
		headings = append(headings, column.Heading)
	}
	positions, problem := t.Find(headings)
	if problem != nil {
		return nil, problem
	}
	given := map[string][]int64{}
	for k, column := range further {
		if positions[k] < 0 {
			continue
		}
		for _, rows := range scenarios {
			value, problem := t.Cell(int(rows[0].index), positions[k]).Whole(0, column.Most)
			if problem != nil {
				return nil, problem.Hintf("give it on each scenario's row for period 0, or remove the column")
			}
			given[column.Heading] = append(given[column.Heading], value)
		}
	}
	return given, nil
}

type periodRow struct{ index, age int32 }

// groupRows returns each scenario's rows from today backwards, as far as they go without a gap.
func groupRows(t *table.Table, periods int) ([][]periodRow, *diag.Diagnostic) {
	if t.Len() == 0 {
		return nil, t.Cell(-1, -1).Errorf("the sample has no scenarios").Hintf("write one with ato sample")
	}
	scenarioColumn, periodColumn := t.Column("scenario"), t.Column("period")
	type group struct {
		label string
		rows  []periodRow
	}
	var groups []*group
	byLabel := map[string]*group{}
	for index := range t.Len() {
		cell := t.Cell(index, scenarioColumn)
		if cell.Empty() {
			return nil, cell.Errorf("the cell is empty").Hintf("every row needs its scenario's number")
		}
		label := cell.Text()
		g := byLabel[label]
		if g == nil {
			g = &group{label, make([]periodRow, 0, min(periods, 8))}
			byLabel[label], groups = g, append(groups, g)
		}
		period, problem := t.Cell(index, periodColumn).Whole(-math.MaxInt32, 0)
		if problem != nil {
			return nil, problem.Hintf("today is period 0, and the period before it is -1")
		}
		g.rows = append(g.rows, periodRow{int32(index), int32(-period)})
	}
	// Ties between allocations are broken by a scenario's position, so sorting the file must not move it.
	slices.SortFunc(groups, func(a, b *group) int {
		if len(a.label) != len(b.label) {
			return len(a.label) - len(b.label)
		}
		return strings.Compare(a.label, b.label)
	})
	scenarios := make([][]periodRow, len(groups))
	for k, g := range groups {
		slices.SortStableFunc(g.rows, func(a, b periodRow) int { return int(a.age - b.age) })
		complete := 0
		for at, row := range g.rows {
			if at > 0 && row.age == g.rows[at-1].age {
				return nil, t.Cell(int(row.index), periodColumn).
					Errorf("scenario %s has period %d twice", g.label, -row.age).Hintf("remove one of the rows")
			}
			if int(row.age) == complete {
				complete++
			}
		}
		if complete < periods {
			return nil, t.Cell(int(g.rows[0].index), scenarioColumn).
				Errorf("scenario %s has no period %d", g.label, -complete).
				Hintf("with a longest lead time of %d, each scenario needs periods 0 to %d", periods-1, 1-periods)
		}
		scenarios[k] = g.rows[:complete]
	}
	return scenarios, nil
}
