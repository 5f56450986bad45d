package schemas

// Steps is the published plan, street by street. Each part of the plan's cost is the sum of the column of that name.
var Steps = Table[Step]{Name: "steps", Format: 1, Doc: "A street driven in the published plan. Its columns of costs add up to the plan's."}

// Step is a row of [Steps].
type Step struct {
	Vehicle     string   `parquet:"vehicle,dict" doc:"The truck, as in plan.json."`
	Trip        int32    `parquet:"trip,delta" doc:"The truck's trip, from 1."`
	Seq         int32    `parquet:"seq,delta" doc:"The step's rank in the truck's day, from 1."`
	Street      string   `parquet:"street,optional" doc:"The street's id. Null only in the one row of a truck that must go out, and unloads at the depot without driving."`
	StreetIndex int32    `parquet:"street_index" doc:"The street's number in the solver; -1 without a street."`
	Name        string   `parquet:"name,optional" doc:"The street's name."`
	From        string   `parquet:"from" doc:"The junction where the truck enters the street."`
	To          string   `parquet:"to" doc:"The junction where it leaves it."`
	Serve       bool     `parquet:"serve" doc:"True if the truck collects here."`
	Task        int32    `parquet:"task" doc:"The task served; -1 if none is."`
	Start       Quantity `parquet:"start,decimal(3:18)" unit:"time" doc:"The time since leaving the depot, on turning onto the street."`
	Service     Quantity `parquet:"service,decimal(3:18)" unit:"time" doc:"The time spent collecting."`
	Deadhead    Quantity `parquet:"deadhead,decimal(3:18)" unit:"time" doc:"The time spent driving without collecting."`
	Turns       Quantity `parquet:"turns,decimal(3:18)" unit:"time" doc:"The penalty for turning onto the street."`
	Unload      Quantity `parquet:"unload,decimal(3:18)" unit:"time" doc:"The time spent unloading straight after this street, or before the day's first."`
	Vehicles    Quantity `parquet:"vehicles,decimal(3:18)" unit:"time" doc:"The cost of sending the truck out, on its first step."`
	Cost        Quantity `parquet:"cost,decimal(3:18)" unit:"time" doc:"The sum of service, deadhead, turns, unload and vehicles."`
	Demand      Quantity `parquet:"demand,decimal(3:18)" unit:"amount" doc:"The waste picked up."`
	Load        Quantity `parquet:"load,decimal(3:18)" unit:"amount" doc:"The waste on board at the end of the street, before any unloading."`
	UnloadAt    string   `parquet:"unload_at,optional,dict" doc:"The junction of the site, if the trip ends by unloading after this street."`
	Length      Quantity `parquet:"length,decimal(3:18)" unit:"m" doc:"The street's length; zero if it is not known."`
	Geometry    []byte   `parquet:"geometry,optional" geometry:"LineString" doc:"The street's line, in driving direction."`
}
