package server

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"secrt/app/wire"
)

var wholeChunk = strings.Repeat("c", wire.ChunkBytes+wire.ChunkOverhead)

const emptyChunk = "sixteen-byte-tag"

func (c caller) tryUpload(body string) answer {
	return c.do(strings.Replace(c.createPath(), "secrets", "uploads", 1), body)
}

// upload has one file, and so many of its chunks.
func (c caller) upload(chunks ...string) wire.FinishedUpload {
	c.site.t.Helper()
	u := wire.FinishedUpload{Upload: decode[wire.Upload](c.tryUpload(`{"files":1}`).expect(201)), Chunks: int64(len(chunks))}
	for i, chunk := range chunks {
		c.site.putChunk(u, i, chunk).expect(200)
	}
	return u
}

func (s *site) putChunk(u wire.FinishedUpload, number int, chunk string) answer {
	return s.request("PUT", fmt.Sprint("/api/v1/uploads/", u.ID, "/chunks/", number), chunk, "X-Upload-Token: "+u.Token, "Content-Type: application/octet-stream")
}

func (c caller) linkUpload(u wire.FinishedUpload, more string) answer {
	return c.do(c.createPath(), createBody(plainEnvelope, `,"receipt":true,"kind":"files","upload":`+asJSON(u)+more))
}

func (s *site) lease(id string) string {
	s.t.Helper()
	return decode[wire.ClaimResponse](s.ask("claim", id, token("right"), `,"kind":"files"`).expect(200)).Lease
}

func (s *site) getChunk(id, lease string, number int) answer {
	return s.get(fmt.Sprint("/api/v1/downloads/", id, "/chunks/", number), "X-Lease: "+lease)
}

// stores reports whether the upload is still there once the reaper has been.
func (s *site) stores(id string) bool {
	must(0, s.links.ReapFiles(s.t.Context()))
	_, err := s.store.LinkedUpload(s.t.Context(), id)
	return err == nil
}

func TestFileLimitsRefuseBeforeTheUpload(t *testing.T) {
	s := newSite(t, noRateLimits, func(c *Config) {
		c.Links.Authed.MaxFileBytes, c.Links.Authed.MaxFileTotalBytes, c.Links.Authed.MaxSecrets = 1<<20, 3<<19, 1
	})
	member := s.join()
	s.nobody().tryUpload(`{"files":1}`).expect(413, "without an account; sign in to send up to 1 MiB")
	member.tryUpload(`{"files":1,"size":1048577}`).expect(413, "1 MiB of files a link", "--max-file-size")
	member.tryUpload(`{"files":1,"link":{"allowed_networks":["office"]}}`).expect(400, "office")
	member.tryUpload(`{"files":1001}`).expect(400)
	member.tryUpload(`{"files":1,"size":1048576}`).expect(201)
	member.tryUpload(`{"files":1,"size":1048576}`).expect(413, "1.5 MiB together", "--max-file-total")
	s.putChunk(member.upload(), 0, wholeChunk).expect(413, "together")
	equal(s, successes(20, func(int) answer { return member.tryUpload(`{"files":1}`) }), 8)

	other := s.join()
	unannounced := other.upload(wholeChunk, wholeChunk[:64<<10+wire.ChunkOverhead])
	s.putChunk(unannounced, 2, emptyChunk+"x").expect(413, "1 MiB")
	s.putChunk(unannounced, 2, emptyChunk).expect(409)
	s.putChunk(unannounced, 2, wholeChunk+"x").expect(400)
	other.newLink()
	other.tryUpload(`{"files":1}`).expect(429, "max 1 active")

	newSite(t, func(c *Config) { c.Links.MinFreeDisk = 1 << 60 }).join().tryUpload(`{"files":1}`).expect(507, "--min-free-disk")
}

func TestALinkTakesOnlyAWholeUploadAndTakesItOnce(t *testing.T) {
	s := newSite(t, noRateLimits)
	member := s.join()
	u := member.upload(wholeChunk)
	s.putChunk(u, 2, emptyChunk).expect(200)
	for u.Chunks = 0; u.Chunks < 4; u.Chunks++ {
		member.linkUpload(u, "").expect(409)
	}
	s.putChunk(u, 1, wholeChunk).expect(200)
	s.putChunk(u, 1, emptyChunk).expect(200) // A repeat changes nothing.
	u.Chunks = 3
	s.join().linkUpload(u, "").expect(409)
	first := member.linkUpload(u, "").expect(201, u.ID).body
	s.clock = s.clock.Add(time.Second)
	equal(s, member.linkUpload(u, "").expect(201).body, first)
	s.putChunk(u, 3, emptyChunk).expect(404)

	s.claim(u.ID).expect(409, "wrong_kind")
	s.peek(u.ID).expect(200, `"kind":"files"`, `"files":1,"file_bytes":1966080`)
	for _, notALease := range []string{"", u.Token, token("right")} {
		s.getChunk(u.ID, notALease, 0).expect(404)
	}
	lease := s.lease(u.ID)
	equal(s, s.getChunk(u.ID, lease, 1).expect(200).body == wholeChunk, true)
	s.getChunk(u.ID, lease, 3).expect(409)
	member.linkUpload(u, "").expect(409)
}

func TestChunksLastAsLongAsTheyAreNeeded(t *testing.T) {
	s := newSite(t, noRateLimits)
	member := s.join()
	link := func(more string) string {
		return decode[wire.CreateResponse](member.linkUpload(member.upload(emptyChunk), more).expect(201)).ID
	}
	finish := func(id, lease string) {
		s.request("DELETE", "/api/v1/downloads/"+id, "", "X-Lease: "+lease).expect(200)
	}

	twice := link(`,"max_views":2`)
	finish(twice, s.lease(twice))
	lease := s.lease(twice)
	equal(s, s.stores(twice), true)
	s.getChunk(link(""), lease, 0).expect(404)
	finish(twice, lease)
	equal(s, s.stores(twice), false)

	burned := link(`,"max_views":2`)
	lease = s.lease(burned)
	member.do("POST /api/v1/secrets/"+burned+"/burn", "").expect(200)
	s.getChunk(burned, lease, 0).expect(404)
	equal(s, s.stores(burned), false)

	slow, idle, expiring, waiting, abandoned := link(`,"max_views":2,"ttl_seconds":60`), link(""), link(`,"ttl_seconds":60`), link(""), member.upload(emptyChunk)
	lease, _ = s.lease(slow), s.lease(idle)
	for range 3 {
		s.clock = s.clock.Add(50 * time.Minute)
		s.reap()
		equal(s, s.stores(slow), true)
		s.getChunk(slow, lease, 0).expect(200)
	}
	equal(s, fmt.Sprint(s.stores(idle), s.stores(expiring), s.stores(abandoned.ID), s.stores(waiting)), "false false false true")
	member.do("DELETE /api/v1/auth/account", "").expect(200)
	s.getChunk(slow, lease, 0).expect(404)
	equal(s, s.stores(slow) || s.stores(waiting), false)
}

func TestErasedFilesLeaveNoTraceAndGiveTheRoomBack(t *testing.T) {
	s := newSite(t, noRateLimits)
	member := s.join()
	gone, kept := member.upload(), member.upload()
	for i := range 12 {
		s.putChunk(gone, i, strings.Repeat("erase-me", len(wholeChunk)/8)).expect(200)
		if i%6 == 5 {
			s.putChunk(kept, i/6, wholeChunk).expect(200)
		}
	}
	kept.Chunks = 2
	member.linkUpload(kept, "").expect(201)
	s.request("DELETE", "/api/v1/uploads/"+gone.ID, "", "X-Upload-Token: "+gone.Token).expect(200)
	equal(s, s.stores(gone.ID), false)
	equal(s, s.getChunk(kept.ID, s.lease(kept.ID), 1).body == wholeChunk, true)
	s.Close()
	if size := must(os.Stat(filepath.Join(s.config.Data, "secrt.db"))).Size(); size > 3<<20 || s.holds("erase-me") {
		t.Errorf("%d bytes are left", size)
	}
}
