package draw

// Random is a sequence of random numbers, for what a long run of demand leaves to chance.
type Random struct{ sequence random }

// Random returns the sequence that belongs to one of the sample's scenarios.
func (s *Sample) Random(index int) Random { return Random{random{key: derive(s.sequenceKey, index)}} }

// Uniform returns a number strictly between 0 and 1.
func (r *Random) Uniform() float64 { return r.sequence.uniform() }

// Below returns a whole number from 0 to count − 1.
func (r *Random) Below(count int) int { return min(int(r.Uniform()*float64(count)), count-1) }

// Binomial returns the successes in so many independent trials.
func (r *Random) Binomial(trials int64, chance float64) int64 {
	return binomial(&r.sequence, trials, chance)
}
