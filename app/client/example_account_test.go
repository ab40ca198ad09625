package client_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"secrt/app/client"
	"secrt/app/crypto/envelope"
)

func Example_account() {
	ctx := context.Background()
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	const invitation, passphrase = "", "correct horse" // This server lets anyone join.

	server, err := client.New(serverURL)
	check(err)
	kit, err := server.CreateAccount(ctx, invitation, "Home lab", passphrase)
	check(err)
	session, err := server.SignIn(ctx, kit, passphrase)
	check(err)
	person, err := client.New(serverURL, client.WithSession(session.Token))
	check(err)
	key, err := person.CreateAPIKey(ctx, "deploy", session.NotesKey)
	check(err)

	// A script that has only the key:
	script, err := client.New(serverURL, client.WithAPIKey(key))
	check(err)
	sent, err := script.Send(ctx, envelope.Secret{Type: envelope.Text, Content: []byte("hunter2")}, client.SendOptions{})
	check(err)
	notesKey, err := script.NotesKey(ctx)
	check(err)
	check(script.SetNote(ctx, notesKey, sent.Link.ID, "for staging"))

	list, err := person.Links(ctx, client.Page{})
	check(err)
	for _, link := range list.Links {
		note, err := client.ReadNote(*session.NotesKey, link)
		check(err)
		fmt.Println(note)
		check(person.Burn(ctx, link.ID))
	}
	_, err = script.Receive(ctx, sent.Link)
	fmt.Println(errors.Is(err, client.ErrGone))

	// Output:
	// for staging
	// true
}
