package osm

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/ingest/internal/input"
)

func (e *extract) readXML(file io.ReadSeeker, size int64) error {
	content, err := e.unpack(file, size)
	if err != nil {
		return err
	}
	r := &xmlReader{extract: e, document: input.NewXML(bufio.NewReaderSize(content, 1<<16))}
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
		return e.file.Errorf("the file is cut off at line %d; %s", r.document.Line(), downloadCure)
	}
	return e.file.ErrorAt(fmt.Sprint("line ", r.document.Line()), "%.200s; correct it, or %s", err.Error(), downloadCure)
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
	document *input.XML
	isMap    bool

	kind       string
	attributes tags
	tags       tags
	refs       []int64
	members    []member
}

func (r *xmlReader) step() error {
	token, err := r.document.Next()
	switch token := token.(type) {
	case xml.StartElement:
		return r.open(token)
	case xml.EndElement:
		if r.document.Depth() == 1 {
			return r.finish()
		}
	case xml.CharData:
		if r.document.Within(0) == "remark" && bytes.Contains(token, []byte("error")) {
			return r.file.Errorf("the download failed, and the server wrote %s; %s", input.Quote(input.Clean(string(token))), downloadCure)
		}
	}
	return err
}

func attributes(to tags, element xml.StartElement) tags {
	for _, a := range element.Attr {
		to = append(to, tag{a.Name.Local, a.Value})
	}
	return to
}

func (r *xmlReader) open(element xml.StartElement) error {
	switch r.document.Depth() {
	case 1:
		if r.isMap = element.Name.Local == "osm"; !r.isMap {
			return errors.New("not a map")
		}
	case 2:
		r.kind, r.attributes = element.Name.Local, attributes(r.attributes[:0], element)
		r.tags, r.refs, r.members = r.tags[:0], r.refs[:0], r.members[:0]
	case 3:
		var room [8]tag
		return r.addPart(element.Name.Local, attributes(room[:0], element))
	}
	return nil
}

func (r *xmlReader) addPart(name string, a tags) error {
	if len(r.tags)+len(r.refs)+len(r.members) > input.MaxParts {
		return r.file.TooMany("tags, nodes or members in one element", input.MaxParts)
	}
	if name == "tag" {
		r.tags = append(r.tags, tag{a.get("k"), a.get("v")})
	}
	if name != "nd" && name != "member" {
		return nil
	}
	id, err := strconv.ParseInt(a.get("ref"), 10, 64)
	if err != nil {
		return fmt.Errorf("the ref %s is not an id", input.Quote(a.get("ref")))
	}
	if name == "member" {
		r.members = append(r.members, member{a.get("type"), a.get("role"), id})
		return nil
	}
	if r.refs = append(r.refs, id); a.get("lon") != "" { // Overpass can write positions into the ways
		return r.addXMLNode(id, a, nil)
	}
	return nil
}

func (r *xmlReader) finish() error {
	a := r.attributes
	if !oneOf(r.kind, "node way relation") || a.get("action") == "delete" || a.get("visible") == "false" { // as an editor saves them
		return nil
	}
	id, err := strconv.ParseInt(a.get("id"), 10, 64)
	switch {
	case err != nil:
		return fmt.Errorf("the %s's id %s is not a number", r.kind, input.Quote(a.get("id")))
	case r.kind == "node":
		return r.addXMLNode(id, a, r.tags)
	case r.kind == "way":
		return r.addWay(id, r.refs, r.tags)
	}
	return r.addRelation(r.members, r.tags)
}

func (r *xmlReader) addXMLNode(id int64, a, t tags) error {
	lon, lonErr := strconv.ParseFloat(a.get("lon"), 64)
	lat, latErr := strconv.ParseFloat(a.get("lat"), 64)
	if lonErr != nil || latErr != nil || !(math.Abs(lon)+math.Abs(lat) <= 270) {
		return errOffEarth
	}
	return r.addNode(id, int64(math.RoundToEven(lon*1e7)), int64(math.RoundToEven(lat*1e7)), t)
}
