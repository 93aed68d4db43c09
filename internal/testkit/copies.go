package testkit

import (
	"fmt"
	"slices"

	"github.com/ato-lang/ato/model"
)

// Copies returns so many copies of a system that share nothing. With floors, their optimum is so many times its own.
func Copies(system *model.System, count int) *model.System {
	all := *system
	all.Components, all.Products = nil, nil
	for k := range count {
		for _, p := range system.Products {
			p.Name, p.BOM = fmt.Sprint(p.Name, k), slices.Clone(p.BOM)
			for line := range p.BOM {
				p.BOM[line].Component += len(all.Components)
			}
			all.Products = append(all.Products, p)
		}
		for _, c := range system.Components {
			c.Name = fmt.Sprint(c.Name, k)
			all.Components = append(all.Components, c)
		}
	}
	return &all
}
