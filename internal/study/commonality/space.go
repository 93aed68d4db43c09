package commonality

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/engine/twins"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

// space is the set of configurations that split twin components alike. Nothing is gained by splitting twins in
// different ways, so the best of these is the best of all.
type space struct {
	system  *model.System
	classes []class // those that can be split: first those with draws, and otherwise the dearest first
}

// class is a set of twins, which are split together.
type class struct {
	components []int
	users      []string // by name
	// hasDraws says that a pool draws a lead time or a surplus of its own, so that it may be luckier than any other.
	hasDraws bool
}

// configuration has a partition for each class.
type configuration []partition

func hasDedicatedPart(c *model.Component) bool {
	return len(c.DedicatedCost)+len(c.DedicatedLeadTime)+len(c.DedicatedRandomLeadTime) > 0
}

func hasDraws(c *model.Component) bool {
	return c.RandomLeadTime != nil || len(c.DedicatedRandomLeadTime) > 0 || c.LeastOrder() > 1
}

func newSpace(system *model.System) *space {
	s := &space{system: system}
	users, pipeline := system.Users(), leadtime.Pipeline(system, dist.Means(system))
	money := map[int]float64{} // the cost of a class's pipeline, by its first component
	hasNoTwin := func(c *model.Component) bool { return c.HasStockLimits() || hasDedicatedPart(c) }
	for _, members := range twins.Classes(system, hasNoTwin) {
		first := members[0].Component
		if len(users[first]) < 2 || system.Components[first].HasStockLimits() {
			continue
		}
		c := class{hasDraws: hasDraws(&system.Components[first])}
		for _, member := range members {
			c.components = append(c.components, member.Component)
			money[first] += float64(system.Components[member.Component].Cost * pipeline[member.Component])
		}
		for _, j := range users[first] {
			c.users = append(c.users, system.Products[j].Name)
		}
		slices.Sort(c.users)
		s.classes = append(s.classes, c)
	}
	// The last digits of the sums depend on the order of declarations, and must not decide ties.
	slices.SortStableFunc(s.classes, func(a, b class) int {
		switch {
		case a.hasDraws && !b.hasDraws:
			return -1
		case b.hasDraws && !a.hasDraws:
			return 1
		}
		return cmp.Compare(float32(money[b.components[0]]), float32(money[a.components[0]]))
	})
	return s
}

// size is the number of ways to split the classes from first on.
func (s *space) size(first int) float64 {
	size := 1.0
	for _, c := range s.classes[first:] {
		size *= countPartitions(len(c.users))
	}
	return size
}

// splits returns the pools of each component that a configuration splits. The configuration may lack its last classes.
func (s *space) splits(c configuration) model.Splits {
	splits := model.Splits{}
	for k, p := range c {
		if p.pools() == 1 {
			continue
		}
		pools := make([][]string, p.pools())
		for user, pool := range p {
			pools[pool] = append(pools[pool], s.classes[k].users[user])
		}
		for _, i := range s.classes[k].components {
			splits[s.system.Components[i].Name] = pools
		}
	}
	return splits
}

// nearest returns the configuration that splits each class as the given splits do its first component. It is exact
// if they split all the components of each class alike.
func (s *space) nearest(splits model.Splits) (c configuration, exact bool) {
	c, exact = configuration{}, true
	for _, class := range s.classes {
		var first partition
		for _, i := range class.components {
			labels := make([]int, len(class.users))
			for pool, names := range splits[s.system.Components[i].Name] {
				for _, name := range names {
					user, _ := slices.BinarySearch(class.users, name)
					labels[user] = pool
				}
			}
			p := renumbered(labels)
			if first == nil {
				first = p
			} else if !slices.Equal(first, p) {
				exact = false
			}
		}
		c = append(c, first)
	}
	return c, exact
}

func (c configuration) with(class int, p partition) configuration {
	changed := slices.Clone(c)
	changed[class] = p
	return changed
}

// fingerprint identifies a configuration in little memory.
type fingerprint [sha256.Size]byte

func (c configuration) fingerprint() fingerprint {
	var text []byte
	for _, p := range c {
		for _, pool := range p {
			text = binary.AppendUvarint(text, uint64(pool))
		}
	}
	return sha256.Sum256(text)
}

// roundingAllowance keeps the sum of the shares of a cost from being rounded to more than the cost.
const roundingAllowance = 1e-12

// canRelax reports whether [space.relaxed] holds for the classes that are not yet decided.
func (s *space) canRelax(decided configuration) bool {
	// A product that stocks the whole pool's level for itself has more on its shelves than its share of the pool has.
	return !goal.Of(s.system).CountsWaits() &&
		!slices.ContainsFunc(s.classes[len(decided):], func(c class) bool { return c.hasDraws })
}

// relaxed returns a system that does at least as well as any configuration that starts with the given partitions.
// In each later class, every product has a stock of its own, at the shortest lead time, and pays only its share of a
// common part, in money and in each limit. Stocked to the level of the product's true pool, that serves no worse and
// takes no more.
func (s *space) relaxed(decided configuration) (*model.System, error) {
	system, splits := *s.system, s.splits(decided)
	system.Components = slices.Clone(system.Components)
	for _, class := range s.classes[len(decided):] {
		for _, i := range class.components {
			c := &system.Components[i]
			costs, leadTimes := map[string]float64{}, maps.Clone(c.DedicatedLeadTime)
			share := (1 - roundingAllowance) / float64(len(class.users))
			c.Uses = maps.Clone(c.Uses)
			for limit := range c.Uses {
				c.Uses[limit] *= share
			}
			for _, name := range class.users {
				costs[name] = c.Cost * share
				if cost, dedicated := c.DedicatedCost[name]; dedicated {
					costs[name] = min(costs[name], cost)
				}
				if leadTimes[name] > c.LeadTime {
					delete(leadTimes, name)
				}
				splits[c.Name] = append(splits[c.Name], []string{name})
			}
			c.DedicatedCost, c.DedicatedLeadTime = costs, leadTimes
		}
	}
	return draw.Split(&system, splits)
}

// products lists, by name, those that use a class.
func (s *space) products() []string {
	var names []string
	for _, c := range s.classes {
		names = append(names, c.users...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
