package schemas

// Bounds holds the lower bounds on the cost of a complete plan. A plan carries the highest certified one.
var Bounds = Table[Bound]{Name: "bounds", Format: 1, Doc: "What one method says that every complete plan must cost."}

// Bound is a row of [Bounds].
type Bound struct {
	Method    string   `parquet:"method" doc:"lb1, lb2, lb3, lb3-printed or cuts."`
	Value     Quantity `parquet:"value,decimal(3:18)" unit:"time" doc:"The bound."`
	Certified bool     `parquet:"certified" doc:"True if the bound is proved. lb3-printed never is: it can exceed the optimum."`
}
