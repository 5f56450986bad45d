package schemas

import (
	"errors"
	"fmt"
)

// ErrBadInput marks a fault that the user must mend. It is never retried, and gives exit code 2.
var ErrBadInput = errors.New("bad input")

// ErrNewerFormat marks data that only a later release can read. It matches [ErrBadInput] too.
var ErrNewerFormat = BadInput("it was written by a newer Recolha; upgrade to read it")

// BadInput is [fmt.Errorf] for an error that also matches [ErrBadInput]. The text should name the file, the row or
// key, and the cure.
func BadInput(format string, args ...any) error { return inputError{fmt.Errorf(format, args...)} }

type inputError struct{ error }

func (e inputError) Unwrap() []error { return []error{e.error, ErrBadInput} }
