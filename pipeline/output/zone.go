package output

import (
	"context"
	"fmt"
	"io/fs"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// Zone is one zone's part in a run.
type Zone struct {
	schemas.ZoneSummary
	dir string
}

// Rows reads one of [schemas.Tables], from all the zone's jobs that wrote one. There are no rows if none did.
func Rows[Row any](zone Zone, table schemas.Table[Row]) ([]Row, error) {
	return archive.TableRows(archive.In(zone.dir), &zone.ZoneSummary, table)
}

// ReadPlan reads the plan that this run published, whatever stands under plans now. Without one, the error matches
// [fs.ErrNotExist].
func (z Zone) ReadPlan() (*schemas.Plan, error) {
	data, path, err := z.read(schemas.PlanFile)
	if err != nil {
		return nil, err
	}
	plan, err := schemas.ReadPlan(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return plan, nil
}

// ReadFile is [Zone.ReadPlan] for the bytes of any file in the plan's folder, such as [schemas.RoutesFile].
func (z Zone) ReadFile(name string) ([]byte, error) {
	data, _, err := z.read(name)
	return data, err
}

func (z Zone) read(name string) (data []byte, path string, err error) {
	if !z.HasPlan() {
		return nil, "", fmt.Errorf("the run published no plan of zone %s: %w", z.Name, fs.ErrNotExist)
	}
	in, ctx := archive.In(z.dir), context.Background()
	job, err := archive.ReadManifest(ctx, in.Local, z.Published)
	if err != nil {
		return nil, "", err
	}
	file, published := archive.PlainFiles(job)[name]
	if !published {
		return nil, "", fmt.Errorf("the plan of zone %s has no %s: %w", z.Name, name, fs.ErrNotExist)
	}
	data, err = in.Bytes(ctx, file)
	return data, in.BlobPath(file.Digest), err
}

// Sources lists, by name, the user's files that the zone was planned from.
func (z Zone) Sources() ([]schemas.JobArtifact, error) {
	jobs, err := Rows(z, schemas.Jobs)
	return archive.Sources(jobs), err
}
