package schemas

// Places holds the depot, then the disposal sites in the solver's order.
var Places = Table[Place]{Name: "places", Format: 1, Doc: "The depot or a disposal site."}

// The kinds of [Place].
const (
	PlaceDepot    = "depot"
	PlaceDisposal = "disposal"
)

// Place is a row of [Places].
type Place struct {
	Kind          string   `parquet:"kind" doc:"depot or disposal."`
	Site          int32    `parquet:"site" doc:"The site's number, from 0; -1 for the depot."`
	Name          string   `parquet:"name,optional" doc:"Its name in the zone file."`
	Junction      string   `parquet:"junction" doc:"The id of its junction."`
	JunctionIndex int32    `parquet:"junction_index" doc:"That junction's number in the solver."`
	Unload        Quantity `parquet:"unload,decimal(3:18)" unit:"time" doc:"The time to unload there."`
	Snap          Quantity `parquet:"snap,decimal(3:18)" unit:"m" doc:"How far the junction is from the coordinates that were given."`
	Geometry      []byte   `parquet:"geometry,optional" geometry:"Point" doc:"Where the junction is."`
}
