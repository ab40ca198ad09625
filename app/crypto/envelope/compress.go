package envelope

import (
	"fmt"

	"secrt/app/crypto/internal/blocks"

	"github.com/klauspost/compress/zstd"
)

const (
	minBytesToCompress = 2048
	minBytesSaved      = 64
	minPercentSaved    = 10
)

// compress returns the form that content takes in a frame.
func compress(content []byte) (codec byte, body []byte) {
	if len(content) < minBytesToCompress || alreadyCompressed(content) {
		return codecNone, content
	}
	// SpeedDefault is this library's counterpart of level 3. GCM makes a checksum redundant.
	encoder := blocks.Must(zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedDefault),
		zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false), zstd.WithLowerEncoderMem(true)))
	packed := encoder.EncodeAll(content, nil)
	saved := int64(len(content) - len(packed))
	if saved < minBytesSaved || saved*100 < int64(len(content))*minPercentSaved {
		return codecNone, content
	}
	return codecZstd, packed
}

// decompress never produces much more than the declared size, whatever body claims.
func decompress(codec byte, body []byte, size int) ([]byte, error) {
	switch codec {
	case codecNone:
	case codecZstd:
		decoder := blocks.Must(zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true)))
		defer decoder.Close()
		var err error
		if body, err = decoder.DecodeAll(body, make([]byte, 0, size)); err != nil {
			return nil, fmt.Errorf("%w: %w", ErrFrame, err)
		}
	default:
		return nil, fmt.Errorf("%w: unknown codec", ErrFrame)
	}
	if len(body) != size {
		return nil, fmt.Errorf("%w: the content is not of its declared length", ErrFrame)
	}
	return body, nil
}

var compressedSignatures = []string{
	"\x89PNG\r\n\x1a\n", "\xff\xd8\xff", "GIF87a", "GIF89a", "%PDF-", "ID3",
	"PK\x03\x04", "PK\x05\x06", "PK\x07\x08", "\x1f\x8b", "BZh", "\xfd7zXZ\x00", "\x28\xb5\x2f\xfd", "7z\xbc\xaf\x27\x1c",
}

// alreadyCompressed needs at least 12 bytes of content.
func alreadyCompressed(content []byte) bool {
	at := func(offset int, signature string) bool {
		return string(content[offset:offset+len(signature)]) == signature
	}
	for _, signature := range compressedSignatures {
		if at(0, signature) {
			return true
		}
	}
	webp, mp4 := at(0, "RIFF") && at(8, "WEBP"), at(4, "ftyp")
	mp3 := content[0] == 0xff && content[1]&0xe0 == 0xe0
	return webp || mp4 || mp3
}
