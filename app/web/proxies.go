package web

import (
	"fmt"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// Proxies are the networks whose X-Forwarded headers are believed.
type Proxies []netip.Prefix

// ParseProxies reads addresses and networks separated by commas, or "none".
func ParseProxies(text string) (Proxies, error) {
	var proxies Proxies
	if text == "none" {
		return proxies, nil
	}
	for entry := range strings.FieldsSeq(strings.ReplaceAll(text, ",", " ")) {
		network, err := ParseNetwork(entry)
		if err != nil {
			return nil, err
		}
		proxies = append(proxies, network)
	}
	return proxies, nil
}

// ParseNetwork reads a network, or an address as the network of one.
func ParseNetwork(text string) (netip.Prefix, error) {
	network, err := netip.ParsePrefix(text)
	if address, addressErr := netip.ParseAddr(text); addressErr == nil {
		network, err = address.Prefix(address.BitLen())
	}
	if err != nil {
		return network, fmt.Errorf("%.60q is not an address or a network such as 10.0.0.0/8", text)
	}
	// Clients' addresses are compared as IPv4 wherever they are that.
	const mappedBits = 96
	if network.Addr().Is4In6() && network.Bits() >= mappedBits {
		network = netip.PrefixFrom(network.Addr().Unmap(), network.Bits()-mappedBits)
	}
	return network.Masked(), nil
}

func (p Proxies) contain(address netip.Addr) bool {
	return slices.ContainsFunc(p, func(network netip.Prefix) bool { return network.Contains(address) })
}

// Sent reports whether a trusted proxy made the request.
func (p Proxies) Sent(r *http.Request) bool { return p.contain(parseHop(r.RemoteAddr)) }

// Header returns the first value of a header, if a trusted proxy made the request.
func (p Proxies) Header(r *http.Request, name string) string {
	value, _, _ := strings.Cut(r.Header.Get(name), ",")
	if value == "" || !p.Sent(r) {
		return ""
	}
	return strings.TrimSpace(value)
}

// ClientAddress returns the rightmost hop that is not a trusted proxy.
// Anything left of that hop is the client's own claim.
func (p Proxies) ClientAddress(r *http.Request) netip.Addr {
	address := parseHop(r.RemoteAddr)
	if r.Header["X-Forwarded-For"] == nil {
		return address
	}
	hops := strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")
	for _, text := range slices.Backward(hops) {
		hop := parseHop(text)
		if !p.contain(address) || !hop.IsValid() {
			break
		}
		address = hop
	}
	return address
}

func parseHop(text string) netip.Addr {
	text = strings.TrimSpace(text)
	withPort, err := netip.ParseAddrPort(text)
	address := withPort.Addr()
	if err != nil {
		address, _ = netip.ParseAddr(strings.Trim(text, "[]"))
	}
	return address.Unmap().WithZone("")
}
