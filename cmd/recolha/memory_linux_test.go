package main

import (
	"math"
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"golang.org/x/sys/unix"
)

func TestTheTightestCapOnMemoryCounts(t *testing.T) {
	machine := func(groupMost string) fstest.MapFS {
		return fstest.MapFS{
			"proc/self/statm": {Data: []byte("1000 20 3\n")}, "proc/self/cgroup": {Data: []byte("1:cpu:/\n0::/night.service\n")},
			"sys/fs/cgroup/night.service/memory.max": {Data: []byte(groupMost + "\n")},
		}
	}
	limits := func(addresses, data int64) func(int) int64 {
		return func(resource int) int64 {
			return map[int]int64{unix.RLIMIT_AS: addresses, unix.RLIMIT_DATA: data}[resource]
		}
	}
	const none = math.MaxInt64
	assert.Equal(t, int64(none), memoryRoom(machine("max"), limits(none, none)))
	assert.EqualValues(t, 5000, memoryRoom(machine("5000"), limits(none, 6000)))
	assert.EqualValues(t, 4000, memoryRoom(machine("5000"), limits(none, 4000)))
	assert.EqualValues(t, 1<<30-1000*os.Getpagesize(), memoryRoom(machine("max"), limits(1<<30, none)))
}
