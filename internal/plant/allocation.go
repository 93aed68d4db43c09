package plant

import (
	"math/rand/v2"

	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/model"
)

// allocation is a rule for handing out parts.
type allocation interface {
	// queue takes orders, by product, that come after all earlier ones. The stores know what they need.
	queue(orders []int64)
	// settle is called when all of the period's orders are queued.
	settle()
}

// newAllocation returns the system's rule.
func newAllocation(p *Plant, random *rand.PCG) (allocation, error) {
	switch {
	case len(p.works) > 0:
		return newStaged(p, random), nil
	case p.configurator != nil && p.system.Allocation == model.Priority:
		return &priorityWithOptions{Plant: p, random: random}, nil
	case p.configurator != nil:
		return &firstComeWithOptions{firstCome: newFirstCome(p, random)}, nil
	case p.system.Allocation == model.Priority:
		return &priority{Plant: p, dispatcher: NewDispatcher(p.system), random: random}, nil
	case p.system.FirstCome():
		return newFirstCome(p, random), nil
	}
	return newOptimal(p, random)
}

// claimParts reserves parts for the orders that are being queued. No later order can take them, so a rule that claims
// can schedule the shipments at once.
func (p *Plant) claimParts() {
	for i := range p.Stores {
		p.Stores[i].claim()
	}
}

// user is a product that takes a quantity of some component.
type user struct {
	product  int
	quantity int64
}

// usersOf lists them by component.
func usersOf(system *model.System) [][]user {
	users := make([][]user, len(system.Components))
	for j := range system.Products {
		for _, use := range system.Products[j].BOM {
			users[use.Component] = append(users[use.Component], user{product: j, quantity: use.Quantity})
		}
	}
	return users
}

// ProductsByName lists the products in an order that does not depend on that of their declarations.
func ProductsByName(system *model.System) []int {
	return arith.ByName(len(system.Products), func(j int) string { return system.Products[j].Name })
}
