package wire

import "time"

// ItemAlgorithm is the one value of "alg".
const ItemAlgorithm = "xchacha20poly1305"

// ItemContent is an encrypted item, and the body of PUT /v1/secrets/{key_ref}.
type ItemContent struct {
	Ciphertext []byte `json:"ciphertext,omitempty"`
	Nonce      []byte `json:"nonce,omitempty"`
	Algorithm  string `json:"alg,omitzero"`
	Summary    []byte `json:"enc_key_name,omitempty"`
}

// Item is one version of a kept secret. A listing may leave parts of its content out.
type Item struct {
	Ref Hex `json:"key_ref"`
	ItemContent
	Version   int64     `json:"version"`
	UpdatedAt time.Time `json:"updated_at"`
	DeletedAt time.Time `json:"deleted_at,omitzero"`
}

// ItemList is one page of items or of versions.
type ItemList struct {
	Items []Item `json:"secrets"`
	// Revision changes with anything in the vault, so pages that share it belong together.
	Revision int64 `json:"revision"`
	// Next is the "after" of the next page, if there is one.
	Next string `json:"next,omitzero"`
}

// ItemStatus answers a change to an item.
type ItemStatus struct {
	Ref     Hex    `json:"key_ref"`
	Status  string `json:"status"`
	Version int64  `json:"version,omitzero"`
}

// Restore is the body of POST /v1/secrets/{key_ref}/restore.
type Restore struct {
	Version int64 `json:"version"`
}

// StagedItem waits for its batch to be committed.
type StagedItem struct {
	Ref Hex `json:"key_ref"`
	ItemContent
	// Version is the one that it replaces; 0 for a new item.
	Version int64 `json:"version"`
	// OldRef is for a rotation: what the item was known by under the old key.
	OldRef Hex `json:"old_key_ref,omitzero"`
}

// Batch is the body of POST /v1/batches/{id}.
type Batch struct {
	Items []StagedItem `json:"secrets"`
}

// Commit is the body of POST /v1/batches/{id}/commit.
type Commit struct {
	Count int64 `json:"count"`
}

// ItemLink is a waiting link that was made from an item.
type ItemLink struct {
	ID        string    `json:"id"`
	ExpiresAt time.Time `json:"expires_at"`
}

// ItemLinkList answers GET /v1/secrets/{key_ref}/links.
type ItemLinkList struct {
	Links []ItemLink `json:"links"`
}
