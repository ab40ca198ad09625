package store

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
)

// Offsets and sizes are from https://www.sqlite.org/fileformat2.html.
const (
	logHeaderBytes   = 32
	frameHeaderBytes = 24
	leafHeaderBytes  = 8
	maxPageBytes     = 1 << 16

	// tableLeaf is the first byte of a page that holds rows. Overflow and
	// freelist pages start with a page number instead, and below maxPages
	// (832 GiB) no such number starts with this byte.
	tableLeaf = 0x0d
	maxPages  = tableLeaf<<24 - 1
)

// scrub zeroes the unused middle of every page of rows written since the last
// checkpoint. When SQLite rebalances a table it repacks rows and leaves their
// old copies there, where a later secure delete does not look.
func (c *writeConn) scrub() error {
	numbers, err := pagesToScrub(c.logPath())
	c.unscrubbed = slices.Compact(slices.Sorted(slices.Values(append(c.unscrubbed, numbers...))))
	if err != nil || len(c.unscrubbed) == 0 {
		return err
	}
	err = c.transaction(func() error {
		for _, number := range c.unscrubbed {
			if err := c.scrubPage(number); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		c.unscrubbed = nil
	}
	return err
}

// scrubPage judges by the page as it is now; the log only says where to look.
func (c *writeConn) scrubPage(number uint32) error {
	var page []byte
	err := c.queryRow(`SELECT data FROM sqlite_dbpage WHERE pgno = ?`, number).scan(&page)
	if errors.Is(err, ErrNotFound) {
		return nil // The file has shrunk since.
	}
	if err != nil || !hasLeftovers(page) {
		return err
	}
	clear(unusedSpace(page))
	return c.exec(`UPDATE sqlite_dbpage SET data = ? WHERE pgno = ?`, page, number)
}

// pagesToScrub lists the pages that have leftovers in any of their versions in the log.
func pagesToScrub(logPath string) ([]uint32, error) {
	// SQLite holds no locks on the log, so closing it here releases none.
	file, err := os.Open(logPath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	log := bufio.NewReaderSize(file, 1<<16)

	var numbers []uint32
	header := make([]byte, logHeaderBytes)
	_, err = io.ReadFull(log, header)
	frame := make([]byte, frameHeaderBytes+min(binary.BigEndian.Uint32(header[8:]), maxPageBytes))
	for err == nil {
		if _, err = io.ReadFull(log, frame); string(frame[8:16]) != string(header[16:24]) && err == nil {
			err = io.EOF // Another salt: the rest is from before the log was rewound.
		} else if err == nil && hasLeftovers(frame[frameHeaderBytes:]) {
			numbers = append(numbers, binary.BigEndian.Uint32(frame))
		}
	}
	if !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	return numbers, nil
}

var zeroPage [maxPageBytes]byte

func hasLeftovers(page []byte) bool {
	unused := unusedSpace(page)
	return string(unused) != string(zeroPage[:len(unused)])
}

// unusedSpace returns what lies between a table leaf's row pointers and its
// rows, and nothing for any other page.
func unusedSpace(page []byte) []byte {
	if len(page) < leafHeaderBytes || page[0] != tableLeaf {
		return nil
	}
	start := leafHeaderBytes + 2*int(binary.BigEndian.Uint16(page[3:]))
	end := int(binary.BigEndian.Uint16(page[5:]))
	if start > end || end > len(page) {
		return nil
	}
	return page[start:end]
}
