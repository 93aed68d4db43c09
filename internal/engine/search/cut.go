package search

// A cut comes from the duals of the scenarios' linear programs. In one scenario, write
//
//	short(S; a, n) = min((a + n − S)⁺, n)
//
// for the units of a need n that a stock S cannot supply once earlier orders have taken a. Let row r belong to
// component i, with the claims a_r and the need n_r, and let tier t have the demand d_t, the gain g_t, and the
// quantity q_rt in that row. Every allocation x then satisfies
//
//	Σ_t q_rt·x_t ≤ n_r − short(S_i; a_r, n_r)              for each row r
//	x_t ≤ d_t − short(S_i; a_r, q_rt·d_t) / q_rt           for each row r that tier t is in
//
// The second line follows from the first for whole stocks, but is tighter under a convex combination of them. Take
// any prices π_r ≥ 0 for the first line, and prices ρ_t ≥ 0 for the second at one row r(t) of each tier, that cover
// the gains: Σ_r π_r·q_rt + ρ_t ≥ g_t. By weak duality, for all stocks S,
//
//	reward(S) ≤ Σ_r π_r·n_r + Σ_t ρ_t·d_t
//	          − Σ_r π_r·short(S_i; a_r, n_r) − Σ_t (ρ_t / q_rt)·short(S_i; a_r, q_rt·d_t)
//
// The first line is the cut's constant. Each term of the second depends on one stock, and goes into that component's
// loss (ramps.go). The prices are the optimal duals of the linear program in which each shortfall is replaced by its
// mean under the present convex combination. Rows that keep a product's tiers in order are priced too, and add
// nothing, since their limit is 0.

import (
	"github.com/ato-lang/ato/internal/base/arith"
	"github.com/ato-lang/ato/internal/base/knapsack"
	"github.com/ato-lang/ato/internal/engine/alloc"
	"github.com/ato-lang/ato/internal/engine/recourse"
)

// cut bounds the reward of some scenarios, for all stocks in a grid's box, by constant − Σ_i loss_i(S_i).
type cut struct {
	constant float64
	loss     []float64 // by point
}

func (c *cut) at(g *grid, stock []int64) float64 {
	value := c.constant
	for i, units := range stock {
		value -= g.at(c.loss, i, units)
	}
	return value
}

// freshCut is a cut that has just been built.
type freshCut struct {
	cut
	// gridErrors says, by component, how much the grid's coarseness raises the cut under the convex combination.
	gridErrors []float64
}

// workspace is the memory that one thread needs to solve scenarios.
type workspace struct {
	allocator *alloc.Allocator
	lp        knapsack.LP
	// These hold the worst mean shortfall of each matrix row and of each tier, and the row of the structure that
	// causes it.
	rowShortfall, tierShortfall []float64
	rowCause, tierCause         []int32
	shortRows                   []int32
	ramps                       ramps
	// These hold a scenario whose demand was cut to whole units.
	demand, need []int64
}

func newWorkspace(p *problem) *workspace {
	rows, tiers := p.layout.Matrix.Rows(), len(p.layout.Tiers)
	w := &workspace{
		allocator:     alloc.NewAllocator(p.layout),
		rowShortfall:  make([]float64, rows),
		tierShortfall: make([]float64, tiers),
		rowCause:      make([]int32, rows),
		tierCause:     make([]int32, tiers),
	}
	w.lp.Bind(&p.layout.Matrix)
	return w
}

// buildCut builds the cut of a block that is tightest under a convex combination of stocks. It minds whole units if it
// is given a corner.
func (p *problem) buildCut(c *combination, whole *corner, block int, into *freshCut) {
	w := p.workspaces.Get()
	defer p.workspaces.Put(w)
	w.ramps.reset(c.grid)
	w.ramps.weights = c.weights
	var constant arith.Sum
	p.addToCut(w, c, whole, p.blocks[block], p.blocks[block+1], &constant)
	into.constant = constant.Value()
	into.gridErrors = arith.Resize(into.gridErrors, len(c.grid.axes))
	into.loss = w.ramps.tabulate(into.loss, into.gridErrors)
}

// addToCut adds some scenarios to a cut's constant, and to its losses in the workspace.
func (p *problem) addToCut(w *workspace, c *combination, whole *corner, first, end int, constant *arith.Sum) {
	for s := first; s < end; s++ {
		scenario, most := p.scenarios.At(s), p.full[s]
		if whole != nil {
			scenario, most = p.wholeDemand(w, scenario, whole.stock), whole.rewards[s]
		}
		if !p.findShortfalls(w, c, s, scenario) {
			constant.Add(most)
			continue
		}
		p.solveShortfalls(w, scenario)
		if whole != nil && w.lp.Gain()*scenario.Weight >= most {
			constant.Add(most)
		} else {
			constant.Add(p.priceShortfalls(w, scenario))
		}
		w.forgetShortfalls()
	}
}

// findShortfalls records a scenario's mean shortfalls in the workspace, and reports whether there are any.
func (p *problem) findShortfalls(w *workspace, c *combination, s int, scenario recourse.Scenario) bool {
	rows := p.layout.Rows
	w.shortRows = w.shortRows[:0]
	for _, r := range scenario.Rows {
		row, ahead, need := &rows[r], scenario.Ahead[r], scenario.Need[r]
		least := c.least[row.Component]
		if ahead+need <= least || need == 0 {
			continue
		}
		a := &c.grid.axes[row.Component]
		// short(S; a, n) is (a + n − S)⁺ − (a − S)⁺, and this is the mean of the second part.
		backlog := 0.0
		if ahead > least {
			backlog = c.missing(a, ahead)
		}
		link := p.layout.Links[r]
		shortfall := (c.missing(a, ahead+need) - backlog) / float64(link.Divisor)
		if shortfall > w.rowShortfall[link.Row] {
			if w.rowShortfall[link.Row] == 0 {
				w.shortRows = append(w.shortRows, link.Row)
			}
			w.rowShortfall[link.Row], w.rowCause[link.Row] = shortfall, r
		}
		coversAnyTier := ahead + p.mostForOne(s, r, scenario)
		if coversAnyTier <= least {
			continue
		}
		// No tier is short with more than this weight, which spares most of them the exact figure.
		mostWeight := c.cumulative[a.cell(coversAnyTier)].weight
		for _, term := range row.Terms {
			units := scenario.Demand[term.Tier]
			coversTier := ahead + term.Quantity*units
			if mostWeight*float64(units) <= w.tierShortfall[term.Tier] || coversTier <= least {
				continue
			}
			shortfall := c.missing(a, coversTier) - backlog
			if shortfall > w.tierShortfall[term.Tier]*float64(term.Quantity) {
				w.tierShortfall[term.Tier], w.tierCause[term.Tier] = shortfall/float64(term.Quantity), r
			}
		}
	}
	return len(w.shortRows) > 0
}

// mostForOne is at least what any one product needs of a row in a scenario.
func (p *problem) mostForOne(s int, row int32, scenario recourse.Scenario) int64 {
	if p.largestNeed != nil {
		return p.largestNeed[s*len(p.layout.Rows)+int(row)]
	}
	return min(scenario.Need[row], p.largestQuantity[row]*p.largestOrder[s])
}

// neededIn returns what a scenario needs of a short matrix row, in that row's units.
func (p *problem) neededIn(w *workspace, scenario recourse.Scenario, row int32) float64 {
	return float64(scenario.Need[w.rowCause[row]]) / float64(p.layout.Links[w.rowCause[row]].Divisor)
}

// solveShortfalls solves the scenario's linear program under the workspace's shortfalls.
func (p *problem) solveShortfalls(w *workspace, scenario recourse.Scenario) {
	lp := &w.lp
	for tier, units := range scenario.Demand {
		lp.Upper[tier] = arith.Positive(float64(units) - w.tierShortfall[tier])
	}
	lp.Watched = append(lp.Watched[:0], p.layout.Orderings...)
	for _, row := range w.shortRows {
		// A row with one tier says no more than that tier's upper limit does.
		if len(p.layout.Matrix.Row(row)) > 1 {
			lp.Capacity[row] = arith.Positive(p.neededIn(w, scenario, row) - w.rowShortfall[row])
			lp.Watched = append(lp.Watched, row)
		}
	}
	if lp.Start() {
		lp.Optimize()
	}
}

// priceShortfalls adds each shortfall, at its price in the linear program just solved, to the loss of the component
// that causes it. It returns the scenario's part of the cut's constant.
func (p *problem) priceShortfalls(w *workspace, scenario recourse.Scenario) (constant float64) {
	tightRows, rowPrices, tierPrices := w.lp.Prices()
	for k, row := range tightRows {
		price := float64(rowPrices[k] * scenario.Weight)
		if price > 0 && w.rowShortfall[row] > 0 {
			r := w.rowCause[row]
			constant += float64(price * p.neededIn(w, scenario, row))
			pricePerUnit := price / float64(p.layout.Links[r].Divisor)
			w.ramps.add(p.layout.Rows[r].Component, scenario.Ahead[r], scenario.Need[r], pricePerUnit)
		}
	}
	for tier, price := range tierPrices {
		units, price := scenario.Demand[tier], float64(price*scenario.Weight)
		if !(price > 0 && units > 0) {
			continue
		}
		constant += float64(price * float64(units))
		if w.tierShortfall[tier] > 0 {
			r := w.tierCause[tier]
			quantity := p.layout.Rows[r].QuantityOf(tier)
			w.ramps.add(p.layout.Rows[r].Component, scenario.Ahead[r], quantity*units, price/float64(quantity))
		}
	}
	return constant
}

func (w *workspace) forgetShortfalls() {
	clear(w.tierShortfall)
	for _, row := range w.shortRows {
		w.rowShortfall[row] = 0
	}
}
