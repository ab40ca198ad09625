package client

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync"
	"time"

	"secrt/app/crypto/files"
	"secrt/app/internal/stream"
	"secrt/app/wire"
)

const (
	// chunksAtOnce keeps a line busy while each chunk waits for the server's disk.
	chunksAtOnce = 4
	// How long a transfer tries to get through. The server waits for an hour.
	transferPatience = 15 * time.Minute
	longestPause     = 5 * time.Second
)

// Progress is how far a transfer has come, in bytes of content.
type Progress struct {
	// Total is -1 if it is unknown.
	Done, Total int64
	// Trouble is why it stands still and is trying again, or nil.
	Trouble error
}

// transfer is what uploads and downloads share. It is safe for concurrent use.
type transfer struct {
	mutex    sync.Mutex
	progress Progress
	report   func(Progress)
}

func (t *transfer) advance(bytes int, trouble error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.progress.Done, t.progress.Trouble = t.progress.Done+int64(bytes), trouble; t.report != nil {
		t.report(t.progress)
	}
}

// persist repeats a request that is safe to repeat, through a dropped connection or a server's restart.
func (t *transfer) persist(ctx context.Context, attempt func() error) error {
	giveUp := time.Now().Add(transferPatience)
	for pause := 100 * time.Millisecond; ; pause = min(2*pause, longestPause) {
		err := attempt()
		switch {
		case err == nil || !isPassing(err) && ctx.Err() == nil:
			return err
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case time.Now().After(giveUp):
			return fmt.Errorf("gave up after 15 minutes: %w", err)
		}
		t.advance(0, err)
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
}

func isPassing(err error) bool {
	failure, ok := errors.AsType[*Error](err)
	if !ok {
		return errors.As(err, new(lineError))
	}
	switch failure.Status {
	case http.StatusRequestTimeout, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return true
	}
	return failure.Status == http.StatusTooManyRequests && (failure.fromProxy || failure.Code == wire.CodeRateLimited)
}

// chunkBuffer has a byte more than a sealed chunk, which tells if one is too long.
type chunkBuffer [files.ChunkBytes + files.Overhead + 1]byte

var chunkBuffers = sync.Pool{New: func() any { return new(chunkBuffer) }}

// chunkRequest carries bytes, not JSON. It returns the answer's body, read into buffer.
func (c *Client) chunkRequest(ctx context.Context, method, path string, number int64, body, buffer []byte) ([]byte, error) {
	response, err := c.do(ctx, method, fmt.Sprint(path, "/chunks/", number), "application/octet-stream", body)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	count, err := stream.Fill(response.Body, buffer)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, c.cutOff(err)
	}
	return buffer[:count], nil
}
