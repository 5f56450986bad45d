package solver_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/recolha/recolha/solver"
	"github.com/recolha/recolha/solver/model"
)

// One truck collects a one-way block, and must unload twice at the end of a side road.
//
//	depot 0 → 1
//	      ↑   ↓
//	      3 ← 2 ─ 4 site
func ExampleSolve() {
	const minute, tonne = model.Scale, model.Scale
	zone := &model.Zone{
		Network: model.Network{
			Junctions: 5,
			Streets: []model.Street{
				{From: 0, To: 1, OneWay: true, Travel: 2 * minute},
				{From: 1, To: 2, OneWay: true, Travel: 3 * minute},
				{From: 2, To: 3, OneWay: true, Travel: 2 * minute},
				{From: 3, To: 0, OneWay: true, Travel: 3 * minute},
				{From: 2, To: 4, Travel: 10 * minute},
			},
		},
		Depot: 0,
		Sites: []model.Site{{At: 4, Unload: 15 * minute}},
		Tasks: []model.Task{
			{Street: 0, Directions: model.Forwards, Demand: 4 * tonne, Service: 20 * minute},
			{Street: 1, Directions: model.Forwards, Demand: 5 * tonne, Service: 25 * minute},
			{Street: 2, Directions: model.Forwards, Demand: 8 * tonne, Service: 40 * minute},
		},
		Fleet: model.Fleet{Capacity: 9 * tonne, Vehicles: 1},
	}

	plan, err := solver.Solve(context.Background(), zone, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", plan.Cost.Total(), "bound", plan.Bound.Value)
	for _, trip := range plan.Routes[0].Trips {
		fmt.Print(trip.Load, " t: ", zone.Tail(trip.Steps[0].Arc))
		for _, step := range trip.Steps {
			if step.Task == model.Deadhead {
				fmt.Print(" - ", zone.Head(step.Arc))
			} else {
				fmt.Print(" = ", zone.Head(step.Arc))
			}
		}
		fmt.Println()
	}
	// Output:
	// cost 168 bound 168
	// 9 t: 0 = 1 = 2 - 4
	// 8 t: 4 - 2 = 3 - 0 - 1 - 2 - 4
	// 0 t: 4 - 2 - 3 - 0
}

// Tasks that cannot be served are listed with the reason, and the rest get their plan.
func ExampleSolve_unserved() {
	const minute = model.Scale
	zone := &model.Zone{
		Network: model.Network{
			Junctions: 4,
			Streets: []model.Street{
				{From: 0, To: 1, Travel: 5 * minute},
				{From: 0, To: 2, Travel: 5 * minute, OneWay: true}, // there is no way back
				{From: 0, To: 3, Travel: 5 * minute},
			},
		},
		Sites: []model.Site{{At: 0}},
		Tasks: []model.Task{
			{Street: 0, Directions: model.EitherWay, Service: 30 * minute},
			{Street: 1, Directions: model.Forwards, Service: 30 * minute},
			{Street: 2, Directions: model.EitherWay, Service: 90 * minute},
		},
		Fleet: model.Fleet{Capacity: 1, Shift: 60 * minute},
	}

	plan, err := solver.Solve(context.Background(), zone, solver.Options{Bound: solver.Flow})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", plan.Cost.Total())
	for _, left := range plan.Unserved {
		fmt.Println("task", left.Task, left.Reason)
	}
	// Output:
	// cost 35
	// task 1 unreachable
	// task 2 too-long-for-shift
}

func ExampleSolve_badInput() {
	zone := &model.Zone{Network: model.Network{Junctions: 2, Streets: []model.Street{{From: 1, To: 2}}}}
	if _, err := solver.Solve(context.Background(), zone, solver.Options{}); errors.Is(err, solver.ErrBadInput) {
		fmt.Println(err)
	}
	// Output: bad input: street 0 joins junctions 1 and 2, but there are only 2
}
