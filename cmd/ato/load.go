package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ato-lang/ato/internal/demand/draw"
	"github.com/ato-lang/ato/internal/goal"
	"github.com/ato-lang/ato/internal/input/table"
	"github.com/ato-lang/ato/internal/study/answer"
	"github.com/ato-lang/ato/internal/study/stockfile"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
	"github.com/ato-lang/ato/scenario"
)

// load reads a model and shows its warnings. It applies --set and the SAA's flags to the model, and also returns the
// system in the configuration of --commonality.
func (o *options) load(path string) (*lang.Model, *model.System, error) {
	m, err := lang.Load(path, lang.Options{Set: o.set, Plant: o.plant, Stocks: o.takesStatedStocks()})
	if err != nil {
		return nil, nil, err
	}
	if m.Stocks != nil {
		o.stock, o.statedStocks = m.Stocks.File, m.Stocks.Items
	}
	o.showWarnings(m.Warnings)
	m.SAA, m.StatedSAA = o.overrideSAA(m.SAA), o.overrideSAA(m.StatedSAA)
	o.forOutput = o.outputTime(m.System)
	system, err := o.configure(m)
	return m, system, err
}

// takesStatedStocks reports whether the model's "stock from" is to be read, in the place of --stock or to check it.
func (o *options) takesStatedStocks() bool {
	return o.flags.Name() == "check" || o.flags.Lookup("stock") != nil && o.stock == "" && !o.flags.Changed("solution")
}

// needStocks follows load. It returns an error unless --stock or the model names some stocks.
func (o *options) needStocks(purpose string) error {
	if o.stock != "" {
		return nil
	}
	return usageErrorf(`%s: give them with --stock FILE, or with "stock from" in the model`, purpose)
}

// unitsOf returns a model's labels for money and time.
func unitsOf(m *lang.Model) answer.Units { return answer.Units{Currency: m.Currency, Period: m.Period} }

// configure applies --commonality.
func (o *options) configure(m *lang.Model) (*model.System, error) {
	if cmp.Or(o.commonality, "full") == "full" {
		return m.System, nil
	}
	splits, err := m.Splits(o.commonality)
	if err != nil {
		return nil, err
	}
	return draw.Split(m.System, splits)
}

// overrideSAA replaces those of a model's SAA settings for which a flag is given.
func (o *options) overrideSAA(saa model.SAA) model.SAA {
	saa.Replications = cmp.Or(o.saa.Replications, saa.Replications)
	saa.Scenarios = cmp.Or(o.saa.Scenarios, saa.Scenarios)
	saa.Evaluation = cmp.Or(o.saa.Evaluation, saa.Evaluation)
	if o.flags.Changed("seed") {
		saa.Seed = o.saa.Seed
	}
	return saa
}

// scoringSizes returns the sizes with which to score the stocks of --stock. Where the command line says nothing else,
// they are those of the answer that the stocks come from, so that its figures are confirmed exactly.
func (o *options) scoringSizes(m *lang.Model) model.SAA {
	sizes := m.SAA
	isGiven := func(name string) bool { return o.flags.Changed(name) || o.set["saa."+name] != "" }
	if o.recordedDraws != nil && !isGiven("evaluation") {
		sizes.Evaluation = o.recordedDraws.Evaluation
	}
	if o.recordedDraws != nil && !isGiven("seed") {
		sizes.Seed = o.recordedDraws.Seed
	}
	return sizes
}

// sampleToWrite loads a model and its first sample, for a command that will write the given files.
func (o *options) sampleToWrite(path string, files ...string) (*model.System, *scenario.Sample, error) {
	m, system, err := o.load(path)
	if err != nil {
		return nil, nil, err
	}
	for _, file := range files {
		if err := o.checkOutput(file); err != nil {
			return nil, nil, err
		}
	}
	sample, err := o.firstSample(m, system)
	return system, sample, err
}

// firstSample returns the sample of --sample or, without that, the first replication's.
func (o *options) firstSample(m *lang.Model, system *model.System) (*scenario.Sample, error) {
	if o.sample == "" {
		return scenario.Draw(m.System, scenario.Stream{Seed: m.SAA.Seed}, m.SAA.Scenarios)
	}
	// The seed draws what a sample file may lack: lead times, surpluses and the sequence of orders.
	drawsMore := draw.FurtherDraws(system) != nil
	for _, name := range slices.Concat(saaFlags, []string{"tolerance"}) {
		if o.flags.Changed(name) && (name != "seed" || !drawsMore) {
			o.warnf("--%s has no effect beside --sample", name)
		}
	}
	reading := scenario.ReadOptions{Decimal: o.decimal, Sheet: o.sheet, Seed: m.SAA.Seed}
	sample, err := scenario.Read(o.sample, system, reading)
	o.givenSample = sample
	return sample, err
}

// readStockFile reads the file of --stock.
func (o *options) readStockFile(
	system *model.System, read func(stockfile.Source, *model.System) (*stockfile.File, error),
) (*stockfile.File, error) {
	if len(o.ignoredStocks) > 0 {
		o.warnf("--stock is given more than once: only %s is read, and not %s",
			o.stock, strings.Join(o.ignoredStocks, " or "))
	}
	file, err := read(stockfile.Source{
		Path: o.stock, Options: table.Options{Decimal: o.decimal, Sheet: o.sheet}, Stated: o.statedStocks,
	}, system)
	if err != nil {
		return nil, err
	}
	o.showWarnings(file.Warnings)
	o.recordedDraws = file.Draws
	return file, nil
}

// readFixedStocks is readStockFile for a command that takes the first period of a dated plan.
func (o *options) readFixedStocks(
	system *model.System, read func(stockfile.Source, *model.System) (*stockfile.File, error),
) (*stockfile.File, error) {
	file, err := o.readStockFile(system, read)
	if err == nil && file.Plan != nil {
		o.warnf("%s is a dated plan; these are the base stocks of its first period, %s", o.stock, file.Plan.Starts[0])
	}
	return file, err
}

// readStock reads the file of --stock, and warns of stocks that the model would not allow.
func (o *options) readStock(system *model.System) ([]int64, error) {
	file, err := o.readFixedStocks(system, stockfile.Read)
	if err != nil {
		return nil, err
	}
	o.warnOfBreaches(system, file.Stock)
	return file.Stock, nil
}

func (o *options) warnOfBreaches(system *model.System, stock []int64) {
	overspend := goal.Overspend(system, stock)
	if overspend != "" {
		o.warnf("these stocks %s", overspend)
	}
	for i, c := range system.Stocked() {
		if !c.Allows(stock[i]) {
			o.warnf("the base stock of %q, %.15g, is outside its limits", c.Name, c.InUnits(float64(stock[i])))
		}
	}
}
