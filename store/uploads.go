package store

import (
	"cmp"
	"context"
	"errors"
	"time"

	"secrt/app/wire"
)

// maxOpenUploads bounds one owner's unfinished uploads.
const maxOpenUploads = 10

// The ways to exceed a [FileQuota], and other errors of uploads.
var (
	ErrFileSize       = errors.New("the files are too large for one link")
	ErrOwnerFiles     = errors.New("the owner's files are too large")
	ErrNoRoom         = errors.New("the disk has no room to spare")
	ErrTooManyUploads = errors.New("the owner has too many unfinished uploads")
	ErrUpload         = errors.New("the upload is unknown or incomplete")
)

// FileQuota bounds uploads, in bytes of content. An OwnerBytes of zero means no limit.
type FileQuota struct {
	LinkBytes, OwnerBytes int64
	// Room is how much the disk can spare at present.
	Room int64
}

// Upload is a link's files.
type Upload struct {
	ID               string
	TokenHash        []byte
	Owner, AccountID string
	Files            int
	// Announced may be zero. Size and Chunks are what has arrived.
	Announced, Size, Chunks int64
}

const selectUploads = `SELECT id, owner, account_id, files, announced, size, chunks FROM uploads WHERE `

func scanUpload(r row) (u Upload, err error) {
	err = r.scan(&u.ID, &u.Owner, &u.AccountID, &u.Files, &u.Announced, &u.Size, &u.Chunks)
	return u, err
}

// check says whether an upload may take up so much in all.
func (q FileQuota) check(c *writeConn, u Upload, size int64) error {
	var others int64
	err := c.queryRow(`SELECT coalesce(sum(max(announced, size)), 0) FROM uploads WHERE owner = ? AND state <> 'doomed' AND id <> ?`, u.Owner, u.ID).scan(&others)
	switch {
	case err != nil:
		return err
	case size > q.LinkBytes:
		return ErrFileSize
	case q.OwnerBytes > 0 && others+size > q.OwnerBytes:
		return ErrOwnerFiles
	}
	return nil
}

// StartUpload refuses now whatever would refuse the chunks, or their link, later.
func (s *Store) StartUpload(ctx context.Context, u Upload, files FileQuota, links Quota, now time.Time) error {
	return s.writer.do(ctx, func(c *writeConn) error {
		var own, promised int64
		err := c.queryRow(`SELECT count(*) FILTER (WHERE owner = ?), coalesce(sum(max(announced - size, 0)), 0) FROM uploads WHERE state = 'open'`, u.Owner).scan(&own, &promised)
		refusal, linkErr := checkQuota(c, u.Owner, 1, int64(u.Files)*64+1024, links)
		switch err := cmp.Or(err, linkErr, files.check(c, u, u.Announced), refusal); {
		case err != nil:
			return err
		case own >= maxOpenUploads:
			return ErrTooManyUploads
		case promised+u.Announced > files.Room:
			return ErrNoRoom
		}
		return c.exec(`INSERT INTO uploads (id, token_hash, owner, account_id, state, files, announced, touched_at) VALUES (?, ?, ?, ?, 'open', ?, ?, ?)`,
			u.ID, u.TokenHash, u.Owner, u.AccountID, u.Files, u.Announced, now.UnixMilli())
	})
}

const isOpen = `id = ? AND token_hash = ? AND state = 'open'`

// OpenUpload finds one that still takes chunks.
func (s *Store) OpenUpload(ctx context.Context, id string, tokenHash []byte) (Upload, error) {
	u, err := scanUpload(s.queryRow(ctx, selectUploads+isOpen, id, tokenHash))
	u.TokenHash = tokenHash
	return u, err
}

// PutChunk stores a chunk, unless it has that one already.
func (s *Store) PutChunk(ctx context.Context, upload Upload, number int64, data []byte, quota FileQuota, now time.Time) error {
	// Only a few join a transaction, which small claims wait for.
	select {
	case s.chunkWrites <- struct{}{}:
		defer func() { <-s.chunkWrites }()
	case <-ctx.Done():
		return ctx.Err()
	}
	return s.writer.doCarefully(ctx, func(c *writeConn) error {
		u, err := scanUpload(c.queryRow(selectUploads+isOpen, upload.ID, upload.TokenHash))
		if err != nil {
			return err
		}
		if err := c.queryRow(`SELECT 1 FROM chunks WHERE upload_id = ? AND number = ?`, u.ID, number).scan(new(int)); !errors.Is(err, ErrNotFound) {
			return err
		}
		if u.Size += int64(len(data)) - wire.ChunkOverhead; u.Size > u.Announced {
			err = quota.check(c, u, u.Size)
		}
		// Only a file's last chunk is short, so empty ones cannot pile up outside the quota.
		switch {
		case err != nil:
			return err
		case u.Chunks+1 > u.Size/wire.ChunkBytes+int64(u.Files):
			return ErrUpload
		case int64(len(data)) > quota.Room:
			return ErrNoRoom
		}
		return cmp.Or(c.exec(`INSERT INTO chunks VALUES (?, ?, ?)`, u.ID, number, data),
			c.exec(`UPDATE uploads SET size = ?, chunks = chunks + 1, touched_at = ? WHERE id = ?`, u.Size, now.UnixMilli(), u.ID))
	})
}

// CancelUpload has an unfinished one erased.
func (s *Store) CancelUpload(ctx context.Context, id string, tokenHash []byte) error {
	return s.writer.do(ctx, func(c *writeConn) error {
		return c.changeOne(`UPDATE uploads SET state = 'doomed', owner = '' WHERE `+isOpen, id, tokenHash)
	})
}

// linkUpload closes a link's upload, which must have exactly the chunks that the link says.
func linkUpload(c *writeConn, l Link) (size int64, err error) {
	err = c.queryRow(`UPDATE uploads SET state = 'linked', announced = 0 WHERE `+isOpen+` AND account_id = ? AND chunks = ?4
		AND (SELECT max(number) + 1 FROM chunks WHERE upload_id = id) = ?4 RETURNING size`, l.ID, l.Upload.TokenHash, l.AccountID, l.Upload.Chunks).scan(&size)
	if errors.Is(err, ErrNotFound) {
		return 0, ErrUpload
	}
	return size, err
}

// LinkedUpload describes a link's files.
func (s *Store) LinkedUpload(ctx context.Context, id string) (Upload, error) {
	return scanUpload(s.queryRow(ctx, selectUploads+`id = ?`, id))
}

// LinkOfUpload finds the link that an upload has become, for a sender who missed the answer.
func (s *Store) LinkOfUpload(ctx context.Context, l Link) (Link, error) {
	return scanLink(s.queryRow(ctx, selectLinks+`id = (SELECT id FROM uploads WHERE id = ? AND token_hash = ?) AND claim_hash = ?`, l.ID, l.Upload.TokenHash, l.ClaimHash))
}
