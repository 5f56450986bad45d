package experiments

import (
	"errors"
	"fmt"

	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

// Gather reads a run's tables into the rows. The published plans' gaps go by the name of the run's improvement.
func Gather(rows []*Row, out, id, improvement string) error {
	run, err := output.OpenRun(out, id)
	if err != nil {
		return err
	}
	planned := map[string]output.Zone{}
	for _, zone := range run.Zones {
		planned[zone.Name] = zone
	}
	for _, row := range rows {
		for _, name := range row.names {
			if err := row.zones[name].gather(planned[name], improvement); err != nil {
				return fmt.Errorf("zone %s: %w", name, err)
			}
		}
	}
	return nil
}

// gather gives every cost and bound in per cent above lb1, as the thesis does, (5.1).
func (f figures) gather(zone output.Zone, improvement string) error {
	gaps, err1 := read(zone, schemas.Gaps)
	bounds, err2 := read(zone, schemas.Bounds)
	steps, err3 := read(zone, schemas.Steps)
	if err := errors.Join(err1, err2, err3); err != nil {
		return err
	}
	above := func(value, base schemas.Quantity) float64 { return 100 * float64(value-base) / float64(base) }
	lb1 := gaps[0].Bound
	for _, gap := range gaps {
		f[gap.Heuristic], f[gap.Heuristic+"-trips"] = above(gap.Cost, lb1), float64(gap.Trips)
		if gap.WorstGap != nil {
			f["worst"] = 100 * *gap.WorstGap
		}
	}
	best := lb1
	for _, bound := range bounds {
		if bound.Certified {
			f[bound.Method], best = above(bound.Value, lb1), max(best, bound.Value)
		}
	}
	var cost schemas.Quantity
	for _, step := range steps {
		cost += step.Cost
	}
	f[improvement], f[improvement+"-proved"] = above(cost, lb1), above(cost, best)
	return nil
}

// read returns a zone's rows of a table, from all its stages. There must be some.
func read[Row any](zone output.Zone, table schemas.Table[Row]) ([]Row, error) {
	rows, err := output.Rows(zone, table)
	if err == nil && len(rows) == 0 {
		err = fmt.Errorf("the run left no %s", table.Name)
	}
	return rows, err
}
