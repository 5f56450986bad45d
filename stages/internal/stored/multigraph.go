package stored

import (
	"errors"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/bounds"
	"github.com/recolha/recolha/solver/model"
)

// WriteMultigraph stores the multigraph of a bound. The job must have the table streets.
func WriteMultigraph(job *pipeline.Job, zone *model.Zone, graph bounds.Multigraph) error {
	ids, err := junctionIDs(job, zone)
	if err != nil {
		return err
	}
	rows := make([]schemas.MultigraphArc, 0, len(graph.Visits)+len(graph.Links))
	arc := func(from, to model.Junction, times int) schemas.MultigraphArc {
		return schemas.MultigraphArc{Task: int32(model.Deadhead), From: ids[from], To: ids[to], FromIndex: int32(from), ToIndex: int32(to), Times: int32(times)}
	}
	for _, v := range graph.Visits {
		row := arc(zone.Tail(zone.Arc(v)), zone.Head(zone.Arc(v)), 1)
		row.Task, row.Backwards = int32(v.Task()), v.IsBackwards()
		rows = append(rows, row)
	}
	for _, link := range graph.Links {
		rows = append(rows, arc(link.From, link.To, link.Times))
	}
	return pipeline.Write(job, schemas.Multigraph, rows)
}

// Multigraph reads what [WriteMultigraph] stored.
func Multigraph(job *pipeline.Job, zone *model.Zone) (bounds.Multigraph, error) {
	rows, err := pipeline.Read(job, schemas.Multigraph)
	var graph bounds.Multigraph
	for _, row := range rows {
		if row.Task != int32(model.Deadhead) {
			graph.Visits = append(graph.Visits, Visit(model.TaskID(row.Task), row.Backwards))
		} else {
			graph.Links = append(graph.Links, bounds.Link{From: model.Junction(row.FromIndex), To: model.Junction(row.ToIndex), Times: int(row.Times)})
		}
	}
	if err == nil && len(graph.Visits) != len(zone.Tasks) {
		err = errors.New("the stored multigraph is of another zone")
	}
	return graph, err
}

// junctionIDs gives the input's own id of each junction that has a street.
func junctionIDs(job *pipeline.Job, zone *model.Zone) ([]string, error) {
	streets, err := pipeline.Read(job, schemas.Streets)
	ids := make([]string, zone.Junctions)
	for _, street := range streets {
		ids[street.FromIndex], ids[street.ToIndex] = street.From, street.To
	}
	return ids, err
}
