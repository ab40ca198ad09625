package e2e

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"secrt/app/client"
)

// fillAccount makes links with the notes "café 0" and up. Later ones expire later.
func fillAccount(t testing.TB, m member, count int) {
	api, err := client.New(m.kit.Server)
	check(t, err)
	session, err := api.SignIn(t.Context(), m.kit, accountPassphrase)
	check(t, err)
	api, err = client.New(m.kit.Server, client.WithSession(session.Token))
	check(t, err)
	const senders = 20
	var group sync.WaitGroup
	for first := range senders {
		group.Go(func() {
			for i := first; i < count; i += senders {
				sent, err := api.Send(t.Context(), text("x"), client.SendOptions{TTL: time.Duration(i+2) * time.Hour})
				if err == nil {
					err = api.SetNote(t.Context(), *session.NotesKey, sent.Link.ID, fmt.Sprint("café ", i, "."))
				}
				if err != nil {
					t.Error(err)
					return
				}
			}
		})
	}
	group.Wait()
}

func (b *tab) choose(selector, value string) *tab {
	eval[any](b, `{ const list = document.querySelector(%s); list.value = %s; list.dispatchEvent(new Event("input")) }`, selector, value)
	return b
}

func TestBrowserDashboardWithAThousandLinks(t *testing.T) {
	t.Parallel()
	s := startServer(t)
	m := join(t, s.setupLink())
	fillAccount(t, m, 998)
	large := m.send(string(randomFile(50_000).Content), "--note", "the large one "+strings.Repeat("w", 90), "--ttl", "300d")
	locked := m.send("x", "--passphrase-env", "SECRT_ACCOUNT_PASSPHRASE", "--ttl", "10m")

	b := newTab(t).signIn(s.url, m.kit).see("Showing 1–25 of 1000", "café")
	firstRow := func() string { return b.text("#links li") }
	equal(t, eval[int](b, `document.querySelectorAll("#links li").length`), 25)
	b.choose("#sort", "expiry").click("#next").see("Showing 26–50", "café 24.", "café 48.").click("#previous").see("café 23.")
	contains(t, firstRow(), parseLink(t, locked).ID, "Passphrase", "9 minutes")
	b.choose("#sort", "size")
	contains(t, firstRow(), "the large one", "KiB")
	b.fill("#search", "e 99").review("dashboard-search")
	b.fill("#search", "997. CAFE").see("Showing 1–1 of 1", "café 997.").fill("#search", "green-tea").see("No link matches")
	b.visit(s.url+"/dashboard").see("café").choose("#filter", "noted").see("of 999").choose("#filter", "soon").see("Showing 1–1 of 1")
	b.choose("#filter", "locked").see("Showing 1–1 of 1", parseLink(t, locked).ID).click(`[data-part="burn"]`).review("burn")
	b.click("#confirmed").see("Ended")
	equal(t, s.isWaiting(locked), false)

	b.choose("#filter", "waiting").see("of 999", "the large one").review("dashboard")
	m.get(large)
	b.see("of 998")
}

// BenchmarkDashboard times the page from its request until it shows decrypted notes.
func BenchmarkDashboard(bench *testing.B) {
	for _, count := range []int{25, 1000} {
		bench.Run(fmt.Sprint(count, " links"), func(bench *testing.B) {
			s := startServer(bench)
			m := join(bench, s.setupLink())
			fillAccount(bench, m, count)
			b := newTab(bench).signIn(s.url, m.kit)
			for bench.Loop() {
				b.visit(s.url + "/dashboard").see("café")
			}
		})
	}
}
