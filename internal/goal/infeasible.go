package goal

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/ato-lang/ato/model"
)

// ErrNoAnswerYet is the error of a solve that has neither found stocks that meet the goal nor ruled them out.
var ErrNoAnswerYet = errors.New(
	"the run ended before any stocks were known to keep the promises on service; allow it more time or nodes")

// infeasibleError says why no stocks meet a goal. It matches [model.ErrInfeasible].
type infeasibleError string

func (e infeasibleError) Error() string { return string(e) }
func (infeasibleError) Unwrap() error   { return model.ErrInfeasible }

func infeasiblef(format string, args ...any) error {
	return infeasibleError(fmt.Sprintf(format, args...))
}

// NotFound is the error of a heuristic that has found no stocks to meet a goal. It matches [model.ErrInfeasible].
func NotFound(format string, args ...any) error { return infeasiblef(format, args...) }

// CheckMinimumStocks returns an error if the minimum stocks pass the budget or a limit.
func CheckMinimumStocks(system *model.System) error {
	least := system.MinimumStocks()
	if system.Affords(least) {
		return nil
	}
	subject := "the minimum stocks"
	if system.Spend(make([]int64, len(least))) > 0 {
		subject = "the minimum stocks and the mean surplus of the order quantities"
	}
	var excesses []string
	alone := *system
	if alone.Limits = nil; !alone.Affords(least) {
		excesses = append(excesses,
			fmt.Sprintf("cost %s, more than the budget of %s", amount(system.Spend(least)), amount(system.Budget)))
	}
	for k, limit := range system.Limits {
		if alone.Limits = system.Limits[k : k+1]; alone.ExceededLimit(least) == 0 {
			excesses = append(excesses, fmt.Sprintf("use %s of the limit %q, more than its %s",
				amount(system.Used(k, least)), limit.Name, amount(limit.AtMost)))
		}
	}
	return infeasiblef("%s %s", subject, strings.Join(excesses, ", and "))
}

func amount(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// Unreachable is the error for a service target above the most that any stocks reach.
func (g Goal) Unreachable(mostService float64) error {
	return infeasiblef("the service target of %v cannot be reached: "+
		"within the stock limits the service level is at most %.6g; "+
		"lower the target or raise a max_stock", g.Service, mostService)
}

// FloorUnreachable is the error for a product's floor above the most that any stocks reach.
func (g Goal) FloorUnreachable(system *model.System, product int, mostFillRate float64) error {
	return infeasiblef("the floor of %v on the fill rate of %q cannot be reached: "+
		"within the stock limits it is at most %.6g; lower the floor or raise a max_stock",
		g.Floors[product], system.Products[product].Name, mostFillRate)
}

// OverLimits is the error for promises that no stocks within the budget and the limits keep. Equal goals give equal
// errors, so it can be a target of [errors.Is].
func (g Goal) OverLimits() error {
	if !g.HasPromises() {
		return infeasiblef("no stocks stay within %s; allow more", cmp.Or(names(g.Rooms()), "the stock limits"))
	}
	return infeasiblef("no stocks within %s keep the promises on service; allow more, or promise less",
		cmp.Or(names(g.Rooms()), "the stock limits"))
}

// Overspend describes stocks that are above the budget or a limit, to follow the words "these stocks", or returns "".
func Overspend(system *model.System, stock []int64) string {
	if system.Affords(stock) {
		return ""
	}
	if k := system.ExceededLimit(stock); k >= 0 {
		return fmt.Sprintf("use %.14g of the limit %q, more than its %.14g",
			system.Used(k, stock), system.Limits[k].Name, system.Limits[k].AtMost)
	}
	return fmt.Sprintf("cost %.14g, more than the budget of %.14g", system.Spend(stock), system.Budget)
}
