package server

import (
	"maps"
	"time"

	"secrt/app/internal/random"
	"secrt/app/wire"
)

func ownReceipt(body any) target {
	return func(w *world) (id string, _ any) {
		id, w.token = w.owner.linkWith(plainEnvelope, "")
		return id, body
	}
}

func ownRequest(body any) target {
	return func(w *world) (string, any) {
		w.token = token("right")
		return w.ownKey.newRequest(), body
	}
}

func freshUpload(claimed bool, body string) target {
	return func(w *world) (string, any) {
		sender := w.join()
		u := sender.upload(emptyChunk)
		if w.token = u.Token; claimed {
			sender.linkUpload(u, "").expect(201)
			w.token = w.lease(u.ID)
		}
		return u.ID, body
	}
}

// freshAddress keeps within the limits on codes.
func (w *world) freshAddress() string {
	w.clock = w.clock.Add(6 * time.Minute)
	w.box.Take()
	return random.Text("abcdefgh", 12) + "@example.org"
}

func init() { //nolint:gochecknoinits // It is one table, in several files.
	maps.Copy(accessTable, map[string]accessRow{
		"POST /api/v1/secrets/{id}/code": {open, func(w *world) (string, any) {
			address := w.freshAddress()
			id, _ := w.owner.linkWith(plainEnvelope, `,"allowed_emails":["`+address+`"]`)
			return id, wire.CodeRequest{Claim: token("right"), Email: address}
		}},
		"PATCH /api/v1/secrets/{id}":        {ownerOrKey, ownLink(`{"max_views":2}`)},
		"GET /api/v1/secrets/{id}/audit":    {ownerOrKey, ownLink("")},
		"GET /api/v1/receipts/{id}":         {open, ownReceipt("")},
		"PATCH /api/v1/receipts/{id}":       {open, ownReceipt(`{"max_views":2}`)},
		"POST /api/v1/receipts/{id}/burn":   {open, ownReceipt("")},
		"GET /api/v1/requests/{id}":         {open, ownRequest("")},
		"POST /api/v1/requests/{id}/answer": {open, ownRequest(`{"envelope":{}}`)},
		"PUT /api/v1/requests/{id}/key":     {ownerOrKey, ownRequest(note(60))},
		"POST /api/v1/mail/code":            {open, func(w *world) (string, any) { return "", wire.MailConfirmation{Email: w.freshAddress()} }},
		"POST /api/v1/mail/confirm": {open, func(w *world) (string, any) {
			address := w.freshAddress()
			w.post("/api/v1/mail/code", asJSON(wire.MailConfirmation{Email: address})).expect(200)
			return "", wire.MailConfirmation{Email: address, Code: w.box.Code()}
		}},

		"POST /api/v1/public/uploads":                {"413 413 413 413 413 413", with(`{"files":1}`)},
		"POST /api/v1/uploads":                       {"401 201 201 201 201 201", with(`{"files":1}`)},
		"PUT /api/v1/uploads/{id}/chunks/{number}":   {open, freshUpload(false, emptyChunk)},
		"DELETE /api/v1/uploads/{id}":                {open, freshUpload(false, "")},
		"GET /api/v1/downloads/{id}/chunks/{number}": {open, freshUpload(true, "")},
		"DELETE /api/v1/downloads/{id}":              {open, freshUpload(true, "")},

		"GET /v1/vaults/{vault}/audit":       {ownerOnly, ownVault("")},
		"POST /v1/secrets/{key_ref}/copied":  {inVault, ownItem("")},
		"GET /api/v1/operator/audit":         {operatorsOnly, none},
		"POST /api/v1/operator/audit/verify": {operatorsOnly, with("{}")},

		"GET /trust":                    {"404 404 404 404 404 404", none},
		"GET /trust/secrt-root.crt":     {"404 404 404 404 404 404", none},
		"GET /logo":                     {"404 404 404 404 404 404", none},
		"GET /.well-known/security.txt": {"404 404 404 404 404 404", none},
		"GET /request":                  {open, none},
		"GET /r/{id}":                   {open, ownLink("")},
		"GET /receipt/{id}":             {open, ownLink("")},
		"GET /inbox/{id}":               {open, ownLink("")},
		"GET /audit":                    {"303 303 403 200 303 403", none},
	})
}
