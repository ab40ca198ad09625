//go:build interop

package e2e

import (
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// Each round has a new browser profile, and so nothing compiled. Ours is timed from the page, through the worker and back.
func BenchmarkArgon2AgainstHashWasm(b *testing.B) {
	s, library := startServer(b), readFile(b, peer(b, "SECRT_HASH_WASM"))
	const typing = time.Second
	var ours, theirs []float64
	for b.Loop() {
		tab := newTab(b).prepare(`{
			const post = Worker.prototype.postMessage;
			window.timing = Promise.withResolvers();
			Worker.prototype.postMessage = function (message, ports) {
				if (message.name !== "proof") return post.call(this, message, ports);
				const started = performance.now(), relay = new MessageChannel();
				relay.port1.onmessage = ({data}) => { timing.resolve(performance.now() - started); ports[0].postMessage(data) };
				post.call(this, message, [relay.port2]);
			};
		}`).visit(s.upload(seal(b, text("x"), "passphrase"))).fill("#passphrase", "passphrase")
		time.Sleep(typing)
		ours = append(ours, eval[float64](tab.click("#claim"), `timing.promise`)) // Polling would take the processor.
		tab.see("Here is your secret")

		tab = newTab(b).visit(s.url + "/privacy")
		run(tab, chromedp.Evaluate[any](library+";null"))
		time.Sleep(typing)
		theirs = append(theirs, eval[float64](tab, `{
			const started = performance.now();
			hashwasm.argon2id({password: "passphrase", salt: new Uint8Array(16), memorySize: 19456, iterations: 2, parallelism: 1, hashLength: 32}).then(() => performance.now() - started);
		}`))
	}
	b.ReportMetric(median(ours), "ms-ours")
	b.ReportMetric(median(theirs), "ms-hash-wasm")
	b.ReportMetric(median(ours)/median(theirs), "ratio")
}
