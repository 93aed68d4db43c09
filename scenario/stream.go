package scenario

import (
	"crypto/sha256"
	"encoding/binary"
)

// Stream names one of a seed's independent sequences of scenarios. With only a
// Seed it is the first replication's, which ato sample writes.
//
// Each random number is a hash of the stream, the product's name, the scenario
// and the period. A sample therefore depends on neither the order of
// declarations nor the number of threads, and a larger one extends a smaller one.
type Stream struct {
	Seed        uint64
	Purpose     string // empty for the samples that are solved
	Replication int    // counted from 0
}

// key starts the random numbers of one product.
func (s Stream) key(product string) uint64 {
	var text []byte
	for _, number := range []uint64{s.Seed, uint64(s.Replication), uint64(len(s.Purpose))} {
		text = binary.LittleEndian.AppendUint64(text, number)
	}
	digest := sha256.Sum256(append(append(text, s.Purpose...), product...))
	return binary.LittleEndian.Uint64(digest[:])
}

// derive is output number n of the SplitMix64 generator that starts at key.
func derive(key uint64, n int) uint64 {
	z := key + uint64(n+1)*0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// uniform maps random bits to a number strictly between 0 and 1.
func uniform(bits uint64) float64 { return float64(int64(bits>>11|1)) * 0x1p-53 }
