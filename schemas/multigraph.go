package schemas

// Multigraph holds the tasks and the deadhead that balances them, from which the heuristics make their trips. With
// the sites taken as one junction, as many arcs enter each junction as leave it.
var Multigraph = Table[MultigraphArc]{Name: "multigraph", Format: 1, Doc: "A task in one direction, or a shortest way that lb1 drives empty."}

// MultigraphArc is a row of [Multigraph].
type MultigraphArc struct {
	Task      int32  `parquet:"task" doc:"The task; -1 for deadhead."`
	Backwards bool   `parquet:"backwards" doc:"True if the task's street is driven from its end to its beginning."`
	From      string `parquet:"from" doc:"The junction where the arc begins."`
	To        string `parquet:"to" doc:"The junction where it ends."`
	FromIndex int32  `parquet:"from_index" doc:"The first junction's number in the solver."`
	ToIndex   int32  `parquet:"to_index" doc:"The second's."`
	Times     int32  `parquet:"times" doc:"How often the arc is driven."`
}
