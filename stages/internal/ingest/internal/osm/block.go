package osm

import (
	"cmp"
	"errors"
	"math"

	"github.com/recolha/recolha/stages/internal/ingest/internal/input"
)

// block decodes a PBF's PrimitiveBlock. The constants are the format's field numbers.
type block struct {
	*extract
	strings                           []string
	granularity, latOffset, lonOffset int64

	tags    tags
	refs    []int64
	members []member
}

const (
	maxStrings    = 1 << 21
	longestString = 4096 // bytes: OpenStreetMap allows 255 characters, and any element may repeat the string for nothing
)

func (b *block) read(data []byte) error {
	const stringTable, group, granularity, latOffset, lonOffset = 1, 2, 17, 19, 20
	b.granularity = 100
	err := eachField(data, func(f field) error {
		switch f.number {
		case stringTable:
			return eachField(f.bytes, func(s field) error {
				if b.strings = append(b.strings, string(s.bytes)); len(b.strings) > maxStrings || len(s.bytes) > longestString {
					return errMalformed
				}
				return nil
			})
		case granularity:
			b.granularity = int64(f.value)
		case latOffset:
			b.latOffset = int64(f.value)
		case lonOffset:
			b.lonOffset = int64(f.value)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return eachField(data, func(f field) error {
		if f.number != group {
			return nil
		}
		return eachField(f.bytes, b.readElement)
	})
}

func (b *block) readElement(f field) error {
	const plainNode, denseNodes, way, relation = 1, 2, 3, 4
	var e element
	err := e.parse(f.bytes)
	switch {
	case err != nil:
	case f.number == plainNode:
		err = b.addPBFNode(e[1].delta(), e[9].delta(), e[8].delta(), b.readTags(&e))
	case f.number == denseNodes:
		err = b.readDenseNodes(&e)
	case f.number == way:
		err = b.readWay(&e)
	case f.number == relation:
		err = b.readRelation(&e)
	}
	return cmp.Or(e.check(), err)
}

// text reads an index into the block's strings.
func (b *block) text(l *list, index uint64) string {
	if index >= uint64(len(b.strings)) {
		l.broken = true
		return ""
	}
	return b.strings[index]
}

func (b *block) readTags(e *element) tags {
	keys, values := &e[2], &e[3]
	for b.tags = b.tags[:0]; keys.more(); keys.broken = keys.broken || len(b.tags) > input.MaxParts {
		b.tags = append(b.tags, tag{b.text(keys, keys.next()), b.text(values, values.next())})
	}
	return b.tags
}

func (b *block) addPBFNode(id, lon, lat int64, t tags) error {
	units := func(offset, value int64) int64 { // from billionths of a degree
		return int64(max(-1e10, min(1e10, math.RoundToEven((float64(offset)+float64(b.granularity)*float64(value))/100))))
	}
	return b.addNode(id, units(b.lonOffset, lon), units(b.latOffset, lat), t)
}

func (b *block) readDenseNodes(e *element) error {
	ids, lats, lons, pairs := &e[1], &e[8], &e[9], &e[10]
	for ids.more() && !lats.broken && !lons.broken {
		for b.tags = b.tags[:0]; pairs.more(); pairs.broken = pairs.broken || len(b.tags) > input.MaxParts {
			key := pairs.next()
			if key == 0 { // ends this node's tags
				break
			}
			b.tags = append(b.tags, tag{b.text(pairs, key), b.text(pairs, pairs.next())})
		}
		if err := b.addPBFNode(ids.delta(), lons.delta(), lats.delta(), b.tags); err != nil {
			return err
		}
	}
	return nil
}

func (b *block) readWay(e *element) error {
	refs, lats, lons := &e[8], &e[9], &e[10]
	for b.refs = b.refs[:0]; refs.more(); refs.broken = refs.broken || len(b.refs) > input.MaxParts {
		if b.refs = append(b.refs, refs.delta()); lats.more() {
			// A way may carry its nodes' positions, with one off the Earth for a node that is missing.
			if err := b.addPBFNode(refs.sum, lons.delta(), lats.delta(), nil); err != nil && !errors.Is(err, errOffEarth) {
				return err
			}
		}
	}
	return b.addWay(int64(e[1].next()), b.refs, b.readTags(e))
}

func (b *block) readRelation(e *element) error {
	roles, ids, kinds := &e[8], &e[9], &e[10]
	for b.members = b.members[:0]; ids.more(); ids.broken = ids.broken || len(b.members) > input.MaxParts {
		kind := [...]string{"node", "way", "relation"}[min(kinds.next(), 2)]
		b.members = append(b.members, member{kind, b.text(roles, roles.next()), ids.delta()})
	}
	return b.addRelation(b.members, b.readTags(e))
}
