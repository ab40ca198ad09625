package accounts

import (
	"testing"
	"time"
)

func TestAFloodPushesOutOnlyTheOldest(t *testing.T) {
	now := time.Now()
	table := newPending[int](func() time.Time { return now })
	first, _ := table.add(0)
	second, _ := table.add(1)
	for i := 2; i <= maxPending; i++ {
		table.add(i)
	}
	size := len(table.entries)
	_, firstKept := table.take(first)
	if value, _ := table.take(second); firstKept || value != 1 || size != maxPending {
		t.Error(firstKept, value, size)
	}
	if table.Sweep(now.Add(pendingLifetime)); len(table.entries) != 0 {
		t.Errorf("%d entries outlive their time", len(table.entries))
	}
}
