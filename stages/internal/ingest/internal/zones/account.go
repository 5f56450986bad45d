package zones

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// account checks that all the waste read is in a task or was left for a reason, and tells the user the totals.
func (b *builder) account() error {
	out := maps.Clone(b.left)
	out[schemas.StatusCollect] = 0
	for i := range b.areas {
		for _, task := range b.areas[i].Tasks {
			out[schemas.StatusCollect] += task.Demand
		}
		b.warnOfOmissions(&b.areas[i])
	}
	var sum schemas.Quantity
	for _, amount := range out {
		sum += amount
	}
	if sum != b.wasteIn {
		return fmt.Errorf("%v of waste was read from %s, but %v is accounted for", b.wasteIn, b.Map.File.Name, sum)
	}
	b.noteService()
	if b.Map.Graph && len(out) == 1 && b.DemandFile.Name == "" && b.containers == nil {
		b.notes.Total("%s, %s; waste: %s in, all to collect", input.Counted(len(b.roads), "street"), input.Counted(b.tasks, "task"), b.amount(b.wasteIn))
		return nil
	}
	b.totalStreets()
	if b.containers != nil {
		counts := map[string]int{}
		for _, c := range b.containers {
			counts[c.Status]++
		}
		b.notes.Total("containers: %s in = %s", input.Count(len(b.containers)), breakdown(counts, input.Count))
	}
	b.notes.Total("waste: %s in = %s", b.amount(b.wasteIn), breakdown(out, input.Amount))
	return nil
}

func (b *builder) noteService() {
	s := b.Settings
	if b.timedByRule && !b.Map.Graph && (!s.Given("collect.speed") || !s.Given("collect.loading")) {
		b.notes.Assume("a truck collects at %v km/h, and loading takes %v s a tonne (collect.speed, collect.loading)", s.Collect.Speed, schemas.Quantity(s.Collect.Loading))
	}
	if b.splitPasses > 0 {
		b.notes.Total("passes split into parts, being more than a truck or half a shift can take: %s", input.Count(b.splitPasses))
	}
}

func (b *builder) totalStreets() {
	counts, length := map[string]int{}, 0.0
	for i := range b.roads {
		r := &b.roads[i]
		counts[cmp.Or(r.Reason, r.status)]++
		length += r.Length
	}
	size := input.Count(len(b.roads))
	if length > 0 {
		size += fmt.Sprintf(" (%.1f km)", length/1000)
	}
	b.notes.Total("streets: %s in = %s", size, breakdown(counts, input.Count))
}

// breakdown writes the parts of a total, with the part to collect first.
func breakdown[N any](parts map[string]N, show func(N) string) string {
	terms := []string{show(parts[schemas.StatusCollect]) + " to collect"}
	for _, status := range slices.Sorted(maps.Keys(parts)) {
		if status != schemas.StatusCollect {
			terms = append(terms, show(parts[status])+" "+status)
		}
	}
	return strings.Join(terms, " + ")
}

// warnOfOmissions gives a zone one warning for each kind of thing left out.
func (b *builder) warnOfOmissions(a *area) {
	type kind struct{ noun, reason, source string }
	var kinds []kind
	ids, amounts := map[kind][]string{}, map[kind]schemas.Quantity{}
	for _, o := range a.Omissions {
		k := kind{"street", o.Reason, "waste"}
		if o.Container != "" {
			k.noun = "container"
		}
		if o.Listed {
			k.source = "listed waste"
		} else if o.Reason != schemas.StatusForbidden && o.Reason != schemas.StatusOutsideAreas {
			k.source = "estimated waste"
		}
		if ids[k] == nil {
			kinds = append(kinds, k)
		}
		ids[k], amounts[k] = append(ids[k], cmp.Or(o.Container, o.Street)), amounts[k]+o.Demand
	}
	for _, k := range kinds {
		which := input.List(ids[k][:min(len(ids[k]), 3)])
		if len(ids[k]) > 3 {
			which += " and the others in plan.json"
		}
		(*input.Notes)(&a.Notes).Warn("%s left out as %s, with %s of %s: %s", input.Counted(len(ids[k]), k.noun), k.reason, b.amount(amounts[k]), k.source, which)
	}
}
