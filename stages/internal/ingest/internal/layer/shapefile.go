package layer

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// The layout is that of Esri's Shapefile Technical Description (1998).
const (
	shapeFileCode   = 9994
	shapeHeaderSize = 100
	shapeBoxSize    = 32
)

var little = binary.LittleEndian

// readShapefile reads one part at a time, so that only one is in memory.
func (l *Layer) readShapefile() error {
	if err := l.readShapes(); err != nil {
		return err
	}
	if err := l.readAttributes(); err != nil {
		return err
	}
	prj := l.File.Sidecar(".prj")
	if !prj.Exists() {
		return nil
	}
	text, err := prj.Text(input.MaxSettings, l.Habits)
	l.declared, l.declaredIn = text.Content, prj
	return err
}

func (l *Layer) readShapes() error {
	data, err := l.File.Bytes(input.MaxFile)
	if err != nil {
		return err
	}
	if len(data) < shapeHeaderSize || binary.BigEndian.Uint32(data) != shapeFileCode {
		return l.File.Errorf("it is cut off, or is not a Shapefile; export the layer again")
	}
	size := 2 * int64(binary.BigEndian.Uint32(data[24:]))
	if size < shapeHeaderSize || size > int64(len(data)) {
		return l.File.Errorf("the file is cut off, with %s of its %s bytes; copy it again", input.Count(len(data)), input.Count(size))
	}
	for data = data[shapeHeaderSize:size]; len(data) > 0; {
		var shape Shape
		if shape, data, err = nextShape(data); err != nil {
			return l.File.ErrorAt(fmt.Sprint("feature ", len(l.Shapes)+1), "%w", err)
		}
		if err := l.addShape(shape); err != nil {
			return err
		}
	}
	return nil
}

func nextShape(data []byte) (shape Shape, rest []byte, err error) {
	const head = 8 // the record's number and length
	if len(data) < head || 2*int64(binary.BigEndian.Uint32(data[4:])) > int64(len(data)-head) {
		return shape, nil, errShortShape
	}
	end := head + 2*int(binary.BigEndian.Uint32(data[4:]))
	shape, err = parseShape(data[head:end])
	return shape, data[end:], err
}

var errShortShape = errors.New("its shape is cut off or damaged; export the layer again")

// parseShape reads the plane coordinates of a record, and leaves any heights and measures that follow them.
func parseShape(record []byte) (Shape, error) {
	if len(record) < 4 {
		return Shape{}, errShortShape
	}
	code, body := little.Uint32(record), record[4:]
	switch code {
	case 0:
		return Shape{}, nil
	case 1, 11, 21:
		points, err := shapePoints(body, 1)
		return Shape{Point, [][]orb.Point{points}}, err
	case 8, 18, 28:
		if len(body) < shapeBoxSize+4 {
			return Shape{}, errShortShape
		}
		points, err := shapePoints(body[shapeBoxSize+4:], little.Uint32(body[shapeBoxSize:]))
		return Shape{Point, [][]orb.Point{points}}, err
	case 3, 13, 23:
		parts, err := shapeParts(body)
		return Shape{Line, parts}, err
	case 5, 15, 25:
		parts, err := shapeParts(body)
		return Shape{Polygon, parts}, err
	}
	return Shape{}, fmt.Errorf("its shape has the type %d, which is no point, line or polygon; export the layer again", code)
}

func shapePoints(data []byte, count uint32) ([]orb.Point, error) {
	if int64(count) > int64(len(data)/16) {
		return nil, errShortShape
	}
	if count > input.MaxVertices {
		return nil, fmt.Errorf("it has more than %s vertices, which is the limit; simplify it", input.Count(input.MaxVertices))
	}
	points := make([]orb.Point, count)
	for i := range points {
		points[i] = orb.Point{math.Float64frombits(little.Uint64(data[16*i:])), math.Float64frombits(little.Uint64(data[16*i+8:]))}
		if input.CheckNumber(points[i][0]) != nil || input.CheckNumber(points[i][1]) != nil {
			return nil, errShortShape
		}
	}
	return points, nil
}

func shapeParts(body []byte) ([][]orb.Point, error) {
	if len(body) < shapeBoxSize+8 {
		return nil, errShortShape
	}
	count, total, starts := little.Uint32(body[shapeBoxSize:]), little.Uint32(body[shapeBoxSize+4:]), body[shapeBoxSize+8:]
	if int64(count) > int64(len(starts)/4) || count > total {
		return nil, errShortShape
	}
	points, err := shapePoints(starts[4*count:], total)
	if err != nil {
		return nil, err
	}
	parts := make([][]orb.Point, count)
	for i := len(parts) - 1; i >= 0; i-- {
		start := little.Uint32(starts[4*i:])
		if int64(start) > int64(len(points)) {
			return nil, errShortShape
		}
		parts[i], points = points[start:len(points):len(points)], points[:start]
	}
	return parts, nil
}
