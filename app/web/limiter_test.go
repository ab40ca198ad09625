package web

import (
	"strconv"
	"testing"
	"time"

	"secrt/app/wire"
)

func TestBucketsAreBoundedAndSwept(t *testing.T) {
	limiter, now := NewLimiter(wire.Rate{PerSecond: 0.1, Burst: 1}), time.Now()
	for i := range 2 * maxBuckets {
		if err := limiter.Take(strconv.Itoa(i), now); err != nil {
			t.Fatal(err)
		}
	}
	if limiter.Sweep(now.Add(9 * time.Second)); len(limiter.buckets) != maxBuckets {
		t.Errorf("%d buckets while all are in use", len(limiter.buckets))
	}
	if limiter.Sweep(now.Add(10 * time.Second)); len(limiter.buckets) != 0 {
		t.Errorf("%d buckets once all are full", len(limiter.buckets))
	}
}
