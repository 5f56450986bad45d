package input

import "fmt"

// The limits lie well above what a large city brings, and low enough that a file past one is refused within 2 GB of
// memory. docs/inputs.md lists them. A later release may raise one, but never lower it.

// Limits on bytes.
const (
	MaxSettings         = 1 << 20   // a zone file, a projection or the name of a code page
	MaxFile             = 256 << 20 // a table, a benchmark, GeoJSON, or each part of a Shapefile
	MaxWorkbook         = 64 << 20
	MaxUnpackedWorkbook = 160 << 20
	MaxPlan             = 128 << 20
	MaxMap              = 512 << 20 // OpenStreetMap, and its XML once unpacked
	MaxUnpackedPBF      = 1 << 30
	MaxCell             = 16 << 20 // one cell of a table, or one feature of GeoJSON
	MaxToken            = 1 << 20  // one tag or text of XML, or one line of a benchmark
	maxLegacyText       = 64 << 20 // text that is not UTF-8, which decoding may make three times as long

	maxPackingRatio = 100
)

// Limits on contents.
const (
	MaxNesting      = 32
	MaxTokens       = 60_000_000 // the tags and texts of one XML document
	MaxKeys         = 20_000     // of a zone file: the TOML library compares each with all before it
	MaxRows         = 1_000_000  // or features
	MaxColumns      = 2_000
	MaxCells        = 10_000_000
	MaxVertices     = 5_000_000  // of a layer
	MaxNodes        = 20_000_000 // of a map, and again its references to them
	MaxElements     = 3_000_000  // the highways, buildings, barriers and restrictions of a map
	MaxRestrictions = 200_000
	MaxParts        = 100_000 // the tags, nodes or members of one element of a map
	MaxStreets      = 1_000_000
	MaxJunctions    = 1_000_000
	MaxDegree       = 100        // streets at one junction, where there are turn rules
	MaxTurns        = 10_000_000 // pairs of streets that meet, where there are turn rules
	MaxTasks        = 500_000
	MaxSites        = 1_000
	MaxAreas        = 2_000
	MaxZones        = 100_000
	MaxPlanEntries  = 2_000_000 // the routes, trips, steps and other members of a plan's lists
	MaxPlanList     = 1_000_000 // those of one list, which the decoder grows by copying
	MaxNumber       = 1e12
)

// UnpackedLimit is how far a packed file may grow. Real files grow about tenfold, and bombs a thousandfold.
func UnpackedLimit(packed, limit int64) int64 { return min(limit, max(32<<20, maxPackingRatio*packed)) }

// TooMany is the error for a file that passes a limit on its contents.
func (f File) TooMany(what string, limit int) error {
	return f.Errorf("it holds more than %s %s, which is the limit; cut it into smaller parts", Count(limit), what)
}

// TooManyCells is the error for a table or a layer above [MaxCells].
func (f File) TooManyCells() error {
	return f.Errorf("it holds more than %s cells, which is the limit; export only the columns that are needed", Count(MaxCells))
}

// UnpacksTooFar is the error for a packed file that passes its [UnpackedLimit].
func (f File) UnpacksTooFar(limit int64) error {
	return f.Errorf("it unpacks to more than %d MiB, which is the limit for a file of its size; cut it down to the town", limit>>20)
}

// ErrLongCell is the cause for a cell or a feature above [MaxCell].
var ErrLongCell = fmt.Errorf("a cell or a feature is longer than %d MiB, which is the limit", MaxCell>>20)
