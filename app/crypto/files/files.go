// Package files encrypts large files in chunks, as spec/files.md describes.
package files

import (
	"encoding/binary"
	"errors"
	"strings"

	"golang.org/x/crypto/chacha20poly1305"

	"secrt/app/crypto/envelope"
	"secrt/app/crypto/internal/blocks"
	"secrt/app/internal/random"
)

const (
	// ChunkBytes is the content of every chunk but a file's last.
	ChunkBytes = 960 << 10
	// Overhead is what sealing adds.
	Overhead = blocks.TagBytes

	maxFiles     = 1000
	maxNameBytes = 1024
	maxFileBytes = 1 << 50

	manifestType = "application/vnd.secrt.files.v1"
	entryBytes   = blocks.KeyBytes + 8 + 2
)

// ErrDamaged means that a chunk is not the one that the sender sealed for its place.
var ErrDamaged = errors.New("the file does not decrypt: a part of it was altered, left out or moved")

// Key encrypts one file, once. Sealing other content as the same chunk would reveal both.
type Key [blocks.KeyBytes]byte

// NewKey returns a random one.
func NewKey() Key { return Key(random.Bytes(blocks.KeyBytes)) }

func nonce(index int64, last bool) []byte {
	n := make([]byte, blocks.NonceBytes)
	if binary.BigEndian.PutUint64(n[3:], uint64(index)); last { //nolint:gosec // It counts from 0.
		n[11] = 1
	}
	return n
}

// Seal appends a file's chunk, counted from 0, to dst. That may be content[:0].
func (k Key) Seal(dst, content []byte, index int64, last bool) []byte {
	return blocks.Must(chacha20poly1305.New(k[:])).Seal(dst, nonce(index, last), content, nil)
}

// File is one entry of a manifest. Its name is the sender's choice: save it under [File.SafeName].
type File struct {
	Name string
	Size int64
	Key  Key
}

// SafeName is as [envelope.Secret.SafeFilename].
func (f File) SafeName() string {
	return envelope.Secret{Type: envelope.File, Filename: f.Name}.SafeFilename()
}

// Chunks returns how many the file has. An empty file has one.
func (f File) Chunks() int64 { return max((f.Size+ChunkBytes-1)/ChunkBytes, 1) }

// ChunkSize returns how much content a chunk has.
func (f File) ChunkSize(index int64) int { return int(min(f.Size-index*ChunkBytes, ChunkBytes)) }

// Open decrypts a chunk in place, or returns [ErrDamaged].
func (f File) Open(sealed []byte, index int64) ([]byte, error) {
	if index < 0 || index >= f.Chunks() || len(sealed) != f.ChunkSize(index)+Overhead {
		return nil, ErrDamaged
	}
	content, err := blocks.Must(chacha20poly1305.New(f.Key[:])).Open(sealed[:0], nonce(index, index == f.Chunks()-1), sealed, nil)
	if err != nil {
		return nil, ErrDamaged
	}
	return content, nil
}

// Manifest returns the secret that describes files. Their chunks follow one another in this order.
func Manifest(files []File) envelope.Secret {
	var content []byte
	for _, f := range files {
		name := strings.ToValidUTF8(f.Name[:min(len(f.Name), maxNameBytes)], "")
		content = binary.BigEndian.AppendUint64(append(content, f.Key[:]...), uint64(f.Size)) //nolint:gosec // A size.
		content = append(binary.BigEndian.AppendUint16(content, uint16(len(name))), name...)  //nolint:gosec // Cut above.
	}
	return envelope.Secret{Type: envelope.Binary, MIME: manifestType, Content: content}
}

// ReadManifest returns [envelope.ErrFrame] for a secret that is no manifest.
func ReadManifest(secret envelope.Secret) ([]File, error) {
	var files []File
	for rest := secret.Content; len(rest) > 0 || files == nil; {
		if secret.MIME != manifestType || len(rest) < entryBytes || len(files) == maxFiles {
			return nil, envelope.ErrFrame
		}
		size, end := binary.BigEndian.Uint64(rest[blocks.KeyBytes:]), entryBytes+int(binary.BigEndian.Uint16(rest[entryBytes-2:]))
		if size > maxFileBytes || end > min(len(rest), entryBytes+maxNameBytes) {
			return nil, envelope.ErrFrame
		}
		name := strings.ToValidUTF8(string(rest[entryBytes:end]), "")
		files, rest = append(files, File{Name: name, Size: int64(size), Key: Key(rest)}), rest[end:]
	}
	return files, nil
}
