// Package allocations writes the second stage of a sample: what each scenario assembles, and after which wait.
// [Rule] holds what differs between the rules of allocation.
package allocations

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/engine/recourse"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// assembler fills in the units that a scenario assembles, by product and wait.
type assembler func(index int, units [][]float64) error

// Write writes as CSV what some stocks assemble in the first scenarios of a sample that covers the system. There is a
// row for each scenario, counted from 1, each product, and each wait within its window.
func Write(w io.Writer, system *model.System, stock []int64, sample *scenario.Sample, scenarios int) error {
	assemble, err := RuleOf(system).newAssembler(system, stock, sample)
	if err != nil {
		return err
	}
	units := make([][]float64, len(system.Products))
	for j, p := range system.Products {
		units[j] = make([]float64, len(p.Rewards))
	}
	byName := arith.ByName(len(units), func(j int) string { return system.Products[j].Name })
	// The writer keeps its first error, and returns it from Error.
	out := csv.NewWriter(w)
	_ = out.Write([]string{"scenario", "product", "wait", "units"})
	for index := 0; index < scenarios && out.Error() == nil; index++ {
		if err := assemble(index, units); err != nil {
			return err
		}
		for _, j := range byName {
			for wait, count := range units[j] {
				_ = out.Write([]string{
					strconv.Itoa(index + 1), table.Guard(system.Products[j].Name), strconv.Itoa(wait),
					strconv.FormatFloat(count, 'f', -1, 64),
				})
			}
		}
	}
	out.Flush()
	return out.Error()
}

// firstCome gives all units that a followed one stands for the wait after which it has its parts.
func firstCome(system *model.System, stock []int64, sample *scenario.Sample) (assembler, error) {
	structure, err := recourse.New(system)
	if err != nil {
		return nil, err
	}
	follower := structure.NewFollower()
	hasParts := func(product, wait int) bool {
		bom, own := follower.BOM(product)
		for _, use := range bom {
			if follower.Left(use.Component, stock[use.Component], wait) < use.Quantity*own {
				return false
			}
		}
		return true
	}
	return func(index int, units [][]float64) error {
		if err := follower.Draw(sample, index); err != nil {
			return err
		}
		for j := range units {
			clear(units[j])
			for wait := range units[j] {
				if hasParts(j, wait) {
					units[j][wait] = follower.Weight(j)
					break
				}
			}
		}
		return nil
	}, nil
}
