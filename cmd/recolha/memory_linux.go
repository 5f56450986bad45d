package main

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime/debug"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// Go's collector lets the heap grow to twice what is in use, and knows nothing of a cap on the process. Told of it, it
// works harder near the cap, and a run that fits is not killed for its garbage.
func init() {
	if room := memoryRoom(os.DirFS("/"), softLimit); room < math.MaxInt64 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(room/4*3, 64<<20))
	}
}

// memoryRoom is how many bytes the process may take, by its resource limits and by its control group.
func memoryRoom(root fs.FS, limit func(resource int) int64) int64 {
	read := func(name string) string {
		text, _ := fs.ReadFile(root, name) // what cannot be read sets no cap
		return strings.TrimSpace(string(text))
	}
	room := limit(unix.RLIMIT_DATA)
	if addresses := limit(unix.RLIMIT_AS); addresses < math.MaxInt64 { // the runtime has reserved over 1 GB of them
		size, _, _ := strings.Cut(read("proc/self/statm"), " ")
		pages, _ := strconv.ParseInt(size, 10, 64)
		room = min(room, addresses-pages*int64(os.Getpagesize()))
	}
	if _, group, found := strings.Cut("\n"+read("proc/self/cgroup"), "\n0::"); found {
		if most, err := strconv.ParseInt(read(path.Join("sys/fs/cgroup", group, "memory.max")), 10, 64); err == nil {
			room = min(room, most)
		}
	}
	return room
}

func softLimit(resource int) int64 {
	var limit unix.Rlimit
	if err := unix.Getrlimit(resource, &limit); err != nil {
		return math.MaxInt64
	}
	return int64(min(limit.Cur, math.MaxInt64))
}
