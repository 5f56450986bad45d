package stages

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest"
)

// read ingests every source, and returns the zones that can be planned.
func (n *night) read(ctx context.Context, sources []Source) []*zoneRun {
	yielded := make([][]*zoneRun, len(sources))
	for i, source := range sources {
		yielded[i] = []*zoneRun{n.newZone(n.run.Graph(ctx, source.Name), source.Name, source.Path, i, 0)}
	}
	n.inParallel(len(sources), func(i int) { yielded[i] = n.readSource(ctx, sources[i].checked(), yielded[i][0]) })
	all := slices.Concat(yielded...)
	refuseNamesakes(all)
	return slices.DeleteFunc(all, func(z *zoneRun) bool {
		if z.refusal != nil {
			z.end(ctx, z.refusal)
		}
		return z.refusal != nil
	})
}

// readSource returns a source's zones. Until they are known, and if it cannot be read, one zone stands for it whole.
func (n *night) readSource(ctx context.Context, source ingest.Source, whole *zoneRun) []*zoneRun {
	start := time.Now()
	job, facts, err := n.ingest(ctx, whole.graph, source)
	if err != nil {
		whole.refusal = cmp.Or(source.Err, source.Explain(err))
		return n.formerZones(ctx, whole)
	}
	whole.tell(facts.Notes)
	zones := make([]*zoneRun, len(facts.Zones))
	for rank, about := range facts.Zones {
		z := n.newZone(whole.graph.Branch(about.Name), about.Name, source.Path, whole.source, rank)
		z.tables, z.seeds, z.spent = job.Outputs().Zone(about.Name), facts.Seeds, time.Since(start)
		z.tasks, z.timed = about.Tasks, about.Timed
		zones[rank] = z
	}
	return zones
}

// formerZones gives a source that cannot be read the zones that it last had, so that their plans are known as stale.
// Their names may be in just the file that is broken.
func (n *night) formerZones(ctx context.Context, whole *zoneRun) (zones []*zoneRun) {
	if whole.summary.Stale || ctx.Err() != nil {
		return []*zoneRun{whole}
	}
	for rank, name := range n.former()[whole.summary.Source] {
		z := n.newZone(whole.graph.Branch(name), name, whole.summary.Source, whole.source, rank)
		z.refusal, zones = whole.refusal, append(zones, z)
	}
	if len(zones) == 0 {
		return []*zoneRun{whole}
	}
	return zones
}

// recall lists, by source, the zones that had a plan in the latest runs.
func recall(out string) map[string][]string {
	const depth = 10
	folder, err := output.Open(out)
	if err != nil { // at worst, a stale plan goes unmentioned
		return nil
	}
	names := map[string][]string{}
	for _, id := range folder.Runs[max(0, len(folder.Runs)-depth):] {
		run, err := folder.Run(id)
		if err != nil {
			continue
		}
		latest := map[string][]string{}
		for i := range run.Zones {
			if z := &run.Zones[i]; z.Plan != "" {
				latest[z.Source] = append(latest[z.Source], z.Name)
			}
		}
		maps.Copy(names, latest)
	}
	return names
}

func (n *night) ingest(ctx context.Context, g *pipeline.Graph, source ingest.Source) (*pipeline.Node[ingest.Facts], ingest.Facts, error) {
	if err := cmp.Or(ctx.Err(), source.Err, n.refusal); err != nil {
		return nil, ingest.Facts{}, err
	}
	var files []schemas.Artifact
	for _, file := range source.Files {
		artifact, err := n.store(ctx, file)
		if err != nil {
			return nil, ingest.Facts{}, err
		}
		files = append(files, artifact)
	}
	job := ingest.Stage.Request(g, source.Params, pipeline.Stored(files...))
	facts, err := job.Wait()
	return job, facts, err
}

func (n *night) store(ctx context.Context, file ingest.File) (schemas.Artifact, error) {
	key := file.Name + "\x00" + file.Path
	n.mutex.Lock()
	if n.files[key] == nil {
		n.files[key] = sync.OnceValues(func() (schemas.Artifact, error) { return n.run.AddFile(ctx, file.Name, file.Path) })
	}
	add := n.files[key]
	n.mutex.Unlock()
	return add()
}

// refuseNamesakes refuses all zones that would share a folder, on any disk. To plan the first of them might hand one
// zone's crews the plan of a stray copy.
func refuseNamesakes(zones []*zoneRun) {
	folded := func(z *zoneRun) string { return cases.Fold().String(norm.NFC.String(z.summary.Name)) }
	readable := map[string][]*zoneRun{}
	for _, z := range zones {
		if z.refusal == nil {
			readable[folded(z)] = append(readable[folded(z)], z)
		}
	}
	for _, z := range zones {
		rivals := readable[folded(z)]
		at := slices.IndexFunc(rivals, func(other *zoneRun) bool { return other != z })
		if z.namesake = at >= 0; z.namesake && z.refusal == nil {
			other := rivals[at].summary
			z.refusal = schemas.BadInput("%s: the zone %q has the same name as the zone %q of %s; "+
				"give each its own, with the key name in its zone file or by renaming the file", z.summary.Source, z.summary.Name, other.Name, other.Source)
		}
	}
}
