package schemas

// Tasks is the waste that a truck can reach. The rest is in [Omissions].
var Tasks = Table[Task]{Name: "tasks", Format: 1, Doc: "Waste to collect in one pass along a street."}

// The directions in which a [Task] may be served.
const (
	Forwards  = "forwards"
	Backwards = "backwards"
	EitherWay = "either"
)

// The kerbs of a [Task], as one looks from its street's beginning to its end.
const (
	BothKerbs = "both"
	LeftKerb  = "left"
	RightKerb = "right"
)

// Task is a row of [Tasks].
type Task struct {
	Index       int32    `parquet:"task,delta" doc:"The task's number, from 0."`
	Street      string   `parquet:"street" doc:"The id of its street."`
	StreetIndex int32    `parquet:"street_index,delta" doc:"Its street's number in the solver."`
	Directions  string   `parquet:"directions,dict" doc:"forwards, backwards or either: how a truck may serve it, and can reach and leave it."`
	Kerb        string   `parquet:"kerb,dict" doc:"both, left or right, looking from the street's beginning to its end."`
	Part        int32    `parquet:"part" doc:"Its rank, from 1, among the tasks that share its street and its directions."`
	Parts       int32    `parquet:"parts" doc:"How many those are: more than 1 where a street holds more than a truck, or a one-way street is served kerb by kerb."`
	Demand      Quantity `parquet:"demand,decimal(3:18)" unit:"amount" doc:"The waste."`
	Service     Quantity `parquet:"service,decimal(3:18)" unit:"time" doc:"The time to drive the street while collecting it."`
	Listed      bool     `parquet:"listed" doc:"True if the user listed the waste, false if it is an estimate."`
}
