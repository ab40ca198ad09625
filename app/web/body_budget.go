package web

import (
	"context"
	"io"
	"net/http"
	"sync/atomic"
)

const (
	// mostBodyBytes bounds the large bodies in memory, all requests together.
	mostBodyBytes = 32 << 20
	// No body counts for more, so that one of the largest that the operator allows still leaves room for others.
	mostCharged = 12 << 20
)

// bodyBytes is the process's, as is the memory.
var bodyBytes atomic.Int64

// readWithinBudget takes memory only as the bytes arrive, so announcing a size costs others nothing.
// Small bodies, such as those of claims, are never refused.
func readWithinBudget(w http.ResponseWriter, r *http.Request, most int64) ([]byte, error) {
	body := http.MaxBytesReader(w, r.Body, most)
	if r.ContentLength >= 0 {
		most = r.ContentLength
	}
	var held int64
	// The spare byte lets a read find the end.
	for data := make([]byte, 0, min(most, smallBody)+1); ; {
		n, err := body.Read(data[len(data):cap(data)])
		if data = data[:len(data)+n]; err == io.EOF {
			return data, nil
		} else if err != nil {
			return nil, err
		} else if len(data) < cap(data) {
			continue
		}
		more := min(int64(cap(data)), most+1-int64(cap(data)))
		charge := min(more, mostCharged-held)
		context.AfterFunc(r.Context(), func() { bodyBytes.Add(-charge) })
		if held += charge; charge > 0 && bodyBytes.Add(charge) > mostBodyBytes {
			return nil, errBusy
		}
		data = append(make([]byte, 0, int64(cap(data))+more), data...)
	}
}
