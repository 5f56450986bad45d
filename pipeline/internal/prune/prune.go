// Package prune removes old runs, and all that only they needed. It first works out everything that is to go, so
// that a record which it cannot read stops it before anything is lost. It then removes in the reverse order of
// writing, so it may be interrupted at any point.
package prune

import (
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/recolha/recolha/pipeline/internal/archive"
)

// Rule says which runs to keep, beside the latest and those whose plans are in use.
type Rule struct {
	Runs       int
	Age        time.Duration
	AllFolders bool
}

// keeps judges one of a list of run ids, oldest first.
func (r Rule) keeps(ids []string, at int) bool {
	started, isRun := archive.StartOf(ids[at])
	return !isRun || len(ids)-at <= max(1, r.Runs) || time.Since(started) < r.Age
}

// Choice is what a prune will remove.
type Choice struct {
	Kept, Removed []string // the folder's runs, newest first
	Local, Remote Garbage

	archive *archive.Archive
	shared  []sharedRun // to be removed
}

// Choose changes no run or result. The caller holds the folder's lock.
func Choose(ctx context.Context, a *archive.Archive, rule Rule) (*Choice, error) {
	c, needed := &Choice{archive: a}, needs{}
	err := c.chooseRuns(ctx, rule, needed)
	if err == nil {
		c.Local, err = needed.garbage(ctx, a.Local)
	}
	if err == nil && a.Remote != nil {
		err = c.chooseRemote(ctx, rule, needed)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot tell what is still needed, so nothing was removed: %w", err)
	}
	return c, nil
}

func (c *Choice) chooseRuns(ctx context.Context, rule Rule, needed needs) error {
	ids, err := c.archive.Runs()
	if err != nil {
		return err
	}
	planned := map[string]bool{}
	for at, id := range slices.Backward(ids) {
		kept := rule.keeps(ids, at)
		summary, err := c.archive.Summary(id)
		if err != nil && (kept || !archive.IsLost(err)) {
			return err
		}
		for i := range summary.Zones {
			if zone := &summary.Zones[i]; zone.HasPlan() && !planned[zone.Plan] {
				_, err := os.Stat(c.archive.Path(zone.Plan))
				planned[zone.Plan], kept = true, kept || err == nil
			}
		}
		if !kept {
			c.Removed = append(c.Removed, id)
			continue
		}
		c.Kept = append(c.Kept, id)
		if err := needed.addRun(ctx, c.archive.Local, summary); err != nil {
			return err
		}
	}
	return nil
}

// Apply removes what was chosen, and what writers abandoned.
func (c *Choice) Apply(ctx context.Context) error {
	for _, id := range c.Removed {
		if err := c.archive.RemoveRun(id); err != nil {
			return err
		}
	}
	if err := c.archive.RemoveTemporary(); err != nil {
		return err
	}
	if err := c.Local.remove(ctx, c.archive.Local, time.Now()); err != nil || c.archive.Remote == nil {
		return err
	}
	return c.applyRemote(ctx)
}
