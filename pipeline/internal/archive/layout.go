package archive

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/recolha/recolha/schemas"
)

// The parts of an output folder.
const (
	PlansFolder  = "plans"
	TablesFolder = "tables"
	RunsFolder   = "runs" // in a remote store too
	indexFile    = "index.html"

	stateFolder = ".recolha" // all that is not meant for people
	formatFile  = stateFolder + "/format.json"
	lockFile    = stateFolder + "/lock"
	tempFolder  = stateFolder + "/tmp"
	natsFolder  = stateFolder + "/nats"
)

// The parts of a store.
const (
	Blobs     = "blobs"
	Manifests = "manifests"
	Decisions = "decisions"
	idName    = "id.json"
)

// BlobName is the object that holds the bytes with this digest.
func BlobName(d schemas.Digest) string { return Blobs + "/" + string(d) }

// ManifestName is the object that holds a job's manifest.
func ManifestName(key schemas.Digest) string { return Manifests + "/" + string(key) + ".json" }

// DecisionName is the object that holds a decision.
func DecisionName(key schemas.Digest) string { return Decisions + "/" + string(key) + ".json" }

// DigestIn undoes those three. It is false for whatever else a folder or a shared bucket holds.
func DigestIn(name string) (schemas.Digest, bool) {
	_, file, _ := strings.Cut(name, "/")
	digest := schemas.Digest(strings.TrimSuffix(file, ".json"))
	return digest, digest.Valid()
}

func summaryName(run string) string { return RunsFolder + "/" + run + ".json" }

// Path is the file at a path that is relative to the output folder.
func (a *Archive) Path(relative ...string) string {
	return filepath.Join(a.Dir, filepath.FromSlash(path.Join(relative...)))
}

// BlobPath is the file that holds the bytes with this digest.
func (a *Archive) BlobPath(d schemas.Digest) string { return a.Local.Path(BlobName(d)) }

// ManifestPath is the file that holds a job's manifest.
func (a *Archive) ManifestPath(key schemas.Digest) string { return a.Local.Path(ManifestName(key)) }

// SummaryPath is the file that holds a run's summary.
func (a *Archive) SummaryPath(run string) string { return a.Path(summaryName(run)) }

// NATSPath is the folder of the embedded server.
func (a *Archive) NATSPath() string { return a.Path(natsFolder) }

// PlanFolder is where a zone's latest plan lies, relative to the output folder.
func PlanFolder(zone string) string { return PlansFolder + "/" + zoneFolder(zone) }

func tablePath(run, zone, stage string, table schemas.Artifact) string {
	return fmt.Sprintf("%s/%s/run=%s/zone=%s/%s-%s.parquet", TablesFolder, table.Name, run, zoneFolder(zone), stage, table.Digest.Short())
}

var tablePattern = regexp.MustCompile(`^tables/(\w+)/run=([\w-]+)/zone=[^/\\]+/[^/\\]+\.parquet$`)

// TableAt gives the table and the run that a path is of. They are empty unless a run could have placed a table there.
func TableAt(path string) (table, run string) {
	if match := tablePattern.FindStringSubmatch(path); match != nil {
		return match[1], match[2]
	}
	return "", ""
}

// longestFolder leaves room for "zone=" within the 255 bytes that most disks allow a name.
const longestFolder = 200

// reservedName matches the names that Windows keeps for devices, and the one that Hive readers take for no value.
var reservedName = regexp.MustCompile(`(?i)^(con|conin\$|conout\$|prn|aux|nul|null|com\d|lpt\d)(\.|$)`)

// zoneFolder is a zone's name as the name of one folder, on any system. Characters that would mean something else in
// a path are percent-encoded, which Parquet tools undo.
func zoneFolder(zone string) string {
	var folder strings.Builder
	for at, r := range zone {
		atStart, atEnd := at == 0, at == len(zone)-1
		if unicode.IsControl(r) || strings.ContainsRune(`/\:*?"<>|%=`, r) ||
			(atStart || atEnd) && (r == '.' || r == ' ') || atStart && reservedName.MatchString(zone) {
			for _, b := range utf8.AppendRune(nil, r) {
				fmt.Fprintf(&folder, "%%%02X", b)
			}
		} else {
			folder.WriteRune(r)
		}
		if folder.Len() > longestFolder {
			return folder.String() + "~" + schemas.DigestOf([]byte(zone)).Short()
		}
	}
	if zone == "" {
		return "%"
	}
	return folder.String()
}
