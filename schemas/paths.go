package schemas

// Paths holds a contraction hierarchy. Between any two states some shortest way is a chain of its rows that first
// only rises and then only falls.
var Paths = Table[Path]{Name: "paths", Format: 1, Doc: "A stored distance: a way between two states, from which all shortest ways are put together."}

// Path is a row of [Paths].
type Path struct {
	FromState int32    `parquet:"from_state,delta" doc:"The state where the way begins. Without turn rules, a state is a junction's index."`
	ToState   int32    `parquet:"to_state,delta" doc:"The state where it ends."`
	ViaState  int32    `parquet:"via_state,delta" doc:"A state on the way, where two other rows meet; -1 for a single street or turn."`
	FromIndex int32    `parquet:"from_index,delta" doc:"The index of the junction where it begins, as in network."`
	ToIndex   int32    `parquet:"to_index,delta" doc:"The index of the junction where it ends."`
	Distance  Quantity `parquet:"distance,decimal(3:18)" unit:"time" doc:"The time to drive it, with turn penalties."`
	Rising    bool     `parquet:"rising" doc:"Whether it ends higher in the hierarchy than it begins."`
}
