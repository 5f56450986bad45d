package schemas

// Fleets has one row.
var Fleets = Table[Fleet]{Name: "fleet", Format: 1, Doc: "The zone's trucks, which are all alike, and the units of its quantities."}

// Second is the one [Fleet.TimeUnit] that has a name.
const Second = "s"

// Fleet is the row of [Fleets].
type Fleet struct {
	Capacity      Quantity `parquet:"capacity,decimal(3:18)" unit:"amount" doc:"What one truck holds."`
	Vehicles      int32    `parquet:"vehicles" doc:"How many trucks there are; 0: as many as needed."`
	UseAll        bool     `parquet:"use_all" doc:"True if every truck goes out."`
	Shift         Quantity `parquet:"shift,decimal(3:18)" unit:"time" doc:"The longest route; 0: no limit."`
	ReturnsLoaded bool     `parquet:"returns_loaded" doc:"True if the last trip may bring waste home."`
	VehicleCost   Quantity `parquet:"vehicle_cost,decimal(3:18)" unit:"time" doc:"Added to the cost for each truck used."`
	Balance       float64  `parquet:"balance" doc:"The share by which the longest route should at most exceed the shortest; 0: off."`
	Compactness   float64  `parquet:"compactness" doc:"From 0 to 1: how hard to keep each truck's streets together."`
	AmountUnit    string   `parquet:"amount_unit,optional" doc:"The unit of waste, such as kg; null if the input does not say."`
	TimeUnit      string   `parquet:"time_unit,optional" doc:"s if times are known to be seconds; null if they are in a graph's own unit."`
	LeftHand      bool     `parquet:"left_hand" doc:"True if traffic keeps to the left."`
}
