package stages

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/publish"
)

// The values of [Options.Improve].
const (
	ImproveNone   = "none"
	ImproveSAM    = "sam"
	ImproveSearch = "search"
)

// The values of [Options.Bound].
const (
	BoundFlow = "flow"
	BoundCuts = "cuts"
)

// Options choose the branches of the graph, and how hard they work. The zero value plans as recolha run does, but
// with the seed 0.
//
// As JSON they name stored decisions, so a field that is added must be left out where it is zero.
type Options struct {
	Heuristics []string `json:"heuristics"` // some of h1, h2 and h3; none: all
	Improve    string   `json:"improve"`
	Bound      string   `json:"bound"`
	Language   string   `json:"language"` // of the drivers' sheets: en or pt

	Seed   uint64        `json:"seed"`
	Effort float64       `json:"effort"` // search work as a multiple of the default; zero: the default, unless a time is set
	Time   time.Duration `json:"time"`   // wall time for each zone's search; zero: no limit

	// Previous starts each zone from its last published plan.
	Previous bool `json:"previous"`
	// Deadline is when the last plan must be published; zero: never.
	Deadline time.Time `json:"-"`
	// Schedule names the deadline, such as "06:00". A zone that is unchanged since it was searched under the same
	// schedule keeps that plan.
	Schedule string `json:"schedule"`
}

// complete fills in the defaults, and refuses a branch that the graph does not have.
func (o Options) complete() (Options, error) {
	if len(o.Heuristics) == 0 {
		o.Heuristics = slices.Sorted(maps.Keys(heuristics))
	}
	o.Improve, o.Bound, o.Language = cmp.Or(o.Improve, ImproveSearch), cmp.Or(o.Bound, BoundCuts), cmp.Or(o.Language, "en")
	err := cmp.Or(
		oneOf("Improve", o.Improve, ImproveNone, ImproveSAM, ImproveSearch),
		oneOf("Bound", o.Bound, BoundFlow, BoundCuts),
		oneOf("Language", o.Language, publish.Languages()...),
	)
	for _, name := range o.Heuristics {
		err = cmp.Or(err, oneOf("Heuristics", name, slices.Sorted(maps.Keys(heuristics))...))
	}
	if !(o.Effort >= 0) || math.IsInf(o.Effort, 0) || o.Time < 0 { // written to catch NaN too
		err = cmp.Or(err, schemas.BadInput("the options Effort and Time are %v and %v; give finite values that are not negative", o.Effort, o.Time))
	}
	return o, err
}

func oneOf(option, value string, known ...string) error {
	if slices.Contains(known, value) {
		return nil
	}
	return schemas.BadInput("the option %s cannot be %q; choose from %s", option, value, strings.Join(known, ", "))
}
