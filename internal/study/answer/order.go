package answer

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ato-lang/ato/internal/study/order"
	"github.com/ato-lang/ato/model"
)

// Order is what the command order prints. Its maps by component leave out those whose position is not known.
// Quantities are in each component's own unit.
type Order struct {
	Format   int                `json:"format"`
	Currency string             `json:"currency,omitempty"`
	Period   int                `json:"period,omitempty"`
	Order    map[string]float64 `json:"order"`
	Value    Number             `json:"value"`
	// ValueBySupplier has the suppliers that get an order. Components without a supplier are under "".
	ValueBySupplier map[string]Number `json:"value_by_supplier"`
	// Excess, Lacking and Deferred have only the components for which they are above 0.
	Excess      map[string]float64 `json:"excess"`
	ExcessValue Number             `json:"excess_value"`
	Lacking     map[string]float64 `json:"lacking"`
	Deferred    map[string]float64 `json:"deferred"`
	NoPosition  []string           `json:"no_position"`
	// Backlog has the products with open orders. It is nil if no backlog was given.
	Backlog    map[string]int64     `json:"backlog"`
	Components map[string]OrderLine `json:"components"`
	// PartsLeftOut names the components with an order whose own BOM lines the model does not use.
	PartsLeftOut []string `json:"parts_left_out,omitempty"`
	// OptionsAtShares names the products with open orders whose choices are not known, and so count at their shares.
	OptionsAtShares []string `json:"options_at_shares,omitempty"`

	// With stages, Build has the assemblies and products that are stockable or needed, and Assemblies their facts.
	Build      map[string]float64   `json:"build,omitzero"`
	Assemblies map[string]OrderLine `json:"assemblies,omitzero"`
	*Outlook
}

// OrderLine holds the facts that explain a component's order.
type OrderLine struct {
	Supplier        string  `json:"supplier,omitempty"`
	Description     string  `json:"description,omitempty"`
	Cost            Number  `json:"cost"`
	BaseStock       float64 `json:"base_stock"`
	OnHand          float64 `json:"on_hand"`
	OnOrder         float64 `json:"on_order"`
	Needed          float64 `json:"needed"`
	PeriodsToReview int     `json:"periods_to_review"`
	Value           Number  `json:"value"`
	// NeededLater and FarOff are due too far ahead to be part of Needed and of OnOrder.
	NeededLater float64 `json:"needed_later,omitempty"`
	FarOff      float64 `json:"far_off,omitempty"`
	// InAssemblies counts like OnHand.
	InAssemblies float64 `json:"in_assemblies,omitempty"`
}

// OfOrder describes the decision about a plant. The stocked parents are the components that have BOM lines.
func OfOrder(
	system *model.System, stock []int64, plant *order.Plant, d *order.Decision, stockedParents []string,
) *Order {
	o := &Order{
		Format: Format, Period: plant.Period,
		Order: map[string]float64{}, Excess: map[string]float64{},
		Lacking: map[string]float64{}, Deferred: map[string]float64{},
		ValueBySupplier: map[string]Number{}, NoPosition: []string{}, Components: map[string]OrderLine{},
	}
	if system.HasStages() {
		o.Build, o.Assemblies = map[string]float64{}, map[string]OrderLine{}
	}
	users := system.Users()
	for k := range plant.Positions {
		item, line, have := &d.Items[k], d.Lines[k], plant.Positions[k]
		baseStock := int64(0)
		if item.Stock >= 0 {
			baseStock = stock[item.Stock]
		}
		isBought := item.Item.Kind == model.ComponentKind
		// An item that is neither used nor stocked would get no order, whatever its position.
		if have == nil && (baseStock > 0 || isBought && len(users[k]) > 0) {
			o.NoPosition = append(o.NoPosition, item.Name)
		}
		switch {
		case isBought && have != nil:
			o.addPurchase(&item.Component, baseStock, *have, line)
		case !isBought && (item.Stock >= 0 || line.Order > 0):
			o.Build[item.Name] = item.InUnits(float64(line.Order))
			o.Assemblies[item.Name] = orderLine(&item.Component, baseStock, *cmp.Or(have, &model.Position{}), line)
		}
	}
	slices.Sort(o.NoPosition)
	if plant.Backlog != nil {
		o.Backlog = map[string]int64{}
	}
	for j, units := range plant.Backlog {
		setIfPositive(o.Backlog, system.Products[j].Name, units)
		if units > 0 && len(system.Products[j].Options) > 0 {
			o.OptionsAtShares = append(o.OptionsAtShares, system.Products[j].Name)
		}
	}
	slices.Sort(o.OptionsAtShares)
	for _, name := range slices.Sorted(slices.Values(stockedParents)) {
		if o.Order[name] > 0 {
			o.PartsLeftOut = append(o.PartsLeftOut, name)
		}
	}
	if d.Outlook != nil {
		o.Outlook = ofOutlook(system, plant.Dates, d)
	}
	return o
}

func (o *Order) addPurchase(c *model.Component, baseStock int64, have model.Position, line order.Line) {
	facts := orderLine(c, baseStock, have, line)
	o.Components[c.Name], o.Order[c.Name] = facts, c.InUnits(float64(line.Order))
	o.Value += facts.Value
	if line.Order > 0 {
		o.ValueBySupplier[c.Supplier] += facts.Value
	}
	// The conversions forbid a fused multiply-add, so that every processor gives the same sums.
	o.ExcessValue += Number(float64(c.Cost * float64(line.Excess)))
	setIfPositive(o.Excess, c.Name, c.InUnits(float64(line.Excess)))
	setIfPositive(o.Lacking, c.Name, c.InUnits(float64(line.Lacking)))
	setIfPositive(o.Deferred, c.Name, c.InUnits(float64(line.Deferred)))
}

func orderLine(c *model.Component, baseStock int64, have model.Position, line order.Line) OrderLine {
	inUnits := func(counted int64) float64 { return c.InUnits(float64(counted)) }
	return OrderLine{
		Supplier: c.Supplier, Description: c.Description, Cost: Number(c.Cost / inUnits(1)),
		BaseStock: inUnits(baseStock), OnHand: inUnits(have.OnHand), OnOrder: inUnits(have.OnOrder - line.FarOff),
		Needed: inUnits(line.Needed), PeriodsToReview: line.PeriodsToReview,
		Value:       Number(float64(c.Cost * float64(line.Order))),
		NeededLater: inUnits(line.NeededLater), FarOff: inUnits(line.FarOff), InAssemblies: inUnits(line.InAssemblies),
	}
}

func setIfPositive[N int64 | float64](figures map[string]N, name string, units N) {
	if units > 0 {
		figures[name] = units
	}
}

// Purchases lists the components that get an order, by supplier and then by name.
func (o *Order) Purchases() []string {
	names := slices.Collect(maps.Keys(o.Order))
	names = slices.DeleteFunc(names, func(name string) bool { return o.Order[name] == 0 })
	slices.SortFunc(names, func(a, b string) int {
		return cmp.Or(cmp.Compare(o.Components[a].Supplier, o.Components[b].Supplier), cmp.Compare(a, b))
	})
	return names
}

// Builds lists the assemblies and products that are to be built, by name.
func (o *Order) Builds() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(o.Build)), func(name string) bool { return o.Build[name] == 0 })
}

// Table returns the purchases as a purchasing system imports them. With stages the builds follow, with their units in
// a column of their own, so that none is bought by mistake.
func (o *Order) Table() (header []string, rows [][]any) {
	header = []string{"component", "order", "supplier", "description", "cost", "value"}
	for _, name := range o.Purchases() {
		c := o.Components[name]
		rows = append(rows, []any{name, o.Order[name], c.Supplier, c.Description, c.Cost.Rounded(), c.Value.Rounded()})
	}
	if o.Build == nil {
		return header, rows
	}
	for k := range rows {
		rows[k] = append(rows[k], 0.0)
	}
	for _, name := range o.Builds() {
		a := o.Assemblies[name]
		rows = append(rows, []any{name, 0.0, "", a.Description, a.Cost.Rounded(), 0.0, o.Build[name]})
	}
	return append(header, "build"), rows
}
