package explain

import (
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// Everything here rests on thresholds: for a unit that is ordered, the least base stock of each of its parts that has
// the part there in time. Each allocation has its own way to find them, in first_come.go and optimal.go.

// allocation is what an explanation needs of the rule by which orders get their parts.
type allocation interface {
	// arrange gives a layout its terms, and returns a function that makes followers for it.
	arrange(l *layout) func() follower
	// turnWork is the number of scenarios that could be scored in the time that following one takes.
	turnWork() float64
	// claimedToday says how much of a part today's orders may take before the last unit that is due has its own, given
	// what all of them take and what those take that are due.
	claimedToday(all, due float64) float64
}

func allocationOf(system *model.System) allocation {
	if system.FirstCome() {
		return firstCome{}
	}
	return optimal{}
}

// layout lists what can make each tier late.
type layout struct {
	*recourse.Structure
	stock []int64
	// isLateAlone lets a follower leave out the units that are in time.
	isLateAlone bool
	// parts lists, by tier, the components that can be short, and terms the rows in which they can.
	parts [][]int
	terms [][]term
}

// term is a tier's use of a part in one row.
type term struct {
	row, part int32 // part is an index into the tier's parts
	quantity  int64
}

func newLayout(structure *recourse.Structure, stock []int64) *layout {
	tiers := len(structure.Tiers)
	return &layout{Structure: structure, stock: stock, parts: make([][]int, tiers), terms: make([][]term, tiers)}
}

// addTerm must be given a tier's rows in order, so that those of one component follow each other.
func (l *layout) addTerm(tier, row int, quantity int64) {
	component, parts := l.Rows[row].Component, l.parts[tier]
	if len(parts) == 0 || parts[len(parts)-1] != component {
		l.parts[tier] = append(parts, component)
	}
	part := len(l.parts[tier]) - 1
	l.terms[tier] = append(l.terms[tier], term{row: int32(row), part: int32(part), quantity: quantity})
}

// unit is a followed unit in one tier. It is valid until the next one is made.
type unit struct {
	tier   int
	weight float64 // the number of units that it stands for
	byTerm []int64 // its thresholds
}

// thresholds returns a unit's threshold for each of its parts, in the memory of into. If shifts is not nil, it holds
// what to add in each row.
func (l *layout) thresholds(u *unit, shifts, into []int64) []int64 {
	into = into[:0]
	for k, t := range l.terms[u.tier] {
		threshold := u.byTerm[k]
		if shifts != nil {
			threshold += shifts[t.row]
		}
		if int(t.part) == len(into) {
			into = append(into, threshold)
		} else {
			into[t.part] = max(into[t.part], threshold)
		}
	}
	return into
}

// follower follows units through one scenario at a time. It is not safe for concurrent use.
type follower interface {
	// draw makes a scenario the present one. A turn beyond the sample's end starts it again.
	draw(sample *scenario.Sample, turn int) (*recourse.Claims, error)
	eachUnit(visit func(*unit))
}
