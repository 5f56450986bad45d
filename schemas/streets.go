package schemas

// Streets describes the streets of [Network] in the input's own terms. All areas of a map share it.
var Streets = Table[Street]{Name: "streets", Format: 1, Doc: "A street that a truck may drive, between two junctions."}

// Street is a row of [Streets].
type Street struct {
	Index     int32    `parquet:"street_index,delta" doc:"The street's number in the solver, from 0."`
	ID        string   `parquet:"street" doc:"Its id: the input's own, or on a map one that lasts as long as the street does."`
	Name      string   `parquet:"name,optional" doc:"Its name."`
	From      string   `parquet:"from" doc:"The id of the junction where it begins."`
	To        string   `parquet:"to" doc:"The id of the junction where it ends."`
	FromIndex int32    `parquet:"from_index" doc:"The first junction's number in the solver."`
	ToIndex   int32    `parquet:"to_index" doc:"The last junction's number in the solver."`
	OneWay    bool     `parquet:"oneway" doc:"True if it may be driven only from its beginning to its end."`
	Travel    Quantity `parquet:"travel,decimal(3:18)" unit:"time" doc:"The time to drive it without collecting."`
	Length    Quantity `parquet:"length,decimal(3:18)" unit:"m" doc:"Its length; zero if the input gives neither length nor geometry."`
	Class     string   `parquet:"class,optional,dict" doc:"Its road class, such as residential."`
	Area      string   `parquet:"area,optional,dict" doc:"The key of the area that it belongs to."`
	Status    string   `parquet:"status,dict" doc:"collect if it has a task; otherwise the reason why not."`
	Ways      []int64  `parquet:"osm_ways,list" doc:"The OpenStreetMap ways that it follows, in order."`
	Geometry  []byte   `parquet:"geometry,optional" geometry:"LineString" doc:"Its line, from its beginning to its end."`
}

// The statuses of a [Street] or a [Container]. All but the first are reasons for not collecting it, which
// [Omission] uses too.
const (
	StatusCollect      = "collect"
	StatusNoWaste      = "no-waste"       // nothing is listed or estimated there
	StatusRoadClass    = "road-class"     // such roads are driven, not served
	StatusForbidden    = "forbidden"      // by the zone file
	StatusClosed       = "closed"         // by the zone file
	StatusNoAccess     = "no-access"      // the map keeps the truck out
	StatusUnreachable  = "unreachable"    // no legal way leads there and back
	StatusOutsideAreas = "outside-areas"  // in no area at all
	StatusOtherArea    = "other-area"     // in an area that was not asked for
	StatusTooFar       = "too-far"        // a container, from any street that can be served
	StatusNoPosition   = "no-position"    // a container without coordinates
	StatusFiltered     = "filtered"       // a container that the filter rejects
	StatusNoSuchStreet = "no-such-street" // a row of the demand table that names no street
)
