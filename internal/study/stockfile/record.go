package stockfile

// An answer of ato's records the facts on which its stocks were chosen, so that a later one can say why they change.

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/textfile"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/model"
)

// RecordSheet is the sheet of ato's own workbook that holds those facts.
const RecordSheet = "Record"

// recordColumns are the headings of that sheet after "component", in the order of [answer.Record.Fields].
var recordColumns = []string{"cost", "exposure", "lead_time_sd", "mean_demand", "demand_sd"}

// RecordTable returns the table of the RecordSheet.
func RecordTable(records map[string]answer.Record) (header []string, rows [][]any) {
	for _, name := range slices.Sorted(maps.Keys(records)) {
		row, record := []any{name}, records[name]
		for _, field := range record.Fields() {
			row = append(row, float64(*field))
		}
		rows = append(rows, row)
	}
	return append([]string{"component"}, recordColumns...), rows
}

// recorded returns what the JSON or the workbook of an answer says of how its stocks were scored and chosen.
func recorded(path string, data []byte) (*answer.Draws, map[string]answer.Record) {
	type stored struct {
		Draws *answer.Draws `json:"saa"`
		answer.Setting
	}
	var file struct {
		stored
		Best *stored `json:"best"`
	}
	text, _ := textfile.Decode(path, data, "")
	if json.Unmarshal([]byte(text), &file) != nil {
		return nil, recordsInWorkbook(path, data)
	}
	found := cmp.Or(file.Best, &file.stored)
	if found.Draws != nil && (found.Draws.Evaluation < 1 || found.Draws.Evaluation > model.MaxEvaluation) {
		found.Draws = nil
	}
	return found.Draws, found.Records()
}

// recordsInWorkbook leaves out the rows that someone has damaged. Their parts then get no reason.
func recordsInWorkbook(path string, data []byte) map[string]answer.Record {
	schema := table.Schema{Kind: "record", Columns: []table.Column{{Name: "component", Required: true}}}
	for _, name := range recordColumns {
		schema.Columns = append(schema.Columns, table.Column{Name: name, Required: true, Numeric: true})
	}
	t, problem := table.Read(path, data, schema, table.Options{Sheet: RecordSheet})
	if problem != nil {
		return nil
	}
	records := map[string]answer.Record{}
	for row := range t.Len() {
		var record answer.Record
		sum := 0.0
		for k, field := range record.Fields() {
			*field = answer.Number(numberIn(t.Get(row, recordColumns[k])))
			sum += float64(*field)
		}
		if !math.IsNaN(sum) {
			records[t.Get(row, "component").Text()] = record
		}
	}
	return records
}
