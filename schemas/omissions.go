package schemas

// Omissions is the waste that no plan of the zone can collect. What a fleet has no time for is not here, but in the plan.
var Omissions = Table[Omission]{Name: "omissions", Format: 1, Doc: "A street or a container whose waste was left out before planning, and why."}

// Omission is a row of [Omissions].
type Omission struct {
	Street    string   `parquet:"street,optional" doc:"The street's id; null for a container. A street closed to the truck is not in streets."`
	Container string   `parquet:"container,optional" doc:"The container's id; null for a street."`
	Name      string   `parquet:"name,optional" doc:"The street's name."`
	Reason    string   `parquet:"reason,dict" doc:"Why it was left out, such as unreachable."`
	Demand    Quantity `parquet:"demand,decimal(3:18)" unit:"amount" doc:"The waste left."`
	Listed    bool     `parquet:"listed" doc:"True if the user listed this waste for the zone, which gives exit code 3; false if it is an estimate, or no part of the zone."`
	Geometry  []byte   `parquet:"geometry,optional" geometry:"LineString" doc:"The street's line."`
}
