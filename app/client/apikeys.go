package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"secrt/app/crypto/apikey"
	"secrt/app/crypto/notes"
	"secrt/app/wire"
)

// ErrKeyWithoutNotes comes with a key that works, but could not be given the notes key.
var ErrKeyWithoutNotes = errors.New("the API key works, but cannot read notes")

// CreateAPIKey makes a key for the session's account. Unless notesKey is nil, the key can read notes.
func (c *Client) CreateAPIKey(ctx context.Context, label string, notesKey *notes.Key) (apikey.Key, error) {
	key := apikey.New()
	created, err := ask[wire.RegisterKeyResponse](ctx, c, http.MethodPost, "/api/v1/apikeys/register",
		wire.RegisterKeyRequest{AuthToken: key.AuthToken(), Label: label})
	if err != nil {
		return apikey.Key{}, err
	}
	return c.completeKey(ctx, key, created.Prefix, notesKey)
}

func (c *Client) completeKey(ctx context.Context, key apikey.Key, prefix string, notesKey *notes.Key) (apikey.Key, error) {
	key.Prefix = prefix
	key, err := apikey.Parse(key.Text())
	if err != nil {
		return apikey.Key{}, errors.New("the server named the key with an unusable prefix")
	}
	if notesKey == nil {
		return key, nil
	}
	asKey := c.with(WithAPIKey(key))
	accountID, err := asKey.notesAccount(ctx)
	if err == nil {
		err = asKey.storeForAPIKey(ctx, accountID, *notesKey)
	}
	if err != nil {
		err = fmt.Errorf("%w: %w", ErrKeyWithoutNotes, err)
	}
	return key, err
}

// Device is a request for an API key, which a person approves in a signed-in browser.
type Device struct {
	// URL is the page to open there, and UserCode what it will show.
	URL, UserCode string

	client   *Client
	started  wire.DeviceStartResponse
	key      apikey.Key
	transfer notes.Transfer
}

// RequestAPIKey starts a [Device].
func (c *Client) RequestAPIKey(ctx context.Context) (d *Device, err error) {
	d = &Device{client: c.anonymous(), key: apikey.New(), transfer: notes.NewTransfer()}
	d.started, err = ask[wire.DeviceStartResponse](ctx, d.client, http.MethodPost, "/api/v1/auth/device/start",
		wire.DeviceStartRequest{AuthToken: d.key.AuthToken(), PublicKey: d.transfer.PublicKey()})
	if err != nil {
		return nil, err
	}
	d.URL, d.UserCode = d.started.VerificationURL, d.started.UserCode
	if page, err := url.Parse(d.URL); d.started.URLInferred || err != nil || page.Scheme != "https" && page.Scheme != "http" {
		d.URL = c.base + "/device?code=" + url.QueryEscape(d.UserCode)
	}
	return d, nil
}

// Wait returns the key once it is approved. If the browser offers the notes key
// too, Wait calls compare with six digits that the browser must show as well.
func (d *Device) Wait(ctx context.Context, compare func(digits string)) (apikey.Key, error) {
	var shown string
	for {
		polled, err := d.poll(ctx)
		if err != nil {
			return apikey.Key{}, err
		}
		if polled.Transfer != nil {
			polled.OfferedKey = polled.Transfer.PublicKey
		}
		wrapper, digits, meetErr := d.transfer.Meet(polled.OfferedKey)
		if meetErr == nil && digits != shown {
			shown = digits
			compare(digits)
		}
		switch {
		case polled.Status != "complete":
			continue
		case polled.Transfer == nil:
			return d.client.completeKey(ctx, d.key, polled.Prefix, nil)
		}
		var notesKey notes.Key
		if meetErr == nil {
			if notesKey, meetErr = wrapper.Unwrap(notes.Wrapped{Ciphertext: polled.Transfer.Ciphertext, Nonce: polled.Transfer.Nonce}); meetErr == nil {
				return d.client.completeKey(ctx, d.key, polled.Prefix, &notesKey)
			}
		}
		key, err := d.client.completeKey(ctx, d.key, polled.Prefix, nil)
		return key, cmp.Or(err, fmt.Errorf("%w: %w", ErrKeyWithoutNotes, meetErr))
	}
}

// poll waits its turn, and longer if the server says so.
func (d *Device) poll(ctx context.Context) (wire.PollResponse, error) {
	for wait := time.Duration(min(max(d.started.Interval, 1), 60)) * time.Second; ; {
		select {
		case <-ctx.Done():
			return wire.PollResponse{}, ctx.Err()
		case <-time.After(wait):
		}
		polled, err := ask[wire.PollResponse](ctx, d.client, http.MethodPost, "/api/v1/auth/device/poll", wire.DevicePollRequest{DeviceCode: d.started.DeviceCode})
		switch failure, refused := errors.AsType[*Error](err); {
		case refused && failure.Status == http.StatusTooManyRequests:
			wait = max(wait, failure.RetryAfter)
		case refused && failure.Message == "expired_token":
			return polled, errors.New("the code expired before it was approved; try again")
		default:
			return polled, err
		}
	}
}
