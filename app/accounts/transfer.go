package accounts

import (
	"bytes"
	"cmp"
	"crypto/subtle"
	"net/http"
	"strings"
	"time"

	"secrt/app/internal/random"
	"secrt/app/web"
	"secrt/app/wire"
)

const (
	// No 0, O, 1 or I, which people confuse.
	userCodeAlphabet = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789"
	publicKeyBytes   = 65

	stateWaiting   = "pending"
	stateApproving = "approving"
	stateApproved  = "approved"
	stateCancelled = "cancelled"
)

// transfer is a device that waits for a signed-in browser: a terminal that
// wants an API key, or another browser that wants the notes key.
type transfer struct {
	userCode string
	state    string
	// accountID is set for a pairing, and authToken for a terminal.
	accountID string
	authToken []byte

	waitingKey, offeredKey []byte
	prefix                 string
	sealed                 *wire.Transfer
}

func startTransfer(table *pending[transfer], t transfer) (userCode, pollToken string, expiresAt time.Time) {
	t.userCode, t.state = random.Text(userCodeAlphabet, 4)+"-"+random.Text(userCodeAlphabet, 4), stateWaiting
	pollToken, expiresAt = table.add(t)
	return t.userCode, pollToken, expiresAt
}

// withUserCode lets change see and alter the transfer that a person has named,
// in whatever case and spacing. A code is short, so guessing is rate limited.
func (a *Accounts) withUserCode(r *http.Request, table *pending[transfer], code string, change func(*transfer) error) error {
	if err := a.polls.Take(a.clients.Key(r), a.now()); err != nil {
		return err
	}
	bare := func(code string) []byte {
		return []byte(strings.ToUpper(strings.Join(strings.Fields(strings.ReplaceAll(code, "-", " ")), "")))
	}
	wanted := bare(code)
	var err error = errUnknownCode
	table.update(table.latest(func(t transfer) bool { return subtle.ConstantTimeCompare(bare(t.userCode), wanted) == 1 }), func(t *transfer) bool {
		err = change(t)
		return true
	})
	return err
}

var errUnknownCode = web.Errorf(http.StatusNotFound, wire.CodeUnknownCode, "no device is waiting with that code; it may have expired or been used")

// offer shows the approver's public key to the waiting device.
func (a *Accounts) offer(w http.ResponseWriter, r *http.Request, table *pending[transfer], joinable func(*transfer) error) error {
	request, err := web.ReadJSON[wire.OfferRequest](w, r)
	if err := cmp.Or(err, exactly("ecdh_public_key", request.PublicKey, publicKeyBytes)); err != nil {
		return err
	}
	return web.OK(w, a.withUserCode(r, table, request.UserCode, func(t *transfer) error {
		if err := joinable(t); err != nil {
			return err
		}
		t.offeredKey = bytes.Clone(request.PublicKey)
		return nil
	}))
}

func readApproval(w http.ResponseWriter, r *http.Request) (wire.ApproveRequest, error) {
	request, err := web.ReadJSON[wire.ApproveRequest](w, r)
	if sealed := request.Transfer; err == nil && sealed != nil {
		err = cmp.Or(exactly("ct", sealed.Ciphertext, wrappedKeyBytes), exactly("nonce", sealed.Nonce, nonceBytes),
			exactly("ecdh_public_key", sealed.PublicKey, publicKeyBytes))
	}
	return request, err
}
