package bom

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/lang/internal/decl"
	"github.com/ato-lang/ato/lang/internal/value"
)

// repeats is the lines of one table that repeat an earlier parent and component, although the model does not say what
// that means.
type repeats struct {
	table        *decl.Table
	first, again decl.BOMLine
	count        int
	// areAlike is set if each has the quantity of the line that it repeats, and areCopies if its parent also has no
	// other lines.
	areAlike, areCopies bool
}

// mergedLines joins a node's lines for the same child, in place. It leaves out those whose quantity is 0 or in error.
func (f *flattener) mergedLines(n *node) []decl.BOMLine {
	merged := n.lines[:0]
	positions := make(map[string]int, len(n.lines))
	var unsettled []*repeats
	var sums []decl.BOMLine // what is still to be added, so that each line is compared with the first as it was
	for _, line := range n.lines {
		position, repeated := positions[line.Child]
		if !repeated {
			positions[line.Child] = len(merged)
			merged = append(merged, line)
			continue
		}
		first := merged[position]
		rule := f.declared.TableOf(line.ChildAt).Says("repeats")
		if rule == "" {
			rule = f.declared.TableOf(first.ChildAt).Says("repeats")
		}
		switch {
		case rule == "once" && !value.Same(first.Quantity, line.Quantity):
			f.log.Report(
				line.QuantityAt.Errorf("%s takes %s of %q here, but %s at %s", n, value.FormatNumber(line.Quantity),
					line.Child, value.FormatNumber(first.Quantity), first.QuantityAt.Place()).
					Hintf(`with repeats = "once" the two must be alike; leave one out with where`),
			)
		case rule == "once":
		case rule == "" && !n.inBlock:
			unsettled = append(unsettled, f.countRepeat(first, line))
			fallthrough
		default:
			sums = append(sums, line)
		}
	}
	repeated := map[string]bool{}
	for _, line := range sums {
		merged[positions[line.Child]].Quantity += line.Quantity
		repeated[line.Child] = true
	}
	for _, r := range unsettled {
		r.areCopies = r.areCopies && len(repeated) == len(merged)
	}
	return slices.DeleteFunc(merged, func(line decl.BOMLine) bool { return line.Quantity == 0 })
}

func (f *flattener) countRepeat(first, again decl.BOMLine) *repeats {
	named := f.declared.TableOf(again.ChildAt)
	at := slices.IndexFunc(f.repeats, func(r *repeats) bool { return r.table == named })
	if at < 0 {
		at = len(f.repeats)
		f.repeats = append(f.repeats,
			&repeats{table: named, first: first, again: again, areAlike: true, areCopies: true})
	}
	r := f.repeats[at]
	r.count++
	r.areAlike = r.areAlike && first.Quantity == again.Quantity
	r.areCopies = r.areCopies && r.areAlike
	return r
}

func (f *flattener) warnOfRepeats() {
	const add, once = `repeats = "add"`, `repeats = "once"`
	for _, r := range f.repeats {
		warning := r.again.ChildAt.Errorf("%q has %q at %s too, and the quantities are added up",
			r.again.Parent, r.again.Child, r.first.ChildAt.Place())
		if r.count > 1 {
			warning.Message += fmt.Sprintf(" (in all there are %d such lines)", r.count)
		}
		switch {
		case r.areCopies:
			warning.Hintf("if these are copies, write %s; otherwise write %s", once, add).Propose(once)
		case r.areAlike:
			warning.Hintf("if that is right, write %s; if they are copies, write %s", add, once).Propose(add)
		default:
			warning.Hintf("if that is right, write %s; otherwise leave the old lines out with where", add).Propose(add)
		}
		f.log.Warn(r.table.Adapt(warning))
	}
}
