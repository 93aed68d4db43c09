package draw

import (
	"crypto/sha256"
	"encoding/binary"
)

// Stream names one of a seed's independent sequences of scenarios. Package scenario documents its fields.
type Stream struct {
	Seed        uint64
	Purpose     string
	Replication int
}

// key starts the random numbers of one product's demand.
func (s Stream) key(product string) uint64 {
	var text []byte
	for _, number := range []uint64{s.Seed, uint64(s.Replication), uint64(len(s.Purpose))} {
		text = binary.LittleEndian.AppendUint64(text, number)
	}
	digest := sha256.Sum256(append(append(text, s.Purpose...), product...))
	return binary.LittleEndian.Uint64(digest[:])
}

// furtherKey starts the random numbers of anything but demand, so that they leave the demand of a seed as it is.
func (s Stream) furtherKey(kind string) uint64 {
	s.Purpose += "\x00" + kind
	return s.key("")
}

// Simulation is the stream of ato simulate.
func Simulation(seed uint64) Stream { return Stream{Seed: seed, Purpose: "simulation"} }

// PlantSeed starts the random numbers of a plant that runs on the stream's demand.
func (s Stream) PlantSeed() uint64 {
	if s == Simulation(s.Seed) {
		return s.Seed // A seed keeps its simulation in every release.
	}
	return s.furtherKey("plant")
}

// nameKey is mixed with a further key to give each component or product random numbers of its own.
func nameKey(name string) uint64 { return Stream{}.key(name) }

// derive is output number n of the SplitMix64 generator that starts at key.
func derive(key uint64, n int) uint64 {
	z := key + uint64(n+1)*0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// uniform maps random bits to a number strictly between 0 and 1.
func uniform(bits uint64) float64 { return float64(int64(bits>>11|1)) * 0x1p-53 }

// inside moves a probability to the nearest number that uniform can return.
func inside(u float64) float64 {
	// These branches are quicker than min and max, which have to pass on a NaN.
	switch {
	case u < 0x1p-53:
		return 0x1p-53
	case u > 1-0x1p-53:
		return 1 - 0x1p-53
	}
	return u
}

// random is a short sequence of random numbers, for a draw that needs more than one.
type random struct {
	key   uint64
	drawn int
}

func (r *random) bits() uint64 {
	r.drawn++
	return derive(r.key, r.drawn)
}

func (r *random) uniform() float64 { return uniform(r.bits()) }
