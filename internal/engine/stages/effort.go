package stages

import "fmt"

// Work is counted, and not timed, so that results do not depend on the clock. Its unit is about a nanosecond of one
// core.
const (
	workPerStage, workPerRandomTime, workPerProduct = 16, 12, 12
	// The pass backwards makes a period of a descent take so many times as long.
	workPerDescent = 1.6
	// These are for drawing demand: for a product, for a line that adds up streams, for a stream, for a unit that is
	// sequenced, and for each stream that it is part of.
	workPerDraw, workPerTerm, workPerStream, workPerUnit, workPerFeed = 25, 1, 6, 25, 6

	// Spells are no shorter than the periods before them that must be worked out too, and within these limits.
	// Where they keep a random time, the least is lower, so that a run sees more of those.
	shortestSpell, shortestRandomSpell, longestSpell = 256, 64, 2048
	// A stretch has so many times its history, and at least enough periods for stretchWork.
	historiesPerStretch, stretchWork = 4, 1e6
	// mostRepeats limits how often a stretch is run with other random times.
	mostRepeats = 128
	// mostCells limits the streams and stages times the periods of history, and so keeps a thread within about 1 GB.
	mostCells = 20_000_000
)

// effort says how a network's runs are cut up, and what they take.
type effort struct {
	// spell and stretch are in periods.
	spell, stretch int
	// repeats is how often a stretch is run when stocks are scored.
	repeats int
	// One spell in so many is run. Where the history is long, the others would tell little more.
	stride int
	// These are for one period: to run it, to draw its demand, and to sequence that.
	passWork, drawWork, sequenceWork float64
}

// scoringWork is that of one period when stocks are scored.
func (e *effort) scoringWork() float64 {
	return float64(e.repeats)*e.passWork/float64(e.stride) + e.drawWork + e.sequenceWork
}

func (n *network) measureEffort() error {
	if (len(n.streams)+len(n.stages))*(n.history+n.ahead) > mostCells {
		return fmt.Errorf("%d stages whose longest path takes %d periods are past the limit of %d for the two "+
			"multiplied; use a longer period", len(n.stages), n.history, mostCells/2)
	}
	// before holds about how many periods before a spell each stage is needed for.
	before, sum, isRandom := make([]int, len(n.stages)), 0, n.hasSpells
	for k := len(n.stages) - 1; k >= 0; k-- {
		s := &n.stages[k]
		const likelyLongest = 0.995
		for _, input := range s.inputs {
			before[input.stage] = max(before[input.stage], before[k]+s.delay.at(likelyLongest))
		}
		sum += before[k] + s.ahead
		isRandom = isRandom || s.delay.varies()
	}
	meanBefore := sum / len(n.stages)
	n.spell = min(max(2*meanBefore, shortestSpell), longestSpell)
	if n.hasSpells {
		n.spell = min(max(meanBefore, shortestRandomSpell), longestSpell)
	}
	n.passWork = n.workOf(n.whole) * (1 + float64(meanBefore)/float64(n.spell))
	n.stretch = min(historiesPerStretch*n.history, mostCells/len(n.streams))
	n.stretch = max(n.stretch, int(stretchWork/n.passWork), 2*n.spell)

	for c := range n.streams {
		s := &n.streams[c]
		n.drawWork += workPerStream + float64(workPerTerm*float64(len(s.terms)))
		if s.product >= 0 {
			n.drawWork += workPerDraw
		}
		if s.product >= 0 && s.isSequenced {
			n.sequenceWork += float64(s.mean * float64(workPerUnit+workPerFeed*len(s.feeds)))
		}
	}
	withHistory := 1 + float64(n.history)/float64(n.stretch)
	n.drawWork, n.sequenceWork = n.drawWork*withHistory, n.sequenceWork*withHistory
	n.stride = max(int(min(n.passWork/(n.drawWork+n.sequenceWork)+0.5, n.meanHistory/float64(2*n.spell))), 1)
	n.repeats = 1
	if isRandom {
		n.repeats = min(max(int((n.drawWork+n.sequenceWork)/n.passWork), 1), mostRepeats)
	}
	return nil
}

// workOf is that of running a scope for one period.
func (n *network) workOf(sc scope) (work float64) {
	for _, k := range sc.stages {
		work += workPerStage
		if d := &n.stages[k].delay; d.varies() && d.lateness < 0 {
			work += workPerRandomTime
		}
	}
	for _, j := range sc.products {
		work += workPerProduct
		if n.products[j].lumps.volumes != nil {
			work += workPerProduct
		}
	}
	return work
}

// descentWork is that of one period of a descent.
func (e *effort) descentWork() float64 {
	return float64(workPerDescent*e.passWork) + float64(float64(e.stride)*e.drawWork)
}

// spellsIn returns how many spells some periods are cut into.
func (e *effort) spellsIn(periods int) int { return max(periods/e.spell, 1) }
