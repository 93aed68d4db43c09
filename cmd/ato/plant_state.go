package main

// This file reads the state of a plant, for the commands order and quote.

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/calendar"
	"github.com/ato-lang/ato/internal/study/order"
	"github.com/ato-lang/ato/internal/study/stockfile"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// plantOptions adds the flags that describe a plant.
type plantOptions struct {
	options
	position, backlog string
	period            int
}

func (o *plantOptions) addPlantFlags(cmd *cobra.Command, others ...string) {
	o.addFlags(cmd, "stock", "today")
	f := cmd.Flags()
	f.Var(onlyFile{&o.position}, "position",
		"what the plant has: a `FILE` with the columns component, on_hand and on_order")
	f.Var(onlyFile{&o.backlog}, "backlog", "the open orders: a `FILE` with the columns product and quantity")
	f.Var(count{&o.period, 0, math.MaxInt32}, "period",
		"today's number `N`, which says whose reviews are due (default: all are)")
	o.addFlags(cmd, append(others, "set", "commonality", "decimal", "sheet", "quiet")...)
	cmd.Flag("decimal").Usage = "the decimal `MARK` of the files of these flags, where they leave it open: . or ,"
	cmd.Flag("sheet").Usage = "the `NAME` of the sheet in the workbook of --position or --backlog, or else of --stock"
}

// loadPlant reads a model with its position and its backlog. The plant has no dates yet.
func (o *plantOptions) loadPlant(path string) (*lang.Model, *model.System, *order.Plant, error) {
	o.plant = &lang.PlantFiles{
		Position: o.position, Backlog: o.backlog, Sheet: o.sheet, Decimal: o.decimal, Commonality: o.commonality,
		Dated: o.today != "",
	}
	if hasExtension(o.position, ".xlsx", ".xlsm") || hasExtension(o.backlog, ".xlsx", ".xlsm") {
		// The base stocks may be in a workbook too, which would not have the same sheet.
		o.sheet = ""
	}
	m, system, err := o.load(path)
	if err != nil {
		return nil, nil, nil, err
	}
	read := m.Plant
	if len(read.PositionFiles) == 0 {
		err = usageErrorf(`give what is on hand and on order with --position, or with "position from" in the model`)
	} else if !slices.ContainsFunc(read.Positions, func(p *lang.Position) bool { return p != nil }) {
		err = fmt.Errorf("no row of %s is about a component of the model; check the column of the names",
			diag.Names(read.PositionFiles))
	}
	plant := &order.Plant{Positions: read.Positions, Assembled: read.Assembled, Backlog: read.Backlog, Period: o.period}
	return m, system, plant, err
}

// day returns that of --today.
func (o *plantOptions) day() (calendar.Day, error) {
	day, unit, isDate := calendar.ParseUnambiguous(o.today)
	switch {
	case o.today == "":
		return 0, usageErrorf("dates are counted from today: give --today now, or a date as in --today 2026-03-04")
	case o.today == "now":
		day, _, _ = calendar.ParseUnambiguous(time.Now().Format(time.DateOnly))
	case !isDate || unit != calendar.Days:
		return 0, usageErrorf("--today needs now, or a date such as 2026-03-04, not %q", o.today)
	}
	return day, nil
}

// stocksOfToday reads the file of --stock. Of a dated plan it returns today's period, and gives the plant the others.
func (o *plantOptions) stocksOfToday(m *lang.Model, system *model.System, plant *order.Plant) ([]int64, error) {
	file, err := o.readStockFile(system, stockfile.Read)
	if err != nil {
		return nil, err
	}
	stock := file.Stock
	if file.Plan != nil {
		period, err := o.periodOfToday(file.Plan, m.Period)
		if err != nil {
			return nil, err
		}
		if stock = file.Plan.Stocks[period]; plant.Dates != nil {
			plant.Dates.ComingStocks = file.Plan.Stocks[period+1:]
		}
	}
	o.warnOfBreaches(system, stock)
	return stock, nil
}

func (o *plantOptions) periodOfToday(plan *stockfile.Plan, period string) (int, error) {
	if !plan.IsDated() {
		number, err := strconv.Atoi(o.today)
		if err != nil {
			return 0, usageErrorf("%s is a plan whose periods have numbers: give today's, as in --today %s",
				o.stock, plan.Starts[0])
		}
		return plan.PeriodOfNumber(number)
	}
	if o.today == "" {
		return 0, usageErrorf("%s is a dated plan: give --today now, or a date as in --today %s",
			o.stock, plan.Starts[0])
	}
	day, err := o.day()
	if err != nil {
		return 0, err
	}
	return plan.PeriodOfDay(day, period)
}

// datesOf returns the dates of a model's plant, as seen on the day of --today.
func (o *plantOptions) datesOf(m *lang.Model) (*order.Dates, error) {
	day, err := o.day()
	if err != nil {
		return nil, err
	}
	if m.Period == "" {
		return nil, fmt.Errorf("dates need the length of a period; add a line such as period = week to the model")
	}
	return &order.Dates{
		Today: day, Unit: calendar.UnitNamed(m.Period), Orders: m.Plant.Orders, Purchases: m.Plant.Purchases,
	}, nil
}
