package web

import (
	"maps"
	"math"
	"net/http"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"secrt/app/wire"
)

const maxBuckets = 1 << 15

// Limiter keeps a token bucket for each caller, in bounded memory.
type Limiter struct {
	rate    wire.Rate
	mutex   sync.Mutex
	buckets map[string]*rate.Limiter
}

// NewLimiter returns a Limiter, which allows everything if either part of limit is zero.
func NewLimiter(limit wire.Rate) *Limiter {
	return &Limiter{rate: limit, buckets: map[string]*rate.Limiter{}}
}

// Take spends one of the caller's tokens, or returns a 429 that says how long to wait.
func (l *Limiter) Take(caller string, now time.Time) error {
	if l.rate.PerSecond == 0 || l.rate.Burst == 0 {
		return nil
	}
	bucket := l.bucket(caller)
	if bucket.AllowN(now, 1) {
		return nil
	}
	const longestWait = 365 * 24 * 3600
	seconds := int(min(max(math.Ceil((1-bucket.TokensAt(now))/l.rate.PerSecond), 1), longestWait))
	return Errorf(http.StatusTooManyRequests, wire.CodeRateLimited, "rate limit exceeded; try again in %d s", seconds).
		Retry(time.Duration(seconds) * time.Second)
}

func (l *Limiter) bucket(caller string) *rate.Limiter {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if bucket, ok := l.buckets[caller]; ok {
		return bucket
	}
	if len(l.buckets) >= maxBuckets {
		// Forgetting someone at random beats letting a flood lock newcomers out.
		for victim := range l.buckets {
			delete(l.buckets, victim)
			break
		}
	}
	bucket := rate.NewLimiter(rate.Limit(l.rate.PerSecond), l.rate.Burst)
	l.buckets[caller] = bucket
	return bucket
}

// Sweep forgets the callers whose buckets are full again.
func (l *Limiter) Sweep(now time.Time) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	maps.DeleteFunc(l.buckets, func(_ string, bucket *rate.Limiter) bool {
		return bucket.TokensAt(now) >= float64(l.rate.Burst)
	})
}

// Refund gives the caller one token back.
func (l *Limiter) Refund(caller string, now time.Time) {
	l.bucket(caller).ReserveN(now, -1) // The bucket is cut to its size when it is next used.
}
