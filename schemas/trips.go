package schemas

// Trips holds the trips that each stage left. From the stage feasibility on they form a plan, and their costs add up
// to the plan's.
var Trips = Table[Trip]{Name: "trips", Format: 1, Doc: "A trip as one stage and variant left it."}

// Trip is a row of [Trips].
type Trip struct {
	Stage     string   `parquet:"stage,dict" doc:"generate, aggregate, feasibility or improve."`
	Variant   string   `parquet:"variant,dict" doc:"The stage's method, such as euler, matching or h1."`
	Index     int32    `parquet:"trip_index,delta" doc:"The trip's number in this stage and variant, from 0."`
	Origin    *int32   `parquet:"origin" doc:"The number of the generated trip that this one grew from, as in merges. Null if there is none, and after improve."`
	Vehicle   string   `parquet:"vehicle,optional,dict" doc:"The truck, from 1; null before feasibility. With --previous, publish may number the trucks otherwise."`
	From      string   `parquet:"from,optional,dict" doc:"The junction where the trip begins."`
	To        string   `parquet:"to,optional,dict" doc:"The junction where it ends."`
	FromSite  int32    `parquet:"from_site" doc:"The number of the site where it begins; -1 for the depot."`
	ToSite    int32    `parquet:"to_site" doc:"The number of the site where it unloads; -1 if it goes home instead."`
	Load      Quantity `parquet:"load,decimal(3:18)" unit:"amount" doc:"The waste collected."`
	Cost      Quantity `parquet:"cost,decimal(3:18)" unit:"time" doc:"Service, deadhead, turns and unloading; on a truck's first trip, the vehicle cost too."`
	Tasks     []int32  `parquet:"tasks,list" doc:"The tasks served, in order."`
	Backwards []bool   `parquet:"backwards,list" doc:"For each of them, whether its street is driven from its end to its beginning."`
	Unserved  bool     `parquet:"unserved" doc:"True in the one row, with no truck, load or cost, that lists the tasks which a plan leaves."`
}
