package stages

// One customer's unit can need the same part by two routes, as when a product and its assembly both take a bolt. If
// there are too few for both, the plant serves the users in the order of their stages. Exact runs do the same, since a
// share for each would leave both without a whole unit.

import "math"

// isSplit reports whether a run has to divide a part among the users of one customer's unit.
func (r *run) isSplit(part *stage) bool {
	return part.hasRivalUsers && r.demand.isExact && r.streams[part.stream].isWhole
}

// splitShortages adds a part's shortages to the run as one of its users meets them, and returns where they are.
func (r *run) splitShortages(part, user int) (first, end int) {
	first = len(r.shortages)
	for at := r.states[part].firstShortage; at < r.states[part].endShortage; at++ {
		short := r.shortages[at]
		short.served = r.servedFor(&r.network.stages[part], user, short.served)
		r.shortages = append(r.shortages, short)
	}
	return first, len(r.shortages)
}

// servedFor returns the moment up to which a part has served one user, given that up to which it has served them all.
func (r *run) servedFor(part *stage, user int, served moment) moment {
	from, to := r.demand.curves[part.stream].unitAt(served)
	between := func(s *stage, to moment) float64 {
		cv := &r.demand.curves[s.stream]
		return math.Round(s.multiple * (cv.upTo(to) - cv.upTo(from)))
	}
	left := between(part, served)
	for _, u := range part.users {
		wanted := float64(u.quantity * between(&r.network.stages[u.stage], to))
		if u.stage == user && wanted > 0 {
			return moment{from.period, from.share + float64((to.share-from.share)*min(max(left/wanted, 0), 1))}
		}
		left -= wanted
	}
	return served
}

// unitAt returns the time that the customer's unit at a moment takes up.
func (c *curve) unitAt(m moment) (from, to moment) {
	units := float64(slots)
	if len(c.first) == 0 {
		units = c.rate(m.period)
	}
	unit := math.Floor(m.share * units)
	return moment{m.period, unit / units}, moment{m.period, (unit + 1) / units}
}

// lackingFor returns the share of its demand in the period that a user goes without, if a part lacks some units. The
// followed unit is the last, so it goes without first, and its last users first of all.
func (f *follower) lackingFor(part *stage, user int, lacking float64) float64 {
	ofFollowed := func(s *stage) float64 { return float64(s.multiple * f.multiples[s.stream]) }
	s := &f.network.stages[user]
	_, partWithin := f.asked(part)
	_, within := f.asked(s)
	units := 0.0
	if earlier := lacking - ofFollowed(part); earlier > slack {
		units = earlier / (partWithin - ofFollowed(part)) * (within - ofFollowed(s))
	}
	for at := len(part.users) - 1; part.users[at].stage >= user; at-- {
		u := part.users[at]
		if u.stage == user {
			return (units + min(max(lacking/u.quantity, 0), ofFollowed(s))) / within
		}
		lacking -= float64(u.quantity * ofFollowed(&f.network.stages[u.stage]))
	}
	return 0
}
