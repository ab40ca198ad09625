package client_test

import (
	"context"
	"fmt"
	"log"

	"secrt/app/client"
	"secrt/app/crypto/vault"
)

func Example_vault() {
	ctx := context.Background()
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	const passphrase = "correct horse"
	server, err := client.New(serverURL)
	check(err)
	kit, err := server.CreateAccount(ctx, "", "", passphrase)
	check(err)
	session, err := server.SignIn(ctx, kit, passphrase)
	check(err)
	person, err := client.New(serverURL, client.WithSession(session.Token))
	check(err)

	pins := vault.Pins{} // A real program keeps these between runs.
	keyring, err := person.Unlock(ctx, kit, passphrase, pins)
	check(err)
	prod, err := keyring.CreateVault(ctx, "prod")
	check(err)
	_, err = prod.Put(ctx, client.Entry{Item: vault.Item{Name: "DB_PASSWORD", Value: []byte("hunter2")}})
	check(err)
	credential, err := prod.CreateMachine(ctx, client.MachineOptions{Label: "deploy"})
	check(err)

	// On a machine that has only credential.Text():
	key, err := vault.ParseMachineKey(credential.Text())
	check(err)
	opened, err := server.OpenMachine(ctx, key)
	check(err)
	entry, err := opened.Get(ctx, "DB_PASSWORD")
	check(err)
	fmt.Println(opened.Name, string(entry.Value))

	// Output: prod hunter2
}
