package schemas

// Merges records how the generated trips were joined. A trip is known throughout by its origin: the number that it
// has in the stage generate.
var Merges = Table[Merge]{Name: "merges", Format: 1, Doc: "Two trips made one."}

// Merge is a row of [Merges].
type Merge struct {
	Stage    string   `parquet:"stage,dict" doc:"aggregate or feasibility."`
	Variant  string   `parquet:"variant,dict" doc:"The stage's method, as in trips."`
	Seq      int32    `parquet:"seq,delta" doc:"The merge's rank in this stage and variant, from 1."`
	Kept     int32    `parquet:"kept" doc:"The origin of the trip that grew."`
	Absorbed int32    `parquet:"absorbed" doc:"The origin of the trip that it took in."`
	Junction string   `parquet:"junction" doc:"The junction that they share; for trips joined end to end, where the first one's last task ends."`
	Saving   Quantity `parquet:"saving,decimal(3:18)" unit:"time" doc:"The cost of the two trips less that of the merged one."`
	Load     Quantity `parquet:"load,decimal(3:18)" unit:"amount" doc:"The merged trip's load."`
}
