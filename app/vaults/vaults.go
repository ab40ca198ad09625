// Package vaults keeps encrypted items for accounts and machines. It checks who
// may reach what, and can read none of it.
package vaults

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"time"

	"secrt/app/internal/random"
	"secrt/app/web"
	"secrt/app/wire"
	"secrt/store"
)

const (
	tombstoneLifetime = 30 * 24 * time.Hour
	batchLifetime     = time.Hour
	maxWrappedBytes   = 512
	// Each check of a machine's secret holds up to 64 MiB.
	checksAtOnce = 2
)

// Policy is the operator's say.
type Policy struct {
	Limits     wire.VaultLimits
	SignInRate wire.Rate
}

// Vaults handles the routes of vaults, items and machines.
type Vaults struct {
	store      *store.Store
	limits     wire.VaultLimits
	quota      store.VaultQuota
	sessionKey []byte
	clients    *web.Clients
	signIns    *web.Limiter
	checks     web.Turns
	now        func() time.Time
}

// New returns the handlers. sessionKey signs machines' sessions.
func New(db *store.Store, policy Policy, sessionKey []byte, clients *web.Clients, now func() time.Time) *Vaults {
	return &Vaults{
		store: db, limits: policy.Limits, quota: store.VaultQuota{Items: policy.Limits.MaxItems, AccountBytes: policy.Limits.MaxAccountBytes},
		sessionKey: sessionKey, clients: clients, signIns: web.NewLimiter(policy.SignInRate), checks: web.NewTurns(checksAtOnce), now: now,
	}
}

// Describe announces vaults.
func (v *Vaults) Describe(info *wire.Info) { info.Features.Vaults = true }

// Reap erases what has had its time.
func (v *Vaults) Reap(ctx context.Context) error {
	now := v.now()
	v.signIns.Sweep(now)
	return v.store.ReapVaults(ctx, now, now.Add(-tombstoneLifetime), now.Add(-batchLifetime))
}

// visit is the only way from a request to a vault.
func (v *Vaults) visit(r *http.Request) store.Visit {
	visit := store.Visit{
		VaultID: cmp.Or(r.PathValue("vault"), r.Header.Get("X-Vault-Id")), AccountID: web.AccountID(r), MachineID: web.Caller(r).Machine, At: v.now(),
	}
	if text := r.Header.Get("X-Vault-Key-Version"); text != "" {
		version, _ := strconv.ParseInt(text, 10, 64)
		visit.KeyVersion = cmp.Or(version, -1) // Nonsense matches no key.
	}
	return visit
}

var roles = []wire.Role{store.View: wire.RoleView, store.Modify: wire.RoleModify, store.Admin: wire.RoleAdmin, store.Owner: wire.RoleAdmin}

func parseRole(role wire.Role, most store.Role) (store.Role, error) {
	if found := slices.Index(roles[:most+1], cmp.Or(role, wire.RoleView)); found > 0 {
		return store.Role(found), nil
	}
	return 0, web.BadRequest("role must be one of %v", roles[store.View:most+1])
}

func describe(vault store.Vault) wire.Vault {
	return wire.Vault{
		ID: vault.ID, WrappedKey: vault.WrappedKey, Name: vault.Name, OwnerID: vault.OwnerID, OwnerName: vault.OwnerName,
		Role: roles[vault.Role], KeepsHistory: vault.KeepsHistory,
	}
}

func checkWrapped(key []byte) error { return web.CheckSize("wrapped_vk", key, 32, maxWrappedBytes) }

func checkName(name []byte) error { return web.CheckSize("enc_name", name, 0, maxWrappedBytes) }

var vaultID = regexp.MustCompile(`^vlt_[A-Za-z0-9]{16,40}$`)

// Draft checks a request for a new vault, and gives it an id if it proposes none.
func Draft(request wire.NewVault, ownerID string) (store.Vault, error) {
	vault := store.Vault{
		ID: cmp.Or(request.ID, "vlt_"+random.Text(random.Alphanumeric, 20)), OwnerID: ownerID, Name: request.SealedName, WrappedKey: request.WrappedKey,
	}
	if !vaultID.MatchString(vault.ID) {
		return vault, web.BadRequest("vault_id must be vlt_ and 16 to 40 letters and digits")
	}
	return vault, cmp.Or(checkWrapped(vault.WrappedKey), checkName(vault.Name))
}

// Create makes a vault.
func (v *Vaults) Create(w http.ResponseWriter, r *http.Request) error {
	request, err := web.ReadJSON[wire.NewVault](w, r)
	if err != nil {
		return err
	}
	vault, err := Draft(request, web.AccountID(r))
	if err != nil {
		return err
	}
	if err := v.store.CreateVault(r.Context(), vault); errors.Is(err, store.ErrNotFound) {
		return errNeedsPassphrase
	} else if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusCreated, wire.VaultStatus{VaultID: vault.ID, Status: "created"})
}

// List lists the vaults that the caller can reach.
func (v *Vaults) List(w http.ResponseWriter, r *http.Request) error {
	vaults, err := v.store.Vaults(r.Context(), web.AccountID(r))
	list := wire.VaultList{Limits: v.limits}
	for _, vault := range vaults {
		list.Vaults = append(list.Vaults, describe(vault))
	}
	return web.Reply(w, list, err)
}

// Configure renames a vault, or says whether it keeps history.
func (v *Vaults) Configure(w http.ResponseWriter, r *http.Request) error {
	change, err := web.ReadJSON[wire.VaultChange](w, r)
	if err := cmp.Or(err, checkName(change.Name)); err != nil {
		return err
	}
	visit := v.visit(r)
	return web.Reply(w, wire.VaultStatus{VaultID: visit.VaultID, Status: "changed"}, v.store.ConfigureVault(r.Context(), visit, change.Name, change.KeepsHistory))
}

// Delete erases a vault.
func (v *Vaults) Delete(w http.ResponseWriter, r *http.Request) error {
	visit := v.visit(r)
	return web.Reply(w, wire.VaultStatus{VaultID: visit.VaultID, Status: "deleted"}, v.store.DeleteVault(r.Context(), visit))
}
