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
	Allow(s.w, stallTimeout)
	return s.w.Write(data)
}

// Allow gives a request so long from now, in place of the server's own timeouts.
func Allow(w http.ResponseWriter, timeout time.Duration) {
	controller, deadline := http.NewResponseController(w), time.Now().Add(timeout)
	_, _ = controller.SetReadDeadline(deadline), controller.SetWriteDeadline(deadline) // Where they fail, those hold.
}
