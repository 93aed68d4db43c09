package draw

// Single returns one scenario of a plain sample as a sample of its own, with all that it draws.
func (s *Sample) Single(index int, m *SupplyModel) *Sample {
	supply := m.NewSupply()
	s.FillSupply(index, supply)
	demand := make([]int64, max(s.FilePeriods(index, supply), m.fixedPeriods)*len(s.keys))
	s.Fill(index, demand)
	single := s.Repeating(demand, 1)
	for _, column := range m.Columns(true) {
		single.stored.Columns[column.Heading] = []int64{column.Value(s, index, supply)}
	}
	return single
}

// Repeating returns a sample whose scenarios all have one demand, which is laid out as by [Sample.Fill]. All else is
// drawn from the stream.
func (s *Sample) Repeating(demand []int64, scenarios int) *Sample {
	narrow := make([]int32, len(demand))
	for k, units := range demand {
		narrow[k] = int32(units)
	}
	other := *s
	other.length, other.design, other.stored = scenarios, Plain, &Stored{Columns: map[string][]int64{}}
	for range scenarios {
		other.stored.Demand = append(other.stored.Demand, narrow)
	}
	return &other
}
