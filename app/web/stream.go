package web

import (
	"io"
	"net/http"
	"time"
)

// stallTimeout is how long a client may take over each part of a long answer.
const stallTimeout = time.Minute

type streaming struct{ w http.ResponseWriter }

// Streaming lets an answer take as long as it needs, provided that the client keeps reading.
func Streaming(w http.ResponseWriter) io.Writer { return streaming{w} }

func (s streaming) Write(data []byte) (int, error) {
	_ = http.NewResponseController(s.w).SetWriteDeadline(time.Now().Add(stallTimeout)) // Without it, the server's own timeout holds.
	return s.w.Write(data)
}
