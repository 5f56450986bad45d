// Package versioned reads JSON objects that state their format.
package versioned

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/recolha/recolha/schemas"
)

// Decode reads the format first: a newer object may have any shape, and must not be taken for a damaged one.
func Decode(data []byte, known int, into any) error {
	var head struct{ Format int }
	if err := json.Unmarshal(data, &head); err != nil {
		return err
	}
	if err := Check(head.Format, known); err != nil {
		return err
	}
	return json.Unmarshal(data, into)
}

// Check returns an error unless a release that knows one format can read another.
func Check(format, known int) error {
	switch {
	case format > known:
		return fmt.Errorf("it has format %d, not %d: %w", format, known, schemas.ErrNewerFormat)
	case format < 1:
		return errors.New("it states no format")
	}
	return nil
}
