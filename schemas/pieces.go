package schemas

// Pieces holds the improved parts of a large zone, from which the next round puts a plan together.
var Pieces = Table[PieceTrip]{Name: "pieces", Format: 1, Doc: "A trip of a part of a large zone, as one job of the search left it."}

// PieceTrip is a row of [Pieces].
type PieceTrip struct {
	Round     int32   `parquet:"round" doc:"The round of the search, from 1."`
	Job       int32   `parquet:"job" doc:"The job within the round, from 1."`
	Piece     int32   `parquet:"piece" doc:"The piece within the job, from 0: a whole route, or what replaces one leg of a long route."`
	Leg       int32   `parquet:"leg" doc:"The number of that leg; -1 for a whole route."`
	FromSite  int32   `parquet:"from_site" doc:"The number of the site where the trip begins; -1 for the depot, or for the middle of a longer trip."`
	ToSite    int32   `parquet:"to_site" doc:"Likewise, where it ends."`
	Tasks     []int32 `parquet:"tasks,list" doc:"The tasks served, in order."`
	Backwards []bool  `parquet:"backwards,list" doc:"For each of them, whether its street is driven from its end to its beginning."`
}
