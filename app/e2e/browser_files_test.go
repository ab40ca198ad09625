package e2e

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"testing"

	"github.com/chromedp/chromedp"

	"secrt/app/crypto/files"
)

const firstDownload = `#files .file:first-child button`

// withSaveDialog answers the dialog, which cannot be driven, with a real file of the origin's own.
const withSaveDialog = `window.showSaveFilePicker = async ({suggestedName}) =>
	(await navigator.storage.getDirectory()).getFileHandle(suggestedName, {create: true})`

func (b *tab) savedByDialog() string {
	return eval[string](b, `navigator.storage.getDirectory().then(async folder => {
		let found = "";
		for await (const [name, handle] of folder)
			found += name + " " + new Uint8Array(await crypto.subtle.digest("SHA-256", await (await handle.getFile()).arrayBuffer())).toHex();
		return found;
	})`)
}

func TestBrowserLargeFilesBothWays(t *testing.T) {
	t.Parallel()
	mebibytes, err := strconv.ParseInt(cmp.Or(os.Getenv("SECRT_TEST_FILE_MIB"), "33"), 10, 64)
	check(t, err)
	s := startFileServer(t)
	u := s.user()
	big := u.writeNoise("disk.img", mebibytes<<20)
	want := hashOf(t, big)
	for name, site := range map[string]string{"secure": s.url, "plain": onLAN(s.url)} {
		b := newTab(t).prepare(`if (isSecureContext) ` + withSaveDialog).visit(site).see("Up to 2 GiB").chooseFile(big).see("disk.img")
		u.get(b.createLink(), "--base-url", s.url, "-o", name)
		equal(t, hashOf(t, u.home+"/"+name), want)

		link := parseLink(t, u.send("", "--file", big))
		link.Server = site
		b.click("#copy-link").visit(link.String()).see("MiB of files")
		equal(t, b.shows("may not fit"), name == "plain" && mebibytes > 200)
		if b.click("#claim").see("Here are your files"); name == "secure" {
			equal(t, b.click(firstDownload).see("All have arrived").savedByDialog(), "disk.img "+want)
		} else {
			saved, content := b.download(firstDownload)
			equal(t, saved+hashOf(t, u.write("downloaded", content)), "disk.img"+want)
		}
	}
	eventually(t, "the files to be erased", func() bool { return s.databaseBytes() < 1<<20 })
}

func TestBrowserTransfersStallResumeAndCancel(t *testing.T) {
	t.Parallel()
	s := startFileServer(t, "--public-max-file-size", "8MiB")
	p, u := startProxy(t).forward(s, ""), s.user()
	dump := u.write("dump.sql", noise(4*files.ChunkBytes))
	hang := func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body) // Only then does the server notice a client that leaves.
		<-r.Context().Done()
	}
	b := newTab(t).visit(onLAN(p.url)).chooseFile(dump).see("dump.sql")
	b.chooseFile(u.write("over", noise(5<<20))).see("Nothing was uploaded", "8 MiB of files a link", "sign in to send up to 2 GiB")
	run(b, chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{u.write("<b>.bashrc", "small"), u.write("empty", "")}))

	p.intercept("/chunks/3", hang)
	b.fill("#passphrase", "right").click("#create").see("/s, ", " left").review("uploading")
	b.click("#cancel").see("was cancelled")
	eventually(t, "the upload to be dropped", func() bool { return p.count("DELETE /api/v1/uploads/") == 1 })
	p.intercept("/chunks/3", htmlError(502))
	b.click("#create").see("The connection is lost")
	p.intercept("/chunks/3", nil)
	link := b.see("Your link is ready").click("#copy-link").text("#link")

	unlock := func() { b.fill("#passphrase", "right").click("#claim").see("Here are your files", "_b_.bashrc") }
	b.visit(link)
	unlock()
	for _, name := range []string{"flipped", "reordered", "no end"} {
		for number, handler := range meddlings(p)[name] {
			p.intercept(fmt.Sprint("/chunks/", number), handler)
		}
		b.click(firstDownload).see("arrived damaged")
		for number := range 4 {
			p.intercept(fmt.Sprint("/chunks/", number), nil)
		}
	}
	p.intercept("/chunks/3", hang)
	b.click(firstDownload).see("/s, ").review("downloading")
	b.click("#cancel").see("was cancelled")
	p.intercept("/chunks/3", nil)

	// A reload and a crash cost no view, and nothing has been saved so far.
	run(b, chromedp.Reload())
	unlock()
	p.crashAt(&s, "/chunks/1")
	for i, want := range []string{"dump.sql" + u.read("dump.sql"), "_b_.bashrcsmall", "empty"} {
		name, content := b.download(fmt.Sprintf("#files .file:nth-child(%d) button", i+1))
		equal(t, name+content == want, true)
	}
	b.see("All have arrived")
	eventually(t, "the confirmation", func() bool { return p.count("DELETE /api/v1/downloads/") == 1 })
	equal(t, p.count("/claim"), 1)
}

func TestBrowserWarnsBeforeAFileThatMayNotFit(t *testing.T) {
	t.Parallel()
	s := startFileServer(t)
	link := s.user().send(noise(300_000))
	s.runSQL(`UPDATE uploads SET size = 1 << 30`)
	b := newTab(t).visit(onLAN(link)).see("1 GiB of files", "may not fit")
	b.review("files-warning")
	equal(t, b.visit(link).see("1 GiB of files").shows("may not fit") || !s.isWaiting(link), false)
}
