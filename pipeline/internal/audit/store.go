package audit

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/recolha/recolha/pipeline/internal/archive"
	"github.com/recolha/recolha/schemas"
)

// checkFile reports whether a file has the digest, and records a fault if not.
func (a *auditor) checkFile(path, what string, want schemas.Digest) bool {
	switch got, err := archive.DigestOfFile(path); {
	case errors.Is(err, fs.ErrNotExist):
		a.fault(path, "%s is missing", what)
	case err != nil:
		a.fault(path, "%s cannot be read: %v", what, err)
	case got != want:
		a.fault(path, "%s was changed: its SHA-256 begins %s, not %s", what, got.Short(), want.Short())
	default:
		return true
	}
	return false
}

// checkBlob reports whether an artifact's stored bytes are sound. It reads them only once.
func (a *auditor) checkBlob(artifact schemas.Artifact) bool {
	sound, checked := a.blobs[artifact.Digest]
	if !checked && artifact.Digest.Valid() && a.ctx.Err() == nil {
		sound = a.checkFile(a.archive.BlobPath(artifact.Digest), "the stored "+artifact.Name, artifact.Digest)
		a.blobs[artifact.Digest] = sound
	}
	return sound
}

// checkManifest returns a job's manifest, having checked it and all that it names; nil if it cannot be used.
func (a *auditor) checkManifest(key schemas.Digest) *schemas.Manifest {
	manifest, checked := a.manifests[key]
	if checked {
		return manifest
	}
	manifest, err := archive.ReadManifest(a.ctx, a.archive.Local, key)
	a.manifests[key] = manifest
	switch {
	case errors.Is(err, fs.ErrNotExist):
		a.fault(a.archive.ManifestPath(key), "the manifest is missing")
	case a.isNewer(err):
	case err != nil:
		a.fault(a.archive.ManifestPath(key), "%v", errors.Unwrap(err))
	default:
		for _, artifact := range artifactsOf(manifest) {
			a.checkBlob(artifact)
		}
	}
	return manifest
}

func artifactsOf(job *schemas.Manifest) []schemas.Artifact {
	return append(job.Artifacts(), job.Outputs...)
}

// soundJobs are the jobs met so far whose inputs and outputs are all intact. The others have their faults already.
func (a *auditor) soundJobs() []*schemas.Manifest {
	var jobs []*schemas.Manifest
	damaged := func(artifact schemas.Artifact) bool { return !a.blobs[artifact.Digest] }
	for _, key := range slices.Sorted(maps.Keys(a.manifests)) {
		if job := a.manifests[key]; job != nil && !slices.ContainsFunc(artifactsOf(job), damaged) {
			jobs = append(jobs, job)
		}
	}
	return jobs
}

// sweepStore checks what no summary leads to, such as the work of a run that was killed: a later run may reuse it.
func (a *auditor) sweepStore() {
	for _, key := range a.digestsIn(archive.Manifests) {
		a.checkManifest(key)
	}
	for _, digest := range a.digestsIn(archive.Blobs) {
		a.checkBlob(schemas.Artifact{Name: "file", Digest: digest})
	}
}

func (a *auditor) digestsIn(folder string) []schemas.Digest {
	var digests []schemas.Digest
	for _, file := range a.filesUnder(a.archive.Local.Path(folder)) {
		if digest, ours := archive.DigestIn(folder + "/" + file); ours {
			digests = append(digests, digest)
		}
	}
	return digests
}

// filesUnder lists a folder's files at any depth, relative to it and with forward slashes. It passes over the dot
// files that file managers leave.
func (a *auditor) filesUnder(folder string) []string {
	var files []string
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && (!strings.HasPrefix(entry.Name(), ".") || strings.HasSuffix(name, ".parquet")) {
			files = append(files, name)
		}
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		a.fault(folder, "the folder cannot be read: %v", err)
	}
	return files
}
