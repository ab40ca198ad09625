package main

import (
	"encoding/binary"
	"errors"
	"slices"
)

// From https://webassembly.github.io/spec/core/binary/modules.html.
const (
	preambleBytes = 8
	dataSection   = 11
	i32Const, end = 0x41, 0x0b

	// Zeros cost next to nothing once compressed, but a long run would still be unpacked.
	longestGap = 4096
)

var errUnexpectedModule = errors.New("the module's data is not laid out as Go's linker does it")

type segment struct {
	offset int
	data   []byte
}

// joinSegments leaves the module's memory as it was. Go's linker cuts the data at every eight zeros,
// into some 66,000 segments, whose offsets are a tenth of the download.
func joinSegments(module []byte) ([]byte, error) {
	joined := slices.Clone(module[:preambleBytes])
	for rest := reader(module[preambleBytes:]); len(rest) > 0; {
		id := rest.take(1)[0]
		content := rest.take(rest.number())
		if id == dataSection {
			segments, err := readSegments(content)
			if err != nil {
				return nil, err
			}
			content = appendNumber(nil, len(segments))
			for _, s := range segments {
				content = append(appendSigned(append(content, 0, i32Const), s.offset), end)
				content = append(appendNumber(content, len(s.data)), s.data...)
			}
		}
		joined = append(appendNumber(append(joined, id), len(content)), content...)
	}
	return joined, nil
}

func readSegments(section reader) (joined []segment, err error) {
	segments := make([]segment, section.number())
	for i := range segments {
		start, offset, stop := section.take(2), section.number(), section.take(1)
		if start[0] != 0 || start[1] != i32Const || stop[0] != end {
			return nil, errUnexpectedModule
		}
		segments[i] = segment{offset, slices.Clone(section.take(section.number()))}
	}
	slices.SortStableFunc(segments, func(a, b segment) int { return a.offset - b.offset })
	joined = []segment{segments[0]}
	for _, next := range segments[1:] {
		last := &joined[len(joined)-1]
		switch gap := next.offset - last.offset - len(last.data); {
		case gap < 0:
			return nil, errUnexpectedModule
		case gap > longestGap:
			joined = append(joined, next)
		default:
			last.data = append(append(last.data, make([]byte, gap)...), next.data...)
		}
	}
	return joined, nil
}

type reader []byte

func (r *reader) take(n int) []byte {
	taken := (*r)[:n]
	*r = (*r)[n:]
	return taken
}

// number reads LEB128. A signed one that is not negative reads the same.
func (r *reader) number() int {
	value, n := binary.Uvarint(*r)
	r.take(n)
	return int(value) //nolint:gosec // They have 32 bits.
}

func appendNumber(to []byte, n int) []byte { return binary.AppendUvarint(to, uint64(n)) } //nolint:gosec // Never negative.

// appendSigned adds a byte where the last one would read as a sign.
func appendSigned(to []byte, n int) []byte {
	to = appendNumber(to, n)
	if last := &to[len(to)-1]; *last&0x40 != 0 {
		*last |= 0x80
		return append(to, 0)
	}
	return to
}
