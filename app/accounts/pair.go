package accounts

import (
	"cmp"
	"net/http"

	"secrt/app/web"
	"secrt/app/wire"
)

var errOtherAccount = web.Errorf(http.StatusForbidden, wire.CodeForbidden, "that code belongs to another account")

// StartPairing lets a browser that lacks the notes key wait for one that has it.
func (a *Accounts) StartPairing(w http.ResponseWriter, r *http.Request) error {
	request, err := readLimited[wire.PairStartRequest](a, a.signIns, w, r)
	if err := cmp.Or(err, exactly("ecdh_public_key", request.PublicKey, publicKeyBytes)); err != nil {
		return err
	}
	userCode, token, expiresAt := startTransfer(a.pairings, transfer{accountID: web.AccountID(r), waitingKey: request.PublicKey})
	return web.WriteJSON(w, http.StatusOK, wire.PairStartResponse{UserCode: userCode, PollToken: token, ExpiresAt: expiresAt})
}

// withPollToken lets change see and alter the caller's own pairing, if it is still there.
func (a *Accounts) withPollToken(w http.ResponseWriter, r *http.Request, change func(*transfer) (keep bool)) error {
	request, err := readLimited[wire.PairPollRequest](a, a.polls, w, r)
	if err != nil {
		return err
	}
	a.pairings.update(request.PollToken, func(t *transfer) bool {
		if t.accountID != web.AccountID(r) {
			err = errOtherAccount
			return true
		}
		return change(t)
	})
	return err
}

// PollPairing hands the notes key over, once.
func (a *Accounts) PollPairing(w http.ResponseWriter, r *http.Request) error {
	response := wire.PollResponse{Status: "expired"}
	err := a.withPollToken(w, r, func(t *transfer) bool {
		response = wire.PollResponse{Status: t.state, OfferedKey: t.offeredKey, Transfer: t.sealed}
		return t.state != stateApproved
	})
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, response)
}

// CancelPairing takes the poll token, so that a glimpse of the code is not enough.
func (a *Accounts) CancelPairing(w http.ResponseWriter, r *http.Request) error {
	return web.OK(w, a.withPollToken(w, r, func(t *transfer) bool {
		if t.state == stateWaiting {
			t.state, t.offeredKey = stateCancelled, nil
		}
		return true
	}))
}

func pairingWaits(r *http.Request, t *transfer) error {
	switch {
	case t.accountID != web.AccountID(r):
		return errOtherAccount
	case t.state != stateWaiting:
		ended := web.Errorf(http.StatusConflict, wire.CodeUnknownCode, "that pairing was %s already", t.state)
		ended.Body.State = t.state
		return ended
	}
	return nil
}

// ShowPairing gives the approver the waiting browser's public key.
func (a *Accounts) ShowPairing(w http.ResponseWriter, r *http.Request) error {
	var response wire.PairChallenge
	err := a.withUserCode(r, a.pairings, r.URL.Query().Get("user_code"), func(t *transfer) error {
		response.PublicKey = t.waitingKey
		return pairingWaits(r, t)
	})
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, response)
}

// OfferToPairing lets the waiting browser show the comparison code.
func (a *Accounts) OfferToPairing(w http.ResponseWriter, r *http.Request) error {
	return a.offer(w, r, a.pairings, func(t *transfer) error { return pairingWaits(r, t) })
}

// ApprovePairing leaves the encrypted notes key for the waiting browser.
func (a *Accounts) ApprovePairing(w http.ResponseWriter, r *http.Request) error {
	request, err := readApproval(w, r)
	if err != nil {
		return err
	}
	if request.Transfer == nil {
		return web.BadRequest("amk_transfer is required")
	}
	return web.OK(w, a.withUserCode(r, a.pairings, request.UserCode, func(t *transfer) error {
		if err := pairingWaits(r, t); err != nil {
			return err
		}
		t.state, t.sealed, t.offeredKey = stateApproved, request.Transfer, nil
		return nil
	}))
}
