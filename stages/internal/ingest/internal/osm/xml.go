package osm

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
	"github.com/recolha/recolha/stages/internal/ingest/internal/markup"
)

func (e *extract) readXML(file io.ReadSeeker, size int64) error {
	content, err := e.unpack(file, size)
	if err != nil {
		return err
	}
	r := &xmlReader{extract: e}
	if r.document, err = markup.NewReader(content); err != nil {
		return e.file.Errorf("%w", err)
	}
	for err == nil {
		err = r.step()
	}
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, schemas.ErrBadInput):
		return err
	case !r.isMap:
		return e.file.Errorf("it is not OpenStreetMap XML; check its extension, or %s", downloadCure)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return e.file.Errorf("the file is cut off at line %d; %s", r.document.Line, downloadCure)
	}
	return e.file.ErrorAt(fmt.Sprint("line ", r.document.Line), "%.200s; correct it, or %s", err.Error(), downloadCure)
}

// unpack knows gzip by its first bytes. It unpacks the file once to no purpose, which finds a bomb or a cut in a
// fraction of the time that parsing would take.
func (e *extract) unpack(file io.ReadSeeker, size int64) (io.Reader, error) {
	if e.file.Is(".bz2") {
		return nil, e.file.Errorf("bzip2 is not read; unpack the file, or download the .osm.pbf")
	}
	packed, err := gzip.NewReader(file)
	if err != nil {
		_, err = file.Seek(0, io.SeekStart)
		return file, err
	}
	limit := input.UnpackedLimit(size, input.MaxMap)
	if unpacked, err := io.Copy(io.Discard, io.LimitReader(packed, limit+1)); err != nil {
		return nil, e.file.Errorf("the file is cut off or damaged (%w); %s", err, downloadCure)
	} else if unpacked > limit {
		return nil, e.file.UnpacksTooFar(limit)
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return nil, err
	}
	return packed, packed.Reset(file)
}

// xmlReader holds the node, way or relation that is open.
type xmlReader struct {
	*extract
	document *markup.Reader
	isMap    bool

	kind       string
	attributes markup.Attributes
	tags       tags
	refs       []int64
	members    []member
}

func (r *xmlReader) step() error {
	d := r.document
	switch err := d.Next(); {
	case err != nil:
		return err
	case d.Kind == markup.Start:
		return r.open(d.Name, d.Attributes)
	case d.Kind == markup.End && d.Depth() == 1:
		return r.finish()
	case d.Kind == markup.Text && d.Within(0) == "remark" && strings.Contains(d.Text, "error"):
		return r.file.Errorf("the download failed, and the server wrote %s; %s", input.Quote(input.Clean(d.Text)), downloadCure)
	}
	return nil
}

func (r *xmlReader) open(name string, a markup.Attributes) error {
	switch r.document.Depth() {
	case 1:
		if r.isMap = name == "osm"; !r.isMap {
			return errors.New("not a map")
		}
	case 2:
		r.kind, r.attributes = name, append(r.attributes[:0], a...)
		r.tags, r.refs, r.members = r.tags[:0], r.refs[:0], r.members[:0]
	case 3:
		return r.addPart(name, a)
	}
	return nil
}

func (r *xmlReader) addPart(name string, a markup.Attributes) error {
	if len(r.tags)+len(r.refs)+len(r.members) > input.MaxParts {
		return r.file.TooMany("tags, nodes or members in one element", input.MaxParts)
	}
	if name == "tag" {
		r.tags = append(r.tags, tag{a.Get("k"), a.Get("v")})
	}
	if name != "nd" && name != "member" {
		return nil
	}
	id, err := strconv.ParseInt(a.Get("ref"), 10, 64)
	if err != nil {
		return fmt.Errorf("the ref %s is not an id", input.Quote(a.Get("ref")))
	}
	if name == "member" {
		r.members = append(r.members, member{a.Get("type"), a.Get("role"), id})
		return nil
	}
	if r.refs = append(r.refs, id); a.Get("lon") != "" { // Overpass can write positions into the ways
		return r.addXMLNode(id, a, nil)
	}
	return nil
}

func (r *xmlReader) finish() error {
	a := r.attributes
	if r.kind != "node" && r.kind != "way" && r.kind != "relation" || a.Get("action") == "delete" || a.Get("visible") == "false" { // as an editor saves them
		return nil
	}
	id, err := strconv.ParseInt(a.Get("id"), 10, 64)
	switch {
	case err != nil:
		return fmt.Errorf("the %s's id %s is not a number", r.kind, input.Quote(a.Get("id")))
	case r.kind == "node":
		return r.addXMLNode(id, a, r.tags)
	case r.kind == "way":
		return r.addWay(id, r.refs, r.tags)
	}
	return r.addRelation(r.members, r.tags)
}

func (r *xmlReader) addXMLNode(id int64, a markup.Attributes, t tags) error {
	lon, lonErr := strconv.ParseFloat(a.Get("lon"), 64)
	lat, latErr := strconv.ParseFloat(a.Get("lat"), 64)
	if lonErr != nil || latErr != nil || !(math.Abs(lon)+math.Abs(lat) <= 270) {
		return errOffEarth
	}
	return r.addNode(id, int64(math.RoundToEven(lon*1e7)), int64(math.RoundToEven(lat*1e7)), t)
}
