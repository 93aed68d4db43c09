package lang

import "github.com/ato-lang/ato/lang/internal/tables"

// Stocks holds the base stocks that a plant keeps today, as "stock from" gives them.
type Stocks struct {
	// File is the path of the first table.
	File string
	// Items has an entry for each row that gives a stock. It is nil if the file is the JSON of an answer, which is not
	// read with the model.
	Items []BaseStock
}

// BaseStock is that of one item, in its own unit. A reorder point has been turned into one.
type BaseStock struct {
	Name  string
	Units float64
	At    Place
}

func (m *Model) readStocks(reader *tables.Reader) *Stocks {
	items, file := reader.ReadStocks(m.System.Stocked())
	if file == "" {
		return nil
	}
	stocks := &Stocks{File: file}
	if items != nil {
		stocks.Items = make([]BaseStock, len(items))
	}
	for k, item := range items {
		stocks.Items[k] = BaseStock(item)
	}
	return stocks
}
