// Package solver plans a zone in memory: describe it with package [model], and call [Solve].
//
// It takes the steps that the command's pipeline takes, with no files, server or goroutines. The packages below this
// one are those steps; a program needs none of them but model.
package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/recolha/recolha/solver/model"
)

// ErrBadInput marks an error in the zone or the options, which another try would only repeat.
var ErrBadInput = errors.New("bad input")

func badInput(cause error) error { return fmt.Errorf("%w: %w", ErrBadInput, cause) }

// Solve finds a cheap plan for the zone, checks it street by street, and proves a bound on the cost of any other.
//
// Tasks that cannot be served are no error: the plan lists them. A malformed zone, or one whose trucks cannot reach a
// site and come home, gives an [ErrBadInput]. If the context ends, Solve returns its error and no plan; to get the best
// plan that some time allows, set [Options.Time].
//
// Solve neither changes the zone nor keeps it, and any number of calls may run at once.
func Solve(ctx context.Context, zone *model.Zone, options Options) (*Plan, error) {
	if err := errors.Join(zone.Validate(), options.validate()); err != nil {
		return nil, badInput(err)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p, err := newProblem(zone)
	if err != nil {
		return nil, err
	}
	starts, err := p.starts(ctx)
	if err != nil {
		return nil, err
	}
	best, err := p.improve(ctx, starts, options)
	if err != nil {
		return nil, err
	}
	plan, err := p.drive(best)
	if err != nil || len(best.Unserved) > 0 {
		return plan, err
	}
	if plan.Bound, err = p.bound(ctx, best, plan.Cost.Total(), options); err != nil {
		return nil, err
	}
	return plan, nil
}
