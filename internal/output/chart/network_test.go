package chart

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/output/plain"
)

func randomNetwork(nodes, levels int) *Network {
	random := rand.New(rand.NewPCG(1, uint64(nodes)))
	n := &Network{Levels: make([][]string, levels), Write: plain.Figure[float64]}
	for k := range nodes {
		node := Node{fmt.Sprint("stage ", k), k * levels / nodes, float64(random.IntN(100)), random.IntN(3) > 0}
		n.Nodes = append(n.Nodes, node)
		for range 3 {
			if parent := random.IntN(k + 1); n.Nodes[parent].Level < node.Level {
				n.Links = append(n.Links, Link{Part: k, Parent: parent, Weight: 1})
			}
		}
	}
	return n
}

func TestMergingStagesLosesNeitherValueNorLinks(t *testing.T) {
	const boxesInRow = 5
	for _, n := range []*Network{randomNetwork(1, 1), randomNetwork(14, 3), randomNetwork(2000, 10)} {
		type kind struct {
			level     int
			isStocked bool
		}
		values, layout := map[kind]float64{}, n.layOut(boxesInRow)
		for _, node := range n.Nodes {
			values[kind{node.Level, node.IsStocked}] += node.Value
		}
		for level, row := range layout.rows {
			boxes := slices.DeleteFunc(slices.Clone(row), func(s *slot) bool { return s.isLane })
			if len(boxes) > boxesInRow {
				t.Errorf("level %d has %d boxes", level, len(boxes))
			}
			for _, box := range boxes {
				values[kind{level, box.IsStocked}] -= box.Value
			}
		}
		for k, lost := range values {
			if lost != 0 {
				t.Errorf("%+v loses %v", k, lost)
			}
		}
		var leaving, arriving float64
		for _, s := range layout.strands {
			if s.upper.Level != s.lower.Level-1 {
				t.Errorf("a link runs from level %d behind the boxes to %d", s.lower.Level, s.upper.Level)
			}
			if !s.lower.isLane {
				leaving += s.weight
			}
			if !s.upper.isLane {
				arriving += s.weight
			}
		}
		if want := float64(len(n.Links)); leaving != want || arriving != want {
			t.Errorf("of %v links, %v leave a box and %v arrive at one", want, leaving, arriving)
		}
		if texts := svgTexts(t, n.Chart()); len(texts) > 3+2*boxesInRow*len(n.Levels) {
			t.Errorf("%d stages are drawn with %d texts", len(n.Nodes), len(texts))
		}
	}
}

func TestLinksThatNeedNotCrossDoNot(t *testing.T) {
	n := &Network{
		Levels: make([][]string, 2),
		Nodes:  []Node{{Value: 3}, {Value: 2}, {Value: 1}, {Level: 1, Value: 3}, {Level: 1, Value: 2}, {Level: 1}},
		Links:  []Link{{Part: 3, Parent: 2}, {Part: 4, Parent: 0}, {Part: 5, Parent: 1}},
	}
	for _, s := range n.layOut(3).strands {
		if math.Abs(s.lower.place-s.upper.place) > 1e-9 {
			t.Errorf("a link runs from %v to %v", s.lower.place, s.upper.place)
		}
	}
}

func TestDatesAreMarkedAtRoundPlaces(t *testing.T) {
	start, _, _ := calendar.ParseUnambiguous("2025-11-20")
	for days, want := range map[float64][]string{
		20:   {"20 Nov", "25 Nov", "30 Nov", "5 Dec", "10 Dec"},
		120:  {"Dec 2025", "Jan 2026", "Feb 2026", "Mar 2026"},
		400:  {"Jan 2026", "Apr 2026", "Jul 2026", "Oct 2026"},
		1300: {"2026", "2027", "2028", "2029"},
		4000: {"2028", "2031", "2034"},
	} {
		var got []string
		for _, tick := range dateTicks(float64(start), float64(start)+days) {
			got = append(got, tick.Label)
		}
		if !slices.Equal(got, want) {
			t.Errorf("over %v days: got %q, want %q", days, got, want)
		}
	}
}
