package schemas

// Containers accounts for every row of the container file. Where a map has several areas, a container that belongs
// to none of the planned ones is in the first zone's table.
var Containers = Table[Container]{Name: "containers", Format: 1, Doc: "A row of the container file, and what became of it."}

// Container is a row of [Containers].
type Container struct {
	ID       string   `parquet:"container" doc:"Its id, or else its rank among the file's rows, from 1."`
	Amount   Quantity `parquet:"amount,decimal(3:18)" unit:"amount" doc:"Its waste."`
	Lifts    int32    `parquet:"lifts" doc:"How many bins the row stands for."`
	Status   string   `parquet:"status,dict" doc:"collect if it is part of a task; otherwise the reason why not."`
	Street   string   `parquet:"street,optional" doc:"The id of the street that it was put on."`
	Task     int32    `parquet:"task" doc:"The task that empties it (the first, if it holds more than a truck); -1 if none does."`
	Snap     Quantity `parquet:"snap,decimal(3:18)" unit:"m" doc:"How far it stands from that street."`
	Geometry []byte   `parquet:"geometry,optional" geometry:"Point" doc:"Where it stands."`
}
