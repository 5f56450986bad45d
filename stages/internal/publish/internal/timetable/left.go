package timetable

import (
	"github.com/paulmach/orb"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
)

// Left is waste that the plan does not collect: a task, or a street or container left out before planning.
type Left struct {
	schemas.Omission
	Task model.TaskID // [model.Deadhead] if it never became one
}

// Owed reports whether leaving the waste makes the plan incomplete.
func (l *Left) Owed() bool { return l.Listed || l.Task != model.Deadhead }

// Foreign reports whether the waste is listed only to account for the input, being no business of this zone's trucks.
func (l *Left) Foreign() bool {
	return l.Reason == schemas.StatusFiltered || l.Reason == schemas.StatusOtherArea || l.Reason == schemas.StatusOutsideAreas
}

// Line is the street's line, if it is known.
func (l *Left) Line() orb.LineString { return Line(l.Geometry) }
