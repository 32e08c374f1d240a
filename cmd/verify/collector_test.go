package main

import "testing"

func TestTheHeapGrowsBy20MiBOrByHalf(t *testing.T) {
	for live, want := range map[uint64]uint64{0: 500, 4 << 20: 500, 20 << 20: 100, 40 << 20: 50, 1 << 40: 50} {
		if got := growthPercent(live); got != want {
			t.Errorf("a heap of %d bytes may grow by %d%%, not %d%%", live, got, want)
		}
	}
}
