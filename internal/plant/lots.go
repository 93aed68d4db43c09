package plant

// lot is some units of an item, and the period from which they are on the shelf.
type lot struct {
	period int
	units  int64
}

// lots is a queue with the earliest lot first.
type lots struct {
	all  []lot
	head int // The lots before it have been taken.
}

// emptied returns an empty queue in the same memory.
func (q *lots) emptied() lots { return lots{all: q.all[:0]} }

func (q *lots) isEmpty() bool { return q.head == len(q.all) }

// add puts a lot in its place. That is at the end, unless the opening had a delivery that is due even later.
func (q *lots) add(l lot) {
	if l.units <= 0 {
		return
	}
	if len(q.all) == cap(q.all) && 2*q.head >= len(q.all) {
		q.all, q.head = q.all[:copy(q.all, q.all[q.head:])], 0
	}
	q.all = append(q.all, l)
	for at := len(q.all) - 1; at > q.head && q.all[at-1].period > l.period; at-- {
		q.all[at], q.all[at-1] = q.all[at-1], l
	}
}

// takeUpTo removes and returns at most so many units of the first lot.
func (q *lots) takeUpTo(units int64) lot {
	first := &q.all[q.head]
	taken := *first
	if units < first.units {
		taken.units = units
		first.units -= units
	} else {
		q.head++
	}
	return taken
}
