package schemas

import "time"

// FolderFormat is the version of an output folder as a whole: of its layout, and of all that is stored in it.
const FolderFormat = 1

// SummaryFormat is the version of [RunSummary].
const SummaryFormat = 1

// RunState is how far a run got.
type RunState string

// The states of a run.
const (
	RunRunning     RunState = "running"
	RunFinished    RunState = "finished" // whatever became of its zones
	RunInterrupted RunState = "interrupted"
)

// RunSummary is the record of a run, kept as runs/<id>.json and rewritten while the run lasts.
type RunSummary struct {
	Format  int           `json:"format"`
	Run     string        `json:"run"` // ids sort by their start
	State   RunState      `json:"state"`
	Started time.Time     `json:"started"`
	Seconds float64       `json:"seconds"`
	Jobs    JobCounts     `json:"jobs"`
	Waiting []string      `json:"waiting,omitempty"` // stages that have jobs but no worker
	Zones   []ZoneSummary `json:"zones"`
}

// JobCounts count the jobs asked for so far. One that several zones share counts for each.
type JobCounts struct {
	Computed int `json:"computed"`
	Reused   int `json:"reused"`
	Failed   int `json:"failed"`
	Pending  int `json:"pending"`
}

// ZoneState is what became of a zone in a run.
type ZoneState string

// The states of a zone.
const (
	ZonePending    ZoneState = "pending"    // not finished, so far or when the run was interrupted
	ZonePlanned    ZoneState = "planned"    // it has a complete plan
	ZoneIncomplete ZoneState = "incomplete" // it has a plan, but waste is left
	ZoneBadInput   ZoneState = "bad-input"
	ZoneFailed     ZoneState = "failed"
)

// ZoneSummary is one zone's part in a run. Its paths are relative to the output folder, with forward slashes.
type ZoneSummary struct {
	Name     string    `json:"name"`
	Source   string    `json:"source"` // the file that it came from
	State    ZoneState `json:"state"`
	Error    string    `json:"error,omitempty"`
	Warnings []string  `json:"warnings,omitempty"`
	Seconds  float64   `json:"seconds"`

	Plan    string       `json:"plan,omitempty"`    // the folder of its latest plan, if it has any
	Stale   bool         `json:"stale"`             // that plan is an earlier run's
	Figures *ZoneFigures `json:"figures,omitempty"` // of the plan that this run published

	Published  Digest       `json:"published,omitempty"`  // the job whose files are the plan's folder
	Jobs       []Digest     `json:"jobs,omitempty"`       // every finished job that it needed
	Superseded []Digest     `json:"superseded,omitempty"` // those of them that led to another plan; their tables are not shown
	Decisions  []Digest     `json:"decisions,omitempty"`  // the stored choices that led to those jobs
	Tables     []PlacedFile `json:"tables,omitempty"`     // its files under tables/, the jobs table included
}

// ZoneFigures sum up a published plan.
type ZoneFigures struct {
	Tasks    int `json:"tasks"`
	Vehicles int `json:"vehicles"` // that go out
	Trips    int `json:"trips"`    // that collect something
	Unserved int `json:"unserved"` // tasks, streets and containers whose waste is left
	PlanFigures
}

// PlacedFile is a stored table's place in the output folder.
type PlacedFile struct {
	Path   string `json:"path"`
	Digest Digest `json:"digest"`
}

// HasPlan reports whether this run published a plan for the zone.
func (z *ZoneSummary) HasPlan() bool { return z.Published != "" }
