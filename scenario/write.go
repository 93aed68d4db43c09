package scenario

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/input/table"
)

// chunkBytes is how much text is gathered for one write.
const chunkBytes = 1 << 16

// Write writes the sample as CSV, with a row per scenario and period and a column per product. Whatever else a
// scenario draws follows in columns with a colon in their heading, on its row for period 0.
func (s *Sample) Write(ctx context.Context, w io.Writer) error {
	sample := s.inner()
	if err := checkStorable(sample.System()); err != nil {
		return err
	}
	products, supplyModel := productNames(sample.System()), draw.NewSupplyModel(sample.System())
	further := draw.FurtherDraws(sample.System())
	header := []string{"scenario", "period"}
	for _, name := range products {
		header = append(header, table.Guard(name))
	}
	for _, column := range further {
		header = append(header, column.Heading)
	}
	if err := csv.NewWriter(w).WriteAll([][]string{header}); err != nil {
		return err
	}
	supply := supplyModel.NewSupply()
	var demand []int64
	var text []byte
	for index := range s.Len() {
		sample.FillSupply(index, supply)
		periods := sample.FilePeriods(index, supply)
		demand = arith.Resize(demand, periods*len(products))
		s.Scenario(index, demand)
		for age := range periods {
			text = append(strconv.AppendInt(text, int64(index+1), 10), ',')
			text = strconv.AppendInt(text, int64(-age), 10)
			for _, units := range demand[age*len(products):][:len(products)] {
				text = strconv.AppendInt(append(text, ','), units, 10)
			}
			for _, column := range further {
				text = append(text, ',')
				if age == 0 {
					text = strconv.AppendInt(text, column.Value(sample, index, supply), 10)
				}
			}
			text = append(text, '\n')
		}
		if len(text) < chunkBytes && index < s.Len()-1 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
		text = text[:0]
	}
	return nil
}
