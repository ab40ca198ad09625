package accounts

import (
	"cmp"
	"errors"
	"net/http"

	"secrt/app/web"
	"secrt/app/wire"
)

const pollSeconds = 2

// StartDevice lets a terminal ask for an API key. Its root never leaves the terminal.
func (a *Accounts) StartDevice(w http.ResponseWriter, r *http.Request) error {
	request, err := readLimited[wire.DeviceStartRequest](a, a.signIns, w, r)
	if err := cmp.Or(err, exactly("auth_token", request.AuthToken, 32)); err != nil {
		return err
	}
	if request.PublicKey != nil {
		if err := exactly("ecdh_public_key", request.PublicKey, publicKeyBytes); err != nil {
			return err
		}
	}
	userCode, deviceCode, _ := startTransfer(a.devices, transfer{authToken: request.AuthToken, waitingKey: request.PublicKey})
	return web.WriteJSON(w, http.StatusOK, wire.DeviceStartResponse{
		DeviceCode: deviceCode, UserCode: userCode, VerificationURL: a.site.BaseURL(r) + "/device?code=" + userCode,
		URLInferred: a.site.URL == nil, ExpiresIn: int(pendingLifetime.Seconds()), Interval: pollSeconds,
	})
}

// PollDevice hands the approval over, once.
func (a *Accounts) PollDevice(w http.ResponseWriter, r *http.Request) error {
	request, err := readLimited[wire.DevicePollRequest](a, a.polls, w, r)
	if err != nil {
		return err
	}
	var response wire.PollResponse
	found := a.devices.update(request.DeviceCode, func(t *transfer) bool {
		response = wire.PollResponse{Status: "authorization_pending", OfferedKey: t.offeredKey}
		if t.state == stateApproved {
			response = wire.PollResponse{Status: "complete", Prefix: t.prefix, Transfer: t.sealed}
		}
		return t.state != stateApproved
	})
	if !found {
		return web.Errorf(http.StatusBadRequest, wire.CodeUnknownCode, "expired_token") // The reference CLI matches these words.
	}
	return web.WriteJSON(w, http.StatusOK, response)
}

func deviceWaits(t *transfer) error {
	if t.state != stateWaiting {
		return errUnknownCode
	}
	return nil
}

// ShowDevice gives the approver the terminal's public key.
func (a *Accounts) ShowDevice(w http.ResponseWriter, r *http.Request) error {
	var response wire.DeviceChallenge
	err := a.withUserCode(r, a.devices, r.URL.Query().Get("user_code"), func(t *transfer) error {
		response = wire.DeviceChallenge{UserCode: t.userCode, PublicKey: t.waitingKey, Status: t.state}
		return deviceWaits(t)
	})
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, response)
}

// OfferToDevice lets the terminal show the comparison code.
func (a *Accounts) OfferToDevice(w http.ResponseWriter, r *http.Request) error {
	return a.offer(w, r, a.devices, deviceWaits)
}

// ApproveDevice registers the terminal's key for the caller's account.
func (a *Accounts) ApproveDevice(w http.ResponseWriter, r *http.Request) error {
	request, err := readApproval(w, r)
	if err != nil {
		return err
	}
	// Reserving it first keeps two approvals from making two keys, without holding the table during a write.
	var reserved transfer
	err = a.withUserCode(r, a.devices, request.UserCode, func(t *transfer) error {
		if err := deviceWaits(t); err != nil {
			return err
		}
		t.state = stateApproving
		reserved = *t
		return nil
	})
	if errors.Is(err, errUnknownCode) {
		return web.Errorf(http.StatusBadRequest, wire.CodeUnknownCode, "%s", err) // The reference's status on this route.
	} else if err != nil {
		return err
	}
	key, err := a.createKey(r, reserved.authToken, "Terminal "+reserved.userCode)
	a.devices.update(a.devices.latest(func(t transfer) bool { return t.userCode == reserved.userCode }), func(t *transfer) bool {
		if t.state = stateWaiting; err == nil {
			t.state, t.prefix, t.authToken = stateApproved, key.Prefix, nil
		}
		if a.site.Notes {
			t.sealed = request.Transfer
		}
		return true
	})
	return web.OK(w, err)
}
