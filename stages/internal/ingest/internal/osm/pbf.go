package osm

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// The PBF format is described on the OpenStreetMap wiki. We read it ourselves: the library for it panics, beyond
// any recovery, on some valid files, and knows no limits.

// The format's own limits.
const (
	maxBlobHeader = 64 << 10
	maxBlob       = 32 << 20
)

const convertCure = "convert it with: osmium cat map.osm.pbf -o plain.osm.pbf"

type pbfReader struct {
	*extract
	source          io.Reader
	limit, unpacked int64
	blocks          int
}

func (e *extract) readPBF(file io.ReadSeeker, size int64) error {
	r := &pbfReader{extract: e, source: bufio.NewReader(file), limit: input.UnpackedLimit(size, input.MaxUnpackedPBF)}
	var err error
	for err == nil {
		err = r.nextBlock()
	}
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, schemas.ErrBadInput):
		return err
	case r.blocks == 0:
		return e.file.Errorf("it is cut off, or is not an OpenStreetMap PBF; check its extension, or %s", downloadCure)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return e.file.Errorf("the file is cut off in block %d; %s", r.blocks+1, downloadCure)
	}
	return e.file.Errorf("block %d is damaged (%w); %s", r.blocks+1, err, downloadCure)
}

func (r *pbfReader) take(size, most uint64) ([]byte, error) {
	if size > most {
		return nil, errMalformed
	}
	data, err := io.ReadAll(io.LimitReader(r.source, int64(size)))
	if err == nil && uint64(len(data)) < size {
		err = io.ErrUnexpectedEOF
	}
	return data, err
}

// nextBlock gives [io.EOF] only between blocks.
func (r *pbfReader) nextBlock() error {
	var length uint32
	if err := binary.Read(r.source, binary.BigEndian, &length); err != nil {
		return err
	}
	header, err := r.take(uint64(length), maxBlobHeader)
	if err != nil {
		return err
	}
	var kind string
	var size uint64
	if err := eachField(header, func(f field) error {
		const blobType, blobSize = 1, 3
		switch f.number {
		case blobType:
			kind = string(f.bytes)
		case blobSize:
			size = f.value
		}
		return nil
	}); err != nil {
		return err
	}
	if kind == "" || r.blocks == 0 && kind != "OSMHeader" {
		return errMalformed
	}
	blob, err := r.take(size, maxBlob)
	if err == nil {
		blob, err = r.inflate(blob)
	}
	if err == nil && kind == "OSMHeader" {
		err = eachField(blob, r.checkFeature)
	} else if err == nil && kind == "OSMData" {
		err = (&block{extract: r.extract}).read(blob)
	}
	if err == nil {
		r.blocks++
	}
	return err
}

func (r *pbfReader) checkFeature(f field) error {
	const required = 4
	if feature := string(f.bytes); f.number == required && !oneOf(feature, "OsmSchema-V0.6 DenseNodes LocationsOnWays") {
		return r.file.Errorf("it needs the feature %s, which a map of today's streets does not; download a plain extract", input.Quote(feature))
	}
	return nil
}

func (r *pbfReader) inflate(blob []byte) (data []byte, err error) {
	const raw, rawSize, zlibData = 1, 2, 3
	err = eachField(blob, func(f field) error {
		switch f.number {
		case raw:
			data = f.bytes
		case rawSize:
			return nil
		case zlibData:
			packed, err := zlib.NewReader(bytes.NewReader(f.bytes))
			if err == nil {
				data, err = io.ReadAll(io.LimitReader(packed, maxBlob+1))
			}
			if err != nil {
				return fmt.Errorf("%w: %s", errMalformed, err.Error())
			}
		default:
			return r.file.Errorf("its blocks are not packed with zlib; %s", convertCure)
		}
		if len(data) > maxBlob {
			return fmt.Errorf("it unpacks to more than the format's limit of %d MiB", maxBlob>>20)
		}
		if r.unpacked += int64(len(data)); r.unpacked > r.limit {
			return r.file.UnpacksTooFar(r.limit)
		}
		return nil
	})
	return data, err
}
