package main

import (
	"fmt"
	"log"
	"math"
	"strings"

	"github.com/ato-lang/ato/internal/output/plain"
)

// telling is the least time, in seconds, that the other executable must take for a solve to count in the mean speed-up.
// Shorter ones measure mostly starting up and reading.
const telling = 2

// versus solves the real chains with this clone and with another executable of ato, one straight after the other.
func (b *bench) versus() {
	if b.other == "" {
		fmt.Print("\nSkipped: it needs --versus.\n")
		return
	}
	fmt.Printf("\nThe other is %s.\n", strings.TrimSpace(mustRun(b.other, "version").output))
	flags := b.furtherFlags()
	header("chain", "model", "gap", "status", "time", "peak memory",
		"the other's gap", "its status", "its time", "its peak memory",
		"objective against the other's", "times as fast", "in processor time")
	var pairs []pair
	for _, model := range b.models {
		for _, chain := range b.chainNames() {
			p := pair{
				ours:   b.solveChainWith(b.ato, chain, model, flags...),
				theirs: b.solveChainWith(b.other, chain, model, flags...),
			}
			cells := append([]string{chain, "`" + model + "`"}, append(p.ours.cells(), p.theirs.cells()...)...)
			if p.ours.Solve == nil || p.theirs.Solve == nil {
				row(append(cells, "", "", "")...)
				continue
			}
			pairs = append(pairs, p)
			row(append(cells, signedShare(p.change()), ratio(p.theirs.seconds, p.ours.seconds),
				ratio(p.theirs.processorSeconds, p.ours.processorSeconds))...)
			if p.contradicts() {
				log.Printf("chain %s, %s: one objective is beyond the other's bound", chain, model)
			}
		}
	}
	fmt.Print("\n", compare(pairs), "\n")
}

// pair is the solves of one model by the two executables.
type pair struct{ ours, theirs solved }

// change is by what share our objective is above the other's.
func (p pair) change() float64 { return float64(p.ours.Objective/p.theirs.Objective) - 1 }

// contradicts reports whether the ranges from each objective to its bound lie apart. Both ends are confidence limits,
// so that happens now and then by chance, but not on many chains.
func (p pair) contradicts() bool {
	a, b := p.ours, p.theirs
	return max(a.Objective, a.Bound) < min(b.Objective, b.Bound) ||
		max(b.Objective, b.Bound) < min(a.Objective, a.Bound)
}

func signedShare(fraction float64) string { return fmt.Sprintf("%+.2f%%", 100*fraction) }

// compare sums up the pairs in which both executables gave an answer.
func compare(pairs []pair) string {
	if len(pairs) == 0 {
		return "No model was solved by both."
	}
	var changes, speedUps, processorSpeedUps []float64
	slowest := math.Inf(1)
	for _, p := range pairs {
		changes = append(changes, p.change())
		if p.theirs.seconds > telling {
			speedUps = append(speedUps, math.Log(p.theirs.seconds/p.ours.seconds))
			processorSpeedUps = append(processorSpeedUps, math.Log(p.theirs.processorSeconds/p.ours.processorSeconds))
			slowest = min(slowest, p.theirs.seconds/p.ours.seconds)
		}
	}
	summary := fmt.Sprintf("Both solved %s. The objective differs by %s on average.",
		plain.Counted(len(pairs), "model"), signedShare(mean(changes)))
	if len(speedUps) == 0 {
		return summary
	}
	return summary + fmt.Sprintf(
		" On the %d that took the other over %d s, this clone is %s as fast in the geometric mean "+
			"(%s in processor time), and %s at the least.", len(speedUps), telling,
		ratio(math.Exp(mean(speedUps)), 1), ratio(math.Exp(mean(processorSpeedUps)), 1), ratio(slowest, 1))
}
