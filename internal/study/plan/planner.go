package plan

import (
	"context"
	"math"
	"slices"

	"github.com/ato-lang/ato/internal/base/parallel"
	"github.com/ato-lang/ato/internal/demand/dist"
	"github.com/ato-lang/ato/internal/demand/forecast"
	"github.com/ato-lang/ato/model"
)

const (
	// firstRenewal is the period of the first plan that the calibration follows.
	firstRenewal = 6
	// A forecast's errors count once it rests on settled periods. Earlier ones say nothing of later ones.
	settled = 3
	// A product's orders count fully in the calibration once its plans rest on mature periods.
	mature = 40
	// When a season comes to light, the errors before it keep at least this much of their weight.
	leastKept = 0.1
	// A plan from no history gets mostCaution more deviations, and one from fewPeriods or more gets none.
	mostCaution, fewPeriods = 0.7, 24
	// Steady demand gets no insurance, and its calibration is slow. So it gets steadyCaution more deviations, for the
	// error of the formulas.
	steadyCaution = 0.1
)

// planner walks through the past, one period after another. At any point it can make a plan, from what it has seen.
// Making one changes nothing that comes later, so a plan is the same whichever others were asked for on the way.
type planner struct {
	system *model.System
	past   *past
	firm   *firmForecast
	every  int
	now    int // the next period

	span       int // a typical cover, in periods
	forecaster *forecast.Forecaster
	// errors are those of ato's forecasts, and firmErrors those of the firm's.
	errors, firmErrors *forecast.Errors
	together           *together
	products           []track
	// filled is the demand so far by period and product, with forecasts for what is unknown.
	filled [][]float64
	// weights says how much the latest period's orders count in the calibration.
	weights []float64
	known   int // the periods so far that some history has
	// Orders up to the period staleUntil were planned for without the season, and count less by the share stale.
	staleUntil int
	stale      float64

	calibration *calibration
	// These belong to the latest plan that the calibration follows.
	network   *network
	renewed   [][]int64
	renewedAt int
	// times holds the stages' service times, and placedAt the period in which they were last looked at.
	times    []int
	placedAt int
}

// track is what the planner notes of one product.
type track struct {
	// firstOrder and lastKnown are periods. Until there is one, they lie far in the future and at -1.
	firstOrder, lastKnown int
	// In scored periods the firm had made a forecast in time. These are its sum, and that of the demand.
	scored           int
	forecast, demand float64
}

func newPlanner(system *model.System, past *past, every int, seed uint64, pool *parallel.Pool) (*planner, error) {
	firm, err := newFirmForecast(system, past.clock)
	if err != nil {
		return nil, err
	}
	p := &planner{system: system, past: past, firm: firm, every: every, renewedAt: -1, staleUntil: -1}
	if system.HasStages() {
		p.times = newGraph(p.systemNow()).decoupled()
	}
	p.network = p.networkWith(p.times)
	p.span = p.network.typicalCover()
	products := len(system.Products)
	p.forecaster = forecast.New(products, past.calendar(), p.span)
	p.errors, p.firmErrors = forecast.NewErrors(products, p.span), forecast.NewErrors(products, p.span)
	p.together = newTogether(len(p.network.stocks), products)
	p.calibration = newCalibration(system, seed, pool)
	p.products = slices.Repeat([]track{{firstOrder: math.MaxInt32, lastKnown: -1}}, products)
	return p, nil
}

// systemNow has the lead times that are known now.
func (p *planner) systemNow() *model.System {
	if !p.past.dated {
		return p.system
	}
	return asOf(p.system, p.past.start(p.now))
}

// networkWith takes the service times, which are nil without stages.
func (p *planner) networkWith(times []int) *network {
	system := p.systemNow()
	if times == nil {
		return flatNetwork(system)
	}
	return stagedNetwork(system, newGraph(system), times)
}

// placed returns the service times for a plan made now. They are looked at again each time that the past has doubled.
func (p *planner) placed(known knowledge) []int {
	if p.times == nil || p.now < 2*p.placedAt {
		return p.times
	}
	n, periods := p.networkWith(p.times), p.every+p.span
	present := p.times
	if p.placedAt == 0 {
		present = nil
	}
	return newGraph(n.system).place(n, p.outlook(n, periods, known), float64(periods), present)
}

// inTime is what was known of the firm's forecast when the next period began.
func (p *planner) inTime() knowledge { return knowledge{madeBy: p.past.day(p.now)} }

// isRenewal reports whether the calibration follows a new plan from a period on.
func (p *planner) isRenewal(period int) bool {
	return period >= firstRenewal && (period-firstRenewal)%p.every == 0
}

// advance observes the periods before one.
func (p *planner) advance(ctx context.Context, to int) error {
	for ; p.now < to; p.now++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		// After the history's end there is nothing more to learn.
		if p.now < len(p.past.demand) {
			p.renew()
			// A period's orders go up to the next one's base stocks, so the replay is one period behind.
			if p.now > firstRenewal {
				p.calibration.replay(p.filled[p.now-1], p.weights, (p.now-firstRenewal)%p.every)
			}
		}
		p.observe()
	}
	return nil
}

// renew makes the plan that the calibration follows, if one is due.
func (p *planner) renew() {
	if !p.isRenewal(p.now) || p.renewedAt == p.now {
		return
	}
	if p.times = p.placed(p.inTime()); p.now >= 2*p.placedAt {
		p.placedAt = p.now
	}
	p.network = p.networkWith(p.times)
	o := p.outlook(p.network, p.every, p.inTime())
	d := newDraft(p.network, o, 0, p.every, p.ageOf)
	p.renewed, p.renewedAt = p.insured(d, o, 0, p.margins(o)), p.now
	p.calibration.adopt(d, o.steadiness)
}

// insured returns the base stocks of a draft that starts at some period. The firm's forecast may jump within it, as for
// a promotion, which the calibration has not seen. A quantile that suits the peak would then starve the quiet periods,
// so each run of like periods shares out its own safety stock.
func (p *planner) insured(d *draft, o *outlook, first int, margins []float64) (stocks [][]int64) {
	followsFirm := slices.ContainsFunc(o.products, func(pr prospect) bool { return pr.firm != nil })
	if !followsFirm || d.endOfRun(0) == len(d.needs) {
		return d.insured(margins)
	}
	for start := 0; start < len(d.needs); start = len(stocks) {
		run := newDraft(d.network, o, first+start, first+d.endOfRun(start), p.ageOf)
		stocks = append(stocks, run.insured(margins)...)
	}
	return stocks
}

// ageOf is how old the forecast is in a period of a plan. Those after the first renewal will be planned again.
func (p *planner) ageOf(period int) float64 {
	if period < p.every {
		return float64(period)
	}
	return float64(p.every-1) / 2
}

// margins returns those of the calibration, and more for steady demand and while the history is short.
func (p *planner) margins(o *outlook) []float64 {
	margins := p.calibration.margins(o.steadiness)
	for j := range margins {
		if p.past.stated[j] {
			margins[j] += steadyCaution
		} else {
			margins[j] += float64(steadyCaution * o.steadiness)
			margins[j] += float64(mostCaution * max(1-float64(p.known)/fewPeriods, 0))
		}
	}
	return margins
}

// made is a plan, with what it rests on.
type made struct {
	network *network
	outlook *outlook
	first   *draft
	margins []float64
	stocks  [][]int64 // by period
}

// plan makes one of some periods.
func (p *planner) plan(ctx context.Context, periods int, known knowledge) (*made, error) {
	m := &made{network: p.networkWith(p.placed(known))}
	m.outlook = p.outlook(m.network, (periods+p.every-1)/p.every*p.every, known)
	m.margins = p.margins(m.outlook)
	for first := 0; first < periods && ctx.Err() == nil; first += p.every {
		d := newDraft(m.network, m.outlook, first, first+p.every, p.ageOf)
		if m.stocks = append(m.stocks, p.insured(d, m.outlook, first, m.margins)...); first == 0 {
			m.first = d
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	m.stocks = m.stocks[:periods]
	return m, nil
}

// follow returns the base stocks of the periods from one to another, planned afresh every so often. It leaves the
// planner at the last of those plans.
func (p *planner) follow(ctx context.Context, since, end int) ([][]int64, error) {
	var stocks [][]int64
	for start := since; start < end; start += p.every {
		if err := p.advance(ctx, start); err != nil {
			return nil, err
		}
		if p.isRenewal(start) {
			p.renew()
			stocks = append(stocks, p.renewed...)
			continue
		}
		m, err := p.plan(ctx, p.every, p.inTime())
		if err != nil {
			return nil, err
		}
		stocks = append(stocks, m.stocks...)
	}
	return stocks, nil
}

// observe shows the next period to the forecaster, and to those who score it.
func (p *planner) observe() {
	demand := p.past.of(p.now)
	own, firm := make([][]float64, len(demand)), make([][]float64, len(demand))
	filled := slices.Clone(demand)
	p.filled, p.weights = append(p.filled, filled), make([]float64, len(demand))
	for j, units := range demand {
		t, path := &p.products[j], p.predict(j, p.span)
		if p.past.stated[j] || p.now-t.firstOrder >= settled {
			own[j] = path
		}
		if !forecast.IsKnown(units) {
			filled[j] = math.Round(path[0])
			continue
		}
		if p.firm.figures[j] != nil {
			firm[j] = p.scoreFirm(j, slices.Clone(path), units)
		}
		// The stocks that serve this period were planned a lead time and part of a renewal ago.
		p.weights[j] = min(max(float64(p.now-max(t.firstOrder, firstRenewal)-p.span-p.every)/mature, 0), 1)
		if p.now <= p.staleUntil {
			p.weights[j] *= 1 - p.stale
		}
		if t.lastKnown = p.now; units > 0 {
			t.firstOrder = min(t.firstOrder, p.now)
		}
	}
	if p.past.hasHistory(p.now) {
		p.known++
	}
	short, long := p.errors.Observe(demand, own)
	p.together.observe(p.network, short, long)
	p.firmErrors.Observe(demand, firm)
	if outdated := p.forecaster.Observe(demand); outdated > 0 {
		p.errors.Fade(1 - float64((1-leastKept)*outdated))
		p.calibration.fade(1 - outdated)
		p.staleUntil, p.stale = p.now+p.network.reach, outdated
	}
}

// scoreFirm returns the firm's forecast in the place of ato's, or nil if it had none for the period.
func (p *planner) scoreFirm(j int, path []float64, demand float64) []float64 {
	const whole = 0.999
	if covered := p.firm.replace(j, p.now, path, p.inTime(), false); covered == nil || covered[0] < whole {
		return nil
	}
	t := &p.products[j]
	// What a forecast is usually too high by already adds to the stock, and is no reason for more safety stock too.
	share := 1.0
	if t.scored >= settled && t.demand < t.forecast {
		share = t.demand / t.forecast
	}
	t.scored, t.forecast, t.demand = t.scored+1, t.forecast+path[0], t.demand+demand
	for k := range path {
		path[k] *= share
	}
	return path
}

// predict returns ato's own forecast of a product.
func (p *planner) predict(j, periods int) []float64 {
	if p.past.stated[j] {
		return slices.Repeat([]float64{dist.Mean(&p.system.Products[j].Demand)}, periods)
	}
	path := make([]float64, periods)
	p.forecaster.Predict(j, path)
	return path
}

// isNew reports whether nothing but the firm's forecast says anything of a product yet.
func (p *planner) isNew(j int) bool {
	return !p.past.stated[j] && p.products[j].firstOrder > p.now && p.firm.figures[j] != nil
}

// outlook reaches as far as the base stocks of some periods look ahead. What it says of the first of them does not
// depend on how many there are.
func (p *planner) outlook(n *network, periods int, known knowledge) *outlook {
	products := len(p.products)
	o := &outlook{
		products: make([]prospect, products), correlations: p.together.correlations(), lumpiness: p.errors.Lumpiness(),
	}
	paths, levels, steadiness := make([][]float64, products), make([]float64, products), make([]float64, products)
	for j := range paths {
		pr := &o.products[j]
		pr.own = p.predict(j, periods+n.reach)
		paths[j] = slices.Clone(pr.own)
		pr.firm = p.firm.replace(j, p.now, paths[j], known, p.isNew(j))
		if levels[j] = meanOfPositive(paths[j][:p.every+n.reach]); levels[j] == 0 {
			levels[j] = meanOfPositive(paths[j])
		}
		if steadiness[j] = p.forecaster.Steadiness(j); p.past.stated[j] {
			steadiness[j] = 1
		}
		o.steadiness += steadiness[j] / float64(products)
	}
	for j, spread := range p.errors.Spreads(levels, steadiness) {
		p.fillProspect(&o.products[j], j, paths[j], spread)
	}
	return o
}

func meanOfPositive(values []float64) float64 {
	var sum, count float64
	for _, value := range values {
		if value > 0 {
			sum, count = sum+value, count+1
		}
	}
	return sum / max(count, 1)
}

// fillProspect takes a product's forecast, and the spread of the errors of ato's own.
func (p *planner) fillProspect(pr *prospect, j int, path []float64, own forecast.Spread) {
	t, demand := &p.products[j], &p.system.Products[j].Demand
	if p.past.stated[j] {
		if own = (forecast.Spread{}); pr.own[0] > 0 {
			own.Scale = dist.Variance(demand) / forecast.Spread{Scale: 1}.Noise(pr.own[0])
		}
	} else if t.lastKnown >= 0 {
		pr.idle = float64(p.now - 1 - t.lastKnown)
	}
	firm := own
	if t.scored > 0 {
		firm = p.firmErrors.Revise(j, own)
	}
	if pr.spread = own; pr.firm != nil && pr.firm[0] > 0 {
		pr.spread, pr.idle = firm, 0
	}
	pr.means, pr.noises = make([]float64, len(path)+1), make([]float64, len(path)+1)
	for k, mean := range path {
		noise := own.Noise(mean)
		if pr.firm != nil {
			noise += float64(pr.firm[k] * (firm.Noise(mean) - noise))
		}
		pr.means[k+1], pr.noises[k+1] = pr.means[k]+mean, pr.noises[k]+noise
	}
}
