package client

import (
	"context"
	"net/http"

	"secrt/app/internal/random"
	"secrt/app/wire"
)

// partBytes keeps a part under the 1 MB that proxies allow by default, unless one item is larger.
const partBytes = 600 << 10

// batch uploads items in parts. Nothing changes until it is committed.
type batch struct {
	vault   *Vault
	id      string
	waiting []wire.StagedItem
	bytes   int
}

func (v *Vault) newBatch() *batch { return &batch{vault: v, id: random.Token()} }

func (b *batch) add(ctx context.Context, item wire.StagedItem) error {
	const fieldNames = 256
	size := len(item.Ciphertext) + len(item.Summary) + fieldNames
	if b.bytes+size > partBytes {
		if err := b.flush(ctx); err != nil {
			return err
		}
	}
	b.waiting, b.bytes = append(b.waiting, item), b.bytes+size
	return nil
}

func (b *batch) flush(ctx context.Context) error {
	if len(b.waiting) == 0 {
		return nil
	}
	part := wire.Batch{Items: b.waiting}
	b.waiting, b.bytes = nil, 0
	return b.vault.tell(ctx, http.MethodPost, "/v1/batches/"+b.id, part)
}

// PutAll is [Vault.Put] for many entries: it stores all of them or none.
func (v *Vault) PutAll(ctx context.Context, entries []Entry) error {
	b := v.newBatch()
	for _, e := range entries {
		sealed, err := v.sealWithinLimit(e)
		if err == nil {
			err = b.add(ctx, sealed)
		}
		if err != nil {
			return err
		}
	}
	if err := b.flush(ctx); err != nil {
		return err
	}
	return v.tell(ctx, http.MethodPost, "/v1/batches/"+b.id+"/commit", wire.Commit{Count: int64(len(entries))})
}
