package vaults

import (
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"golang.org/x/crypto/argon2"

	"secrt/app/internal/random"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const (
	sessionTag      = "Bearer ums_"
	sessionLifetime = time.Hour

	saltBytes, hashBytes = 16, 32
	maxTTLSeconds        = 10 * 366 * 24 * 3600
)

var defaultKDF, mostKDF = wire.KDF{MemoryKiB: 19 << 10, Passes: 2, Lanes: 1}, wire.KDF{MemoryKiB: 64 << 10, Passes: 3, Lanes: 4}

func describeMachine(m store.Machine) wire.Machine {
	return wire.Machine{
		ID: m.ID, VaultID: m.VaultID, Label: m.Label, Role: roles[m.Role], CreatedAt: m.CreatedAt, ExpiresAt: m.ExpiresAt,
		WrappedKey: m.WrappedKey, OwnerCopy: m.OwnerCopy,
	}
}

// CreateMachine stores a credential that a client has made.
func (v *Vaults) CreateMachine(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadJSON[wire.NewMachine](w, r)
	if err != nil {
		return err
	}
	role, badRole := parseRole(request.Role, store.Modify)
	label, badLabel := web.CleanText("label", request.Label)
	kdf, visit := cmp.Or(request.KDF, defaultKDF), v.visit(r)
	switch {
	case request.VaultID == "":
		err = web.BadRequest("vault_id is required")
	case request.TTLSeconds < 0 || request.TTLSeconds > maxTTLSeconds:
		err = web.BadRequest("ttl_seconds must be at most ten years")
	case kdf.MemoryKiB < 1<<10 || kdf.MemoryKiB > mostKDF.MemoryKiB || kdf.Passes < 1 || kdf.Passes > mostKDF.Passes || kdf.Lanes < 1 || kdf.Lanes > mostKDF.Lanes:
		err = web.BadRequest("kdf must have 1 to 64 MiB, 1 to 3 passes and 1 to 4 lanes")
	}
	if err := cmp.Or(err, badRole, badLabel, checkWrapped(request.WrappedKey), web.CheckSize("enc_unwrap_key", request.OwnerCopy, 0, maxWrappedBytes),
		web.CheckSize("auth_verifier", request.Verifier, saltBytes+hashBytes, saltBytes+hashBytes)); err != nil {
		return err
	}
	machine := store.Machine{
		ID: "mac_" + random.Text(random.Alphanumeric, 16), VaultID: request.VaultID, Label: label, Role: role, CreatedAt: visit.At.UTC().Truncate(time.Millisecond),
		Verifier: request.Verifier, WrappedKey: request.WrappedKey, OwnerCopy: request.OwnerCopy, MemoryKiB: kdf.MemoryKiB, Passes: kdf.Passes, Lanes: kdf.Lanes,
	}
	if request.TTLSeconds > 0 {
		machine.ExpiresAt = machine.CreatedAt.Add(time.Duration(request.TTLSeconds) * time.Second)
	}
	visit.VaultID = request.VaultID
	if err := v.store.CreateMachine(r.Context(), visit, machine); err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusCreated, describeMachine(machine))
}

// ListMachines lists a vault's credentials.
func (v *Vaults) ListMachines(w http.ResponseWriter, r *http.Request) error {
	machines, err := v.store.Machines(r.Context(), v.visit(r))
	var list wire.MachineList
	for _, m := range machines {
		list.Machines = append(list.Machines, describeMachine(m))
	}
	return web.Reply(w, list, err)
}

// RevokeMachine stops a credential, and its open sessions with it.
func (v *Vaults) RevokeMachine(w http.ResponseWriter, r *http.Request) error {
	machine, err := v.store.Machine(r.Context(), r.PathValue("id"), v.now())
	if err != nil {
		return err
	}
	visit := store.Visit{VaultID: machine.VaultID, AccountID: web.AccountID(r), At: v.now()}
	return web.Reply(w, wire.MachineStatus{ID: machine.ID, Status: "revoked"}, v.store.RevokeMachine(r.Context(), visit, machine.ID))
}

// SignInMachine gives a machine a session and its vault's wrapped key.
func (v *Vaults) SignInMachine(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadLimited[wire.MachineSignIn](w, r, v.signIns, v.clients.Key(r), v.now())
	if err != nil {
		return err
	}
	// An id cannot be guessed, so an unknown one need not cost a hash.
	machine, err := v.store.Machine(r.Context(), request.ID, v.now())
	if err == nil {
		err = v.verify(r.Context(), machine, request.AuthSecret)
	}
	var vault store.Vault
	if err == nil {
		vault, err = v.store.SignInMachine(r.Context(), machine.ID, v.now())
	}
	if errors.Is(err, store.ErrNotFound) {
		return web.ErrUnauthorized
	}
	session := strings.TrimPrefix(v.authorization(machine.ID, v.now().Add(sessionLifetime).Unix()), "Bearer ")
	return web.Reply(w, wire.MachineSession{Vault: describe(vault), Session: session, Limits: v.limits}, err)
}

func (v *Vaults) verify(ctx context.Context, m store.Machine, secret []byte) error {
	return v.checks.Take(ctx, func() error {
		if !hmac.Equal(argon2.IDKey(secret, m.Verifier[:saltBytes], m.Passes, m.MemoryKiB, m.Lanes, hashBytes), m.Verifier[saltBytes:]) {
			store.Refuse(ctx, store.MachineTarget(m.ID, m.VaultID))
			return web.ErrUnauthorized
		}
		return nil
	})
}

// authorization is a session's header. It is signed and not stored, so that sessions do not pile up.
func (v *Vaults) authorization(machineID string, expires int64) string {
	claims := fmt.Sprintf("%s%s.%d.", sessionTag, machineID, expires)
	mac := hmac.New(sha256.New, v.sessionKey)
	mac.Write([]byte(claims))
	return claims + base64.RawURLEncoding.EncodeToString(mac.Sum(nil))
}

// IdentifyMachine returns the credential whose session the request has, or "".
// It asks the database every time, so revoking takes effect at once.
func (v *Vaults) IdentifyMachine(r *http.Request) (string, error) {
	header := r.Header.Get("Authorization")
	id, rest, _ := strings.Cut(strings.TrimPrefix(header, sessionTag), ".")
	expiry, _, _ := strings.Cut(rest, ".")
	expires, _ := strconv.ParseInt(expiry, 10, 64)
	if expires <= v.now().Unix() || !hmac.Equal([]byte(header), []byte(v.authorization(id, expires))) {
		return "", nil
	}
	if _, err := v.store.Vault(r.Context(), store.Visit{MachineID: id, At: v.now()}, store.View); errors.Is(err, store.ErrNotFound) {
		store.Refuse(r.Context(), store.MachineTarget(id, ""))
		return "", nil
	} else if err != nil {
		return "", err
	}
	return id, nil
}
