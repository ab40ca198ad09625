package client

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"sync"
	"time"
	"unicode/utf8"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/files"
	"secrt/app/internal/size"
	"secrt/app/internal/stream"
	"secrt/app/wire"
)

// worthCompressing is up to what size a file is first tried as an envelope, which every client opens.
const worthCompressing = 4 << 20

// File is something to send.
type File struct {
	// Name is empty for what came from a pipe. MIME is kept only where the file fits an envelope.
	Name, MIME string
	// Size is -1 if it is unknown. What Content yields counts.
	Size    int64
	Content io.Reader
}

// SendFiles sends one file in an envelope if it fits, and anything else in chunks, in constant memory. It outlasts
// dropped connections. What is known to be over the limit is refused first, as [envelope.ErrTooLarge].
func (c *Client) SendFiles(ctx context.Context, list []File, options SendOptions) (Sent, error) {
	if len(list) == 0 || len(list) > wire.MaxFiles {
		return Sent{}, fmt.Errorf("a link holds from 1 to %d files", wire.MaxFiles)
	}
	d, err := c.draft(ctx, options)
	if err != nil {
		return Sent{}, err
	}
	u := &upload{draft: d, files: slices.Clone(list)}
	if len(list) == 1 {
		if sent, err := u.tryEnvelope(ctx); !errors.Is(err, envelope.ErrTooLarge) {
			return sent, err
		} else if u.known() > d.tier.MaxFileBytes && errors.As(err, new(tooLargeError)) || !d.info.Features.Files {
			return Sent{}, u.refusal(err)
		}
	}
	if d.tier.MaxFileBytes == 0 || u.known() > d.tier.MaxFileBytes {
		return Sent{}, u.refusal(nil)
	}
	return u.run(ctx)
}

type upload struct {
	*draft
	transfer
	files []File
}

// known adds up the sizes that are known.
func (u *upload) known() (total int64) {
	for _, f := range u.files {
		total += max(f.Size, 0)
	}
	return total
}

func (u *upload) refusal(asEnvelope error) error {
	limit := size.FileLimit(u.tier.MaxFileBytes, u.info.Limits.Authed.MaxFileBytes, u.client.credential != "")
	switch {
	case !u.info.Features.Files && asEnvelope != nil:
		return asEnvelope
	case !u.info.Features.Files:
		return unsupported("links with several files; put them into an archive")
	case asEnvelope != nil:
		return fmt.Errorf("%w\nBeyond that, %s", asEnvelope, limit)
	}
	return &Error{Status: http.StatusRequestEntityTooLarge, Code: wire.CodeTooLarge, Message: "nothing was uploaded: " + limit}
}

// tryEnvelope puts back what it has read, if that does not fit.
func (u *upload) tryEnvelope(ctx context.Context) (Sent, error) {
	f := &u.files[0]
	most := min(max(worthCompressing, u.tier.MaxEnvelopeBytes), envelope.MaxContentBytes)
	if u.tier.MaxFileBytes < max(f.Size, 1) {
		most = envelope.MaxContentBytes // There is no other way.
	}
	if f.Size > most {
		return Sent{}, envelope.ErrTooLarge
	}
	head, err := io.ReadAll(io.LimitReader(f.Content, most+1))
	if err != nil {
		return Sent{}, err
	}
	if int64(len(head)) > most {
		f.Content = io.MultiReader(bytes.NewReader(head), f.Content)
		return Sent{}, envelope.ErrTooLarge
	}
	f.Content, f.Size = bytes.NewReader(head), int64(len(head))
	secret := envelope.Secret{Type: envelope.File, Filename: f.Name, MIME: f.MIME, Content: head}
	if f.Name == "" {
		if secret.Type = envelope.Binary; utf8.Valid(head) {
			secret.Type = envelope.Text
		}
	}
	return u.send(ctx, secret)
}

func (u *upload) run(ctx context.Context) (sent Sent, err error) {
	u.report, u.progress.Total = u.options.Progress, u.known()
	if slices.ContainsFunc(u.files, func(f File) bool { return f.Size < 0 }) {
		u.progress.Total = -1
	}
	request := wire.UploadRequest{Files: len(u.files), Size: u.known(), Link: u.request.LinkOptions}
	started, err := ask[wire.Upload](ctx, u.client, http.MethodPost, u.routes+"uploads", request)
	if err != nil {
		return Sent{}, err
	}
	server, path := u.client.anonymous().with(withHeader("X-Upload-Token", started.Token)), "/api/v1/uploads/"+url.PathEscape(started.ID)
	defer func() {
		if err != nil {
			ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 3*time.Second)
			defer cancel()
			_ = server.tell(ctx, http.MethodDelete, path, nil) // Otherwise it goes after an idle hour.
		}
	}()
	manifest, chunks, err := u.sendChunks(ctx, server, path)
	if err != nil {
		return Sent{}, err
	}
	u.request.Kind, u.request.Upload = wire.KindFiles, &wire.FinishedUpload{Upload: started, Chunks: chunks}
	l, err := u.seal(files.Manifest(manifest))
	if err != nil {
		return Sent{}, err
	}
	err = u.persist(ctx, func() (err error) {
		sent, err = u.create(ctx, l)
		return err
	})
	return sent, err
}

var errUploadGone = errors.New("the server has dropped the upload, as it does after an idle hour; send it again")

func (u *upload) sendChunks(ctx context.Context, server *Client, path string) (manifest []files.File, count int64, err error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var sending sync.WaitGroup
	places := make(chan struct{}, chunksAtOnce)
	for _, f := range u.files {
		entry, content := files.File{Name: f.Name, Key: files.NewKey()}, bufio.NewReader(f.Content)
		for index, last := int64(0), false; !last && ctx.Err() == nil; index++ {
			buffer, number := chunkBuffers.Get().(*chunkBuffer), count
			var length int
			if length, last, err = readChunk(ctx, content, buffer[:files.ChunkBytes]); err != nil {
				fail(err)
				break
			}
			sealed := entry.Key.Seal(buffer[:0], buffer[:length], index, last)
			entry.Size, count = entry.Size+int64(length), count+1
			places <- struct{}{}
			sending.Go(func() {
				defer func() { <-places }()
				if err := u.persist(ctx, func() error {
					_, err := server.chunkRequest(ctx, http.MethodPut, path, number, sealed, make([]byte, 64))
					return ifNotFound(errUploadGone, err)
				}); err != nil {
					fail(err)
					return
				}
				chunkBuffers.Put(buffer)
				u.advance(length, nil)
			})
		}
		manifest = append(manifest, entry)
	}
	sending.Wait()
	return manifest, count, context.Cause(ctx)
}

// readChunk looks ahead to tell the last. It gives up with ctx, as a pipe can stay silent for ever.
func readChunk(ctx context.Context, content *bufio.Reader, buffer []byte) (int, bool, error) {
	var length int
	done := make(chan error, 1)
	go func() {
		var err error
		if length, err = stream.Fill(content, buffer); err == nil {
			_, err = content.Peek(1)
		}
		done <- err
	}()
	select {
	case <-ctx.Done():
		return 0, false, context.Cause(ctx)
	case err := <-done:
		if errors.Is(err, io.EOF) {
			return length, true, nil
		}
		return length, false, err
	}
}
