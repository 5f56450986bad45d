package diff

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/recolha/recolha/cmd/recolha/internal/text"
	"github.com/recolha/recolha/schemas"
)

// move is a task's truck in the first run and in the second; empty where none serves it.
type move struct{ from, to string }

// assignments gives a heading, and lines that say which of the tasks common to both runs went to another truck.
func assignments(before, after *snapshot) (string, []string) {
	was, is, label := trucks(before), trucks(after), taskLabel(names(before, after))
	var common, kept int
	var moved []string
	moves := map[move]int{}
	for _, task := range match(before.tasks, after.tasks, label) {
		if !task.both() {
			continue
		}
		m := move{was[task.before.Index], is[task.after.Index]}
		common++
		moves[m]++
		if m.from == m.to {
			kept++
		} else {
			moved = append(moved, fmt.Sprintf("%s: %s → %s", label(*task.after), truck(m.from), truck(m.to)))
		}
	}
	summary := fmt.Sprintf("%d of %s keep their truck", kept, text.Counted(common, "task"))
	if renumbered := keptIfRenumbered(moves); renumbered > kept {
		summary += fmt.Sprintf("; %d would if the trucks were numbered otherwise, as recolha run --previous does", renumbered)
	}
	if len(moved) == 0 && !slices.EqualFunc(before.steps, after.steps, sameStep) {
		summary += ", but the routes differ"
	}
	heading := fmt.Sprintf("Trucks: %d → %d", before.figures.Vehicles, after.figures.Vehicles)
	return heading, slices.Insert(moved, 0, summary)
}

func sameStep(x, y schemas.Step) bool {
	return x.Vehicle == y.Vehicle && x.Street == y.Street && x.To == y.To && x.Serve == y.Serve && x.UnloadAt == y.UnloadAt
}

func trucks(s *snapshot) map[int32]string {
	byTask := map[int32]string{}
	for _, step := range s.steps {
		if step.Serve {
			byTask[step.Task] = step.Vehicle
		}
	}
	return byTask
}

func truck(name string) string {
	if name == "" {
		return "unserved"
	}
	return "truck " + name
}

// keptIfRenumbered pairs the old trucks with the new, the largest overlaps first, since a fresh plan numbers its trucks
// without regard to the last.
func keptIfRenumbered(moves map[move]int) (kept int) {
	largestFirst := slices.SortedFunc(maps.Keys(moves), func(x, y move) int {
		return cmp.Or(moves[y]-moves[x], cmp.Compare(x.from, y.from), cmp.Compare(x.to, y.to))
	})
	from, to := map[string]bool{"": true}, map[string]bool{"": true}
	for _, m := range largestFirst {
		if m == (move{}) || !from[m.from] && !to[m.to] {
			from[m.from], to[m.to], kept = true, true, kept+moves[m]
		}
	}
	return kept
}
