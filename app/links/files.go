package links

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"net/http"
	"strconv"
	"sync"
	"time"

	"secrt/app/internal/disk"
	"secrt/app/internal/random"
	"secrt/app/internal/size"
	"secrt/app/internal/stream"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const (
	sealedChunkBytes                 = wire.ChunkBytes + wire.ChunkOverhead
	maxChunksInMemory, maxChunksEach = 32, 8
	// chunkTimeout lets a few chunks share a line of about 100 kbit/s.
	chunkTimeout = 5 * time.Minute
	// After a start, those who were cut off get this long to come back before they count as idle.
	resumeGrace = 10 * time.Minute
)

var (
	errNoRoom = web.Errorf(http.StatusInsufficientStorage, wire.CodeStorageFull,
		"the server's disk has no room for these files; try later, or ask its operator to make room or lower --min-free-disk")
	errTooManyUploads = web.Errorf(http.StatusTooManyRequests, wire.CodeTooManySecrets,
		"too many of your uploads are unfinished; each is dropped after an idle hour").Retry(time.Hour)
	errBadUpload = web.Errorf(http.StatusConflict, wire.CodeConflict, "the upload is unknown, has lapsed or does not have those chunks")

	chunkBuffers = sync.Pool{New: func() any { return new([sealedChunkBytes + 1]byte) }}
)

func (l *Links) fileQuota(t tier) (store.FileQuota, error) {
	free, err := disk.Free(l.store.Folder())
	// SQLite's pages take a little more than their content.
	return store.FileQuota{LinkBytes: t.MaxFileBytes, OwnerBytes: t.MaxFileTotalBytes, Room: (free - l.policy.MinFreeDisk) / 100 * 99}, err
}

func (l *Links) explainFiles(accountID string, err error) error {
	t := l.tierOf(accountID)
	switch flags := map[bool]string{true: "--public-", false: "--"}[accountID == ""]; {
	case errors.Is(err, store.ErrFileSize):
		return web.Errorf(http.StatusRequestEntityTooLarge, wire.CodeTooLarge, "%s", size.FileLimit(t.MaxFileBytes, l.authed.MaxFileBytes, accountID != ""))
	case errors.Is(err, store.ErrOwnerFiles):
		return web.Errorf(http.StatusRequestEntityTooLarge, wire.CodeQuotaExceeded,
			"your links' files may take up %s together; burn one, wait until one is downloaded, or ask the operator to raise %smax-file-total", size.Format(t.MaxFileTotalBytes), flags)
	case errors.Is(err, store.ErrNoRoom):
		return errNoRoom
	case errors.Is(err, store.ErrTooManyUploads):
		return errTooManyUploads
	case errors.Is(err, store.ErrUpload):
		return errBadUpload
	}
	return t.explain(err)
}

// StartUpload makes room for a link's files, or says why not.
func (l *Links) StartUpload(w http.ResponseWriter, r *http.Request, t tier, owner string) error {
	var request wire.UploadRequest
	if err := (web.Body{MaxBytes: bodyAllowance, WrongType: t.body.WrongType}).Read(w, r, &request); err != nil {
		return err
	}
	if request.Files < 1 || request.Files > wire.MaxFiles || request.Size < 0 {
		return web.BadRequest("files must be from 1 to %d, and size must not be negative", wire.MaxFiles)
	}
	if err := l.applyOptions(&store.Link{ProofHash: []byte{}}, request.Link); err != nil {
		return err
	}
	started := wire.Upload{ID: random.Text(random.Alphanumeric, idLength), Token: random.Token()}
	quota, err := l.fileQuota(t)
	if quota.LinkBytes == 0 {
		err = store.ErrFileSize
	}
	if err == nil {
		err = l.store.StartUpload(r.Context(), store.Upload{
			ID: started.ID, TokenHash: hashToken(started.Token), Owner: owner, AccountID: web.AccountID(r), Files: request.Files, Announced: request.Size,
		}, quota, t.quota, l.now())
	}
	if err != nil {
		return l.explainFiles(web.AccountID(r), err)
	}
	return web.WriteJSON(w, http.StatusCreated, started)
}

func chunkNumber(r *http.Request) (int64, error) {
	number, err := strconv.ParseUint(r.PathValue("number"), 10, 31)
	if err != nil {
		return 0, web.BadRequest("a chunk's number counts from 0")
	}
	return int64(number), nil
}

// PutChunk stores one chunk of an upload. Sending it again does no harm.
func (l *Links) PutChunk(w http.ResponseWriter, r *http.Request) error {
	number, invalid := chunkNumber(r)
	upload, err := l.store.OpenUpload(r.Context(), r.PathValue("id"), hashToken(r.Header.Get("X-Upload-Token")))
	if err := cmp.Or(invalid, err); err != nil {
		return err
	}
	leave, err := l.transfers.Enter(upload.Owner)
	if err != nil {
		return err
	}
	defer leave()
	buffer := chunkBuffers.Get().(*[sealedChunkBytes + 1]byte)
	defer chunkBuffers.Put(buffer)
	data, err := readChunk(w, r, buffer[:])
	if err != nil {
		return err
	}
	quota, err := l.fileQuota(l.tierOf(upload.AccountID))
	if err == nil {
		err = l.store.PutChunk(r.Context(), upload, number, data, quota, l.now())
	}
	return web.OK(w, l.explainFiles(upload.AccountID, err))
}

func readChunk(w http.ResponseWriter, r *http.Request, buffer []byte) ([]byte, error) {
	web.Allow(w, chunkTimeout)
	count, err := stream.Fill(r.Body, buffer)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, web.Errorf(http.StatusRequestTimeout, wire.CodeBusy, "the chunk did not arrive whole; send it again")
	case count < wire.ChunkOverhead || count > sealedChunkBytes:
		return nil, web.BadRequest("a chunk has from %d to %d bytes", wire.ChunkOverhead, sealedChunkBytes)
	}
	return buffer[:count], nil
}

// CancelUpload drops an unfinished upload.
func (l *Links) CancelUpload(w http.ResponseWriter, r *http.Request) error {
	return web.OK(w, l.store.CancelUpload(r.Context(), r.PathValue("id"), hashToken(r.Header.Get("X-Upload-Token"))))
}

// setUpload gives a link the id of its upload. Its manage token follows from the upload's, so that asking again gives the same.
func setUpload(link *store.Link, upload *wire.FinishedUpload) (manageToken []byte) {
	link.ID, link.Upload = upload.ID, store.Upload{TokenHash: hashToken(upload.Token), Chunks: upload.Chunks}
	token := sha256.Sum256([]byte("secrt:v1:manage-token:" + upload.Token))
	return token[:]
}

func leaseOf(r *http.Request) store.Lease {
	return store.Lease{UploadID: r.PathValue("id"), TokenHash: hashToken(r.Header.Get("X-Lease"))}
}

// GetChunk gives one chunk to the holder of a lease.
func (l *Links) GetChunk(w http.ResponseWriter, r *http.Request) error {
	number, invalid := chunkNumber(r)
	if err := cmp.Or(invalid, l.store.RenewLease(r.Context(), leaseOf(r), l.now())); err != nil {
		return err
	}
	leave, err := l.transfers.Enter(l.clients.Key(r))
	if err != nil {
		return err
	}
	defer leave()
	buffer := chunkBuffers.Get().(*[sealedChunkBytes + 1]byte)
	defer chunkBuffers.Put(buffer)
	data, err := l.store.Chunk(r.Context(), leaseOf(r), number, buffer[:])
	if errors.Is(err, store.ErrNotFound) {
		return errBadUpload // Not a 404, which means that the lease is gone.
	} else if err != nil {
		return err
	}
	web.Allow(w, chunkTimeout)
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Length", strconv.Itoa(len(data)))
	w.Header().Set("X-Accel-Buffering", "no") // Or nginx writes it to a file of its own.
	_, _ = w.Write(data)                      //nolint:gosec // It is never rendered. The client finds out if it is cut off.
	return nil
}

// FinishDownload takes the recipient's word that the files are safe.
func (l *Links) FinishDownload(w http.ResponseWriter, r *http.Request) error {
	return web.OK(w, l.store.EndLease(r.Context(), leaseOf(r)))
}

// ReapFiles erases the files that nobody can download any more. It can take minutes.
func (l *Links) ReapFiles(ctx context.Context) (err error) {
	if now := l.now(); now.Sub(l.started) >= resumeGrace {
		err = l.store.ReapTransfers(ctx, now)
	}
	return errors.Join(err, l.store.EraseFiles(ctx))
}
