package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/recolha/recolha/pipeline/output"
	"github.com/recolha/recolha/schemas"
)

// Runner measures one run at a time, each in a process and a folder of its own.
type Runner struct {
	Program   string   // recolha
	RunFlags  []string // for run alone
	ZoneFlags []string // for run and verify
	Peer      string   // a built HGS-CARP
}

// Ours plans the instance, and has the plan verified.
func (r *Runner) Ours(ctx context.Context, in Instance, limit time.Duration, seed int) (Result, error) {
	result := Result{Set: in.Set, Name: in.Name, Solver: ours, Limit: limit.Seconds(), Seed: float64(seed)}
	out, err := os.MkdirTemp("", "recolha-bench-")
	if err != nil {
		return result, err
	}
	defer func() { _ = os.RemoveAll(out) }()
	args := []string{"run", in.Path, "--out", out, "--time", limit.String(), "--seed", strconv.Itoa(seed)}
	if _, err := measure(ctx, &result, out, r.Program, slices.Concat(args, r.RunFlags, r.ZoneFlags)...); err != nil {
		return result, err
	}
	zone, err := onlyZone(out)
	if err != nil {
		return result, err
	}
	if result.Cost = zone.Figures.Cost.Total.Float(); zone.Figures.Bound != nil {
		result.Bound = zone.Figures.Bound.Value.Float()
	}
	// Verifying in a child too keeps this process small: the system counts its peak memory as each child's least.
	args = []string{"verify", in.Path, filepath.Join(out, zone.Plan, schemas.PlanFile)}
	_, err = measure(ctx, new(Result), out, r.Program, append(args, r.ZoneFlags...)...)
	return result, err
}

func onlyZone(out string) (schemas.ZoneSummary, error) {
	run, err := output.OpenRun(out, "")
	if err != nil {
		return schemas.ZoneSummary{}, err
	}
	if len(run.Zones) != 1 || run.Zones[0].Figures == nil {
		return schemas.ZoneSummary{}, schemas.BadInput("it gives %d zones; measure one zone at a time", len(run.Zones))
	}
	return run.Zones[0].ZoneSummary, nil
}

// measure runs a program to its end, notes its time and memory, and returns its last words.
func measure(ctx context.Context, result *Result, folder, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = folder
	began := time.Now()
	output, err := cmd.CombinedOutput()
	result.Seconds = time.Since(began).Round(time.Millisecond).Seconds()
	lines := strings.Split(strings.TrimSpace(string(output)), "\n")
	last := strings.Join(lines[max(0, len(lines)-4):], "\n  ")
	if ctx.Err() != nil {
		return last, ctx.Err()
	}
	if exit, exited := errors.AsType[*exec.ExitError](err); exited && args[0] == "run" && exit.ExitCode() > 1 {
		return last, schemas.BadInput("it got no complete plan:\n  %s", last)
	}
	if err != nil {
		return last, fmt.Errorf("%s %s: %w\n  %s", filepath.Base(program), args[0], err, last)
	}
	result.Megabytes = math.Round(float64(peakBytes(cmd.ProcessState)) / 1e6)
	return last, nil
}
