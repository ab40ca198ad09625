package server

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// With a heap as small as ours, the collector would run every few hundred requests. These bytes are never touched, so they
	// take no memory, and unlike a higher GOGC they do not multiply a large heap.
	ballastBytes = 8 << 20
	// Under a flood, the collector works harder rather than let the heap double.
	softLimitBytes = 160 << 20
)

// tuneCollector returns what the caller must keep alive.
func tuneCollector() (ballast []byte) {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softLimitBytes)
	}
	return make([]byte, ballastBytes)
}

// addProcessorForWriter makes up for the one that the writer holds while it waits for the disk.
// The scheduler is slow to take that back, and on a machine with one core nothing else would run.
func addProcessorForWriter() {
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 1)
	}
}
