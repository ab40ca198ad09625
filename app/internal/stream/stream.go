// Package stream reads what comes in pieces.
package stream

import "io"

// Fill is io.ReadFull that passes the reader's own error on, so that an early end is not mistaken for a broken connection.
func Fill(from io.Reader, buffer []byte) (count int, err error) {
	for n := 0; err == nil && count < len(buffer); count += n {
		n, err = from.Read(buffer[count:])
	}
	return count, err
}
