package diff

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/schemas"
)

func files(before, after *snapshot) []string {
	var lines []string
	for _, p := range match(before.sources, after.sources, func(a schemas.JobArtifact) string { return a.Name }) {
		if !p.both() {
			lines = append(lines, p.either().Name+": "+describe(p, nil))
		} else if p.before.Digest != p.after.Digest {
			lines = append(lines, p.after.Name+": changed")
		}
	}
	return lines
}

func settings(before, after *snapshot) []string {
	lines := slices.Concat(
		changes(before.fleet, after.fleet, func(schemas.Fleet) string { return "fleet" }),
		changes(before.places, after.places, func(p schemas.Place) string { return p.Kind + " at " + p.Junction }, "name", "unload"),
	)
	was, is := parameters(before), parameters(after)
	for _, stage := range keysOf(was, is) {
		switch {
		case was[stage] == nil:
			lines = append(lines, stage+": only in the second run")
		case is[stage] == nil:
			lines = append(lines, stage+": only in the first run")
		default:
			for _, name := range keysOf(was[stage], is[stage]) {
				if x, y := listed(was[stage][name]), listed(is[stage][name]); x != y {
					lines = append(lines, fmt.Sprintf("%s %s: %s → %s", stage, name, x, y))
				}
			}
		}
	}
	return lines
}

// parameters gives, by stage and name, the values that the stage's jobs had for each parameter.
func parameters(s *snapshot) map[string]map[string][]string {
	stages := map[string]map[string][]string{}
	for _, job := range s.jobs {
		if stages[job.Stage] == nil {
			stages[job.Stage] = map[string][]string{}
		}
		var params map[string]json.RawMessage
		_ = json.Unmarshal([]byte(job.Params), &params) // a stage may have none
		for name, raw := range params {
			value := string(raw)
			if nanoseconds, err := time.ParseDuration(value + "ns"); name == "time" && err == nil {
				value = nanoseconds.String()
			}
			stages[job.Stage][name] = append(stages[job.Stage][name], value)
		}
	}
	return stages
}

func listed(values []string) string {
	return shown(strings.Join(slices.Compact(slices.Sorted(slices.Values(values))), " "))
}

func keysOf[V any](x, y map[string]V) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(x)), maps.Keys(y)))))
}

// names gives a street's id and name, by its id, as the later run has it.
func names(before, after *snapshot) func(id string) string {
	named := map[string]string{}
	for _, s := range slices.Concat(before.streets, after.streets) {
		if s.Name != "" {
			named[s.ID] = " (" + s.Name + ")"
		}
	}
	return func(id string) string { return "street " + id + named[id] }
}

func streets(before, after *snapshot) []string {
	name := names(before, after)
	return slices.Concat(
		changes(before.streets, after.streets, func(s schemas.Street) string { return name(s.ID) },
			"name", "from", "to", "oneway", "travel", "geometry"),
		changes(turnRules(before), turnRules(after), func(t schemas.Turn) string { return t.Kind }, "time"),
	)
}

// turnRules names each rule by its streets' ids, since their numbers shift when a street comes or goes.
func turnRules(s *snapshot) []schemas.Turn {
	rules := slices.Clone(s.turns)
	for i, rule := range rules {
		var way []string
		for _, arc := range rule.Arcs {
			street := s.streets[arc/2]
			way = append(way, fmt.Sprintf("%s to %s", street.ID, []string{street.To, street.From}[arc%2]))
		}
		rules[i].Kind = strings.TrimSuffix("turn rule "+rule.Kind+", street "+strings.Join(way, ", then "), ", street ")
	}
	return rules
}

// taskLabel names a task in a way that lasts from run to run, as its number does not.
func taskLabel(name func(string) string) func(schemas.Task) string {
	return func(t schemas.Task) string {
		label := name(t.Street)
		if t.Kerb != schemas.BothKerbs {
			label += ", " + t.Kerb + " kerb"
		}
		if t.Part > 1 {
			label += fmt.Sprintf(", part %d", t.Part)
		}
		return label
	}
}

func tasks(before, after *snapshot) []string {
	name := names(before, after)
	lines := slices.Concat(
		changes(before.tasks, after.tasks, taskLabel(name), "demand", "service", "directions"),
		changes(before.omitted, after.omitted, func(o schemas.Omission) string {
			if o.Container != "" {
				return "omission of container " + o.Container
			}
			return "omission of " + name(o.Street)
		}, "reason", "demand"),
	)
	if len(lines) == 0 {
		return nil
	}
	total := fmt.Sprintf("in all: %v in %s → %v in %d", before.figures.Waste.Total, text.Counted(len(before.tasks), "task"),
		after.figures.Waste.Total, len(after.tasks))
	return slices.Insert(lines, 0, total)
}
