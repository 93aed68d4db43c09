package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/output/plain"
	"github.com/ato-lang/ato/internal/study/answer"
)

// The models that every real chain has.
const (
	targetModel = "target.ato"
	floorsModel = "floors.ato"
	firmModel   = "firm.ato"
)

// otherSeed gives demand that no solve has seen, since they all take the default seed.
const otherSeed = 2

// chainNames returns the chains of --chains, or else all that there are.
func (b *bench) chainNames() []string {
	var names []string
	for _, entry := range must(os.ReadDir(filepath.Join(b.data, "chains"))) {
		if entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	for _, name := range b.chains {
		if !slices.Contains(names, name) {
			log.Panicf("there is no chain %q; there are %s", name, strings.Join(names, ", "))
		}
	}
	if b.chains != nil {
		return b.chains
	}
	return names
}

func (b *bench) chainModel(chain, model string) string {
	return filepath.Join(b.data, "chains", chain, model)
}

// solved is a solve of a chain's model. If it failed, only the measurement is set.
type solved struct {
	measurement
	*answer.Solve
	stock string // the path of the answer
}

// solveChain solves a model once in a run of the benchmark, however many tables ask for it. A failure is logged, and
// does not end the benchmark, since it is a result too.
func (b *bench) solveChain(chain, model string, flags ...any) solved {
	return b.solveChainWith(b.ato, chain, model, flags...)
}

func (b *bench) solveChainWith(executable, chain, model string, flags ...any) solved {
	key := fmt.Sprintln(executable, chain, model, flags)
	s, known := b.solves[key]
	if known {
		return s
	}
	var err error
	words := append([]any{executable, "solve", b.chainModel(chain, model), "--json"}, flags...)
	s.measurement, err = run(hangTimeout, words...)
	if err != nil {
		log.Print(err)
	} else {
		s.Solve, s.stock = new(answerOf(s.measurement)), b.write(fmt.Sprintf("chain-%d.json", len(b.solves)), s.output)
	}
	b.solves[key] = s
	return s
}

// solveHeadings are those of [solved.cells].
var solveHeadings = []string{"gap", "status", "time", "peak memory"}

func (s solved) cells() []string {
	if s.Solve == nil {
		return []string{"", "failed", s.time(), s.memory()}
	}
	gap := "unknown"
	if s.Gap.Known() {
		gap = plain.Percent(float64(s.Gap))
	}
	return []string{gap, "`" + string(s.Status) + "`", s.time(), s.memory()}
}

// summarise prints the figures of a table's solves that its targets are about.
func summarise(solves []solved, gap float64) {
	var times []float64
	var largest measurement
	within := 0
	for _, s := range solves {
		times, largest.megabytes = append(times, s.seconds), max(largest.megabytes, s.megabytes)
		if s.Solve != nil && float64(s.Gap) <= gap {
			within++
		}
	}
	fmt.Printf(
		"\n%d of %d gaps are within %s. The median time is %s, the longest %s, and the most memory %s.\n",
		within,
		len(solves),
		plain.ExactPercent(gap),
		seconds(middle(times)),
		seconds(slices.Max(times)),
		largest.memory(),
	)
}
