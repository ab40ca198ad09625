package cli

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"

	"secrt/app/client"
)

// meter shows a transfer's progress on a terminal, and says once each time that it stands still.
type meter struct {
	out      *console
	verb     string
	bar      *progressbar.ProgressBar
	troubled time.Time
}

func (m *meter) show(progress client.Progress) {
	if progress.Trouble != nil && time.Since(m.troubled) > time.Minute {
		if m.troubled = time.Now(); m.bar != nil {
			_ = m.bar.Clear() // Here and below: a terminal that is gone must not stop the transfer.
		}
		m.out.status("Trying again: %v", progress.Trouble)
	}
	if !m.out.watched() || progress.Total == 0 {
		return
	}
	if m.bar == nil {
		m.bar = progressbar.NewOptions64(progress.Total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(m.verb),
			progressbar.OptionShowBytes(true), progressbar.OptionUseIECUnits(true), progressbar.OptionShowCount(), progressbar.OptionSetWidth(12),
			progressbar.OptionThrottle(200*time.Millisecond), progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionClearOnFinish())
	}
	_ = m.bar.Set64(progress.Done)
}

func (m *meter) close() {
	if m.bar != nil {
		_ = m.bar.Clear()
	}
}
