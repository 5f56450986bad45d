package bound

import (
	"errors"
	"fmt"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/bounds"
	"github.com/recolha/recolha/solver/certificate"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/stored"
)

// certificates are those of one job, as they are stored.
type certificates struct {
	flows []schemas.FlowCertificate
	head  []schemas.CutCertificate
	cuts  []schemas.Cut
}

func readCertificates(job *pipeline.Job) (p certificates, err error) {
	if p.flows, err = pipeline.Read(job, schemas.FlowCertificates); err != nil || !job.Has(schemas.CutCertificates.Name) {
		return p, err
	}
	if p.head, err = pipeline.Read(job, schemas.CutCertificates); err != nil {
		return p, err
	}
	p.cuts, err = pipeline.Read(job, schemas.Cuts)
	return p, err
}

// prove returns what the certificates of a method prove.
func (p certificates) prove(zone *model.Zone, method string) (schemas.Quantity, error) {
	if method == cutsMethod && len(p.head) > 0 {
		c, err := p.cutCertificate()
		if err != nil {
			return 0, err
		}
		value, err := c.Proves(zone)
		return schemas.Quantity(value), err
	}
	var flows certificate.Flows
	for _, row := range p.flows {
		if row.Method == method {
			flows = append(flows, flowCertificate(row))
		}
	}
	value, err := flows.Proves(zone)
	return schemas.Quantity(value), err
}

// support returns an error unless the certificates prove a row's value.
func (p certificates) support(zone *model.Zone, claim schemas.Bound) error {
	proved, err := p.prove(zone, claim.Method)
	switch {
	case err != nil:
		return fmt.Errorf("the bound %s claims %v, but %w", claim.Method, claim.Value, err)
	case proved < claim.Value:
		return fmt.Errorf("the bound %s claims %v, but its certificate proves only %v", claim.Method, claim.Value, proved)
	}
	return nil
}

func flowRows(b bounds.Bound) (rows []schemas.FlowCertificate) {
	for _, flow := range b.Certificate() {
		row := schemas.FlowCertificate{
			Method: string(b.Method), Arrive: stored.Convert[int64](flow.Arrive), Leave: stored.Convert[int64](flow.Leave),
			Depot: int64(flow.Depot), Unloading: int64(flow.Unloading),
		}
		for _, i := range flow.Islands {
			row.Islands = append(row.Islands, schemas.FlowIsland{
				Junctions: stored.Convert[int32](i.Junctions), Toll: int64(i.Toll), Merged: i.Merged, Arrive: int64(i.Arrive), Leave: int64(i.Leave),
			})
		}
		rows = append(rows, row)
	}
	return rows
}

func flowCertificate(row schemas.FlowCertificate) certificate.Flow {
	flow := certificate.Flow{
		Arrive: stored.Convert[model.Time](row.Arrive), Leave: stored.Convert[model.Time](row.Leave),
		Depot: model.Time(row.Depot), Unloading: model.Time(row.Unloading),
	}
	for _, i := range row.Islands {
		flow.Islands = append(flow.Islands, certificate.Island{
			Junctions: stored.Convert[model.Junction](i.Junctions), Toll: model.Time(i.Toll),
			Merged: i.Merged, Arrive: model.Time(i.Arrive), Leave: model.Time(i.Leave),
		})
	}
	return flow
}

func cutRows(c *certificate.Cuts) certificates {
	head := schemas.CutCertificate{Scale: c.Scale, Small: schemas.Quantity(c.Packing.Small), Parts: int32(c.Packing.Parts)}
	for _, p := range c.Potentials {
		head.States, head.Potentials = append(head.States, int32(p.State)), append(head.Potentials, p.Value)
	}
	p := certificates{head: []schemas.CutCertificate{head}}
	for i, set := range c.Sets {
		p.cuts = append(p.cuts, schemas.Cut{
			Index: int32(i), Toggles: stored.Convert[int32](set.Toggles), Multiplier: set.Multiplier,
			EveryVehicle: set.EveryVehicle, Inward: schemas.Quantity(set.Inward), Outward: schemas.Quantity(set.Outward),
		})
	}
	return p
}

func (p certificates) cutCertificate() (*certificate.Cuts, error) {
	head := p.head[0]
	if len(p.head) > 1 || len(head.States) != len(head.Potentials) {
		return nil, errors.New("cut_certificates must have one row, with one potential for each state")
	}
	c := &certificate.Cuts{Scale: head.Scale, Packing: certificate.Packing{Small: model.Amount(head.Small), Parts: int(head.Parts)}}
	for i, state := range head.States {
		c.Potentials = append(c.Potentials, certificate.Potential{State: certificate.State(state), Value: head.Potentials[i]})
	}
	for _, row := range p.cuts {
		c.Sets = append(c.Sets, certificate.Set{
			Toggles: stored.Convert[certificate.Node](row.Toggles), Multiplier: row.Multiplier,
			EveryVehicle: row.EveryVehicle, Inward: model.Amount(row.Inward), Outward: model.Amount(row.Outward),
		})
	}
	return c, nil
}
