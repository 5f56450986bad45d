package prune

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/pipeline/internal/store"
	"github.com/recolha/recolha/schemas"
)

// slowestUpload is the age from which an unfinished upload counts as abandoned.
const slowestUpload = time.Hour

// sharedRun is a run's summary in a remote store.
type sharedRun struct {
	name, id string
	own      bool // of this output folder
	tables   []schemas.PlacedFile
}

func (c *Choice) chooseRemote(ctx context.Context, rule Rule, needed needs) error {
	remote := c.archive.Remote
	runs, foreign, err := c.sharedRuns(ctx)
	if err != nil {
		return err
	}
	there := needs{} // even manifests known from the folder are read: a job that ran twice may have other outputs there
	for _, run := range runs {
		summary, err := archive.ReadSummary(ctx, remote, run.name)
		if err != nil {
			return err
		}
		kept := slices.Contains(c.Kept, run.id)
		if !run.own {
			kept = !rule.AllFolders || rule.keeps(foreign, slices.Index(foreign, run.id))
		}
		if !kept {
			for i := range summary.Zones {
				run.tables = append(run.tables, summary.Zones[i].Tables...)
			}
			c.shared = append(c.shared, run)
		} else if err := there.addRun(ctx, remote, summary); err != nil {
			return err
		}
	}
	maps.Copy(there, needed)
	c.Remote, err = there.garbage(ctx, remote)
	return err
}

// sharedRuns lists the remote store's runs, and the ids of those from other folders, oldest first.
func (c *Choice) sharedRuns(ctx context.Context) (runs []sharedRun, foreign []string, err error) {
	own, err := c.archive.SharedRuns(ctx)
	if err != nil {
		return nil, nil, err
	}
	objects, err := c.archive.Remote.List(ctx, archive.RunsFolder)
	for _, object := range objects {
		folder, file := path.Split(object.Name)
		run := sharedRun{name: object.Name, id: strings.TrimSuffix(file, ".json"), own: folder == own+"/"}
		if runs = append(runs, run); !run.own {
			foreign = append(foreign, run.id)
		}
	}
	slices.Sort(foreign)
	return runs, foreign, err
}

func (c *Choice) applyRemote(ctx context.Context) error {
	remote := c.archive.Remote
	for _, run := range c.shared {
		if err := unexport(ctx, remote, run.tables); err != nil {
			return err
		}
		if err := remote.Delete(ctx, run.name); err != nil {
			return err
		}
	}
	return c.Remote.remove(ctx, remote, time.Now().Add(-slowestUpload))
}

func unexport(ctx context.Context, remote store.Store, tables []schemas.PlacedFile) error {
	lake, isLake := remote.(store.Lake)
	for _, table := range tables {
		if name, _ := archive.TableAt(table.Path); isLake && name != "" {
			if err := archive.Persist(ctx, func() error { return lake.Unexport(ctx, table.Path) }); err != nil {
				return err
			}
		}
	}
	return nil
}
