package stored

import (
	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/aggregation"
	"github.com/recolha/recolha/solver/model"
)

// WriteMerges stores the merges of one stage and variant. The job must have the table streets.
func WriteMerges(job *pipeline.Job, stage, variant string, zone *model.Zone, merges []aggregation.Merge) error {
	if len(merges) == 0 {
		return pipeline.Write(job, schemas.Merges, nil)
	}
	ids, err := junctionIDs(job, zone)
	if err != nil {
		return err
	}
	rows := make([]schemas.Merge, len(merges))
	for i, m := range merges {
		rows[i] = schemas.Merge{
			Stage: stage, Variant: variant, Seq: int32(i + 1), Kept: int32(m.Kept), Absorbed: int32(m.Absorbed),
			Junction: ids[m.At], Saving: schemas.Quantity(m.Saving), Load: schemas.Quantity(m.Load),
		}
	}
	return pipeline.Write(job, schemas.Merges, rows)
}
