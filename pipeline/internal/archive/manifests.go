package archive

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"

	"github.com/rs/zerolog"

	"github.com/recolha/recolha/pipeline/internal/store"
	"github.com/recolha/recolha/schemas"
)

// ReadManifest reads a job's manifest, and checks that it describes the job with this key.
func ReadManifest(ctx context.Context, from store.Store, key schemas.Digest) (*schemas.Manifest, error) {
	var manifest schemas.Manifest
	err := readVersioned(ctx, from, ManifestName(key), schemas.ManifestFormat, &manifest)
	if err == nil {
		err = asDamage(validate(&manifest, key))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", where(from, ManifestName(key)), err)
	}
	return &manifest, nil
}

var tableName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

// validate also makes sure that no name in the manifest leads out of a folder.
func validate(m *schemas.Manifest, key schemas.Digest) error {
	if m.Key != key || m.JobSpec.Key() != key {
		return errors.New("the manifest does not describe the job that it is named after")
	}
	for _, a := range m.Outputs {
		if !a.Digest.Valid() || !filepath.IsLocal(a.Name) || a.Table && !tableName.MatchString(a.Name) {
			return fmt.Errorf("the output %q has an unusable name or digest", a.Name)
		}
	}
	return nil
}

// OutputsFor lists a job's outputs for one zone: its own, and those that all the job's zones share.
func OutputsFor(job *schemas.Manifest, zone string) []schemas.Artifact {
	var outputs []schemas.Artifact
	for _, output := range job.Outputs {
		if output.Zone == "" || output.Zone == zone {
			output.Zone = ""
			outputs = append(outputs, output)
		}
	}
	return outputs
}

// Output finds one of a job's outputs by its name.
func Output(job *schemas.Manifest, name string) (schemas.Artifact, bool) {
	for _, output := range job.Outputs {
		if output.Name == name {
			return output, true
		}
	}
	return schemas.Artifact{}, false
}

// authority is the store in which the first manifest wins.
func (a *Archive) authority() store.Store {
	if a.Remote != nil {
		return a.Remote
	}
	return a.Local
}

// Commit finishes a job, unless another worker has.
func (a *Archive) Commit(ctx context.Context, manifest *schemas.Manifest) error {
	if err := a.Share(ctx, manifest.Outputs...); err != nil {
		return err
	}
	return writeJSON(ctx, a.authority(), ManifestName(manifest.Key), manifest)
}

// Committed reports whether a job is finished.
func (a *Archive) Committed(ctx context.Context, key schemas.Digest) (bool, error) {
	err := Persist(ctx, func() error {
		_, err := a.authority().Stat(ctx, ManifestName(key))
		return err
	})
	return err == nil, store.IgnoreMissing(err)
}

// Result returns a finished job's manifest, once it and sound copies of its outputs are on this machine.
// It returns nil if the job has yet to run, or must run again because something of it was lost.
func (a *Archive) Result(ctx context.Context, key schemas.Digest) (*schemas.Manifest, error) {
	manifest, err := a.resultIn(ctx, a.Local, key)
	if manifest != nil || err != nil || a.Remote == nil {
		return manifest, err
	}
	if manifest, err = a.resultIn(ctx, a.Remote, key); manifest == nil {
		return nil, err
	}
	return manifest, writeJSON(ctx, a.Local, ManifestName(key), manifest)
}

func (a *Archive) resultIn(ctx context.Context, from store.Store, key schemas.Digest) (*schemas.Manifest, error) {
	manifest, err := ReadManifest(ctx, from, key)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for i := 0; err == nil && i < len(manifest.Outputs); i++ {
		if err = a.fetch(ctx, manifest.Outputs[i]); err != nil {
			err = fmt.Errorf("the stored %s: %w", manifest.Outputs[i].Name, err)
		}
	}
	if IsLost(err) {
		zerolog.Ctx(ctx).Warn().Err(err).Msg("a stored result is missing or damaged; computing it again")
		return nil, Persist(ctx, func() error { return from.Delete(ctx, ManifestName(key)) })
	}
	if err != nil {
		return nil, err
	}
	return manifest, nil
}
