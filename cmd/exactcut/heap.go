package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// By default Go collects garbage whenever the heap has doubled. A search with a small heap then
// collects all the time, and one with a large heap takes twice the memory that it needs.

const (
	// Between two collections the heap may grow by leastGrowth, or by growthPercent if that is more.
	leastGrowth   = 64 << 20
	growthPercent = 50
	// smallestHeap is what the runtime takes any smaller heap for.
	smallestHeap = 4 << 20
)

// tuneHeap leaves the heap alone if the user has set GOGC.
func tuneHeap() {
	if os.Getenv("GOGC") == "" {
		adviseHugePages()
		paceCollector(0)
	}
}

// paceCollector sets the growth for a heap of so many live bytes, and again after each collection.
func paceCollector(live uint64) {
	debug.SetGCPercent(growthFor(live))
	runtime.AddCleanup(new([32]byte), func(sample []metrics.Sample) {
		metrics.Read(sample)
		paceCollector(sample[0].Value.Uint64())
	}, []metrics.Sample{{Name: "/gc/heap/live:bytes"}})
}

func growthFor(live uint64) (percent int) {
	return max(growthPercent, int(100*leastGrowth/max(live, smallestHeap)))
}
