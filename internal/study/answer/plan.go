package answer

import (
	"encoding/json"
	"strconv"
)

// Start names a period: by its date, or by its number if the history has no dates. A number is one in JSON too.
type Start string

// MarshalJSON implements json.Marshaler.
func (s Start) MarshalJSON() ([]byte, error) { return json.Marshal(s.Cell()) }

// UnmarshalJSON implements json.Unmarshaler.
func (s *Start) UnmarshalJSON(text []byte) error {
	if _, err := strconv.Atoi(string(text)); err == nil {
		*s = Start(text)
		return nil
	}
	return json.Unmarshal(text, (*string)(s))
}

// Cell returns the number as an int64, or else the date as text.
func (s Start) Cell() any {
	if number, isNumber := s.Number(); isNumber {
		return number
	}
	return string(s)
}

// Number returns that of a period without a date.
func (s Start) Number() (number int64, isNumber bool) {
	number, err := strconv.ParseInt(string(s), 10, 64)
	return number, err == nil
}

// Promises is what a plan or a backtest was asked to keep.
type Promises struct {
	ServiceTarget *Number           `json:"service_target,omitempty"`
	MinFillRate   map[string]Number `json:"min_fill_rate,omitempty"`
}

// Plan is what plan prints.
type Plan struct {
	Format int `json:"format"`
	// Every is the number of periods after which the plan is to be made again.
	Every int `json:"every"`
	// BaseStock is that of the first period, and Components describes it.
	BaseStock  map[string]float64   `json:"base_stock"`
	Components map[string]Component `json:"components"`
	Periods    []PlanPeriod         `json:"periods"`
	// Backtest is what this method delivered over the history. It is nil if the history is too short to tell.
	Backtest *Policy `json:"backtest"`
	Promises
	Units
	// History is the past that the plan rests on. It is empty if no product has one.
	History []PastPeriod `json:"-"`
	// HistoryPeriods counts its periods, and Gap those between its end and the plan's start.
	HistoryPeriods int `json:"history_periods"`
	Gap            int `json:"gap,omitempty"`
	// FirmForecast is nil unless the model has a forecast that the plan uses.
	FirmForecast *FirmForecast `json:"firm_forecast,omitempty"`
	Review
	Warnings []string `json:"warnings,omitempty"`
	Timing   *Timing  `json:"timing,omitempty"`
}

// ComponentIn describes a base stock in one of the periods.
func (p *Plan) ComponentIn(name string, period int) Component {
	c, in := p.Components[name], &p.Periods[period]
	change := in.BaseStock[name] - p.BaseStock[name]
	c.Pipeline, c.Spend = in.Pipeline[name], c.Spend+c.Cost*Number(change)
	c.SafetyStock = Hundredths(in.BaseStock[name] - float64(c.Pipeline))
	if c.ReorderPoint != nil {
		c.ReorderPoint = new(Number(*c.ReorderPoint + change).Rounded())
	}
	return c
}

// PlanPeriod is one period of a plan.
type PlanPeriod struct {
	Start     Start              `json:"start"`
	BaseStock map[string]float64 `json:"base_stock"`
	// Pipeline is the part of each base stock that covers the forecast until a reorder arrives.
	Pipeline map[string]Number `json:"pipeline"`
	// Forecast is each product's mean demand. ForecastLow and ForecastHigh are meant to hold it 8 times in 10.
	Forecast     map[string]Number `json:"forecast"`
	ForecastLow  map[string]Number `json:"forecast_low"`
	ForecastHigh map[string]Number `json:"forecast_high"`
	// Spend is the value of the base stocks, and SafetyValue that of their parts above the pipelines.
	Spend       Number `json:"spend"`
	SafetyValue Number `json:"safety_value"`
}

// PastPeriod is one period of a history. Demand lacks the products whose histories lack the period.
type PastPeriod struct {
	Start  Start
	Demand map[string]float64
}

// FirmForecast says how a firm's own forecast was used.
type FirmForecast struct {
	// Scored counts the past periods for which it had been made in time, summed over the products. If there are
	// none, its errors are assumed to be like those of ato's forecast.
	Scored int `json:"scored_periods"`
	// Bias is by how much it was above demand in those, as a share of that demand.
	Bias          Number            `json:"bias"`
	BiasByProduct map[string]Number `json:"bias_by_product,omitempty"`
	// NewProducts have no history.
	NewProducts []string `json:"new_products,omitempty"`
	// Differences has the other products for which it has figures, from the one whose parts differ most in value.
	Differences []ForecastDifference `json:"differences"`
}

// ForecastDifference holds two totals of a product's demand, over the periods of a plan that the firm has forecast.
type ForecastDifference struct {
	Product string `json:"product"`
	Firm    Number `json:"firm"`
	Own     Number `json:"own"`
}

// The policies of a backtest.
const (
	PlanPolicy     = "plan"
	TextbookPolicy = "textbook"
	StockPolicy    = "stock"
)

// Backtest is what backtest prints.
type Backtest struct {
	Format int `json:"format"`
	// Since is the first period of the replay. Its first periods are not scored.
	Since Start `json:"since"`
	Every int   `json:"every"`
	// Runs is the number of replays that are averaged, each with its own draw of the lead times.
	Runs     int                `json:"runs"`
	Policies map[string]*Policy `json:"policies"`
	Promises
	Units
	Warnings []string `json:"warnings,omitempty"`
	Timing   *Timing  `json:"timing,omitempty"`
}

// Delivered is what some periods of a replay came to.
type Delivered struct {
	// FillRate is unknown for a product without orders. MeanFillRate is the plain mean of the others.
	FillRate     map[string]Number `json:"fill_rate"`
	MeanFillRate Number            `json:"mean_fill_rate"`
	ServiceLevel Number            `json:"service_level"`
	OnHandValue  Number            `json:"on_hand_value"`
}

// Policy is what one way to set base stocks delivered.
type Policy struct {
	Delivered
	// Periods counts those that are scored, from First to Last.
	First   Start `json:"first"`
	Last    Start `json:"last"`
	Periods int   `json:"scored_periods"`
	// Ranges is nil if there are too few periods to tell.
	Ranges *Ranges `json:"ranges"`
	Spans  []Span  `json:"spans"`

	// The rest is set only for the textbook rule. EqualServiceOnHandValue is what it needs to deliver a mean fill rate
	// of EqualService, with one z for all stocks. It is unknown if no z does.
	EqualService            *Number `json:"equal_service,omitempty"`
	EqualServiceOnHandValue *Number `json:"equal_service_on_hand_value,omitempty"`
	// Curve has what it delivers for several z, from the lowest.
	Curve []CurvePoint `json:"curve,omitempty"`
}

// Ranges says how far the figures of a replay could be off by chance, judged by how its stretches differ.
type Ranges struct {
	// FillRate lacks the products with too few orders to tell.
	FillRate     map[string]Interval `json:"fill_rate"`
	MeanFillRate Interval            `json:"mean_fill_rate"`
	ServiceLevel Interval            `json:"service_level"`
}

// Span is a month or a quarter of a replay. Its Start is that of its first period that is scored.
type Span struct {
	Start Start `json:"start"`
	Delivered
}

// CurvePoint is what the textbook rule delivers with one z.
type CurvePoint struct {
	Z            Number `json:"z"`
	MeanFillRate Number `json:"mean_fill_rate"`
	OnHandValue  Number `json:"on_hand_value"`
}

// Contradiction says that some base stocks would have missed their promise on the history itself, in its real order.
type Contradiction struct {
	// First and Last are the periods that the figure is of. IsLatest says that those are only the history's last part.
	First    Start `json:"first"`
	Last     Start `json:"last"`
	IsLatest bool  `json:"latest_part"`
	// Figure is "fill_rate", of the Product, or else "mean_fill_rate" or "service_level".
	Figure    string `json:"figure"`
	Product   string `json:"product,omitempty"`
	Delivered Number `json:"delivered"`
	Promised  Number `json:"promised"`
}

// AtEqualService is EqualServiceOnHandValue, or unknown if that is not set.
func (p *Policy) AtEqualService() Number {
	if p.EqualServiceOnHandValue == nil {
		return unknown()
	}
	return *p.EqualServiceOnHandValue
}

// Verdict judges what a product got against its floor.
func (p *Policy) Verdict(product string, floor Number) Verdict {
	var ends Interval
	if p.Ranges != nil {
		ends = p.Ranges.FillRate[product]
	}
	return Judge(p.FillRate[product], floor, ends, true)
}
