package answer

// Verdict is what the demand that was scored says of a promise, such as a product's floor or the service target.
type Verdict string

// The verdicts.
const (
	Met Verdict = "met"
	// InDoubt is too close to call: below the promise, but by no more than noise.
	InDoubt      Verdict = "in doubt"
	Missed       Verdict = "missed"
	TooFewOrders Verdict = "too few orders"
)

// Judge compares a share with its promise. Every count of promises that are kept or missed comes from here, whichever
// stocks it is about. On drawn demand, a promise is missed only if the share's whole interval is below it.
func Judge(share, promise Number, ends Interval, isDrawn bool) Verdict {
	switch {
	case ends != nil && FallsShort(ends[1], promise):
		return Missed
	case !share.Known() || isDrawn && ends == nil:
		return TooFewOrders
	case !FallsShort(share, promise):
		return Met
	case isDrawn:
		return InDoubt
	}
	return Missed
}

// FallsShort reports whether a share is below another by more than the rounding errors of sums.
func FallsShort(share, target Number) bool {
	const roundingError = 1e-11
	return share.Rounded() < target.Rounded()-roundingError
}
