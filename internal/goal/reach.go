package goal

import (
	"fmt"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/model"
)

// AllProducts stands for the service target where a product stands for its floor.
const AllProducts = -1

// mostNamed components are listed in an error.
const mostNamed = 10

// Reach says how far the largest stocks that are allowed fall short of a promise.
type Reach struct {
	Product int
	// Most is the share that they give. If IsSure, it is an upper limit of that, and below the promise.
	Most   float64
	IsSure bool
	// Enough, if not nil, holds stocks that keep the promise, some of them above their maximum.
	Enough []int64
}

// OutOfReach is the error for a promise that maximum stocks stand in the way of.
func (g Goal) OutOfReach(system *model.System, reach Reach) error {
	promise, share, lower := fmt.Sprintf("the service target of %v", g.Service), "the service level", "the target"
	if reach.Product != AllProducts {
		name := system.Products[reach.Product].Name
		promise = fmt.Sprintf("the floor of %v on the fill rate of %q", g.Floors[reach.Product], name)
		share, lower = "it", "the floor"
	}
	remedy := raiseMaximums(system, reach.Enough)
	if reach.IsSure {
		return infeasiblef("%s cannot be reached: within the stock limits %s is at most %.6g; lower %s or %s",
			promise, share, reach.Most, lower, remedy)
	}
	return infeasiblef("%s cannot be assured: within the stock limits %s is about %.6g at most, "+
		"which is too close to tell; lower %s or %s", promise, share, reach.Most, lower, remedy)
}

// raiseMaximums names the maximum stocks that are below some stocks, which may be nil.
func raiseMaximums(system *model.System, enough []int64) string {
	var raises []string
	for i, units := range enough {
		if c := &system.Components[i]; c.MaxStock != nil && units > *c.MaxStock {
			units = arith.RoundUp(units, c.Piece())
			raises = append(raises,
				fmt.Sprintf("of %q from %s to %s", c.Name, inUnits(c, *c.MaxStock), inUnits(c, units)))
		}
	}
	if len(raises) > mostNamed {
		raises = append(raises[:mostNamed:mostNamed], fmt.Sprintf("of %d more", len(raises)-mostNamed))
	}
	if raises == nil {
		return "raise a max_stock"
	}
	return "raise the max_stock " + diag.Phrases(raises)
}

func inUnits(c *model.Component, stock int64) string { return amount(c.InUnits(float64(stock))) }

// NoLargestDemand is the error for a promise of 100% on a component whose demand has no upper end.
func NoLargestDemand(c *model.Component) error {
	return infeasiblef("a promise of 100%% cannot be reached: the demand for %q has no largest value, "+
		"so any stock runs out now and then; promise less, such as 0.999", c.Name)
}

// WorstCaseAboveMaximums is the error for a promise of 100% that needs more of some components than is allowed.
func WorstCaseAboveMaximums(system *model.System, needed []int64) error {
	return infeasiblef("a promise of 100%% cannot be assured within the stock limits; promise less or %s",
		raiseMaximums(system, needed))
}
