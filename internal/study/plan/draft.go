package plan

// floorZ stands in for the quantile of a stock that its min_stock holds above what is needed.
const floorZ = 2.5

// draft holds the base stocks of some periods, before the calibration has raised or lowered them. The safety stock is
// shared out once, for the mean of the periods. Each period then gets the same quantile of its own need.
type draft struct {
	network *network
	sharing *sharing
	needs   [][]need // by period and stock
}

// newDraft plans the periods from first to end. Age gives how old the forecast will be in each.
func newDraft(n *network, o *outlook, first, end int, age func(period int) float64) *draft {
	d := &draft{network: n, needs: make([][]need, end-first)}
	means := make([][]load, len(n.stocks))
	for i := range means {
		means[i] = make([]load, len(n.stocks[i].covers))
	}
	for k := range d.needs {
		d.needs[k] = make([]need, len(n.stocks))
		for i := range n.stocks {
			s := &n.stocks[i]
			for c := range s.covers {
				l := o.loadOf(s, o.correlations[i], &s.covers[c], first+k, age(first+k))
				means[i][c].addShare(l, 1/float64(len(d.needs)))
				if c == 0 && l.before+l.span > 0 {
					d.needs[k][i] = o.needOf(s, &l, l.crowd())
				}
			}
		}
	}
	d.sharing = newSharing(n, o, first, end, means)
	d.sharing.solve()
	return d
}

// unlikeRatio between two periods' needs is where one quantile no longer gives them about the same fill rate.
const unlikeRatio = 1.5

// endOfRun returns the first period after one in which some stock's need is unlike that one's.
func (d *draft) endOfRun(start int) int {
	for k := start + 1; k < len(d.needs); k++ {
		for i, n := range d.needs[k] {
			// Needs of less than a unit are all alike.
			a, b := n.mean+1, d.needs[start][i].mean+1
			if max(a, b) > unlikeRatio*min(a, b) {
				return k
			}
		}
	}
	return len(d.needs)
}

// bare returns the base stocks by period, without the insurance and with one margin, in deviations, for all.
func (d *draft) bare(margin float64) [][]int64 {
	return d.stocks(func(sh *shelf) (float64, float64) { return sh.bare, margin })
}

// insured returns the base stocks by period, given each product's margin.
func (d *draft) insured(margins []float64) [][]int64 {
	return d.stocks(func(sh *shelf) (float64, float64) { return sh.units, sh.margin(margins) })
}

// margin is the mean of those of the products that the stock is raised for.
func (sh *shelf) margin(margins []float64) float64 {
	var pull, sum float64
	for _, l := range sh.lines {
		pull, sum = pull+l.pull, sum+float64(l.pull*margins[l.product])
	}
	if pull == 0 {
		return 0
	}
	return sum / pull
}

func (d *draft) stocks(of func(*shelf) (units, margin float64)) [][]int64 {
	stocks := make([][]int64, len(d.needs))
	for k := range stocks {
		stocks[k] = make([]int64, len(d.network.stocks))
	}
	for i := range d.network.stocks {
		s, sh := &d.network.stocks[i], &d.sharing.shelves[i]
		level, margin := of(sh)
		// A stock that is held at one of its limits has no quantile of its own to keep from period to period.
		isCapped := s.MaxStock != nil && level >= float64(*s.MaxStock)
		if level <= sh.least {
			level = min(level, sh.need.stockAt(floorZ))
		}
		isNeeded := d.sharing.isNeeded(sh)
		for k := range stocks {
			units := 0.0
			if n := &d.needs[k][i]; isNeeded && n.width > 0 {
				units = max(n.like(&sh.need, level)+float64(margin*n.deviation), s.leastUseful())
				if isCapped {
					units = max(units, n.stockAt(highestZ))
				}
			}
			stocks[k][i] = s.round(units)
		}
	}
	return stocks
}

// like returns the stock that is to this need as some units are to another. What lies above the mean keeps its
// quantile. What lies below is mostly a share of the width.
func (n *need) like(other *need, units float64) float64 {
	if units >= other.mean {
		return n.stockAt(other.zOf(units))
	}
	return n.mean + (units-other.mean)*n.size()/other.size()
}

// isNeeded reports whether any promise depends on a stock.
func (s *sharing) isNeeded(sh *shelf) bool {
	for _, l := range sh.lines {
		if b := &s.buyers[l.product]; b.promise >= 0 || s.hasTarget() && b.weight > 0 {
			return true
		}
	}
	return false
}

// leastUseful is the stock with which a unit that is alone can be served, if it can never wait for an order.
func (s *stock) leastUseful() float64 {
	const always = 0.999
	if s.LeastOrder() > 1 || s.covers[0].exposed < always {
		return 0
	}
	return float64(s.grain)
}
