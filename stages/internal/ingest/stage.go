// Package ingest is the first stage: it reads a user's files, and stores each zone in them as tables.
//
// [Sources] turns a command's arguments into jobs. Each reader of streets under internal yields the same kind of
// map, and the package zones turns that into planning problems.
package ingest

import (
	"context"
	"errors"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/stored"
)

// Stage reads a [Source]'s files, as inputs without a label, under their [File.Name]. It writes the tables network,
// turns and streets once, and tasks, places, fleet, containers, omissions and notes for each zone.
var Stage = pipeline.Stage[Params, Facts]{Name: "ingest", Version: 1, Run: run}

// Params are the job's parameters. They hold no path.
type Params struct {
	Name      string    `json:"name"` // the zone's, or the stem of its areas' names
	File      string    `json:"file"` // the zone file, benchmark file or map among the job's inputs
	Overrides Overrides `json:"overrides"`
}

// Overrides are flags that take the place of a zone's keys, as they were typed. Empty ones change nothing.
type Overrides struct {
	Depot    string   `json:"depot,omitempty"`
	Disposal []string `json:"disposal,omitempty"`
	Capacity string   `json:"capacity,omitempty"`
	Vehicles string   `json:"vehicles,omitempty"`
	Shift    string   `json:"shift,omitempty"`
}

// Facts summarise what was read.
type Facts struct {
	Zones []ZoneFacts    `json:"zones"`
	Notes []schemas.Note `json:"notes,omitempty"` // what was assumed and counted; the job's warnings hold the rest
	Seeds schemas.Seeds  `json:"seeds"`           // kept out of the tables, so that a change redoes only one heuristic
}

// ZoneFacts summarise one zone.
type ZoneFacts struct {
	Name              string `json:"name"`
	Streets           int    `json:"streets"`
	Tasks             int    `json:"tasks"`
	Omitted           int    `json:"omitted"` // streets and containers left out
	LeavesListedWaste bool   `json:"leaves_listed_waste"`
	Timed             bool   `json:"timed,omitempty"` // a shift or a balance limits its routes
}

func run(ctx context.Context, job *pipeline.Job, params Params) (Facts, error) {
	r, err := read(ctx, job.Open, params)
	if err != nil {
		return Facts{}, err
	}
	facts := Facts{Seeds: r.seeds}
	for _, note := range r.notes {
		if note.Kind == schemas.NoteWarning {
			job.Warn("%s", note.Text)
		} else {
			facts.Notes = append(facts.Notes, note)
		}
	}
	shared := r.zones[0]
	if err := errors.Join(stored.WriteNetwork(job, &shared.Problem.Network), pipeline.Write(job, schemas.Streets, shared.Labels.Streets)); err != nil {
		return Facts{}, err
	}
	for _, zone := range r.zones {
		own, labels := job.Zone(zone.Name), zone.Labels
		for _, note := range labels.Notes[len(r.notes):] {
			own.Warn("%s", note.Text)
		}
		if err := labels.WriteOwn(own); err != nil {
			return Facts{}, err
		}
		facts.Zones = append(facts.Zones, ZoneFacts{
			Name: zone.Name, Streets: len(labels.Streets), Tasks: len(labels.Tasks), Omitted: len(labels.Omissions),
			LeavesListedWaste: labels.LeavesListedWaste(), Timed: labels.Fleet.Shift > 0 || labels.Fleet.Balance > 0,
		})
	}
	return facts, nil
}
