package load

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
)

// connection does without net/http, which would take much of the processor from the server.
type connection struct {
	conn    net.Conn
	answers *bufio.Reader
	server  *url.URL
	from    netip.Addr
	request []byte
	answer  []byte
}

// call returns an answer that lasts until the next call.
func (c *connection) call(method, path string, body []byte) ([]byte, error) {
	c.request = append(c.request[:0], method+" "+c.server.Path+path+" HTTP/1.1\r\nHost: "+c.server.Host+"\r\n"...)
	if c.from.IsValid() {
		c.request = append(c.request, "X-Forwarded-For: "+c.from.String()+"\r\n"...)
	}
	if body != nil {
		c.request = append(c.request, "Content-Type: application/json\r\nContent-Length: "+strconv.Itoa(len(body))+"\r\n"...)
	}
	c.request = append(append(c.request, "\r\n"...), body...)
	if _, err := c.conn.Write(c.request); err != nil {
		return nil, err
	}
	succeeded, length, err := c.readHeader()
	if err != nil {
		return nil, err
	}
	c.answer = slices.Grow(c.answer[:0], length)[:length]
	if _, err = io.ReadFull(c.answers, c.answer); err == nil && !succeeded {
		err = fmt.Errorf("%s %s is refused: %.200q", method, path, c.answer)
	}
	return c.answer, err
}

func (c *connection) readHeader() (succeeded bool, length int, err error) {
	const lengthField, longestAnswer = "content-length:", 1 << 20
	line, err := c.answers.ReadSlice('\n')
	succeeded, length = bytes.HasPrefix(line, []byte("HTTP/1.1 20")), -1
	for ; err == nil && len(line) > len("\r\n"); line, err = c.answers.ReadSlice('\n') {
		if len(line) > len(lengthField) && bytes.EqualFold(line[:len(lengthField)], []byte(lengthField)) {
			length, _ = strconv.Atoi(string(bytes.TrimSpace(line[len(lengthField):])))
		}
	}
	if err == nil && (length < 0 || length > longestAnswer) {
		err = errors.New("the answer has no usable Content-Length")
	}
	return succeeded, length, err
}
