package check

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/recolha/recolha/solver/model"
)

// Rule names what a plan got wrong, in a few fixed words such as "one-way" or "over-shift".
type Rule string

// UnknownID is the rule broken by naming a street, task or site that the zone does not have.
const UnknownID Rule = "unknown-id"

// The other rules that a step, a trip, a route or the whole plan can break. [Fault.what] words each.
const (
	invalidZone Rule = "invalid-zone"
	jump        Rule = "jump"
	oneWay      Rule = "one-way"
	uTurn       Rule = "u-turn"
	bannedTurn  Rule = "banned-turn"
	wrongStreet Rule = "wrong-street"
	wrongKerb   Rule = "wrong-kerb"
	servedTwice Rule = "served-twice"
	overflow    Rule = "overflow" // the plan is too long to add up exactly; the check stops there
	overload    Rule = "overload"
	notAtSite   Rule = "not-at-site"
	earlyHome   Rule = "early-home"
	notAtDepot  Rule = "not-at-depot"
	noUnloading Rule = "no-unloading"
	loadedHome  Rule = "loaded-home"
	overShift   Rule = "over-shift"
	missed      Rule = "missed"
	listedWrong Rule = "listed-wrong"
	fleetSize   Rule = "fleet-size"
	idleTrucks  Rule = "idle-trucks"
)

// nowhere stands for the route, trip or step of a fault that concerns something larger.
const nowhere = -1

// Fault is one broken rule, and the place where it was broken.
type Fault struct { //nolint:errname // the design's word
	Rule Rule

	route, trip, step int // from zero, or nowhere

	// Each rule fills those that its wording needs.
	street      model.StreetID // of the step or the task
	at, want    model.Junction
	ban         []model.Arc
	have, limit int64 // an Amount, a Time or a count
	cause       error
}

// Names gives the words that a reader knows things by, such as `street "17"` and `junction "A"`.
type Names interface {
	Route(index int) string
	Street(model.StreetID) string
	Junction(model.Junction) string
}

// Error words the fault with the solver's own numbers.
func (f Fault) Error() string { return f.Explain(numbers{}) }

// Explain says where the fault is and what it is.
func (f Fault) Explain(names Names) string {
	if f.route == nowhere {
		return f.what(names)
	}
	where := names.Route(f.route)
	if f.trip != nowhere {
		where += ", trip " + strconv.Itoa(f.trip+1)
	}
	if f.step != nowhere {
		where += ", step " + strconv.Itoa(f.step+1)
	}
	return where + ": " + f.what(names)
}

func (f Fault) what(n Names) string {
	switch f.Rule {
	case invalidZone:
		return "the zone is not valid: " + f.cause.Error()
	case UnknownID:
		return "names a street, task or site that the zone does not have"
	case jump:
		return fmt.Sprintf("jumps from %s to %s, where it enters %s", n.Junction(f.at), n.Junction(f.want), n.Street(f.street))
	case oneWay:
		return fmt.Sprintf("drives against one-way %s", n.Street(f.street))
	case uTurn:
		return fmt.Sprintf("makes a U-turn on %s at %s, which is no dead end", n.Street(f.street), n.Junction(f.at))
	case bannedTurn:
		return "takes the banned turn " + wordBan(f.ban, n)
	case wrongStreet:
		return fmt.Sprintf("collects on %s what lies on another street", n.Street(f.street))
	case wrongKerb:
		return fmt.Sprintf("collects on %s in a direction in which it cannot be served", n.Street(f.street))
	case servedTwice:
		return fmt.Sprintf("collects on %s, which was served before", n.Street(f.street))
	case overflow:
		return "is too long to add up exactly"
	case overload:
		return fmt.Sprintf("overloads the truck: the load %v is over the capacity %v", model.Amount(f.have), model.Amount(f.limit))
	case notAtSite:
		return fmt.Sprintf("unloads at %s, but the truck is at %s", n.Junction(f.want), n.Junction(f.at))
	case earlyHome:
		return "ends without unloading, which only the last trip may do"
	case notAtDepot:
		return fmt.Sprintf("ends at %s, but the depot is at %s", n.Junction(f.at), n.Junction(f.want))
	case noUnloading:
		return "never unloads"
	case loadedHome:
		return fmt.Sprintf("returns with %v on board, but trucks must return empty", model.Amount(f.have))
	case overShift:
		return fmt.Sprintf("overruns the shift: it takes %v and the shift is %v", model.Time(f.have), model.Time(f.limit))
	case missed:
		return fmt.Sprintf("%s is skipped: it is not served, and not listed as unserved", n.Street(f.street))
	case listedWrong:
		return fmt.Sprintf("%s is listed as unserved, but is served or already listed", n.Street(f.street))
	case fleetSize:
		return fmt.Sprintf("%d routes for a fleet of %d", f.have, f.limit)
	case idleTrucks:
		return fmt.Sprintf("%d routes, but all %d trucks must go out", f.have, f.limit)
	}
	return string(f.Rule)
}

func wordBan(ban []model.Arc, n Names) string {
	streets := make([]string, len(ban))
	for i, a := range ban {
		streets[i] = n.Street(a.Street())
	}
	return "from " + strings.Join(streets, " onto ")
}

type numbers struct{}

func (numbers) Route(index int) string           { return fmt.Sprintf("route %d", index+1) }
func (numbers) Street(s model.StreetID) string   { return fmt.Sprintf("street %d", s) }
func (numbers) Junction(j model.Junction) string { return fmt.Sprintf("junction %d", j) }
