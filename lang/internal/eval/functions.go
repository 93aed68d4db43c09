package eval

import (
	"math"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/value"
)

// unlimited is the mostArguments of a function that takes any number of them. It also takes them as one list.
const unlimited = math.MaxInt

// function is a built-in function. Its usage and its meaning are in syntax.Functions.
type function struct {
	fewestArguments, mostArguments int

	// apply is nil for a function that decides itself which arguments to evaluate, and in which row.
	apply func(call) value.Value
}

// call is one call of a function, with as many arguments as the function takes.
type call struct {
	name      string
	arguments []value.Field
	at        report.Site
	log       *report.Log
}

// The rounding functions tidy their argument, so that ceil(0.1 * 30) is 3.
// The results of exp, log and pow are tidied because their last digits differ between processors.
var functions = map[string]function{
	"abs":   unary(math.Abs),
	"sqrt":  unary(math.Sqrt),
	"exp":   unary(func(x float64) float64 { return value.Tidy(math.Exp(x)) }),
	"log":   unary(func(x float64) float64 { return value.Tidy(math.Log(x)) }),
	"floor": unary(func(x float64) float64 { return math.Floor(value.Tidy(x)) }),
	"ceil":  unary(func(x float64) float64 { return math.Ceil(value.Tidy(x)) }),
	"round": numeric(1, 2, round),
	"pow":   numeric(2, 2, func(x []float64) float64 { return value.Tidy(math.Pow(x[0], x[1])) }),
	"mod":   numeric(2, 2, func(x []float64) float64 { return x[0] - float64(x[1]*math.Floor(x[0]/x[1])) }),
	"min":   numeric(1, unlimited, slices.Min),
	"max":   numeric(1, unlimited, slices.Max),
	"sum":   numeric(0, unlimited, sum),
	"days":  {fewestArguments: 1, mostArguments: 1, apply: days},
	"range": {fewestArguments: 2, mostArguments: 3, apply: anyRange},
	"join":  {fewestArguments: 1, mostArguments: unlimited, apply: join},
	"date":  {fewestArguments: 1, mostArguments: 3, apply: date},

	"if":        {fewestArguments: 3, mostArguments: 3},
	"column":    {fewestArguments: 1, mostArguments: 1},
	"lookup":    {fewestArguments: lookupArguments, mostArguments: lookupArguments},
	"fill_down": {fewestArguments: 1, mostArguments: 1},
	"len":       {fewestArguments: 1, mostArguments: 1, apply: length},
}

// numeric makes a function from numbers to a number. A result that is not finite is an error.
func numeric(fewest, most int, compute func([]float64) float64) function {
	apply := func(c call) value.Value {
		numbers, ok := c.numbers()
		if !ok {
			return nil
		}
		result := compute(numbers)
		if math.IsNaN(result) || math.IsInf(result, 0) {
			first := value.FormatNumber(numbers[0])
			c.log.Report(c.at.Errorf("%s has no finite value here, where its first argument is %s", c.name, first).
				Hintf("check its arguments"))
			return nil
		}
		return result
	}
	return function{fewestArguments: fewest, mostArguments: most, apply: apply}
}

func unary(compute func(float64) float64) function {
	return numeric(1, 1, func(x []float64) float64 { return compute(x[0]) })
}

// numbers returns the arguments if they are all numbers, and otherwise reports the first that is not.
func (c call) numbers() ([]float64, bool) {
	numbers := make([]float64, len(c.arguments))
	for k, argument := range c.arguments {
		number, ok := value.As[float64](c.log, argument, "a number")
		if !ok {
			return nil, false
		}
		numbers[k] = number
	}
	return numbers, true
}

// round rounds x[0] to a whole number, or to x[1] decimals.
func round(x []float64) float64 {
	scale := 1.0
	if len(x) == 2 {
		scale = math.Pow(10, math.Round(x[1]))
	}
	return value.Tidy(math.Round(value.Tidy(x[0]*scale)) / scale)
}

func sum(terms []float64) float64 {
	total := 0.0
	for _, term := range terms {
		total += term
	}
	return total
}

// unless returns a result, unless there is an error to report.
func (c call) unless(problem *diag.Diagnostic, result value.Value) value.Value {
	if problem != nil {
		c.log.Report(problem)
		return nil
	}
	return result
}

func days(c call) value.Value {
	switch given := c.arguments[0].Value.(type) {
	case *value.Distribution:
		if !given.InDays {
			inDays := *given
			inDays.InDays = true
			return &inDays
		}
	case table.Cell:
		if given.Empty() {
			return given // Its field may have a default.
		}
		length, _, problem := given.Duration()
		return c.unless(problem, value.Days(length))
	}
	numbers, ok := c.numbers()
	if !ok {
		return nil
	}
	return value.Days(numbers[0])
}

// join spells its arguments one after the other, as braces in a text would.
func join(c call) value.Value {
	var text strings.Builder
	for _, argument := range c.arguments {
		if number, isNumber := argument.Value.(float64); isNumber {
			argument.Value = value.FormatNumber(number)
		}
		if cell, isCell := argument.Value.(table.Cell); isCell && cell.Fault() != nil {
			return c.unless(cell.Fault(), nil)
		}
		piece, ok := value.As[string](c.log, argument, "text or a number")
		if !ok {
			return nil
		}
		if text.WriteString(piece); text.Len() > value.MaxNameBytes {
			return c.unless(value.NameTooLong(c.at), nil)
		}
	}
	return syntax.Normalize(text.String())
}

func length(c call) value.Value {
	list, ok := value.As[value.List](c.log, c.arguments[0], "a list")
	if !ok {
		return nil
	}
	return float64(len(list))
}

// An element of a range that is nearer to 0 than this share of the step is 0, missed only by rounding error.
const zeroTolerance = 1e-12

func anyRange(c call) value.Value {
	if _, isDate := c.arguments[0].Value.(calendar.Day); isDate {
		return dateRange(c)
	}
	return numberRange(c)
}

// numberRange lists the numbers from the first to the last, with both. It is empty if the step leads the other way.
func numberRange(c call) value.Value {
	numbers, ok := c.numbers()
	if !ok {
		return nil
	}
	first, last := numbers[0], numbers[1]
	step := 1.0
	if len(numbers) == 3 {
		step = numbers[2]
	}
	if step == 0 {
		c.log.Report(c.at.Errorf("the step of a range cannot be 0").Hintf("leave it out for a step of 1"))
		return nil
	}
	// The bounds keep the count from being negative, and from overflowing an int.
	steps := min(max((last-first)/step, -1), report.MaxSteps)
	if whole, ok := table.NearlyWhole(steps); ok {
		steps = whole
	}
	count := int(math.Floor(steps)) + 1
	if !c.log.Spend(count, c.at) {
		return nil
	}
	values := make(value.List, count)
	for k := range values {
		element := first + float64(float64(k)*step)
		if math.Abs(element) < zeroTolerance*math.Abs(step) {
			element = 0
		}
		values[k] = value.Tidy(element)
	}
	return values
}
