package store

import (
	"context"
	"io"
	"time"
)

// Transfer bounds the time for moving an object: a stalled one is given up and tried again.
func Transfer(ctx context.Context, size int64) (context.Context, context.CancelFunc) {
	const slowest = 256 << 10 // bytes a second
	return context.WithTimeout(ctx, time.Duration(10+size/slowest)*time.Second)
}

// Download is content that is read within a [Transfer].
type Download struct {
	io.ReadCloser
	Cancel context.CancelFunc
}

// Close ends the transfer.
func (d Download) Close() error {
	defer d.Cancel()
	return d.ReadCloser.Close()
}
