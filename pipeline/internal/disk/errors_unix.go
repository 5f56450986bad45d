//go:build unix

package disk

import (
	"errors"
	"syscall"
)

func isInUse(error) bool { return false }

func isFull(err error) bool { return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) }
