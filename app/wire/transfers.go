package wire

import "time"

// Transfer is the notes key, encrypted for another device.
type Transfer struct {
	Ciphertext Bytes `json:"ct"`
	Nonce      Bytes `json:"nonce"`
	PublicKey  Bytes `json:"ecdh_public_key"`
}

// DeviceStartRequest is the body of POST /api/v1/auth/device/start.
type DeviceStartRequest struct {
	AuthToken Bytes `json:"auth_token"`
	PublicKey Bytes `json:"ecdh_public_key,omitzero"`
}

// DeviceStartResponse answers a [DeviceStartRequest].
type DeviceStartResponse struct {
	DeviceCode      string `json:"device_code"`
	UserCode        string `json:"user_code"`
	VerificationURL string `json:"verification_url"`
	// URLInferred is as [CreateResponse.ShareURLInferred].
	URLInferred bool `json:"verification_url_inferred,omitzero"`
	ExpiresIn   int  `json:"expires_in"`
	Interval    int  `json:"interval"`
}

// DevicePollRequest is the body of POST /api/v1/auth/device/poll.
type DevicePollRequest struct {
	DeviceCode string `json:"device_code"`
}

// DeviceChallenge answers GET /api/v1/auth/device/challenge.
type DeviceChallenge struct {
	UserCode  string `json:"user_code"`
	PublicKey Bytes  `json:"ecdh_public_key,omitzero"`
	Status    string `json:"status"`
}

// PairStartRequest is the body of POST /api/v1/auth/pair/start.
type PairStartRequest struct {
	PublicKey Bytes `json:"ecdh_public_key"`
}

// PairStartResponse answers a [PairStartRequest].
type PairStartResponse struct {
	UserCode  string    `json:"user_code"`
	PollToken string    `json:"displayer_poll_token"`
	ExpiresAt time.Time `json:"expires_at"`
}

// PairPollRequest is the body of POST /api/v1/auth/pair/poll and /cancel.
type PairPollRequest struct {
	PollToken string `json:"poll_token"`
}

// PairChallenge answers GET /api/v1/auth/pair/challenge.
type PairChallenge struct {
	PublicKey Bytes `json:"displayer_ecdh_public_key"`
}

// OfferRequest is the body of device/offer and pair/offer. It shows the approver's
// public key early, so that both sides can compare codes before anything is sent.
type OfferRequest struct {
	UserCode  string `json:"user_code"`
	PublicKey Bytes  `json:"ecdh_public_key"`
}

// ApproveRequest is the body of device/approve and pair/approve.
type ApproveRequest struct {
	UserCode string    `json:"user_code"`
	Transfer *Transfer `json:"amk_transfer,omitzero"`
}

// PollResponse answers device/poll and pair/poll.
type PollResponse struct {
	Status string `json:"status"`
	// OfferedKey is set between an offer and the approval.
	OfferedKey Bytes     `json:"ecdh_public_key,omitzero"`
	Prefix     string    `json:"prefix,omitzero"`
	Transfer   *Transfer `json:"amk_transfer,omitzero"`
}
