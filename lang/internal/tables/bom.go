package tables

import (
	"slices"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

func requiredInBOM(in *input) []string {
	if in.gives("level") {
		return []string{"component", "quantity"}
	}
	return []string{"parent", "component", "quantity"}
}

// isIndented reports whether the rows' parents follow from their levels. A table that names each row's parent is read
// by those names, unless the model asks for the levels.
func (in *input) isIndented() bool {
	return in.IsDefined("level") || in.gives("level") && (!in.gives("parent") || in.IsDefined("parent"))
}

func (r *Reader) declareBOM(in *input) {
	in.parents = make([]string, in.Len())
	if in.isIndented() || in.named.Says("quantities") != "" || in.Guess("level") >= 0 || in.gives("level") {
		r.declareIndented(in)
		return
	}
	r.declared.BOMLines = slices.Grow(r.declared.BOMLines, in.Len())
	for index := 0; index < in.Len() && !r.log.Halted(); index++ {
		if in.isExcluded(index) {
			continue
		}
		cells := row{input: in, index: index}
		parent, hasParent := cells.name("parent")
		line, ok := cells.line()
		if hasParent && ok {
			line.Parent, line.ParentAt = parent.Name, parent.At
			r.addLine(in, index, line)
		} else if cells.cell("parent").Empty() && !r.log.Halted() {
			return // The other rows would repeat the error, and its remedy is for them all.
		}
	}
}

func (r *Reader) addLine(in *input, index int, line decl.BOMLine) {
	in.parents[index] = line.Parent
	r.declared.AddBOMLine(line)
}

// line reads a row's component and quantity. A line with a bad quantity is kept, so that its parent is not also said
// to have no BOM.
func (r row) line() (decl.BOMLine, bool) {
	child, ok := r.name("component")
	if !ok {
		return decl.BOMLine{}, false
	}
	f := r.number("quantity")
	line := decl.BOMLine{Child: child.Name, ChildAt: child.At, QuantityAt: f.At, Choice: r.choice()}
	if number, isNumber := f.Value.(float64); isNumber && number < 0 {
		r.reportNegative(number)
		return line, true
	}
	line.Quantity, _ = f.Number(r.log, 0, model.MaxQuantity)
	return line, true
}

// choice reads a row's slot and share, which only the table's block can give. It returns nil for a line that every unit
// takes.
func (r row) choice() *decl.Choice {
	if !r.IsDefined("slot") && !r.IsDefined("share") {
		return nil
	}
	slot, cell := r.cell("slot"), r.cell("share")
	r.log.Report(nameFault(slot))
	share := value.Field{Value: 1.0}
	if !cell.Empty() {
		share = r.read("share", func(cell table.Cell) (value.Value, *diag.Diagnostic) { return cell.Share() })
	}
	switch {
	case !slot.Empty() && cell.Empty():
		r.log.Report(slot.Errorf("this line is in the slot %q, but has no share", slot.Text()).
			Hintf(`give the share of the units that take it, as in share = column("…")`))
	case !slot.Empty():
		return &decl.Choice{Slot: slot.Text(), Share: share}
	case share.Value != nil && share.Value != 1.0:
		r.log.Report(cell.Errorf("this line has a share, but no slot").
			Hintf(`name its slot, as in slot = column("…"); lines of one slot exclude each other`))
	}
	return nil
}

// reportNegative gives the error for a negative quantity, with a remedy for what the sign seems to mean.
func (r row) reportNegative(quantity float64) {
	cell := r.cell("quantity")
	problem := cell.Errorf("quantity cannot be negative, as %v is", quantity)
	if !cell.IsDefined() && !r.hasSignAdvice {
		r.hasSignAdvice = true
		reference := table.Reference(cell.Heading())
		if r.mostlyNegative() {
			lines := []string{"quantity = -" + reference, "where = " + reference + " < 0"}
			problem.Hintf("if what is used up is negative, write %s, %s", lines[0], lines[1]).Propose(lines...)
		} else {
			line := "where = " + reference + " >= 0"
			problem.Hintf("to leave out by-products, write %s", line).Propose(line)
		}
	}
	r.report(problem)
}

func (in *input) mostlyNegative() bool {
	balance := 0
	for _, index := range in.kept() {
		if cell := in.Get(index, "quantity"); cell.IsNumber() {
			quantity, _ := cell.Number()
			if quantity < 0 {
				balance++
			} else {
				balance--
			}
		}
	}
	return balance >= 0
}

func (r *Reader) reviewBOMs(facts Facts) {
	for _, in := range r.byKeyword["bom"] {
		var rows []int
		unneeded := 0
		for index, parent := range in.parents {
			switch {
			case parent == "":
			case facts.IsExploded(parent):
				rows = append(rows, index)
			default:
				unneeded++
			}
		}
		in.finish(rows,
			rowsWith(unneeded, "of BOMs that no product needs"),
			rowsWith(len(in.kept())-len(rows)-unneeded, "at the top of a BOM, or in a second copy of one"))
		in.parents = nil
	}
}
