package schemas

// Progress holds how the search's cost fell. A zone searched in parts has a row for the start of each round, where
// the cost may also rise.
var Progress = Table[ProgressPoint]{Name: "progress", Format: 1, Doc: "The cost that one job of the search had reached at some point."}

// ProgressPoint is a row of [Progress].
type ProgressPoint struct {
	Round   int32    `parquet:"round" doc:"The round of the search, from 1."`
	Job     int32    `parquet:"job" doc:"The job within the round, from 1."`
	Share   float64  `parquet:"share" doc:"The share of the zone's search that had passed, from 0 to 1."`
	Seconds *float64 `parquet:"seconds" unit:"s" doc:"That share of the time given. Null when the search was given an effort instead."`
	Moves   int64    `parquet:"moves" doc:"The moves that the job had priced."`
	Cost    Quantity `parquet:"cost,decimal(3:18)" unit:"time" doc:"The cost of its plan."`
}
