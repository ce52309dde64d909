package main

import (
	"os"
	"runtime"
	"strings"
	"syscall"
)

// hugeHeap is the part of the heap that gets huge pages.
const hugeHeap = 512 << 20

// adviseHugePages spares a solver most of its page faults, where the system gives huge pages only
// on request. Go asks for none, but the advice outlasts a block that is freed without being touched.
func adviseHugePages() {
	if hasAmpleAddresses() {
		_ = syscall.Madvise(make([]byte, hugeHeap), syscall.MADV_HUGEPAGE) // without them it is only slower
		runtime.GC()
	}
}

// hasAmpleAddresses reports that memory costs nothing until it is touched.
func hasAmpleAddresses() bool {
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur/8 < hugeHeap {
			return false
		}
	}
	const strict = "2"
	policy, err := os.ReadFile("/proc/sys/vm/overcommit_memory")
	return err == nil && strings.TrimSpace(string(policy)) != strict && defaultMemoryLimit(os.DirFS("/")) > 2*hugeHeap
}
