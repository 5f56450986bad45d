package osm

import (
	"errors"

	"google.golang.org/protobuf/encoding/protowire"
)

var errMalformed = errors.New("its data is malformed")

// field is one field of a protocol buffer: a number, or bytes.
type field struct {
	number protowire.Number
	value  uint64
	bytes  []byte // of a number too, so that a repeated field reads alike whether or not it is packed
}

func eachField(message []byte, visit func(field) error) error {
	for len(message) > 0 {
		number, kind, tagSize := protowire.ConsumeTag(message)
		if tagSize < 0 || kind == protowire.StartGroupType {
			return errMalformed
		}
		f := field{number: number}
		var size int
		switch message = message[tagSize:]; kind {
		case protowire.VarintType:
			f.value, size = protowire.ConsumeVarint(message)
			f.bytes = message[:max(0, size)]
		case protowire.BytesType:
			f.bytes, size = protowire.ConsumeBytes(message)
		default:
			size = protowire.ConsumeFieldValue(number, kind, message)
		}
		if size < 0 {
			return errMalformed
		}
		if err := visit(f); err != nil {
			return err
		}
		message = message[size:]
	}
	return nil
}

// list is a repeated field of numbers, read from the front. Reading past its end sets broken.
type list struct {
	data   []byte
	sum    int64
	broken bool
}

func (l *list) more() bool { return len(l.data) > 0 && !l.broken }

func (l *list) next() uint64 {
	value, size := protowire.ConsumeVarint(l.data)
	if size < 0 {
		l.broken = true
		return 0
	}
	l.data = l.data[size:]
	return value
}

// delta reads a signed difference from the number before.
func (l *list) delta() int64 {
	l.sum += protowire.DecodeZigZag(l.next())
	return l.sum
}

// element is a message whose fields, up to the number 10, are all read as lists.
type element [11]list

func (e *element) parse(message []byte) error {
	return eachField(message, func(f field) error {
		if int(f.number) < len(e) {
			if l := &e[f.number]; l.data == nil {
				l.data = f.bytes[:len(f.bytes):len(f.bytes)]
			} else {
				l.data = append(l.data, f.bytes...)
			}
		}
		return nil
	})
}

func (e *element) check() error {
	for i := range e {
		if e[i].broken {
			return errMalformed
		}
	}
	return nil
}
