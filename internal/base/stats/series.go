package stats

import "math/bits"

// maxBatches bounds the memory of a series, and still leaves hundreds of batches for an interval.
const maxBatches = 1024

// Series keeps observations as the sums of equal batches, as the method of batch means does.
// The batches double in size as the series grows. Its zero value is empty.
type Series struct {
	sums    []float64 // of the complete batches
	logSize int       // a batch holds 2^logSize observations

	// These describe the batch that is being filled.
	openSum   float64
	openCount int
}

// Add appends an observation.
func (s *Series) Add(value float64) {
	s.openSum += value
	s.openCount++
	if s.openCount < 1<<s.logSize {
		return
	}
	s.sums = append(s.sums, s.openSum)
	s.openSum, s.openCount = 0, 0
	if len(s.sums) == maxBatches {
		s.sums = s.batchSums(s.logSize + 1)
		s.logSize++
	}
}

// batchSums returns the sums of the complete batches of 2^logSize observations, which is at least the present size.
func (s *Series) batchSums(logSize int) []float64 {
	merged := 1 << (logSize - s.logSize) // how many present batches make one
	sums := make([]float64, len(s.sums)/merged)
	for k, sum := range s.sums[:len(sums)*merged] {
		sums[k/merged] += sum
	}
	return sums
}

// Plus returns the series of these observations plus a multiple of as many others. The empty series stands for zeros.
func (s *Series) Plus(times float64, other *Series) *Series {
	sum := &Series{sums: make([]float64, len(other.sums)), logSize: other.logSize}
	copy(sum.sums, s.sums)
	for k, value := range other.sums {
		sum.sums[k] += float64(times * value)
	}
	return sum
}

// StandardError is that of the mean. It is NaN for fewer than two observations.
func (s *Series) StandardError() float64 {
	return standardError(s.sums) / float64(int(1)<<s.logSize)
}

// BatchError is the standard error of the mean, where only batches of some power of two are independent. It also
// returns how many sums it rests on.
func (s *Series) BatchError(size int) (float64, int) {
	logSize := max(s.logSize, bits.Len(uint(size))-1)
	sums := s.batchSums(logSize)
	return standardError(sums) / float64(int(1)<<logSize), len(sums)
}

// Lead estimates the mean of the paired differences between this series and another, as far as both go.
func (s *Series) Lead(other *Series) Estimate {
	logSize := max(s.logSize, other.logSize)
	batchSize := float64(int(1) << logSize)
	ours, theirs := s.batchSums(logSize), other.batchSums(logSize)
	differences := make([]float64, min(len(ours), len(theirs)))
	for k := range differences {
		differences[k] = (ours[k] - theirs[k]) / batchSize
	}
	return Mean(differences)
}
