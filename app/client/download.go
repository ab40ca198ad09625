package client

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"os"

	"secrt/app/crypto/files"
	"secrt/app/wire"
)

// Errors of links that hold files in chunks.
var (
	ErrHoldsFiles = errors.New("this link holds large files, which take OpenFiles; it has not been used")
	ErrLeaseGone  = errors.New("the server no longer has the files: the download was idle for an hour, or the sender burned the link")
)

// Files says whether the link takes [Incoming.OpenFiles]. Before the claim, it gives the sender's word on their number and size.
func (in *Incoming) Files() (count int, size int64, ok bool) {
	return in.peeked.Files, in.peeked.FileBytes, in.peeked.Kind == wire.KindFiles || in.claimed != nil && in.claimed.Lease != ""
}

// Download is a link's files, once it is claimed. It is not safe for concurrent use.
type Download struct {
	Files []files.File

	transfer
	server *Client
	path   string
}

// OpenFiles is [Incoming.Open] for a link that holds files in chunks. progress may be nil.
func (in *Incoming) OpenFiles(ctx context.Context, passphrase string, progress func(Progress)) (*Download, error) {
	if _, _, ok := in.Files(); !ok {
		return nil, errors.New("this link holds no large files; use Open")
	}
	manifest, err := in.open(ctx, passphrase)
	if err != nil {
		return nil, err
	}
	d := &Download{server: in.client.with(withHeader("X-Lease", in.claimed.Lease)), path: "/api/v1/downloads/" + url.PathEscape(in.link.ID)}
	if d.Files, err = files.ReadManifest(manifest); err != nil {
		return nil, err
	}
	for _, f := range d.Files {
		d.progress.Total += f.Size
	}
	d.report = progress
	return d, nil
}

// Copy writes the file of an index. Each chunk is verified first, but only a nil error says that none is missing.
func (d *Download) Copy(ctx context.Context, index int, to io.Writer) error {
	return d.eachChunk(ctx, index, 0, func(_ int64, content, _ []byte) error {
		_, err := to.Write(content)
		return err
	})
}

// Save is Copy that goes on where an earlier call with the same file stopped. It keeps each chunk's tag past the
// file's end, and so verifies what is there. The caller must truncate the file to its Size once it is done with all.
func (d *Download) Save(ctx context.Context, index int, to *os.File) error {
	f, whole := d.Files[index], int64(0)
	for buffer, tag := make([]byte, files.ChunkBytes+files.Overhead), make([]byte, files.Overhead); whole < f.Chunks() && ctx.Err() == nil; whole++ {
		content := buffer[:f.ChunkSize(whole)]
		if _, err := to.ReadAt(tag, f.Size+whole*files.Overhead); err != nil {
			break
		}
		if _, err := to.ReadAt(content, whole*files.ChunkBytes); err != nil || !bytes.HasSuffix(f.Key.Seal(content[:0], content, whole, whole == f.Chunks()-1), tag) {
			break
		}
		d.advance(len(content), nil)
	}
	return d.eachChunk(ctx, index, whole, func(at int64, content, tag []byte) error {
		_, err := to.WriteAt(content, at*files.ChunkBytes)
		if err == nil {
			_, err = to.WriteAt(tag, f.Size+at*files.Overhead)
		}
		return err
	})
}

type fetched struct {
	buffer, content []byte
	err             error
}

// eachChunk fetches ahead, and hands the chunks over in order.
func (d *Download) eachChunk(ctx context.Context, index int, from int64, use func(at int64, content, tag []byte) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	f, first := d.Files[index], int64(0)
	for _, earlier := range d.Files[:index] {
		first += earlier.Chunks()
	}
	var ahead []chan fetched
	for at := from; at < f.Chunks(); at++ {
		for next := at + int64(len(ahead)); len(ahead) < chunksAtOnce && next < f.Chunks(); next++ {
			result := make(chan fetched, 1)
			ahead = append(ahead, result)
			go func() { result <- d.fetch(ctx, f, first+next, next) }()
		}
		got := <-ahead[0]
		if ahead = ahead[1:]; got.err != nil {
			return got.err
		}
		if err := use(at, got.content, got.buffer[len(got.content):][:files.Overhead]); err != nil {
			return err
		}
		chunkBuffers.Put((*chunkBuffer)(got.buffer))
		d.advance(len(got.content), nil)
	}
	return context.Cause(ctx)
}

func (d *Download) fetch(ctx context.Context, f files.File, number, at int64) (got fetched) {
	got.buffer = chunkBuffers.Get().(*chunkBuffer)[:]
	got.err = d.persist(ctx, func() (err error) {
		got.content, err = d.server.chunkRequest(ctx, http.MethodGet, d.path, number, nil, got.buffer)
		if failure, ok := errors.AsType[*Error](err); ok && failure.Code == wire.CodeConflict {
			return files.ErrDamaged // The server lacks that chunk.
		}
		return ifNotFound(ErrLeaseGone, err)
	})
	if got.err == nil {
		got.content, got.err = f.Open(got.content, at)
	}
	return got
}

// Finish lets the server erase the files now, and not after an idle hour. Call it once they are safe.
func (d *Download) Finish(ctx context.Context) error {
	return ifNotFound(nil, d.server.tell(ctx, http.MethodDelete, d.path, nil))
}
