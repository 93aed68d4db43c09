package chart

// A network is laid out in rows, one for each level of the BOM. However many stages a level has, its row has only as
// many boxes as can be read: those with the most value keep their own, and the others share two, by whether they keep
// stock. The links of merged stages are added up. A link that skips levels runs down a lane between the boxes, which
// all such links from one box share. Each row is then sorted by the mean place of its neighbours, to untangle the
// links (the barycentre rule of Sugiyama, Tagawa and Toda 1981).

import (
	"cmp"
	"slices"

	"github.com/ato-lang/ato/internal/output/plain"
)

// untanglingPasses go down and up the rows in turn. More would hardly move a box.
const untanglingPasses = 6

// slot is a box or a lane.
type slot struct {
	Node
	isLane bool
	// place runs from 0 at the left of its row to 1 at the right.
	place float64
}

// strand joins a slot to one in the row above it.
type strand struct {
	lower, upper *slot
	weight       float64
}

type networkLayout struct {
	rows    [][]*slot
	strands []*strand
}

func (n *Network) layOut(boxesInRow int) *networkLayout {
	l := &networkLayout{rows: make([][]*slot, len(n.Levels))}
	boxes := l.addBoxes(n, boxesInRow)
	l.addStrands(boxes, n.Links)
	for pass := range untanglingPasses {
		l.untangle(pass%2 == 0)
	}
	return l
}

func (l *networkLayout) add(s slot) *slot {
	l.rows[s.Level] = append(l.rows[s.Level], &s)
	return &s
}

// addBoxes returns the box of each node. Among nodes of equal value, such as none, the busiest keep their own.
func (l *networkLayout) addBoxes(n *Network, boxesInRow int) []*slot {
	nodes, levels, traffic := n.Nodes, make([][]int, len(l.rows)), make([]float64, len(n.Nodes))
	for _, link := range n.Links {
		traffic[link.Part] += link.Weight
		traffic[link.Parent] += link.Weight
	}
	for k, node := range nodes {
		levels[node.Level] = append(levels[node.Level], k)
	}
	boxes := make([]*slot, len(nodes))
	for _, level := range levels {
		slices.SortStableFunc(level, func(a, b int) int {
			return cmp.Or(cmp.Compare(nodes[b].Value, nodes[a].Value), cmp.Compare(traffic[b], traffic[a]))
		})
		own := min(len(level), boxesInRow)
		for own+len(byStocking(nodes, level[own:])) > boxesInRow {
			own--
		}
		for _, k := range level[:own] {
			boxes[k] = l.add(slot{Node: nodes[k]})
		}
		for _, group := range byStocking(nodes, level[own:]) {
			box := l.add(slot{Node: nodes[group[0]]})
			boxes[group[0]] = box
			for _, k := range group[1:] {
				boxes[k] = box
				box.Name, box.Value = plain.Counted(len(group), "other"), box.Value+nodes[k].Value
			}
		}
	}
	return boxes
}

// byStocking divides some nodes into those that keep stock and those that do not, and leaves out an empty group.
func byStocking(nodes []Node, some []int) (groups [][]int) {
	for _, isStocked := range []bool{true, false} {
		group := slices.DeleteFunc(slices.Clone(some), func(k int) bool { return nodes[k].IsStocked != isStocked })
		if len(group) > 0 {
			groups = append(groups, group)
		}
	}
	return groups
}

func (l *networkLayout) addStrands(boxes []*slot, links []Link) {
	lanes, strands := map[*slot]*slot{}, map[[2]*slot]*strand{}
	for _, link := range links {
		for lower, parent := boxes[link.Part], boxes[link.Parent]; lower.Level > parent.Level; {
			upper := parent
			if lower.Level > parent.Level+1 {
				if lanes[lower] == nil {
					lanes[lower] = l.add(slot{Node: Node{Level: lower.Level - 1}, isLane: true})
				}
				upper = lanes[lower]
			}
			ends := [2]*slot{lower, upper}
			if strands[ends] == nil {
				strands[ends] = &strand{lower: lower, upper: upper}
				l.strands = append(l.strands, strands[ends])
			}
			strands[ends].weight += link.Weight
			lower = upper
		}
	}
}

// untangle sorts each row by its neighbours in the row above it or, going up, below it.
func (l *networkLayout) untangle(goesDown bool) {
	neighbours := map[*slot][]*slot{}
	for _, s := range l.strands {
		if goesDown {
			neighbours[s.lower] = append(neighbours[s.lower], s.upper)
		} else {
			neighbours[s.upper] = append(neighbours[s.upper], s.lower)
		}
	}
	rows := slices.Clone(l.rows)
	if !goesDown {
		slices.Reverse(rows)
	}
	for _, row := range rows {
		for _, s := range row {
			if len(neighbours[s]) > 0 {
				s.place = 0
			}
			for _, other := range neighbours[s] {
				s.place += other.place / float64(len(neighbours[s]))
			}
		}
		slices.SortStableFunc(row, func(a, b *slot) int { return cmp.Compare(a.place, b.place) })
		for k, s := range row {
			s.place = (float64(k) + 0.5) / float64(len(row))
		}
	}
}
