package bound

import (
	"errors"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/bounds"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/stored"
)

func runFlows(job *pipeline.Job, zone *model.Zone) (Facts, error) {
	all, graph := bounds.Flows(zone)
	var p certificates
	rows := make([]schemas.Bound, len(all))
	for i, b := range all {
		rows[i] = schemas.Bound{Method: string(b.Method), Value: schemas.Quantity(b.Value)}
		if !b.Certified() {
			continue
		}
		p.flows = append(p.flows, flowRows(b)...)
		if err := p.support(zone, rows[i]); err != nil {
			job.Warn("%v; it is not used", err)
		} else {
			rows[i].Certified = true
		}
	}
	best := highest(rows)
	return Facts{Method: best.Method, Value: best.Value}, errors.Join(
		pipeline.Write(job, schemas.Bounds, rows),
		pipeline.Write(job, schemas.FlowCertificates, p.flows),
		stored.WriteMultigraph(job, zone, graph),
	)
}
