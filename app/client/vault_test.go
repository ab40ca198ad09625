package client_test

import (
	"bytes"
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"sync"
	"testing"

	"secrt/app/client"
	"secrt/app/crypto/account"
	"secrt/app/crypto/vault"
	"secrt/app/wire"
)

// person talks to the real server through a transport that can alter its answers.
type person struct {
	kit     account.Kit
	api     *client.Client
	keyring *client.Keyring
	token   string
	alter   func([]byte) []byte
}

func (p *person) RoundTrip(r *http.Request) (*http.Response, error) {
	response, err := http.DefaultTransport.RoundTrip(r)
	if err == nil && p.alter != nil {
		defer response.Body.Close()
		response.Body = io.NopCloser(bytes.NewReader(p.alter(must(io.ReadAll(response.Body)))))
	}
	return response, err
}

func (p *person) lie(pattern, replacement string) {
	p.alter = func(body []byte) []byte { return regexp.MustCompile(pattern).ReplaceAll(body, []byte(replacement)) }
}

func newPerson(t testing.TB) *person {
	server, p := must(client.New(serverURL)), &person{}
	p.kit = must(server.CreateAccount(t.Context(), "", "", "correct horse"))
	p.token = must(server.SignIn(t.Context(), p.kit, "correct horse")).Token
	p.api = must(client.New(serverURL, client.WithSession(p.token), client.WithHTTPClient(&http.Client{Transport: p})))
	p.keyring = must(p.api.Unlock(t.Context(), p.kit, "correct horse", nil))
	return p
}

func raw[T any](t *testing.T, p *person, path string) (answer T) {
	request := must(http.NewRequestWithContext(t.Context(), http.MethodGet, serverURL+path, nil))
	request.Header.Set("Authorization", "Bearer "+p.token)
	response := must(http.DefaultClient.Do(request)) //nolint:bodyclose // It is, below.
	defer response.Body.Close()
	must(0, json.NewDecoder(response.Body).Decode(&answer))
	return answer
}

func entry(name, value string) client.Entry {
	return client.Entry{Item: vault.Item{Name: name, Value: []byte(value)}}
}

func member(name string, value []byte) string {
	return fmt.Sprintf(`"%s":"%s"`, name, base64.StdEncoding.EncodeToString(value))
}

func TestAServerThatLiesAboutVaultsIsRefused(t *testing.T) {
	ctx, owner, friend := t.Context(), newPerson(t), newPerson(t)
	v := must(owner.keyring.CreateVault(ctx, "first"))
	must(owner.keyring.CreateVault(ctx, "second"))
	must(0, v.PutAll(ctx, []client.Entry{entry("a", "1"), entry("b", "2")}))
	must(0, v.Share(ctx, must(owner.keyring.Person(ctx, friend.kit.AccountID)), wire.RoleView))
	must(v.CreateMachine(ctx, client.MachineOptions{}))
	expect := func(lie string, err, want error) {
		t.Helper()
		if owner.alter = nil; !errors.Is(err, want) {
			t.Errorf("%s: %v", lie, err)
		}
	}

	server := vault.Holder{AccountID: "server", Key: account.NewPrivateKey(), Pins: vault.Pins{}}
	madeUp := vault.NewKey(v.OwnerID, server.Key)
	madeUp.VaultID, madeUp.OwnerKey, madeUp.Version = v.ID, must(owner.keyring.Person(ctx, v.OwnerID)).PublicKey, 2
	forged, _, _ := server.Grant(madeUp, v.OwnerID, madeUp.OwnerKey)
	for lie, wrapped := range map[string][]byte{"a made-up key": forged, "another vault's key": raw[wire.VaultList](t, owner, "/v1/vaults").Vaults[1].WrappedKey} {
		newDevice := must(owner.api.Unlock(ctx, owner.kit, "correct horse", nil))
		owner.lie(`"wrapped_vk":"[^"]*"(,"enc_name":"[^"]*")?`, member("wrapped_vk", wrapped))
		_, err := must(newDevice.Vaults(ctx))[0].Put(ctx, entry("c", "3"))
		expect(lie, err, vault.ErrForgedKey)
	}

	owner.lie(`"account_pubkey":"[^"]*"`, member("account_pubkey", server.Key.PublicKey()))
	expect("a swapped public key", v.Share(ctx, must(owner.keyring.Person(ctx, friend.kit.AccountID)), wire.RoleView), vault.ErrKeyChanged)
	owner.lie(`"members":\[`, `"members":[{"account_id":"planted",`+member("account_pubkey", server.Key.PublicKey())+`},`)
	_, err := v.Rotate(ctx)
	expect("a planted member", err, vault.ErrForgedKey)
	slot := vault.NewMachineKey().Slot(madeUp)
	owner.lie(`"credentials":\[`, `"credentials":[{`+member("wrapped_vk", slot.WrappedKey)+`,`+member("enc_unwrap_key", slot.OwnerCopy)+`},`)
	_, err = v.Rotate(ctx)
	expect("a planted machine", err, vault.ErrForgedKey)
	owner.lie(`"m_cost":\d+`, `"m_cost":8`)
	_, err = owner.api.Unlock(ctx, owner.kit, "correct horse", nil)
	expect("a weakened cost", err, account.ErrUntrusted)

	other := must(json.Marshal(raw[wire.Item](t, owner, fmt.Sprintf("/v1/secrets/%x", must(v.Ref("b"))))))
	owner.alter = func([]byte) []byte { return other }
	_, err = v.Get(ctx, "a")
	expect("another item", err, vault.ErrDamaged)
	owner.lie(`"ciphertext":"[^"]*",`, ``)
	_, err = v.Get(ctx, "a")
	expect("a summary for the item", err, vault.ErrDamaged)
	owner.lie(`"enc_name":"....`, `"enc_name":"AAAA`)
	_, err = must(owner.keyring.Vaults(ctx))[0].Get(ctx, "a")
	expect("a damaged name", err, nil)
}

func TestAfterARotationNothingIsUnderTheOldKey(t *testing.T) {
	ctx, owner, stays, leaves := t.Context(), newPerson(t), newPerson(t), newPerson(t)
	v := must(owner.keyring.CreateVault(ctx, "prod"))
	large := entry("large", "")
	for large.Version < 6 { // more than one page
		large.Value = make([]byte, 1<<20)
		must(rand.Read(large.Value))
		large.Version = must(v.Put(ctx, large))
	}
	must(v.Put(ctx, entry("gone", "deleted")))
	must(0, v.Delete(ctx, must(v.Get(ctx, "gone"))))
	for _, p := range []*person{stays, leaves} {
		must(0, v.Share(ctx, must(owner.keyring.Person(ctx, p.kit.AccountID)), wire.RoleModify))
	}
	machine, before := must(v.CreateMachine(ctx, client.MachineOptions{})), must(stays.keyring.Vaults(ctx))[0]
	oldKey := must(machine.Accept(v.ID, v.OwnerID, must(v.Machines(ctx))[0].WrappedKey))
	opened := func() (count, of int) {
		for after := ""; of == 0 || after != ""; {
			page := raw[wire.ItemList](t, owner, "/v1/secrets?include=values,history,deleted&after="+after)
			for _, item := range page.Items {
				if _, err := oldKey.Cipher().Open(vault.Sealed{Ref: item.Ref, Nonce: item.Nonce, Ciphertext: item.Ciphertext}); err == nil {
					count++
				}
			}
			after, of = page.Next, of+len(page.Items)
		}
		for _, item := range raw[wire.ItemList](t, owner, "/v1/secrets?include=history,deleted").Items {
			if _, err := oldKey.Cipher().OpenSummary(vault.Sealed{Ref: item.Ref, Summary: item.Summary}); err == nil {
				count++
			}
		}
		if _, err := oldKey.OpenName(raw[wire.VaultList](t, owner, "/v1/vaults").Vaults[0].Name); err == nil {
			count++
		}
		return count, of
	}
	if count, of := opened(); count != 15 || of != 7 {
		t.Fatal(count, of)
	}
	must(v.Rotate(ctx, leaves.kit.AccountID))
	if count, of := opened(); count != 0 || of != 7 || len(must(leaves.keyring.Vaults(ctx))) != 0 {
		t.Error(count, of)
	}
	if _, err := before.Put(ctx, entry("late", "x")); !errors.Is(err, client.ErrRotated) {
		t.Error(err)
	}
	for _, reopened := range []*client.Vault{v, must(stays.keyring.Vaults(ctx))[0], must(owner.api.OpenMachine(ctx, machine))} {
		if reopened.Name != "prod" || !bytes.Equal(must(reopened.Get(ctx, "large")).Value, large.Value) || string(must(reopened.History(ctx, "gone"))[0].Value) != "deleted" {
			t.Error("something did not come through")
		}
	}
}

func TestEditorsAtOnceLoseNothing(t *testing.T) {
	v := must(newPerson(t).keyring.CreateVault(t.Context(), "shared"))
	must(v.Put(t.Context(), entry("tally", "")))
	var editors sync.WaitGroup
	for range 4 {
		editors.Go(func() {
			for added := 0; added < 10; {
				e := must(v.Get(t.Context(), "tally"))
				e.Value = append(e.Value, '|')
				if _, err := v.Put(t.Context(), e); !errors.Is(err, client.ErrStale) {
					added += must(1, err)
				}
			}
		})
	}
	editors.Wait()
	if got := len(must(v.Get(t.Context(), "tally")).Value); got != 40 {
		t.Error(got)
	}
}
