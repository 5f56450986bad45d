// Package publish is the last stage: it picks the best plan, drives it through the zone with the independent
// checker, and only then writes it for programs, planners and drivers. It also verifies plans from elsewhere.
package publish

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/check"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/price"
	"github.com/recolha/recolha/stages/internal/publish/internal/page"
	"github.com/recolha/recolha/stages/internal/publish/internal/sheet"
	"github.com/recolha/recolha/stages/internal/publish/internal/timetable"
	"github.com/recolha/recolha/stages/internal/stored"
)

// Stage reads all of a zone's tables and its paths without a label, and the inputs labelled below. It writes the table
// steps, and the files of the zone's folder under plans.
var Stage = pipeline.Stage[Params, Facts]{Name: "publish", Version: 1, Run: run, Check: recheck}

// The labels of the stage's inputs.
const (
	Candidate = "candidate" // a table trips for each finished plan; at least one
	Bound     = "bound"     // any number of tables bounds
	History   = "history"   // earlier tables trips, in the order of their stages, for the map's chart
	Previous  = "previous"  // the zone's last plan.json, if trucks are to keep their numbers
)

// Params say how to word a plan.
type Params struct {
	Zone     string `json:"zone"`
	Language string `json:"language,omitempty"` // of the drivers' sheets: en, the default, or pt
}

// Languages lists the values of [Params.Language].
func Languages() []string { return slices.Sorted(maps.Keys(sheet.Languages)) }

// Facts sum up the published plan.
type Facts struct {
	schemas.ZoneFigures
	Incomplete bool `json:"incomplete"` // the fleet leaves a task, or waste that the user listed was left out
}

func run(_ context.Context, job *pipeline.Job, params Params) (Facts, error) {
	language, known := sheet.Languages[cmp.Or(params.Language, "en")]
	if !known {
		return Facts{}, schemas.BadInput("there are no sheets in the language %q; choose en or pt", params.Language)
	}
	e, err := newEdition(job, params.Zone)
	if err != nil {
		return Facts{}, err
	}
	e.warn(job)
	return e.facts(), e.write(job, language)
}

// edition is a checked plan, ready to be written in every form.
type edition struct {
	*timetable.Timetable
	figures schemas.PlanFigures
	left    []timetable.Left
	stages  []page.Stage
}

func newEdition(job *pipeline.Job, name string) (*edition, error) {
	pricer, labels, err := readZone(job)
	if err != nil {
		return nil, err
	}
	chosen, stages, err := choose(job, pricer.Zone)
	if err != nil {
		return nil, err
	}
	previous, err := previousRoutes(job, pricer.Zone, labels)
	if err != nil {
		return nil, err
	}
	plan, names, changes := nameTrucks(chosen, previous)
	driven := check.Expand(plan, pricer.Steps)
	report := check.Drive(pricer.Zone, driven)
	if err := report.Err(); err != nil {
		return nil, fmt.Errorf("the plan failed its check, and is not published: %w", err)
	}
	if priced := pricer.Plan(plan); priced != report.Cost.Total() {
		return nil, fmt.Errorf("the plan was priced at %v but costs %v to drive, and is not published", priced, report.Cost.Total())
	}
	e := &edition{stages: stages, left: listLeft(pricer, labels, plan.Unserved)}
	if e.Timetable, err = timetable.New(name, labels, driven, report, names); err != nil {
		return nil, err
	}
	e.figures = e.sumUp(pricer.Zone, plan, report)
	e.figures.Changes = changes
	if len(plan.Unserved) == 0 {
		e.figures.Bound, err = planBound(job, e.figures.Cost)
	}
	return e, err
}

func readZone(job *pipeline.Job) (*price.Pricer, *stored.Labels, error) {
	zone, labels, err := readLabelled(job)
	if err != nil {
		return nil, nil, err
	}
	distances, err := stored.Distances(job, &zone.Network)
	if err != nil {
		return nil, nil, err
	}
	return price.New(zone, distances), labels, nil
}

func readLabelled(job *pipeline.Job) (*model.Zone, *stored.Labels, error) {
	network, err := stored.Network(job)
	if err != nil {
		return nil, nil, err
	}
	labels, err := stored.ReadLabels(job)
	if err != nil {
		return nil, nil, err
	}
	zone := labels.Zone(network)
	return zone, labels, zone.Validate()
}

func (e *edition) facts() Facts {
	facts := Facts{ZoneFigures: schemas.ZoneFigures{PlanFigures: e.figures, Tasks: len(e.Tasks), Vehicles: len(e.Trucks)}}
	for _, truck := range e.Trucks {
		for _, trip := range truck.Trips {
			if slices.ContainsFunc(trip.Steps, func(s timetable.Step) bool { return s.Serves() }) {
				facts.Trips++
			}
		}
	}
	for _, l := range e.left {
		facts.Incomplete = facts.Incomplete || l.Owed()
		if !l.Foreign() {
			facts.Unserved++
		}
	}
	return facts
}
