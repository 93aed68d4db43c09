// Package engine holds no code. The packages in its folder are ato's own solver, and share these words.
//
// A scenario is the demand of today and of the periods before it, with the state of supply. A sample is a list of
// scenarios. A wait is the number of periods from an order to its assembly.
//
// A tier is the units of one product that are assembled within some wait, its deadline. A row is what one component
// can supply by one deadline.
//
// A followed unit stands for all of a product's units in one scenario, under first come, first served. Its threshold
// for a part is the least base stock that has the part there by a deadline.
//
// A promise is a floor on a fill rate, or the service target. Stocks are confirmed if a fresh sample shows, with the
// stated confidence, that they keep every promise and any budget for the shelves.
//
// A candidate is the stocks that a sample's solve has found. A path is a rising sequence of stocks through a candidate,
// and a grid is some of its points. To calibrate is to find the lowest point of a grid that is confirmed.
//
// A box is a range for each stock. The incumbent is the best stocks so far, and the cutoff is what other stocks must
// reach to beat it by more than the gap.
//
// A round draws fresh samples, larger than the last round's. Work is an estimate of processor time, in nanoseconds of a
// usual core, that is counted and not timed.
package engine
