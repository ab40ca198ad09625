package wire

// The sizes of chunks. A whole one stays under a megabyte, the default limit of nginx.
const (
	ChunkBytes    = 960 << 10
	ChunkOverhead = 16
	// MaxFiles is for one link.
	MaxFiles = 1000
)

// UploadRequest is the body of POST /api/v1/public/uploads and POST /api/v1/uploads, which need Features.Files.
type UploadRequest struct {
	Files int `json:"files"`
	// Size is of the content, and zero if it is unknown.
	Size int64 `json:"size,omitzero"`
	// Link holds the options that the link will have, so that they are refused before the upload.
	Link LinkOptions `json:"link,omitzero"`
}

// Upload answers an [UploadRequest].
type Upload struct {
	ID    string `json:"id"`
	Token string `json:"upload_token"`
}

// FinishedUpload makes a link of an upload.
type FinishedUpload struct {
	Upload
	Chunks int64 `json:"chunks"`
}
