package schemas

// FlowCertificates holds the certificates of the flow bounds. A method may have several, of which the best counts for each
// number of trucks. One with none claims the service alone.
var FlowCertificates = Table[FlowCertificate]{Name: "flow_certificates", Format: 1, Doc: "Potentials that prove a flow bound."}

// FlowCertificate is a row of [FlowCertificates].
type FlowCertificate struct {
	Method    string       `parquet:"method" doc:"The row of bounds that it supports: lb1, lb2, lb3, or cuts where no cuts did better."`
	Arrive    []int64      `parquet:"arrive,list" unit:"thousandths of time" doc:"By junction index, the potential of a truck that arrives."`
	Leave     []int64      `parquet:"leave,list" unit:"thousandths of time" doc:"By junction index, the potential of a truck that leaves."`
	Depot     int64        `parquet:"depot" unit:"thousandths of time" doc:"The price of a pass of the depot."`
	Unloading int64        `parquet:"unloading" unit:"thousandths of time" doc:"The price of an unloading."`
	Islands   []FlowIsland `parquet:"islands,list" doc:"Sets of junctions whose tasks touch no others."`
}

// FlowIsland is a part of a [FlowCertificate].
type FlowIsland struct {
	Junctions []int32 `parquet:"junctions,list" doc:"The indices of its junctions."`
	Toll      int64   `parquet:"toll" unit:"thousandths of time" doc:"The price of leaving it."`
	Merged    bool    `parquet:"merged" doc:"True if it has potentials of its own, as a super-vertex."`
	Arrive    int64   `parquet:"arrive" unit:"thousandths of time" doc:"Its potential for a truck that arrives."`
	Leave     int64   `parquet:"leave" unit:"thousandths of time" doc:"Its potential for a truck that leaves."`
}

// CutCertificates holds the certificate of the cut bound, together with [Cuts]. It has one row, or none where the flow
// bounds were better.
var CutCertificates = Table[CutCertificate]{Name: "cut_certificates", Format: 1, Doc: "The scale and the potentials of the cut bound's certificate."}

// CutCertificate is a row of [CutCertificates].
type CutCertificate struct {
	Scale      int64    `parquet:"scale" doc:"How many steps of a potential or a multiplier make a thousandth of the unit of time."`
	Small      Quantity `parquet:"small,decimal(3:18)" unit:"amount" doc:"In counting trips, the least demand that counts."`
	Parts      int32    `parquet:"parts" doc:"In counting trips, the parts of a load to which demands are rounded; 0 for none."`
	States     []int32  `parquet:"states,list" parquet-element:",delta" doc:"The states that have a potential."`
	Potentials []int64  `parquet:"potentials,list" unit:"steps" doc:"The potential of each of those states."`
}

// Cuts holds the sets of the cut bound's certificate.
var Cuts = Table[Cut]{Name: "cuts", Format: 1, Doc: "A set of nodes whose border every plan must cross, with the price of a crossing."}

// Cut is a row of [Cuts].
type Cut struct {
	Index        int32    `parquet:"cut,delta" doc:"The cut's number, from 0."`
	Toggles      []int32  `parquet:"toggles,list" doc:"The nodes that join or leave the set of the row before: junction indices, then the garage, then each site's tip."`
	Multiplier   int64    `parquet:"multiplier" unit:"steps" doc:"The price of a crossing."`
	EveryVehicle bool     `parquet:"every_vehicle" doc:"True if the set parts the garage from all tips, and its crossings are counted by trucks."`
	Inward       Quantity `parquet:"inward,decimal(3:18)" unit:"amount" doc:"Unless this and outward are 0, the set is a layer around the last set that is none: the weight of a crossing towards that set."`
	Outward      Quantity `parquet:"outward,decimal(3:18)" unit:"amount" doc:"The weight of a crossing away from it."`
}
