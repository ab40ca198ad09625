package wire

import "time"

// EncryptedMeta holds a link's encrypted note.
type EncryptedMeta struct {
	Version int `json:"v"`
	Note    struct {
		Ciphertext Bytes `json:"ct"`
		Nonce      Bytes `json:"nonce"`
		Salt       Bytes `json:"salt"`
	} `json:"note"`
}

// PutMetaRequest is the body of PUT /api/v1/secrets/{id}/meta.
type PutMetaRequest struct {
	Meta       EncryptedMeta `json:"enc_meta"`
	KeyVersion int           `json:"meta_key_version"`
}

// WrappedKey is an account's notes key, encrypted for one of its credentials.
type WrappedKey struct {
	Ciphertext Bytes `json:"wrapped_amk"`
	Nonce      Bytes `json:"nonce"`
	Version    int   `json:"version"`
}

// PutWrapperRequest stores a [WrappedKey].
type PutWrapperRequest struct {
	WrappedKey
	Commitment Bytes `json:"amk_commit"`
}

// PutKeyWrapperRequest is the body of PUT /api/v1/amk/wrapper.
type PutKeyWrapperRequest struct {
	PutWrapperRequest
	// KeyPrefix may be empty when the caller is that key.
	KeyPrefix string `json:"key_prefix,omitzero"`
}

// KeyWrapper answers GET /api/v1/amk/wrapper.
type KeyWrapper struct {
	WrappedKey
	AccountID string `json:"user_id"`
}

// KeyWrapperList answers GET /api/v1/amk/wrappers.
type KeyWrapperList struct {
	Wrappers []KeyWrapperInfo `json:"wrappers"`
}

// KeyWrapperInfo says that an API key can reach the notes key.
type KeyWrapperInfo struct {
	KeyPrefix string    `json:"key_prefix"`
	Version   int       `json:"version"`
	CreatedAt time.Time `json:"created_at"`
}

// CommitRequest is the body of POST /api/v1/amk/commit.
type CommitRequest struct {
	Commitment Bytes `json:"amk_commit"`
}

// NotesKeyStatus answers GET /api/v1/amk/exists.
type NotesKeyStatus struct {
	Exists     bool  `json:"exists"`
	Commitment Bytes `json:"amk_commit,omitzero"`
}
