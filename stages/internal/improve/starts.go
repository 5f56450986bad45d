package improve

import (
	"errors"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/planfile"
	"github.com/recolha/recolha/stages/internal/stored"
)

func readPrevious(view *pipeline.Job, zone *model.Zone) ([]model.Route, error) {
	if !view.Has(schemas.PlanFile) {
		return nil, nil
	}
	data, err := view.ReadFile(schemas.PlanFile)
	if err != nil {
		return nil, err
	}
	labels, err := stored.ReadLabels(view)
	if err != nil {
		return nil, err
	}
	previous, err := planfile.Previous(data, zone, labels)
	routes := make([]model.Route, len(previous))
	for i, route := range previous {
		routes[i].Trips = route.Trips
	}
	return routes, err
}

func (s *searchJob) plans(label string) ([]model.Plan, error) {
	var plans []model.Plan
	for _, view := range s.job.Each(label) {
		plan, err := stored.Plan(view, s.pricer.Zone)
		if err != nil {
			return nil, err
		}
		plans = append(plans, plan)
	}
	if len(plans) == 0 {
		return nil, errors.New("the job has no plan to improve")
	}
	return plans, nil
}

// plansSoFar gives the plans that this job begins with.
func (s *searchJob) plansSoFar() ([]model.Plan, error) {
	if s.Prepare || s.Round == 0 && s.Parts == 1 {
		plans, err := s.plans(Start)
		return s.search.Starts(plans...), err
	}
	plans, err := s.plans(reached)
	if err != nil || s.Parts == 1 || s.Round == 0 {
		return plans, err
	}
	pieces, err := readPieces(s.job.Each(improved))
	if err != nil {
		return nil, err
	}
	return []model.Plan{s.search.Combine(plans[0], s.round(s.Round-1), pieces)}, nil
}
