package cli

import (
	"bufio"
	"log/slog"
	"os"
	"sync"
	"time"
)

const logDelay = 20 * time.Millisecond

// logWriter spares a busy server a system call for each line.
type logWriter struct {
	mutex  sync.Mutex
	buffer *bufio.Writer
}

func (w *logWriter) Write(line []byte) (int, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if len(line) > w.buffer.Available() {
		w.flushLocked() // So that no line is split.
	}
	if w.buffer.Buffered() == 0 {
		time.AfterFunc(logDelay, w.flush)
	}
	return w.buffer.Write(line)
}

func (w *logWriter) flush() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.flushLocked()
}

func (w *logWriter) flushLocked() {
	if w.buffer.Flush() != nil {
		w.buffer.Reset(os.Stderr) // Or the log would stay silent once a full disk has room again.
	}
}

// newLogger returns what to call before exiting, too.
func newLogger(out *console, level slog.Level) (_ *slog.Logger, flush func()) {
	if out.silent {
		level = max(level, slog.LevelWarn)
	}
	to, options := &logWriter{buffer: bufio.NewWriterSize(os.Stderr, 32<<10)}, &slog.HandlerOptions{Level: level}
	if out.json {
		return slog.New(slog.NewJSONHandler(to, options)), to.flush
	}
	return slog.New(slog.NewTextHandler(to, options)), to.flush
}
