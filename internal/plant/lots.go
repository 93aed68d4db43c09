package plant

// lot is some units of an item, and the period from which they are on the shelf.
type lot struct {
	period int
	units  int64
	// cause is the store at which the wait for them began: their own, unless their making was held up by a part.
	cause int
}

// delayTo has a lot wait for a part, if that comes later.
func (l *lot) delayTo(part lot) {
	if part.period > l.period {
		l.period, l.cause = part.period, part.cause
	}
}

// lots is a queue with the earliest lot first.
type lots struct {
	all  []lot
	head int // The lots before it have been taken.
}

// emptied returns an empty queue in the same memory.
func (q *lots) emptied() lots { return lots{all: q.all[:0]} }

func (q *lots) isEmpty() bool { return q.head == len(q.all) }

func (q *lots) first() *lot { return &q.all[q.head] }

// add puts a lot in its place. That is at the end, unless the opening had a delivery that is due even later.
func (q *lots) add(l lot) {
	if l.units <= 0 {
		return
	}
	if !q.isEmpty() {
		if last := &q.all[len(q.all)-1]; last.period == l.period && last.cause == l.cause {
			last.units += l.units
			return
		}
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
	first := q.first()
	taken := *first
	if units < first.units {
		taken.units = units
		first.units -= units
	} else {
		q.head++
	}
	return taken
}

// takeDue removes the lots up to a period, and returns their units.
func (q *lots) takeDue(period int) (units int64) {
	for ; !q.isEmpty() && q.first().period <= period; q.head++ {
		units += q.first().units
	}
	return units
}

// firstCovers reports whether the first lot has so many units. It joins those that are on the shelf today.
func (q *lots) firstCovers(units int64, today int) bool {
	for q.first().units < units {
		next := q.head + 1
		if next == len(q.all) || q.all[next].period > today {
			return false
		}
		q.all[next].units += q.first().units
		q.head = next
	}
	return true
}
