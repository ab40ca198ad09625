package store

import (
	"cmp"
	"errors"
)

// rowOverheadBytes is roughly what a link takes besides its envelope. Counting
// it keeps a flood of tiny envelopes within the storage cap too.
const rowOverheadBytes = 256

// Quota bounds what CreateLink accepts. Zero means no limit.
type Quota struct {
	OwnerLinks int64
	OwnerBytes int64
	TotalBytes int64
}

// The ways to exceed a [Quota].
var (
	ErrOwnerLinks = errors.New("the owner has too many links")
	ErrOwnerBytes = errors.New("the owner's links are too large")
	ErrTotalBytes = errors.New("the storage cap is reached")
)

// admit returns the reason to refuse link, if there is one.
func admit(c *writeConn, link Link, quota Quota) (refusal, err error) {
	if refusal, err = checkQuota(c, link.Owner, 1, int64(len(link.Envelope)), quota); refusal == nil {
		return nil, err
	}
	// Expired links count until they are reaped, and that is not the sender's fault.
	if _, err := expireLinks(c, link.CreatedAt); err != nil {
		return nil, err
	}
	return checkQuota(c, link.Owner, 1, int64(len(link.Envelope)), quota)
}

// resizeLink counts growth against the link's owner. Shrinking always passes.
func resizeLink(c *writeConn, id string, growth int64, quota Quota) error {
	var owner string
	if err := c.queryRow(`SELECT owner FROM links WHERE id = ?`, id).scan(&owner); err != nil {
		return err
	}
	if refusal, err := checkQuota(c, owner, 0, growth, quota); err != nil || refusal != nil && growth > 0 {
		return cmp.Or(err, refusal)
	}
	return cmp.Or(c.exec(`UPDATE links SET size = size + ? WHERE id = ?`, growth, id), c.count(owner, 0, growth))
}

// checkQuota returns the reason why owner may not add so many links and bytes, if there is one.
func checkQuota(c *writeConn, owner string, links, size int64, quota Quota) (refusal, err error) {
	own, ownErr := c.usageOf(owner)
	all, allErr := c.usageOf(everyone)
	if err := cmp.Or(ownErr, allErr); err != nil {
		return nil, err
	}
	over := func(used, limit int64) bool { return limit > 0 && used > limit }
	switch {
	case links > 0 && over(own.links+links, quota.OwnerLinks):
		refusal = ErrOwnerLinks
	case over(own.bytes+size, quota.OwnerBytes):
		refusal = ErrOwnerBytes
	case over(all.bytes+size+(all.links+links)*rowOverheadBytes, quota.TotalBytes):
		refusal = ErrTotalBytes
	}
	return refusal, nil
}
