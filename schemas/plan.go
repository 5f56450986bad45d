package schemas

// PlanFile is the name of a published [Plan].
const PlanFile = "plan.json"

// PlanFormat is the version of [Plan].
const PlanFormat = 1

// Plan is a zone's plan.json. Ids are the input's own, and quantities are in its units. It holds no clock time, host
// or run, so equal plans are equal bytes.
type Plan struct {
	Format int    `json:"format"`
	Zone   string `json:"zone"`
	PlanFigures
	Routes     []PlanRoute     `json:"routes"`
	Unserved   []PlanUnserved  `json:"unserved"`
	Containers *PlanContainers `json:"containers,omitempty"` // only for a zone with a container file
}

// PlanFigures sum a plan up.
type PlanFigures struct {
	Units   PlanUnits    `json:"units"`
	Cost    PlanCost     `json:"cost"`
	Bound   *PlanBound   `json:"bound"` // nil when the fleet cannot serve everything
	Waste   PlanWaste    `json:"waste"`
	Spread  *float64     `json:"spread"`            // the longest day's share above the shortest; nil if that takes no time
	Overlap float64      `json:"overlap"`           // the share of neighbouring tasks that different trucks serve
	Changes *PlanChanges `json:"changes,omitempty"` // only when a previous plan was given
}

// PlanUnits are empty where the input does not say.
type PlanUnits struct {
	Time   string `json:"time,omitempty"` // [Second]
	Amount string `json:"amount,omitempty"`
}

// PlanCost is a plan's cost, and the parts that add up to it.
type PlanCost struct {
	Total    Quantity `json:"total"`
	Service  Quantity `json:"service"`
	Deadhead Quantity `json:"deadhead"`
	Turns    Quantity `json:"turns"`
	Unload   Quantity `json:"unload"`
	Vehicles Quantity `json:"vehicles"`
}

// PlanBound is a cost that no plan can beat. A gap is nil where it would divide by zero.
type PlanBound struct {
	Value             Quantity `json:"value"`
	Method            string   `json:"method"`              // flow or cuts; service if no bound was computed
	Gap               *float64 `json:"gap"`                 // (cost − bound) / bound
	GapWithoutService *float64 `json:"gap_without_service"` // (cost − bound) / (bound − service)
	Optimal           bool     `json:"optimal"`             // the cost meets the bound
}

// PlanWaste accounts for all the waste of the input: Total is Collected plus Left.
type PlanWaste struct {
	Total     Quantity `json:"total"`
	Collected Quantity `json:"collected"`
	Left      Quantity `json:"left"`
}

// PlanChanges compares a plan with the previous one.
type PlanChanges struct {
	Tasks int `json:"tasks"` // served in both
	Kept  int `json:"kept"`  // of those, by the same truck
}

// PlanRoute is one truck's day.
type PlanRoute struct {
	Vehicle  string     `json:"vehicle"`
	Duration Quantity   `json:"duration"`
	Trips    []PlanTrip `json:"trips"`
}

// PlanTrip ends with an unloading, or at home.
type PlanTrip struct {
	Load     Quantity   `json:"load"`
	UnloadAt *string    `json:"unload_at"` // a junction; nil on the trip home
	Steps    []PlanStep `json:"steps"`
}

// PlanStep is one street driven.
type PlanStep struct {
	Street    string `json:"street"`
	From      string `json:"from"`
	To        string `json:"to"`
	Serve     bool   `json:"serve"`
	Direction string `json:"direction,omitempty"` // [Forwards] or [Backwards]; only on a two-way loop, where From and To cannot tell
	Part      int32  `json:"part,omitempty"`      // the [Task.Part] served; only where there are several
}

// The reasons why a plan leaves a task. Waste left out before planning has the status of its [Street] or [Container].
const (
	ReasonFleet = "fleet-too-small"
	ReasonShift = "too-long-for-shift"
)

// PlanUnserved is waste on a street that the plan leaves.
type PlanUnserved struct {
	Street string   `json:"street"`
	Reason string   `json:"reason"`
	Demand Quantity `json:"demand"`
	Name   string   `json:"name,omitempty"`
}

// PlanContainers accounts for every row of the container file: Total is Collected plus the number Left.
type PlanContainers struct {
	Total     int             `json:"total"`
	Collected int             `json:"collected"`
	Left      []PlanContainer `json:"left"`
}

// PlanContainer is a container that the plan does not empty.
type PlanContainer struct {
	Container string   `json:"container"`
	Reason    string   `json:"reason"`
	Amount    Quantity `json:"amount"`
	Street    string   `json:"street,omitempty"` // set if its waste is part of that street's entry among the unserved
}
