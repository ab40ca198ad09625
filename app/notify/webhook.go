package notify

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/go-json-experiment/json"

	"secrt/app/internal/version"
	"secrt/store"
)

// A redirect would take the signed body to an address that the operator did not choose.
var webhookClient = &http.Client{
	Timeout:       sendTimeout,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

type webhookBody struct {
	Type      store.NoticeType `json:"type"`
	Timestamp time.Time        `json:"timestamp"`
	Data      struct {
		ID        string `json:"id"`
		AccountID string `json:"account_id,omitzero"`
		ViewsLeft *int   `json:"views_left,omitzero"`
	} `json:"data"`
}

func (c *Courier) webhookBody(n store.Notice) (body []byte, contentType string, err error) {
	if c.config.WebhookAsText {
		return []byte(sentence(n)), "text/plain; charset=utf-8", nil
	}
	event := webhookBody{Type: n.Type, Timestamp: n.At}
	if event.Data.ID, event.Data.AccountID = n.Subject, n.AccountID; n.Type == store.NoticeOpened {
		event.Data.ViewsLeft = &n.ViewsLeft
	}
	body, err = json.Marshal(event)
	return body, "application/json", err
}

// postWebhook signs as https://www.standardwebhooks.com describes.
func (c *Courier) postWebhook(ctx context.Context, n store.Notice) error {
	body, contentType, err := c.webhookBody(n)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.config.WebhookURL.String(), bytes.NewReader(body))
	if err != nil {
		return err
	}
	timestamp := strconv.FormatInt(c.now().Unix(), 10)
	mac := hmac.New(sha256.New, c.config.WebhookSecret)
	fmt.Fprintf(mac, "%s.%s.%s", n.MessageID, timestamp, body)
	request.Header = http.Header{
		"Content-Type": {contentType}, "User-Agent": {"secrt/" + version.Number},
		"Webhook-Id": {n.MessageID}, "Webhook-Timestamp": {timestamp}, "Webhook-Signature": {"v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil))},
	}
	if c.config.WebhookAsText {
		request.Header.Set("Title", "secrt: "+wordings[n.Type].subject)
	}
	response, err := webhookClient.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return failure.Err // The URL is left out: an ntfy topic is a password.
	} else if err != nil {
		return err
	}
	_ = response.Body.Close() // Only the status counts.
	if response.StatusCode >= http.StatusMultipleChoices {
		return fmt.Errorf("the receiver answered %d", response.StatusCode)
	}
	return nil
}
