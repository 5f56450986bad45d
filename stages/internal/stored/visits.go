package stored

import "github.com/recolha/recolha/solver/model"

// VisitColumns gives visits as the columns tasks and backwards hold them.
func VisitColumns(visits []model.Visit) (tasks []int32, backwards []bool) {
	tasks, backwards = make([]int32, len(visits)), make([]bool, len(visits))
	for i, v := range visits {
		tasks[i], backwards[i] = int32(v.Task()), v.IsBackwards()
	}
	return tasks, backwards
}

// Visits is the inverse of [VisitColumns].
func Visits(tasks []int32, backwards []bool) (visits []model.Visit) {
	for i, task := range tasks {
		visits = append(visits, Visit(model.TaskID(task), backwards[i]))
	}
	return visits
}

// Visit is a task in one direction.
func Visit(task model.TaskID, backwards bool) model.Visit {
	if backwards {
		return task.Backwards()
	}
	return task.Forwards()
}
