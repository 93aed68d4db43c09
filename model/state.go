package model

// Position is what a plant has of an item, counted as its base stock is: see [Component.Subunits]. For an assembly or a
// product, OnOrder is the work that has started.
type Position struct{ OnHand, OnOrder int64 }

// OpenLine is one row of a customer's order, or of a purchase order, that has not been filled yet.
type OpenLine struct {
	// Reference names the row for people.
	Reference string
	// Index is that of a product in System.Products or, for a purchase, that of an item in [System.Stages].
	Index int
	Units int64
	// Due is the number of days since 1 January 1970, if the row is Dated.
	Due   int
	Dated bool
}
