package schemas

// Network and Turns are all that distances depend on. They hold no names, demand, depot or sites, so a change to
// any of those keeps the distances.
var (
	Network = Table[NetworkStreet]{Name: "network", Format: 1, Doc: "A street as the solver sees it."}
	Turns   = Table[Turn]{Name: "turns", Format: 1, Doc: "A rule on passing from one street to the next."}
)

// NetworkStreet is a row of [Network].
type NetworkStreet struct {
	StreetIndex int32    `parquet:"street_index,delta" doc:"The street's number, from 0; joins to streets."`
	FromIndex   int32    `parquet:"from_index" doc:"The number of the junction where it begins."`
	ToIndex     int32    `parquet:"to_index" doc:"The number of the junction where it ends."`
	OneWay      bool     `parquet:"oneway" doc:"True if it may be driven only from its beginning to its end."`
	Travel      Quantity `parquet:"travel,decimal(3:18)" unit:"time" doc:"The time to drive it without collecting."`
}

// The kinds of [Turn].
const (
	TurnPenalty  = "penalty"
	TurnBan      = "ban"
	TurnNoUTurns = "no-u-turns"
)

// Turn is a row of [Turns].
type Turn struct {
	Kind string   `parquet:"kind,dict" doc:"penalty: the turn takes time. ban: the arcs may not be driven in a row. no-u-turns: a truck turns back only where no other street leaves."`
	Arcs []int32  `parquet:"arcs,list" doc:"The streets in driving order, each as twice its street_index, plus one if driven backwards."`
	Time Quantity `parquet:"time,decimal(3:18)" unit:"time" doc:"What a penalty adds."`
}
