package deploycheck

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func shell(folder, script string) (string, error) {
	cmd := exec.Command("bash", "-ec", script)
	cmd.Dir = folder
	output, err := cmd.CombinedOutput()
	return string(output), err
}

// The truth is the list of modules that Go wrote into the binary.
func TestEveryLinkedModuleHasItsLicence(t *testing.T) {
	licences, err := shell(root, "deploy/licences")
	require.NoError(t, err, licences)
	modules, err := shell(root, "go version -m "+recolha+` | awk '$1 == "dep" {print $2, $3}'`)
	require.NoError(t, err)
	require.Contains(t, modules, "nats.go")
	for _, name := range append(strings.Split(strings.TrimSpace(modules), "\n"), "leaflet", "Go "+runtime.Version()) {
		assert.Contains(t, licences, "\n======== "+name)
	}
	for _, system := range []string{"darwin", "windows"} {
		said, err := shell(root, "GOOS="+system+" deploy/licences >/dev/null")
		assert.NoError(t, err, said)
	}
}

// toyProject has the real scripts, and a program that builds in moments.
func toyProject(t *testing.T) string {
	t.Helper()
	files := fstest.MapFS{}
	for name, text := range map[string]string{
		"deploy/release": read(t, "release"), "deploy/licences": read(t, "licences"), "LICENSE": "ours", ".gitignore": "dist\nsecret",
		"go.mod":                       "module example.com/toy\ngo 1.26\nrequire example.com/lib v1.0.0\nreplace example.com/lib => ./lib",
		"cmd/recolha/main.go":          "package main\nimport (_ \"embed\"; _ \"example.com/lib/inner\")\n//go:embed assets/maps/m.js\nvar js string\nfunc main() { print(js) }",
		"cmd/recolha/assets/maps/m.js": "it runs", "cmd/recolha/assets/maps/LICENSE": "terms of maps", "deploy/secret": "",
		"lib/go.mod": "module example.com/lib", "lib/LICENSE.txt": "terms of lib", "lib/NOTICE": "notice of lib",
		"lib/inner/inner.go": "package inner", "lib/inner/COPYING": "terms of inner", "lib/unused/LICENSE": "terms of unused",
	} {
		files[name] = &fstest.MapFile{Data: []byte(text), Mode: 0o755}
	}
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, files))
	said, err := shell(folder, "git init -q; git add -A; git -c user.name=toy -c user.email=toy@example.com commit -qm toy; git tag v1.2.3")
	require.NoError(t, err, said)
	return folder
}

func TestAnArchiveHoldsTheProgramAndItsLicences(t *testing.T) {
	folder, name := toyProject(t), "recolha-v1.2.3-"+runtime.GOOS+"-"+runtime.GOARCH
	said, err := shell(folder, "deploy/release "+runtime.GOOS+"/"+runtime.GOARCH+"; cd dist; sha256sum -c SHA256SUMS; tar -xzf *.tar.gz; cd "+name+"; ./recolha; cat THIRD*")
	require.NoError(t, err, said)
	for _, want := range []string{name + ".tar.gz: OK", "it runs", "The Go Authors", "terms of maps", "terms of lib", "notice of lib", "terms of inner"} {
		assert.Contains(t, said, want)
	}
	assert.NotContains(t, said, "terms of unused")
	assert.FileExists(t, filepath.Join(folder, "dist", name, "LICENSE"))
	assert.NoFileExists(t, filepath.Join(folder, "dist", name, "deploy", "secret"))
}

func TestNothingIsReleasedWithoutALicence(t *testing.T) {
	for script, want := range map[string]string{
		"rm lib/LICENSE.txt; deploy/release linux/amd64":                 "example.com/lib v1.0.0 has no licence",
		": >lib/LICENSE.txt; deploy/release linux/amd64":                 "example.com/lib v1.0.0 has no licence",
		"rm cmd/recolha/assets/maps/LICENSE; deploy/release linux/amd64": "maps has no licence",
		"deploy/release linux":                                           "linux is no target",
	} {
		folder := toyProject(t)
		said, err := shell(folder, script)
		assert.Error(t, err)
		assert.Contains(t, said, want)
		assert.NoDirExists(t, filepath.Join(folder, "dist"))
	}
}
