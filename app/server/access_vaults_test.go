package server

import (
	"maps"

	"secrt/app/wire"
)

func ownItem(body any) target { return func(w *world) (string, any) { return w.owner.newItem(), body } }

func ownVault(body any) target {
	return func(w *world) (string, any) { return w.owner.newVault(), body }
}

func itemAndLink(attached bool) target {
	return func(w *world) (string, any) {
		ids := w.owner.newItem() + "/links/" + w.owner.newLink()
		if attached {
			w.owner.do("PUT /v1/secrets/"+ids, "").expect(200)
		}
		return ids, ""
	}
}

// inVault has a seventh status, for the vault's own machine. Another vault's gets 404 then, and elsewhere machines are nobody.
const inVault = ownerOnly + " 200"

func init() { //nolint:gochecknoinits // It is one table, in two files.
	maps.Copy(accessTable, map[string]accessRow{
		"GET /vaults": {memberPage, none},
		// The others have no account key.
		"GET /v1/account/keys": {"401 401 409 409 401 200", none},
		"POST /v1/vaults":      {"401 401 409 409 401 201", with(wire.NewVault{WrappedKey: someKey})},
		"PUT /v1/account/keys": {ownerOnly, func(w *world) (string, any) {
			a := newAuthenticator("ES256")
			w.owner.addPasskey(a)
			return "", wire.PasskeyKey{CredentialID: a.id, WrappedPrivateKey: someKey}
		}},
		"GET /v1/people/{id}":          {anySession, func(w *world) (string, any) { return w.owner.accountID, "" }},
		"GET /v1/vaults":               {anySession, none},
		"PATCH /v1/vaults/{vault}":     {ownerOnly, ownVault(wire.VaultChange{Name: someKey})},
		"DELETE /v1/vaults/{vault}":    {ownerOnly, ownVault("")},
		"GET /v1/vaults/{vault}/share": {ownerOnly, ownVault("")},
		"POST /v1/vaults/{vault}/share": {ownerOnly, func(w *world) (string, any) {
			return w.vaultID, wire.Share{AccountID: w.joinWithPassphrase(w.x).accountID, WrappedKey: someKey}
		}},
		"DELETE /v1/vaults/{vault}/share/{id}": {ownerOnly, func(w *world) (string, any) {
			return w.vaultID + "/share/" + w.owner.shareWithNew(w.vaultID, "").accountID, ""
		}},
		"POST /v1/vaults/{vault}/rotate": {ownerOnly, func(w *world) (string, any) {
			return w.owner.newVault(), wire.Rotation{Revision: 1, Members: []wire.Share{{AccountID: w.owner.accountID, WrappedKey: someKey}}}
		}},
		"POST /v1/credentials/machine": {"401 401 404 404 401 201", func(w *world) (string, any) { return "", newMachineRequest(w.vaultID, "") }},
		"GET /v1/credentials/machine":  {ownerOnly, none},
		"DELETE /v1/credentials/machine/{id}": {ownerOnly, func(w *world) (string, any) {
			_, id := w.owner.newMachine(newMachineRequest(w.vaultID, ""))
			return id, ""
		}},
		"POST /v1/auth/machine": {open, func(w *world) (string, any) {
			_, id := w.stranger.newMachine(newMachineRequest(w.stranger.newVault(), ""))
			return "", wire.MachineSignIn{ID: id, AuthSecret: someKey}
		}},

		"GET /v1/secrets":                         {inVault, none},
		"GET /v1/secrets/{key_ref}":               {inVault, ownItem("")},
		"PUT /v1/secrets/{key_ref}":               {inVault, ownItem(content(20))},
		"DELETE /v1/secrets/{key_ref}":            {inVault, ownItem("")},
		"POST /v1/secrets/{key_ref}/purge":        {inVault, ownItem("")},
		"GET /v1/secrets/{key_ref}/versions":      {inVault, ownItem("")},
		"POST /v1/secrets/{key_ref}/restore":      {inVault, ownItem(wire.Restore{Version: 1})},
		"POST /v1/batches/{id}":                   {inVault, func(*world) (string, any) { return "b", `{"secrets":[]}` }},
		"POST /v1/batches/{id}/commit":            {inVault, func(*world) (string, any) { return "b", wire.Commit{} }},
		"GET /v1/secrets/{key_ref}/links":         {ownerOnly, ownItem("")},
		"PUT /v1/secrets/{key_ref}/links/{id}":    {ownerOnly, itemAndLink(false)},
		"DELETE /v1/secrets/{key_ref}/links/{id}": {ownerOnly, itemAndLink(true)},
	})
}
