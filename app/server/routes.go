package server

import (
	"secrt/app/links"
	"secrt/app/web"
	"secrt/views"
)

const anythingElse = "/"

type route struct {
	pattern string
	access  access
	handler web.Handler
}

func (s *Server) routes() []route {
	l, a, v := s.links, s.accounts, s.vaults
	senders := anyone
	if l.RequiresAccount() {
		senders = keyOrSession
	}
	routes := []route{
		{"GET /healthz", anyone, s.health},
		{"GET /api/v1/info", whoever, s.info},

		{"POST /api/v1/public/secrets", anyone, l.AsSender(l.Create)},
		{"POST /api/v1/secrets/{id}/peek", anyone, l.Peek},
		{"POST /api/v1/secrets/{id}/claim", anyone, l.Claim},
		{"POST /api/v1/secrets/{id}/code", anyone, l.SendCode},
		{"POST /api/v1/secrets", keyOrSession, l.AsSender(l.Create)},
		{"GET /api/v1/secrets", keyOrSession, l.AsOwner(l.List)},
		{"GET /api/v1/secrets/check", keyOrSession, l.AsOwner(l.Check)},
		{"GET /api/v1/secrets/{id}", keyOrSession, l.AsOwner(l.Show)},
		{"PATCH /api/v1/secrets/{id}", keyOrSession, l.AsOwner(l.Change)},
		{"POST /api/v1/secrets/{id}/burn", keyOrSession, l.AsOwner(l.Burn)},
		{"GET /api/v1/secrets/{id}/audit", keyOrSession, l.AsOwner(links.WithHistory(s.audit.LinkTrail))},
		{"GET /api/v1/receipts/{id}", anyone, l.ByToken(l.Show)},
		{"PATCH /api/v1/receipts/{id}", anyone, l.ByToken(l.Change)},
		{"POST /api/v1/receipts/{id}/burn", anyone, l.ByToken(l.Burn)},
		{"GET /api/v1/requests/{id}", anyone, l.ShowRequest},
		{"POST /api/v1/requests/{id}/answer", anyone, l.Answer},
		{"POST /api/v1/mail/code", senders, s.mail.StartConfirming},
		{"POST /api/v1/mail/confirm", senders, s.mail.Confirm},

		{"POST /api/v1/public/uploads", anyone, l.AsSender(l.StartUpload)},
		{"POST /api/v1/uploads", keyOrSession, l.AsSender(l.StartUpload)},
		{"PUT /api/v1/uploads/{id}/chunks/{number}", anyone, l.PutChunk},
		{"DELETE /api/v1/uploads/{id}", anyone, l.CancelUpload},
		{"GET /api/v1/downloads/{id}/chunks/{number}", anyone, l.GetChunk},
		{"DELETE /api/v1/downloads/{id}", anyone, l.FinishDownload},

		{"POST /v1/enroll", anyone, a.Enroll},
		{"GET /v1/enroll/{id}", anyone, a.ShowApplication},
		{"POST /api/v1/auth/invitation", anyone, a.CheckInvitation},
		{"POST /v1/accounts/init", anyone, a.Init},
		{"POST /v1/auth/srp/start", anyone, a.StartSRP},
		{"POST /v1/auth/srp/finish", anyone, a.FinishSRP},
		{"POST /v1/account/passphrase", session, a.AddPassphrase},
		{"POST /v1/account/rotate-passphrase", session, a.RotatePassphrase},

		{"POST /api/v1/auth/passkeys/register/start", anyone, a.StartRegister},
		{"POST /api/v1/auth/passkeys/register/finish", anyone, a.FinishRegister},
		{"POST /api/v1/auth/passkeys/login/start", anyone, a.StartLogin},
		{"POST /api/v1/auth/passkeys/login/finish", anyone, a.FinishLogin},
		{"POST /api/v1/auth/passkeys/add/start", session, a.StartAddPasskey},
		{"POST /api/v1/auth/passkeys/add/finish", session, a.FinishAddPasskey},
		{"GET /api/v1/auth/passkeys", session, a.ListPasskeys},
		{"PATCH /api/v1/auth/passkeys/{id}", session, a.LabelPasskey},
		{"POST /api/v1/auth/passkeys/{id}/revoke", session, a.RevokePasskey},

		{"GET /api/v1/auth/session", whoever, a.ShowSession},
		{"POST /api/v1/auth/logout", session, a.SignOut},
		{"GET /api/v1/auth/sessions", session, a.ListSessions},
		{"POST /api/v1/auth/sessions/{id}/revoke", session, a.EndSession},
		{"PATCH /api/v1/auth/account", session, a.Rename},
		{"DELETE /api/v1/auth/account", session, a.Delete},

		{"POST /api/v1/apikeys/register", session, a.RegisterKey},
		{"GET /api/v1/apikeys", session, a.ListKeys},
		{"POST /api/v1/apikeys/{prefix}/revoke", session, a.RevokeKey},
		{"POST /api/v1/auth/device/start", anyone, a.StartDevice},
		{"POST /api/v1/auth/device/poll", anyone, a.PollDevice},
		{"GET /api/v1/auth/device/challenge", session, a.ShowDevice},
		{"POST /api/v1/auth/device/offer", session, a.OfferToDevice},
		{"POST /api/v1/auth/device/approve", session, a.ApproveDevice},

		{"GET /v1/account/keys", session, v.ShowKeys},
		{"PUT /v1/account/keys", session, v.PutPasskeyKey},
		{"GET /v1/people/{id}", session, v.ShowPerson},
		{"POST /v1/vaults", session, v.Create},
		{"GET /v1/vaults", session, v.List},
		{"PATCH /v1/vaults/{vault}", session, v.Configure},
		{"DELETE /v1/vaults/{vault}", session, v.Delete},
		{"GET /v1/vaults/{vault}/share", session, v.ListMembers},
		{"POST /v1/vaults/{vault}/share", session, v.Share},
		{"DELETE /v1/vaults/{vault}/share/{id}", session, v.Unshare},
		{"POST /v1/vaults/{vault}/rotate", session, v.Rotate},
		{"GET /v1/vaults/{vault}/audit", session, s.audit.VaultTrail},
		{"POST /v1/credentials/machine", session, v.CreateMachine},
		{"GET /v1/credentials/machine", session, v.ListMachines},
		{"DELETE /v1/credentials/machine/{id}", session, v.RevokeMachine},
		{"POST /v1/auth/machine", anyone, v.SignInMachine},

		{"GET /v1/secrets", machineOrSession, v.ListItems},
		{"GET /v1/secrets/{key_ref}", machineOrSession, v.Get},
		{"PUT /v1/secrets/{key_ref}", machineOrSession, v.Put},
		{"DELETE /v1/secrets/{key_ref}", machineOrSession, v.DeleteItem},
		{"POST /v1/secrets/{key_ref}/purge", machineOrSession, v.Purge},
		{"GET /v1/secrets/{key_ref}/versions", machineOrSession, v.ListVersions},
		{"POST /v1/secrets/{key_ref}/restore", machineOrSession, v.Restore},
		{"POST /v1/secrets/{key_ref}/copied", machineOrSession, v.NoteCopy},
		{"POST /v1/batches/{id}", machineOrSession, v.Stage},
		{"POST /v1/batches/{id}/commit", machineOrSession, v.Commit},
		{"GET /v1/secrets/{key_ref}/links", session, v.ListLinks},
		{"PUT /v1/secrets/{key_ref}/links/{id}", session, v.AttachLink},
		{"DELETE /v1/secrets/{key_ref}/links/{id}", session, v.BurnLink},

		{"GET /api/v1/operator/users", operator, a.ListUsers},
		{"POST /api/v1/operator/invitations", operator, a.Invite},
		{"POST /api/v1/operator/users/{id}/approve", operator, a.Approve},
		{"POST /api/v1/operator/users/{id}/decline", operator, a.Decline},
		{"POST /api/v1/operator/users/{id}/suspend", operator, a.Suspend},
		{"POST /api/v1/operator/users/{id}/resume", operator, a.Resume},
		{"GET /api/v1/operator/audit", operator, s.audit.WholeTrail},
		{"POST /api/v1/operator/audit/verify", operator, s.audit.Verify},

		{"GET /{$}", whoever, l.ComposePage(views.Send)},
		{"GET /request", whoever, l.ComposePage(views.Request)},
		// These are the same for every id, so fetching one neither spends a link nor confirms it.
		{"GET /s/{id}", anyone, s.page(views.Open)},
		{"GET /s/{id}/{mangled...}", anyone, s.page(views.Open)},
		{"GET /r/{id}", anyone, s.page(views.Answer)},
		{"GET /receipt/{id}", whoever, s.page(views.Receipt)},
		{"GET /inbox/{id}", whoever, s.page(views.Inbox)},
		{"GET /how-it-works", whoever, s.page(views.HowItWorks)},
		{"GET /privacy", whoever, s.page(views.Privacy)},
		{"GET /login", whoever, a.LoginPage},
		{"GET /join", whoever, a.JoinPage},
		{"GET /dashboard", session, s.page(views.Dashboard)},
		{"GET /vaults", session, s.page(views.Vaults)},
		{"GET /settings", session, a.SettingsPage},
		{"GET /device", session, s.page(views.Device)},
		{"GET /operator", operator, a.OperatorPage},
		{"GET /audit", operator, s.page(views.Audit)},
		{"GET /trust", anyone, s.trustPage},
		{"GET /trust/secrt-root.crt", anyone, s.rootCertificate},
		{"GET /logo", anyone, s.logo},
		{"GET /.well-known/security.txt", anyone, s.securityText},
		{"GET /robots.txt", anyone, s.robots},
		{"GET /static/{version}/{folder}/{name}", anyone, s.asset},

		{anythingElse, whoever, s.notFound},
	}
	if !s.site.Notes {
		return routes
	}
	return append(routes, []route{
		{"PUT /api/v1/secrets/{id}/meta", keyOrSession, l.AsOwner(l.SetNote)},
		{"PUT /api/v1/requests/{id}/key", keyOrSession, l.AsOwner(l.SetRequestKey)},

		{"GET /api/v1/amk/exists", keyOrSession, a.ShowNotesKey},
		{"POST /api/v1/amk/commit", session, a.CommitNotesKey},
		{"DELETE /api/v1/amk", session, a.ResetNotes},
		{"GET /api/v1/amk/wrapper", keyOrSession, a.ShowKeyWrapper},
		{"PUT /api/v1/amk/wrapper", keyOrSession, a.PutKeyWrapper},
		{"GET /api/v1/amk/wrappers", session, a.ListKeyWrappers},
		{"PUT /api/v1/amk/account-wrapper", session, a.PutAccountWrapper},
		{"PUT /api/v1/auth/passkeys/{id}/prf-wrapper", session, a.PutPasskeyWrapper},
		{"DELETE /api/v1/auth/passkeys/{id}/prf-wrapper", session, a.DeletePasskeyWrapper},

		{"POST /api/v1/auth/pair/start", session, a.StartPairing},
		{"POST /api/v1/auth/pair/poll", session, a.PollPairing},
		{"POST /api/v1/auth/pair/cancel", session, a.CancelPairing},
		{"GET /api/v1/auth/pair/challenge", session, a.ShowPairing},
		{"POST /api/v1/auth/pair/offer", session, a.OfferToPairing},
		{"POST /api/v1/auth/pair/approve", session, a.ApprovePairing},

		{"GET /pair", session, s.page(views.Pair)},
		{"GET /sync/{id}", session, s.page(views.Sync)},
	}...)
}
