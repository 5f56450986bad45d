package bound

import (
	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/stored"
)

// check holds each certified row of bounds to its certificate.
func check(job *pipeline.Job) (pipeline.Findings, error) {
	found := pipeline.Findings{Output: schemas.Bounds.Name}
	zone, err := stored.Zone(job)
	if err != nil {
		return found, err
	}
	claims, err := pipeline.Read(job, schemas.Bounds)
	if err != nil {
		return found, err
	}
	all, err := readCertificates(job)
	if err != nil {
		return found, err
	}
	for _, claim := range claims {
		if !claim.Certified {
			continue
		}
		if err := all.support(zone, claim); err != nil {
			found.Faults = append(found.Faults, err.Error())
		} else {
			found.Checked++
		}
	}
	return found, nil
}
