// Package schemas defines every format that outlives a process: Parquet tables, the zone file, plan.json, a run's
// summary, job manifests and queue messages.
//
// Each has a format number. It stays when a key or an optional column is added, since readers pass over what they do
// not know. Data with a higher number is refused with [ErrNewerFormat].
package schemas
