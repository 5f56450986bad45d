package bound

import (
	"errors"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/cuts"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/stored"
)

const cutsMethod = "cuts"

func runCuts(job *pipeline.Job, zone *model.Zone, b *budget) (Facts, error) {
	var plans []model.Plan
	for _, in := range job.Each(Plan) {
		plan, err := stored.Plan(in, zone)
		if err != nil {
			return Facts{}, err
		}
		plans = append(plans, plan)
	}
	best, err := bestFlowCertificates(job.In(Flow))
	if err != nil {
		return Facts{}, err
	}
	value, err := best.prove(zone, cutsMethod)
	if err != nil {
		return Facts{}, err
	}

	found := cutRows(cuts.Find(zone, cuts.Options{Plans: plans, Pace: b.start()}))
	if proved, err := found.prove(zone, cutsMethod); err != nil {
		job.Warn("the cuts are not used, as %v", err)
	} else if proved >= value {
		best, value = found, proved
	}
	return Facts{Method: cutsMethod, Value: value, Stops: b.stops}, errors.Join(
		pipeline.Write(job, schemas.Bounds, []schemas.Bound{{Method: cutsMethod, Value: value, Certified: true}}),
		pipeline.Write(job, schemas.CutCertificates, best.head),
		pipeline.Write(job, schemas.Cuts, best.cuts),
		pipeline.Write(job, schemas.FlowCertificates, best.flows),
	)
}

// bestFlowCertificates takes over the certificates of the highest flow bound. They stand where the cuts had too little time.
func bestFlowCertificates(flow *pipeline.Job) (best certificates, err error) {
	rows, err := pipeline.Read(flow, schemas.Bounds)
	if err != nil {
		return best, err
	}
	all, err := readCertificates(flow)
	for _, row := range all.flows {
		if row.Method == highest(rows).Method {
			row.Method = cutsMethod
			best.flows = append(best.flows, row)
		}
	}
	return best, err
}
