package e2e

import (
	"testing"
	"unicode/utf8"
)

func TestBrowserCopiesTheLink(t *testing.T) {
	s := startServer(t)
	clipboard := clipboardOf(t, s)
	for _, site := range []string{s.url, onLAN(s.url)} {
		b := newTab(t).visit(site).fill("#text", "x")
		link := b.createLink()
		b.click("#copy-link").see("Copied.")
		equal(t, clipboard.clipboard(), link)
	}
}

func TestBrowserHandsOverExactBytes(t *testing.T) {
	s := startServer(t)
	clipboard := clipboardOf(t, s)
	for _, route := range []func(string) string{unchanged, onLAN} {
		b := newTab(t)
		for _, content := range awkwardContents {
			b.visit(route(s.upload(seal(t, text(content), "")))).click("#claim").see("Here is your")
			button := "#download-file"
			if utf8.ValidString(content) {
				b.click("#copy").see("Copied.")
				equal(t, clipboard.clipboard(), content)
				button = "#download-text"
			}
			_, saved := b.download(button)
			equal(t, saved, content)
		}
	}
}

func TestBrowserNeverSaysCopiedFalsely(t *testing.T) {
	s := startServer(t)
	b := newTab(t).prepare(`document.execCommand = () => false`)
	link := b.visit(onLAN(s.url)).fill("#text", "by hand").createLink()
	equal(t, eval[string](b.click("#copy-link").see("the text is selected"), `String(getSelection())`), link)
	b.visit(link).click("#claim").click("#copy").see("the text is selected")
	equal(t, eval[string](b, `String(getSelection())`), "by hand")
	equal(t, b.shows("Copied"), false)
}

// holdMinute keeps timers of exactly 60 seconds until the test calls passMinute().
const holdMinute = `{
	const real = setTimeout, held = new Map();
	window.setTimeout = (run, delay) => { const id = real(delay === 60000 ? () => {} : run, delay); if (delay === 60000) held.set(id, run); return id };
	window.passMinute = () => { const due = [...held.values()]; held.clear(); return Promise.all(due.map(run => run())).then(() => due.length) };
}`

func TestBrowserClearsTheClipboardWhereItMay(t *testing.T) {
	s := startServer(t)
	b := newTab(t).allowClipboard(s.url).prepare(holdMinute)
	b.visit(s.user().send("hunter2")).click("#claim").click("#copy").see("after 60 seconds")
	equal(t, b.clipboard(), "hunter2")
	equal(t, eval[int](b, `passMinute()`), 1)
	equal(t, b.see("no longer on the clipboard").clipboard(), " ")

	b.click("#copy").see("after 60 seconds").setClipboard("something else")
	equal(t, eval[int](b, `passMinute()`), 1)
	equal(t, b.clipboard(), "something else")
}

func TestBrowserPromisesNoClearingWhereItMayNot(t *testing.T) {
	s := startServer(t)
	clipboard := clipboardOf(t, s)
	for offersMore, route := range map[bool]func(string) string{true: unchanged, false: onLAN} {
		b := newTab(t).visit(route(s.user().send("hunter2"))).click("#claim").click("#copy").see("Copied.")
		equal(t, b.shows("60 seconds"), false)
		equal(t, b.shows("Allow automatic clearing"), offersMore)
		b.click("#clear-now").see("no longer on the clipboard")
		equal(t, clipboard.clipboard(), " ")
		if offersMore {
			b.click("#copy").see("Copied.").allowClipboard(s.url).click("#clear-later").see("after 60 seconds")
		}
	}
}
