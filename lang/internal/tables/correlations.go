package tables

import (
	"github.com/ato-lang/ato/lang/internal/decl"
)

var pairFields = []string{"product_a", "product_b", "correlation"}

func (r *Reader) declareCorrelations(in *input) {
	for _, index := range in.kept() {
		if r.log.Halted() {
			return
		}
		cells := row{input: in, index: index}
		a, hasA := cells.name("product_a")
		b, hasB := cells.name("product_b")
		if hasA && hasB {
			pair := decl.Correlation{A: a, B: b, Value: cells.number("correlation")}
			r.declared.Correlations = append(r.declared.Correlations, pair)
		}
	}
}

func (r *Reader) reviewCorrelations() {
	for _, in := range r.byKeyword["correlations"] {
		in.finish(in.kept())
	}
}
