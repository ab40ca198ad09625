package server

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/crypto/argon2"

	"secrt/app/internal/random"
	"secrt/app/wire"
)

var someKey = random.Bytes(48)

func (c caller) with(header string) caller {
	c.headers = append(slices.Clone(c.headers), header)
	return c
}

func (c caller) newVault() string {
	return decode[wire.VaultStatus](c.do("POST /v1/vaults", wire.NewVault{WrappedKey: someKey}).expect(201)).VaultID
}

func content(size int) wire.ItemContent {
	return wire.ItemContent{Ciphertext: random.Bytes(size), Nonce: random.Bytes(24), Algorithm: wire.ItemAlgorithm, Summary: random.Bytes(40)}
}

// newItem returns its key_ref.
func (c caller) newItem() string {
	ref := hex.EncodeToString(random.Bytes(32))
	c.do("PUT /v1/secrets/"+ref, content(20)).expect(200)
	return ref
}

func newMachineRequest(vaultID string, role wire.Role) wire.NewMachine {
	salt := random.Bytes(16)
	return wire.NewMachine{
		VaultID: vaultID, Role: role, WrappedKey: someKey, KDF: wire.KDF{MemoryKiB: 1024, Passes: 1, Lanes: 1},
		Verifier: append(salt, argon2.IDKey(someKey, salt, 1, 1024, 1, 32)...),
	}
}

func (c caller) newMachine(request wire.NewMachine) (machine caller, id string) {
	id = decode[wire.Machine](c.do("POST /v1/credentials/machine", request).expect(201)).ID
	session := c.site.nobody().do("POST /v1/auth/machine", wire.MachineSignIn{ID: id, AuthSecret: someKey}).expect(200)
	return c.site.bearer("", decode[wire.MachineSession](session).Session), id
}

func (c caller) shareWithNew(vaultID string, role wire.Role) caller {
	member := c.site.joinWithPassphrase(passphrase{7})
	c.do("POST /v1/vaults/"+vaultID+"/share", wire.Share{AccountID: member.accountID, WrappedKey: someKey, Role: role}).expect(200)
	return member
}

func (c caller) items(query string) wire.ItemList {
	return decode[wire.ItemList](c.do("GET /v1/secrets"+query, "").expect(200))
}

// newOwner makes its first vault as secret-lab's clients do.
func newOwner(t *testing.T, adjust ...func(*Config)) (s *site, owner caller, vaultID string) {
	s = newSite(t, append(adjust, noRateLimits)...)
	request := wire.InitRequest{AddPassphraseRequest: passphrase{7}.first(), NewVault: wire.NewVault{WrappedKey: someKey}, Token: s.invite(false)}
	made := decode[wire.AccountStatus](s.nobody().do("POST /v1/accounts/init", request).expect(201))
	return s, s.signIn(made.AccountID, passphrase{7}), made.VaultID
}

func TestRoles(t *testing.T) {
	s, owner, id := newOwner(t)
	reader, _ := owner.newMachine(newMachineRequest(id, ""))
	writer, _ := owner.newMachine(newMachineRequest(id, wire.RoleModify))
	for want, c := range map[string]caller{
		"200 403 403 403 403 403": owner.shareWithNew(id, ""), "200 200 200 403 403 403": owner.shareWithNew(id, wire.RoleModify),
		"200 200 200 201 403 403": owner.shareWithNew(id, wire.RoleAdmin), "200 403 403 401 401 401": reader, "200 200 200 401 401 401": writer,
	} {
		item := "/v1/secrets/" + owner.newItem()
		equal(s, fmt.Sprint(c.do("GET "+item, "").status, c.do("PUT "+item, content(20)).status, c.do("DELETE "+item, "").status,
			c.do("POST /v1/credentials/machine", newMachineRequest(id, "")).status,
			c.do("DELETE /v1/vaults/"+id+"/share/"+owner.accountID, "").status, c.do("DELETE /v1/vaults/"+id, "").status), want)
	}
}

func TestLosingAccessTakesEffectAtOnce(t *testing.T) {
	s, owner, id := newOwner(t)
	works := func(c caller) bool { return c.do("GET /v1/secrets", "").status == 200 }
	admin, expiring := owner.shareWithNew(id, wire.RoleAdmin), newMachineRequest(id, "")
	expiring.TTLSeconds = 60
	adminsMachine, _ := admin.newMachine(newMachineRequest(id, ""))
	shortLived, _ := owner.newMachine(expiring)
	lasting, machineID := owner.newMachine(newMachineRequest(id, ""))
	s.nobody().do("POST /v1/auth/machine", wire.MachineSignIn{ID: machineID, AuthSecret: []byte("wrong")}).expect(401)
	equal(s, works(admin) && works(adminsMachine) && works(shortLived), true)

	owner.do("DELETE /v1/vaults/"+id+"/share/"+admin.accountID, "").expect(200)
	s.clock = s.clock.Add(time.Minute)
	equal(s, [4]bool{works(admin), works(adminsMachine), works(shortLived), works(lasting)}, [4]bool{3: true})
	must(0, s.admin().Suspend(t.Context(), owner.accountID))
	equal(s, works(lasting), false)
	must(0, s.admin().Resume(t.Context(), owner.accountID))
	equal(s, works(lasting), true)
	s.clock = s.clock.Add(time.Hour)
	equal(s, works(lasting), false)

	expiring.KDF.MemoryKiB = 1 << 20
	s.signIn(owner.accountID, passphrase{7}).do("POST /v1/credentials/machine", expiring).expect(400, "64 MiB")
}

func TestVersions(t *testing.T) {
	s, owner, id := newOwner(t)
	item := "/v1/secrets/" + owner.newItem()
	versions := func() int { return len(decode[wire.ItemList](owner.do("GET "+item+"/versions", "")).Items) }
	equal(s, successes(10, func(int) answer { return owner.with(`If-Match: "1"`).do("PUT "+item, content(20)) }), 1)
	for _, line := range []string{"DELETE " + item, "POST " + item + "/purge"} {
		owner.with(`If-Match: "1"`).do(line, "").expect(412, "stale_version")
	}
	for range 10 {
		owner.do("PUT "+item, content(20)).expect(200)
	}
	equal(s, versions(), 10)
	owner.do("POST "+item+"/restore", wire.Restore{Version: 2}).expect(404)

	link := owner.newLink()
	owner.do("PUT "+item+"/links/"+link, "").expect(200)
	owner.do("DELETE "+item, "").expect(200)
	s.claim(link).expect(404)
	owner.do("GET "+item, "").expect(404)
	equal(s, [2]int{len(owner.items("").Items), len(owner.items("?include=deleted").Items)}, [2]int{0, 1})
	owner.with(`If-Match: "0"`).do("POST "+item+"/restore", wire.Restore{Version: 3}).expect(200, `"version":13`)
	link = owner.newLink()
	owner.do("PUT "+item+"/links/"+link, "").expect(200)
	s.claim(link).expect(200)
	owner.do("GET "+item+"/links", "").expect(200, `{"links":[]}`)

	owner.do("PATCH /v1/vaults/"+id, wire.VaultChange{KeepsHistory: new(false)}).expect(200)
	equal(s, versions(), 1)
	owner.do("PUT "+item, content(20)).expect(200)
	owner.do("DELETE "+item, "").expect(200)
	for _, left := range []int{1, 0} {
		s.clock = s.clock.Add(15 * 24 * time.Hour)
		must(0, s.vaults.Reap(t.Context()))
		owner = s.signIn(owner.accountID, passphrase{7})
		equal(s, versions(), left)
	}
}

func TestVaultLimits(t *testing.T) {
	s, owner, _ := newOwner(t, func(c *Config) {
		c.Vaults.Limits = wire.VaultLimits{MaxItemBytes: 4000, MaxItems: 2, MaxAccountBytes: 10_000}
	})
	first, second := "/v1/secrets/"+owner.newItem(), "/v1/secrets/"+owner.newItem()
	owner.do("PUT /v1/secrets/"+strings.Repeat("ab", 32), content(20)).expect(413, "--vault-max-items")
	owner.do("PUT "+first, content(5100)).expect(413, "too_large")
	equal(s, successes(3, func(int) answer { return owner.do("PUT "+first, content(4000)) }), 2)
	elsewhere := owner.with("X-Vault-Id: " + owner.newVault())
	elsewhere.do("PUT "+second, content(4000)).expect(413, "--vault-max-account-bytes")
	owner.do("POST "+first+"/purge", "").expect(200)
	elsewhere.do("PUT "+second, content(4000)).expect(200)
	owner.newItem()
}

func TestABatchTakesEffectWholeOrNotAtAll(t *testing.T) {
	s, owner, _ := newOwner(t)
	taken := must(hex.DecodeString(owner.newItem()))
	stage := func(batch string, ref []byte) {
		owner.do("POST /v1/batches/"+batch, wire.Batch{Items: []wire.StagedItem{{Ref: ref, ItemContent: content(20)}}}).expect(200)
	}
	stage("a", random.Bytes(32))
	owner.do("POST /v1/batches/a/commit", wire.Commit{Count: 2}).expect(409)
	stage("a", taken)
	owner.do("POST /v1/batches/a/commit", wire.Commit{Count: 2}).expect(412)
	equal(s, len(owner.items("").Items), 1)
	stage("b", random.Bytes(32))
	owner.do("POST /v1/batches/b/commit", wire.Commit{Count: 1}).expect(200)
	equal(s, len(owner.items("").Items), 2)
}

func TestARotationMustCoverEverythingAsItIs(t *testing.T) {
	s, owner, id := newOwner(t)
	left := owner.shareWithNew(id, "")
	owner.do("DELETE /v1/secrets/"+owner.newItem(), "").expect(200)
	owner.do("PUT /v1/secrets/"+owner.newItem(), content(20)).expect(200)
	rotate := func(batch string, skip int, meanwhile func()) answer {
		held := owner.items("?include=values,history,deleted")
		var staged wire.Batch
		for _, item := range held.Items[skip:] {
			staged.Items = append(staged.Items, wire.StagedItem{Ref: slices.Concat(item.Ref[1:], item.Ref[:1]), OldRef: item.Ref, Version: item.Version, ItemContent: content(20)})
		}
		owner.do("POST /v1/batches/"+batch, staged).expect(200)
		meanwhile()
		return owner.do("POST /v1/vaults/"+id+"/rotate", wire.Rotation{Batch: batch, Revision: held.Revision, Members: []wire.Share{{AccountID: owner.accountID, WrappedKey: someKey}}})
	}
	rotate("a", 1, func() {}).expect(409)
	rotate("b", 0, func() { owner.newItem() }).expect(412)
	rotate("c", 0, func() { owner.shareWithNew(id, "") }).expect(412)
	equal(s, len(left.with("X-Vault-Key-Version: 1").items("").Items), 2)
	rotate("d", 0, func() {}).expect(200)
	left.do("GET /v1/secrets", "").expect(404)
	owner.with("X-Vault-Key-Version: 1").do("PUT /v1/secrets/"+strings.Repeat("ab", 32), content(20)).expect(409, "rotated")
}

func TestAVersionIsNeverUsedAgain(t *testing.T) {
	_, owner, _ := newOwner(t)
	item := "/v1/secrets/" + owner.newItem()
	owner.do("POST "+item+"/purge", "").expect(200)
	owner.do("PUT "+item, content(20)).expect(200)
	owner.with(`If-Match: "1"`).do("PUT "+item, content(20)).expect(412)
}

func TestBatchesCannotGetRoundTheLimits(t *testing.T) {
	_, owner, id := newOwner(t, func(c *Config) { c.Vaults.Limits.MaxAccountBytes = 10_000 })
	large := wire.Batch{Items: []wire.StagedItem{{Ref: random.Bytes(32), ItemContent: content(6000)}}}
	owner.shareWithNew(id, wire.RoleModify).do("POST /v1/batches/a", large).expect(200)
	owner.shareWithNew(id, wire.RoleModify).do("POST /v1/batches/b", large).expect(413)
	large.Items[0].OldRef, large.Items[0].Version = must(hex.DecodeString(owner.newItem())), 1
	owner.do("POST /v1/batches/c", large).expect(200)
	owner.do("POST /v1/vaults/"+id+"/rotate",
		wire.Rotation{Batch: "c", Revision: owner.items("").Revision, Members: []wire.Share{{AccountID: owner.accountID, WrappedKey: someKey}}}).expect(409)
}
