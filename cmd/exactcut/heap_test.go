package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheHeapGrowsByAFloorOrByHalf(t *testing.T) {
	for live, want := range map[uint64]int{0: 1600, 16 << 20: 400, 128 << 20: 50, 8 << 30: 50} {
		require.Equal(t, want, growthFor(live), live)
	}
}
