package simulate

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/plant"
	"github.com/ato-lang/ato/model"
)

// rewardDigits is few enough to hide the rounding errors of a sum.
const rewardDigits = 14

// trace writes a row of CSV for each period.
type trace struct {
	w        io.Writer
	system   *model.System
	products []productTrace
	row      []byte
}

// productTrace counts a product's units in one period.
type productTrace struct{ assembled, late int64 }

// writeHeader writes the headings. Each starts with a word of ours, so a spreadsheet cannot take a name for a formula.
func (t *trace) writeHeader(inSpells bool) error {
	header := []string{"period", "reward"}
	for _, p := range t.system.Products {
		header = append(header, "demand:"+p.Name, "assembled:"+p.Name, "late:"+p.Name, "backlog:"+p.Name)
	}
	for _, name := range plant.Names(plant.Items(t.system)) {
		header = append(header, "received:"+name, "reordered:"+name, "on_hand:"+name, "on_order:"+name)
	}
	if inSpells {
		header = append(header, "spell")
	}
	return csv.NewWriter(t.w).WriteAll([][]string{header})
}

// write writes the row of the period that the plant has just run. Its spell is 0 in an unbroken run.
func (t *trace) write(p *plant.Plant, spell int, isWarmUp bool) error {
	if isWarmUp {
		return nil
	}
	if p.Period == 0 {
		if err := t.writeHeader(spell > 0); err != nil {
			return err
		}
	}
	t.products = arith.Resize(t.products, len(p.Ordered))
	reward := 0.0
	for _, a := range p.Shipped {
		earned, inTime := a.Reward(t.system)
		reward += earned
		t.products[a.Product].assembled += a.Units
		if !inTime {
			t.products[a.Product].late += a.Units
		}
	}
	t.row = strconv.AppendInt(t.row[:0], int64(p.Period+1), 10)
	t.row = append(t.row, ',')
	t.row = strconv.AppendFloat(t.row, reward, 'g', rewardDigits, 64)
	for j, product := range t.products {
		t.addCells(p.Ordered[j], product.assembled, product.late, p.Backlog[j])
	}
	for i := range p.Stores {
		s := &p.Stores[i]
		t.addCells(s.Received, s.Reordered, s.OnHand, s.OnOrder)
	}
	if spell > 0 {
		t.addCells(int64(spell))
	}
	t.row = append(t.row, '\n')
	_, err := t.w.Write(t.row)
	return err
}

func (t *trace) addCells(numbers ...int64) {
	for _, number := range numbers {
		t.row = append(t.row, ',')
		t.row = strconv.AppendInt(t.row, number, 10)
	}
}
