package schemas

// Gaps compares each heuristic's plan with lb1, as the thesis does.
var Gaps = Table[Gap]{Name: "gaps", Format: 1, Doc: "A heuristic's plan beside the bound that it was built from."}

// Gap is a row of [Gaps].
type Gap struct {
	Heuristic string   `parquet:"heuristic" doc:"h1, h2 or h3."`
	Trips     int32    `parquet:"trips" doc:"The plan's trips that collect something."`
	Cost      Quantity `parquet:"cost,decimal(3:18)" unit:"time" doc:"The plan's cost."`
	Bound     Quantity `parquet:"bound,decimal(3:18)" unit:"time" doc:"The value of lb1."`
	Gap       *float64 `parquet:"gap" doc:"(cost − bound) / bound. Null if the plan leaves tasks, or the bound is zero."`
	WorstGap  *float64 `parquet:"worst_gap" doc:"The most that h1's gap could have been. Null for h2 and h3, and in a zone outside the thesis's problem."`
}
