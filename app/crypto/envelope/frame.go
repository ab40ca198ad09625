package envelope

import (
	"encoding/binary"
	"fmt"

	"secrt/app/crypto/internal/blocks"
	"secrt/app/crypto/internal/jsonobject"
)

const (
	frameMagic       = "SCRT"
	frameVersion     = 1
	frameHeaderBytes = 16

	codecNone = 0
	codecZstd = 1
)

func encodeFrame(secret Secret) ([]byte, error) {
	if !secret.Type.valid() {
		return nil, fmt.Errorf("%w: type must be text, file or binary", ErrFrame)
	}
	if len(secret.Content) > MaxContentBytes {
		return nil, ErrTooLarge
	}
	meta := `{"type":` + jsonobject.Quote(string(secret.Type))
	if secret.Filename != "" {
		meta += `,"filename":` + jsonobject.Quote(secret.Filename)
	}
	if secret.MIME != "" {
		meta += `,"mime":` + jsonobject.Quote(secret.MIME)
	}
	meta += "}"
	codec, body := compress(secret.Content)

	frame := make([]byte, 0, frameHeaderBytes+len(meta)+len(body)+blocks.TagBytes)
	frame = append(frame, frameMagic...)
	frame = append(frame, frameVersion, codec, 0, 0)
	frame = binary.BigEndian.AppendUint32(frame, uint32(len(meta)))           //nolint:gosec // Names are short.
	frame = binary.BigEndian.AppendUint32(frame, uint32(len(secret.Content))) //nolint:gosec // Bounded above.
	frame = append(frame, meta...)
	return append(frame, body...), nil
}

func decodeFrame(frame []byte) (Secret, error) {
	if len(frame) < frameHeaderBytes || string(frame[:4]) != frameMagic {
		return Secret{}, fmt.Errorf("%w: no frame header", ErrFrame)
	}
	if frame[4] != frameVersion || frame[6] != 0 || frame[7] != 0 {
		return Secret{}, fmt.Errorf("%w: unknown frame version", ErrFrame)
	}
	codec, rest := frame[5], frame[frameHeaderBytes:]
	metaBytes, contentBytes := binary.BigEndian.Uint32(frame[8:]), binary.BigEndian.Uint32(frame[12:])
	if contentBytes > MaxContentBytes {
		return Secret{}, ErrTooLarge
	}
	if int64(metaBytes) > int64(len(rest)) {
		return Secret{}, fmt.Errorf("%w: the metadata is cut off", ErrFrame)
	}

	meta := jsonobject.Read(rest[:metaBytes])
	secret := Secret{Type: Type(meta.Text("type")), Filename: meta.OptionalText("filename"), MIME: meta.OptionalText("mime")}
	meta.Check(secret.Type.valid(), "type", "text, file or binary")
	err := meta.Err(ErrFrame)
	if err != nil {
		return Secret{}, err
	}
	if secret.Content, err = decompress(codec, rest[metaBytes:], int(contentBytes)); err != nil {
		return Secret{}, err
	}
	return secret, nil
}
