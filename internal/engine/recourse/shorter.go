package recourse

// Claims returns the scenario that was drawn last.
func (f *Follower) Claims() *Claims { return f.claims }

// Claims returns the scenario that [Scenarios.Fill] drew last.
func (s *Scenarios) Claims() *Claims {
	s.claims.choose(s.lastLane)
	return s.claims
}

// AheadIfSooner is what [Claims.Ahead] would be if the lead time were one period shorter. One of 0 stays 0.
func (c *Claims) AheadIfSooner(component, wait int) int64 {
	if c.block.Supplies[c.lane].LeadTimes[component] == 0 {
		return c.Ahead(component, wait)
	}
	return c.Ahead(component, wait+1)
}
