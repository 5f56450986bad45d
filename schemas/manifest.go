package schemas

import (
	"encoding/json"
	"time"
)

// Artifact refers to a stored table or file.
type Artifact struct {
	Name   string `json:"name"`            // a table's name, or a file's
	Table  bool   `json:"table,omitempty"` // otherwise a plain file
	Zone   string `json:"zone,omitempty"`  // the zone that an output belongs to, if its job yields several
	Digest Digest `json:"digest"`
	Size   int64  `json:"size"`
}

// InputSet is a group of a job's inputs. Labels keep apart several inputs of one table.
type InputSet struct {
	Label     string     `json:"label,omitempty"`
	Artifacts []Artifact `json:"artifacts"`
}

// JobSpec is everything that determines a job's result.
type JobSpec struct {
	Stage   string          `json:"stage"`
	Version int             `json:"version"`
	Params  json.RawMessage `json:"params"`
	Inputs  []InputSet      `json:"inputs"`
}

// Key names the job by its content. An input counts by its label, name and digest, not by where it came from.
func (s JobSpec) Key() Digest {
	parts := []any{s.Stage, s.Version, s.Params}
	for _, set := range s.Inputs {
		group := []string{set.Label}
		for _, a := range set.Artifacts {
			group = append(group, a.Name, string(a.Digest))
		}
		parts = append(parts, group)
	}
	text, err := json.Marshal(parts)
	if err != nil { // parameters that are not JSON name no job
		return ""
	}
	return DigestOf(text)
}

// Artifacts lists the job's inputs, whatever their labels.
func (s JobSpec) Artifacts() []Artifact {
	var all []Artifact
	for _, set := range s.Inputs {
		all = append(all, set.Artifacts...)
	}
	return all
}

// ManifestFormat is the version of [Manifest].
const ManifestFormat = 1

// Manifest records a finished job. It is stored under its key once all its outputs are, and never changes.
type Manifest struct {
	Format int    `json:"format"`
	Key    Digest `json:"key"`
	JobSpec
	Outputs  []Artifact      `json:"outputs"`
	Facts    json.RawMessage `json:"facts"` // the stage's own small summary, on which the graph may branch
	Warnings []Warning       `json:"warnings,omitempty"`
	Attempt  Attempt         `json:"attempt"`
}

// Warning is something that the user should know, but that does not stop the zone.
type Warning struct {
	Zone string `json:"zone,omitempty"` // as in [Artifact]
	Text string `json:"text"`
}

// Attempt says who ran a job, and when. It is no part of the result.
type Attempt struct {
	Run      string    `json:"run"`
	Worker   string    `json:"worker"`
	Number   int       `json:"number"`
	Queued   time.Time `json:"queued"`
	Started  time.Time `json:"started"`
	Finished time.Time `json:"finished"`
}
