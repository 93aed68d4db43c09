package plant

import "math/rand/v2"

// priority holds nothing back, so it decides only in each period which of the waiting units are assembled.
type priority struct {
	*Plant
	dispatcher *Dispatcher
	random     *rand.PCG

	// The rest is working memory.
	arrived, served []Waiting
	lacks           []Lack
}

func (p *priority) queue(orders []int64) {
	p.arrived = p.dispatcher.list(p.arrived[:0], p.Period, orders)
	p.unreserved, p.served = p.dispatcher.Join(p.served[:0], p.unreserved, p.arrived), p.unreserved
}

func (p *priority) settle() {
	p.lacks = p.lacks[:0]
	for i := range p.Stores {
		s := &p.Stores[i]
		s.unclaimed = s.unclaimed.emptied() // No order will claim them.
		if s.owed > s.OnHand {
			p.lacks = append(p.lacks, Lack{Component: i, Units: s.owed - s.OnHand})
		}
	}
	p.served = append(p.served[:0], p.unreserved...)
	p.dispatcher.Serve(p.served, p.lacks, p.random)

	today, before := p.dueIn(0), p.unreserved
	p.unreserved = p.unreserved[:0]
	for k, w := range p.served {
		wait := p.Period - w.Ordered
		if units := before[k].Units - w.Units; units > 0 {
			today.shipments = append(today.shipments, Shipment{Product: w.Product, Wait: wait, Units: units})
		}
		if w.Units == 0 {
			continue
		}
		p.unreserved = append(p.unreserved, w)
		if wait == p.window(w.Product) {
			today.overdue = append(today.overdue, Order{Product: w.Product, Units: w.Units})
			p.blameShelves(w)
		}
	}
}

// blameShelves notes what is lacking for units whose window has just ended.
func (p *priority) blameShelves(w Waiting) {
	for _, use := range p.dispatcher.scarce[w.Product] {
		if units := w.Units - p.dispatcher.shelf[use.Component]/use.Quantity; units > 0 {
			p.Shortages = append(p.Shortages,
				Shortage{Store: use.Component, Product: w.Product, Ordered: w.Ordered, Units: units})
		}
	}
}
