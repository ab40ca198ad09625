package web

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"hash"
	"net/http"
	"sync"

	"secrt/app/internal/random"
)

// One IPv6 customer holds at least this many bits of network, and all the rest.
const ipv6NetworkBits = 64

// Clients tells callers apart without keeping their addresses. Its key lives
// only in memory, so after a restart no stored hash can be tested against one.
type Clients struct {
	proxies Proxies
	macs    sync.Pool
}

// NewClients draws a new key.
func NewClients(proxies Proxies) *Clients {
	key := random.Bytes(sha256.Size)
	return &Clients{proxies, sync.Pool{New: func() any { return hmac.New(sha256.New, key) }}}
}

// Key returns a keyed hash of the caller's address.
func (c *Clients) Key(r *http.Request) string {
	address := c.proxies.ClientAddress(r)
	if address.Is6() {
		network, _ := address.Prefix(ipv6NetworkBits)
		address = network.Addr()
	}
	mac := c.macs.Get().(hash.Hash)
	defer c.macs.Put(mac)
	mac.Reset()
	mac.Write(address.AsSlice())
	return "ip:" + base64.RawURLEncoding.EncodeToString(mac.Sum(nil)[:16])
}
