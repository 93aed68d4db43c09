package eval

import (
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/value"
)

// An export has many rows, but few different statuses, quantities, products or dates. So a formula's value is
// remembered by the contents of the cells that it refers to, and most rows need no evaluation.

const (
	// maxRemembered keeps the values of one formula within a few megabytes.
	maxRemembered = 1 << 15
	// maxKeyBytes leaves out rows with long texts, which seldom repeat.
	maxKeyBytes = 200
)

// memo remembers the values of a formula that refers to no other row.
type memo struct {
	columns []int
	values  map[string]any
	key     []byte // that of the current row
	// hits and misses count the rows since values became full.
	hits, misses int
}

// find returns the value of an earlier row with the same cells, or nil. A nil memo has none.
func (m *memo) find(t *table.Table, row int) any {
	if m == nil || m.values == nil {
		return nil
	}
	m.key = m.key[:0]
	for _, column := range m.columns {
		m.key = t.Cell(row, column).AppendKey(m.key)
	}
	found := m.values[string(m.key)]
	switch {
	case len(m.values) < maxRemembered:
	case found != nil:
		m.hits++
	case m.misses > maxRemembered+m.hits:
		m.values = nil // The cells vary too much for looking them up to pay.
	default:
		m.misses++
	}
	return found
}

// keep remembers a value for the row that was last looked for, unless the value has a place of its own.
func (m *memo) keep(t *table.Table, result value.Value) {
	if m == nil || m.values == nil || len(m.values) == maxRemembered || len(m.key) > maxKeyBytes {
		return
	}
	switch result := result.(type) {
	case table.Cell:
		if result.Table() == t {
			m.values[string(m.key)] = table.InColumn(result.Position())
		} else {
			m.values[string(m.key)] = result // It was looked up.
		}
	case bool, float64, string, calendar.Day, value.Days:
		m.values[string(m.key)] = result
	}
}
