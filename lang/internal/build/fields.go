package build

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang/internal/value"
	"github.com/ato-lang/ato/model"
)

// shapeOf returns which fields a block may have, and which it must have.
func shapeOf[T any](fields schema.Fields[T]) value.Shape {
	return value.Shape{Known: fields.Names(), Required: fields.Required().Names()}
}

// store reads a block's fields into a T, in the order of the schema. It leaves out the PerProduct ones.
func store[T any](into *T, fields schema.Fields[T], block *value.Record, r *fieldReader) {
	r.block = block
	for k := range fields {
		f := &fields[k]
		given, found := block.Find(f.Name)
		if !found || f.Store == nil || f.PerProduct {
			continue
		}
		before := *into
		if !r.attempt(given, func() { f.Store(into, r.start(given)) }) {
			*into = before
			block.Remove(f.Name)
		}
	}
}

// attempt reads a field. If the field is lenient and in error, it turns the error into a warning and returns false.
func (b *builder) attempt(f value.Field, read func()) bool {
	if !f.Lenient {
		read()
		return true
	}
	problems := b.log.Try(read)
	if len(problems) > 0 {
		b.lenient.Add(f.Name, problems[0])
	}
	return len(problems) == 0
}

// fieldReader is the schema.Value of one field after another of a block.
type fieldReader struct {
	*builder
	// whyWhole is the remedy for a fraction among the values of a distribution, unless that is one of demand.
	whyWhole string
	name     string   // the component's
	owner    string   // what messages call the block, as in `component "cpu"`
	users    []string // for a PerProduct field, the products that use the component, in alphabetical order

	block *value.Record
	field value.Field
	valid bool

	deliveries *model.Deliveries // those that the lead time came from, if they have dates
}

// start turns to a field, and returns the reader.
func (r *fieldReader) start(f value.Field) *fieldReader {
	r.field = f
	r.valid = true
	return r
}

// record notes whether a value could be read.
func (r *fieldReader) record(ok bool) { r.valid = r.valid && ok }

func (r *fieldReader) Valid() bool { return r.valid }

func (r *fieldReader) Reject(message, remedy string) {
	r.log.Report(r.field.At.Errorf("%s", message).Hintf("%s", remedy))
	r.valid = false
}

func (r *fieldReader) Number(low, high float64) float64 {
	number, ok := r.field.Number(r.log, low, high)
	r.record(ok)
	return number
}

func (r *fieldReader) Whole(low, high int64) int64 {
	whole, ok := r.field.Whole(r.log, low, high)
	r.record(ok)
	return whole
}

func (r *fieldReader) Money() float64 { return r.Number(0, model.MaxMoney) }

func (r *fieldReader) DemandUnits() int64 {
	units, ok := r.field.WholeWithRemedy(r.log, 0, model.MaxDemand, cmp.Or(r.whyWhole, "demand comes in whole units"))
	r.record(ok)
	return units
}

func (r *fieldReader) Label() string {
	if number, isNumber := r.field.Value.(float64); isNumber {
		return value.FormatNumber(number)
	}
	text, ok := r.field.Text(r.log)
	r.record(ok)
	return text
}

func (r *fieldReader) Share() float64 {
	share := r.Number(-math.MaxFloat64, math.MaxFloat64)
	if share < 0 || share > 1 {
		message := fmt.Sprintf("%s must be between 0 and 1, not %s", r.field.Name, value.FormatNumber(share))
		r.Reject(message, "write 0.95 for 95%")
		return 0
	}
	return share
}

func (r *fieldReader) Flag() bool {
	flag, ok := value.As[bool](r.log, r.field, "true or false")
	r.record(ok)
	return flag
}

func (r *fieldReader) Uses() map[string]float64 {
	block, ok := value.As[*value.Record](r.log, r.field, "a block like { pallets = 0.05 }")
	r.record(ok)
	if !ok || !r.log.Spend(len(block.Fields), r.field.At) {
		return nil
	}
	uses := map[string]float64{}
	for _, entry := range block.Fields {
		if !r.declared.Limits.Has(entry.Name) {
			r.log.ReportUnknown(entry.Name, func() *diag.Diagnostic {
				return entry.NameAt.Errorf("%q is not a limit", entry.Name).
					Hintf("declare it with limit %s { at_most = … }", syntax.Quote(entry.Name)).
					Suggest(entry.Name, r.declared.Limits.Names())
			})
			continue
		}
		use := entry.Named("the use of " + strconv.Quote(entry.Name))
		r.attempt(use, func() { uses[entry.Name], _ = use.Number(r.log, 0, model.MaxMoney) })
	}
	return uses
}

func (r *fieldReader) Periods() int {
	periods, ok := r.periods(r.field, r.owner, roundUp)
	r.record(ok)
	return periods
}

func (r *fieldReader) Demand() model.Demand {
	const wanted = "a distribution, such as poisson(mean = 12) or constant(12)"
	written, ok := value.As[*value.Distribution](r.log, r.field, wanted)
	r.record(ok)
	if !ok {
		return model.Demand{}
	}
	if written.InDays {
		r.Reject("a demand is counted in units, not in days", "remove days(…)")
		return model.Demand{}
	}
	demand, ok := r.distribution(written, "")
	r.record(ok)
	return demand
}

func (r *fieldReader) Items() iter.Seq[schema.Value] {
	return func(yield func(schema.Value) bool) {
		items, ok := r.field.Items(r.log)
		r.record(ok)
		part := *r
		for _, item := range items {
			more := yield(part.start(item))
			r.record(part.valid)
			if !more {
				return
			}
		}
	}
}

// ByProduct reads either one value for all users, or a block with a value for some of them.
func (r *fieldReader) ByProduct() iter.Seq2[[]string, schema.Value] {
	return func(yield func([]string, schema.Value) bool) {
		block, isBlock := r.field.Value.(*value.Record)
		if !isBlock {
			yield(r.users, r)
			return
		}
		if !r.log.Spend(len(block.Fields), r.field.At) {
			return
		}
		part := *r
		for _, entry := range block.Fields {
			if _, isUser := slices.BinarySearch(r.users, entry.Name); !isUser {
				r.log.Report(entry.NameAt.Errorf("%q is not a product that uses this component", entry.Name).
					Suggest(entry.Name, r.users))
				r.valid = false
			}
			more := yield([]string{entry.Name}, part.start(entry.Named(r.field.Name)))
			r.record(part.valid)
			if !more {
				return
			}
		}
	}
}
