package stored

import (
	"errors"
	"slices"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
)

// LabelTables names the tables that [ReadLabels] reads.
var LabelTables = []string{
	schemas.Streets.Name, schemas.Tasks.Name, schemas.Places.Name, schemas.Fleets.Name,
	schemas.Containers.Name, schemas.Omissions.Name, schemas.Notes.Name,
}

// Labels tell of a zone in the input's own terms: ids, names, geometry, and what was left out.
type Labels struct {
	Streets    []schemas.Street // by [model.StreetID]
	Tasks      []schemas.Task   // by [model.TaskID]
	Depot      schemas.Place
	Sites      []schemas.Place // by [model.SiteID]
	Fleet      schemas.Fleet
	Containers []schemas.Container
	Omissions  []schemas.Omission
	Notes      []schemas.Note
}

// ReadLabels reads a zone's labels.
func ReadLabels(job *pipeline.Job) (*Labels, error) {
	l := new(Labels)
	return l, errors.Join(l.readProblem(job), readInto(job, schemas.Streets, &l.Streets), readInto(job, schemas.Containers, &l.Containers),
		readInto(job, schemas.Omissions, &l.Omissions), readInto(job, schemas.Notes, &l.Notes))
}

func (l *Labels) readProblem(job *pipeline.Job) error {
	var places []schemas.Place
	var fleets []schemas.Fleet
	err := errors.Join(readInto(job, schemas.Tasks, &l.Tasks), readInto(job, schemas.Places, &places), readInto(job, schemas.Fleets, &fleets))
	if err != nil {
		return err
	}
	if len(places) == 0 || len(fleets) != 1 {
		return errors.New("the stored zone needs a depot in the table places, and one row in the table fleet")
	}
	l.Depot, l.Sites, l.Fleet = places[0], places[1:], fleets[0]
	return nil
}

func readInto[Row any](job *pipeline.Job, table schemas.Table[Row], rows *[]Row) (err error) {
	*rows, err = pipeline.Read(job, table)
	return err
}

// WriteOwn stores all labels but the streets, which the areas of a map share.
func (l *Labels) WriteOwn(job *pipeline.Job) error {
	return errors.Join(
		pipeline.Write(job, schemas.Tasks, l.Tasks),
		pipeline.Write(job, schemas.Places, append([]schemas.Place{l.Depot}, l.Sites...)),
		pipeline.Write(job, schemas.Fleets, []schemas.Fleet{l.Fleet}),
		pipeline.Write(job, schemas.Containers, l.Containers),
		pipeline.Write(job, schemas.Omissions, l.Omissions),
		pipeline.Write(job, schemas.Notes, l.Notes),
	)
}

// Place is a site, or the depot for [model.Home].
func (l *Labels) Place(site model.SiteID) schemas.Place {
	if site == model.Home {
		return l.Depot
	}
	return l.Sites[site]
}

// Ends gives the ids of the junctions where the arc begins and ends.
func (l *Labels) Ends(arc model.Arc) (from, to string) {
	street := &l.Streets[arc.Street()]
	if arc.IsBackwards() {
		return street.To, street.From
	}
	return street.From, street.To
}

// HasGeometry reports whether the streets have lines. Either all have, or none.
func (l *Labels) HasGeometry() bool { return len(l.Streets) > 0 && len(l.Streets[0].Geometry) > 0 }

// LeavesListedWaste reports whether waste that the user listed was left out, so that no plan is complete.
func (l *Labels) LeavesListedWaste() bool {
	return slices.ContainsFunc(l.Omissions, func(o schemas.Omission) bool { return o.Listed })
}

// NumberParts ranks the tasks that share a street and their directions.
func NumberParts(tasks []schemas.Task) {
	type group struct {
		street     int32
		directions string
	}
	size := make(map[group]int32, len(tasks))
	for i, t := range tasks {
		size[group{t.StreetIndex, t.Directions}]++
		tasks[i].Part = size[group{t.StreetIndex, t.Directions}]
	}
	for i, t := range tasks {
		tasks[i].Parts = size[group{t.StreetIndex, t.Directions}]
	}
}
