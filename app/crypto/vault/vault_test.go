package vault

import (
	"bytes"
	"errors"
	"maps"
	"testing"

	"pgregory.net/rapid"

	"secrt/app/crypto/account"
	"secrt/app/internal/testkit"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type vector struct {
	VaultID     string      `json:"vault_id"`
	OwnerID     string      `json:"owner_id"`
	MemberID    string      `json:"member_id"`
	Owner       testkit.Hex `json:"owner_private_key"`
	Member      testkit.Hex `json:"member_private_key"`
	VaultKey    testkit.Hex `json:"vault_key"`
	Fingerprint string      `json:"owner_fingerprint"`
	Wrapped     testkit.Hex `json:"wrapped_vk"`
	Tag         testkit.Hex `json:"member_tag"`
	VaultName   string      `json:"vault_name"`
	SealedName  testkit.Hex `json:"enc_name"`
	Typed       string      `json:"typed_name"`
	Ref         testkit.Hex `json:"key_ref"`
	Summary     testkit.Hex `json:"enc_key_name"`
	Machine     string      `json:"machine_key"`
	AuthSecret  testkit.Hex `json:"auth_secret"`
	ForMachine  testkit.Hex `json:"machine_wrapped_vk"`
	OwnerCopy   testkit.Hex `json:"enc_unwrap_key"`
	PRF         testkit.Hex `json:"prf_output"`
	ForPasskey  testkit.Hex `json:"passkey_wrapped_private_key"`

	Name, Username           string
	Value, Nonce, Ciphertext testkit.Hex
}

func TestVectors(t *testing.T) {
	testkit.EachVector(t, testkit.ProjectFile("spec/vaults.vectors.json"), func(t *testing.T, v vector) {
		owner, member := Holder{v.OwnerID, must(account.UnlockWithPasskey(v.OwnerID, v.PRF, v.ForPasskey)), Pins{}}, Holder{v.MemberID, account.PrivateKey(v.Member), Pins{}}
		key, machine := must(member.Accept(v.VaultID, v.OwnerID, v.Wrapped)), must(ParseMachineKey(v.Machine))
		sealed := Sealed{v.Ref, v.Nonce, v.Ciphertext, v.Summary}
		item, summary := must(key.Cipher().Open(sealed)), must(key.Cipher().OpenSummary(sealed))
		testkit.Same(t, "the owner's key", owner.Key[:], v.Owner)
		testkit.Same(t, "vault_key", key.secret, v.VaultKey)
		testkit.Same(t, "key_ref", must(key.Cipher().Ref(v.Typed)), v.Ref)
		testkit.Same(t, "value", item.Value, v.Value)
		testkit.Same(t, "member_tag", key.memberTag(v.MemberID, member.Key.PublicKey()), v.Tag)
		testkit.Same(t, "auth_secret", machine.AuthSecret(), v.AuthSecret)
		testkit.Same(t, "the machine's key", must(machine.Accept(v.VaultID, v.OwnerID, v.ForMachine)).secret, v.VaultKey)
		must(owner.CarryOver(MachineSlot{WrappedKey: v.ForMachine, OwnerCopy: v.OwnerCopy}, key, key.Next()))
		got := [...]string{item.Name, summary.Name, item.Username, summary.Username, must(key.OpenName(v.SealedName)), Fingerprint(key.OwnerKey), machine.Text()}
		if got != [...]string{v.Name, v.Name, v.Username, v.Username, v.VaultName, v.Fingerprint, v.Machine} || key.Version != 2 {
			t.Error(got, key.Version)
		}
	})
}

func newHolder(id string) Holder { return Holder{id, account.NewPrivateKey(), Pins{}} }

func TestAnItemOpensOnlyUnalteredAndInItsPlace(t *testing.T) {
	key := NewKey("owner", account.NewPrivateKey())
	otherVault, otherOwner := key, key
	otherVault.VaultID, otherOwner.OwnerID = "vlt_other", "other"
	testkit.Property(t, func(t *rapid.T) {
		item := Item{Name: "n", Value: rapid.SliceOf(rapid.Byte()).Draw(t, "value"), URL: rapid.String().Draw(t, "url"), later: []string{"from a later release"}}
		sealed := must(key.Cipher().Seal(item))
		if got := must(key.Cipher().Open(sealed)); !bytes.Equal(got.Value, item.Value) || got.URL != item.URL || got.later[0] != item.later[0] {
			t.Fatalf("%+v", got)
		}
		for _, elsewhere := range []Key{otherVault, otherOwner, key.Next()} {
			if _, err := elsewhere.Cipher().Open(sealed); !errors.Is(err, ErrDamaged) {
				t.Fatal(err)
			}
		}
		part := rapid.SampledFrom([][]byte{sealed.Ref, sealed.Nonce, sealed.Ciphertext}).Draw(t, "part")
		part[rapid.IntRange(0, len(part)-1).Draw(t, "at")] ^= 1
		if got, err := key.Cipher().Open(sealed); !errors.Is(err, ErrDamaged) || got.Value != nil {
			t.Fatal(err)
		}
	})
}

func TestWhoseKeysAreAccepted(t *testing.T) {
	owner, admin, member, server := newHolder("owner"), newHolder("admin"), newHolder("member"), newHolder("server")
	grant := func(from Holder, key Key, to Holder) []byte {
		wrapped, _, _ := from.Grant(key, to.AccountID, to.Key.PublicKey())
		return wrapped
	}
	first := NewKey("owner", owner.Key)
	key, madeUp := first.Next(), first.Next()
	ownedByServer := NewKey("owner", server.Key)
	ownedByServer.VaultID, ownedByServer.Version = key.VaultID, 9
	must(member.Accept(key.VaultID, "owner", grant(admin, key, member)))
	for name, c := range map[string]struct {
		from, to Holder
		key      Key
		ownerID  string
		accepted bool
	}{
		"one's own":                           {owner, owner, key, "owner", true},
		"one's own, made up":                  {server, owner, madeUp, "owner", false},
		"one's own, with another owner key":   {server, owner, ownedByServer, "owner", false},
		"one's own, said to be another's":     {server, owner, madeUp, "server", false},
		"another vault's":                     {owner, owner, NewKey("owner", owner.Key), "owner", false},
		"the same from someone else":          {owner, member, key, "owner", true},
		"rotated by the owner":                {owner, member, key.Next(), "owner", true},
		"rotated by someone else":             {server, member, key.Next(), "owner", false},
		"replaced":                            {server, member, madeUp, "owner", false},
		"rolled back":                         {owner, member, first, "owner", false},
		"rotated by an impostor":              {server, member, ownedByServer, "owner", false},
		"rotated by an owner of another name": {server, member, ownedByServer, "server", false},
	} {
		c.to.Pins = maps.Clone(c.to.Pins)
		if _, err := c.to.Accept(key.VaultID, c.ownerID, grant(c.from, c.key, c.to)); (err == nil) != c.accepted {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := owner.CarryOver(NewMachineKey().Slot(madeUp), key, key.Next()); !errors.Is(err, ErrForgedKey) {
		t.Error("a made-up machine got the next key:", err)
	}
}
