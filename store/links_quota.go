package store

import "errors"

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
	if refusal, err = checkQuota(c, link, quota); refusal == nil {
		return nil, err
	}
	// Expired links count until they are reaped, and that is not the sender's fault.
	if _, err := deleteExpiredLinks(c, link.CreatedAt); err != nil {
		return nil, err
	}
	return checkQuota(c, link, quota)
}

func checkQuota(c *writeConn, link Link, quota Quota) (refusal, err error) {
	var ownerLinks, ownerBytes, allLinks, allBytes int64
	err = c.queryRow(`SELECT coalesce(own.links, 0), coalesce(own.bytes, 0), everyone.links, everyone.bytes
		FROM link_usage AS everyone LEFT JOIN link_usage AS own ON own.owner = ? WHERE everyone.owner = ''`,
		link.Owner).scan(&ownerLinks, &ownerBytes, &allLinks, &allBytes)
	if err != nil && !errors.Is(err, ErrNotFound) {
		return nil, err
	}
	over := func(used, limit int64) bool { return limit > 0 && used > limit }
	size := int64(len(link.Envelope))
	switch {
	case over(ownerLinks+1, quota.OwnerLinks):
		refusal = ErrOwnerLinks
	case over(ownerBytes+size, quota.OwnerBytes):
		refusal = ErrOwnerBytes
	case over(allBytes+size+(allLinks+1)*rowOverheadBytes, quota.TotalBytes):
		refusal = ErrTotalBytes
	}
	return refusal, nil
}
