package search

import (
	"cmp"
	"math"

	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/model"
)

const (
	// The grid has about streamPoints in all, which a step goes through in a few milliseconds.
	streamPoints = 40_000
	// Each axis has between so many cells. A grid may always have smallGrid points, since a long tail of demand needs
	// many for one axis.
	fewestStreamCells, mostStreamCells, smallGrid = 12, 512, 4096
	// A stock is ruled out if its own shortages in the pilot sample pass what the target allows by so many standard
	// errors. That is practically never wrong.
	pilotErrors = 4
	// The grid reaches this share of its width above the pilot's largest need.
	headroom = 0.25
)

// layOut returns the root, whose first steering cut adds up what each component loses alone.
func (s *Stream) layOut(owner *search) node {
	root := node{box: owner.root.clone()}
	for i, allowed := range owner.allowedAlone() {
		// Where no stock is enough, the calibration finds that out, and says why.
		lowest, _ := owner.single.lowestStock(i, allowed)
		root.lo[i] = max(root.lo[i], lowest)
	}
	_, deviation := owner.percentileRule().Spread()
	total := math.SmallestNonzeroFloat32
	for i, c := range owner.merged.System.Components {
		most := min(owner.merged.MostStock(i), *cmp.Or(c.MaxStock, new(int64(model.MaxStock))))
		root.hi[i] = min(root.hi[i]+1+int64(headroom*float64(root.hi[i]-owner.leastClaim[i])), most)
		if owner.isFree(i) {
			root.lo[i] = root.hi[i]
		}
		s.open = append(s.open, root.hi[i] < most)
		atStake := float64(owner.stakes[i]*float64(max(deviation[i], 1))) + leastMoneyAtStake
		root.temperatureScale = append(root.temperatureScale, atStake)
		total += atStake
	}
	for i, cells := range shareCells(root.temperatureScale) {
		root.shifts = append(root.shifts, owner.shiftFor(root.box, i, cells))
	}
	root.grid = owner.newGrid(root.box, root.shifts)
	steering := cut{constant: owner.totalFull, loss: make([]float64, len(root.grid.points))}
	for i, a := range root.grid.axes {
		root.temperatureScale[i] /= total
		for k := a.first; k < a.end; k++ {
			stock := min(root.grid.points[k], owner.root.hi[i])
			steering.loss[k] = owner.single.grid.at(owner.single.loss, i, stock)
		}
	}
	root.cuts = []cut{steering}
	for range owner.limits {
		root.cuts = append(root.cuts, cut{loss: make([]float64, len(root.grid.points))})
	}
	return root
}

// shareCells gives more cells to the components with more money at stake, since the bound loses most between their
// points.
func shareCells(stakes []float64) (cells []int) {
	total := 0.0
	for _, stake := range stakes {
		total += math.Sqrt(stake)
	}
	for _, stake := range stakes {
		share := int(streamPoints * math.Sqrt(stake) / total)
		cells = append(cells, max(min(share, mostStreamCells), smallGrid/len(stakes), fewestStreamCells))
	}
	return cells
}

// allowedAlone returns, by component, the most that its shortages can lose on the pilot sample if they truly lose no
// more than the target allows. It measures them against the reward that depends on the component. The mean of that is
// known, so a product that is only a little too large to give up is still seen to be so.
func (s *search) allowedAlone() []float64 {
	system, tiers := s.merged.System, s.layout.Tiers
	means, meanFull := dist.Means(system), 0.0
	for _, tier := range tiers {
		meanFull += float64(tier.Gain * means[tier.Product])
	}
	allowed := make([]float64, len(s.cost))
	dependents := make([][]int, len(s.cost))
	for _, row := range s.layout.Rows {
		for _, term := range row.Terms {
			if tiers[term.Tier].Deadline == row.Period {
				dependents[row.Component] = append(dependents[row.Component], term.Tier)
			}
		}
	}
	for i, due := range dependents {
		var mean, sum, squares float64
		for _, t := range due {
			mean += float64(tiers[t].Gain * means[tiers[t].Product])
		}
		share := (1 - goal.Of(system).Service) * meanFull / mean
		for index := 0; index < s.scenarios.Len() && share < 1; index++ {
			scenario, reward := s.scenarios.At(index), 0.0
			for _, t := range due {
				reward += float64(tiers[t].Gain * float64(scenario.Demand[t]) * scenario.Weight)
			}
			sum, squares = sum+reward, squares+float64(reward*reward)
		}
		allowed[i] = math.Inf(1)
		if sum > 0 {
			// This is Kish's effective number of scenarios.
			count := sum * sum / squares
			margin := float64(pilotErrors*math.Sqrt(share*(1-share)/count)) + pilotErrors*pilotErrors/(2*count)
			allowed[i] = (share + margin) * sum
		}
	}
	return allowed
}
