package client_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"secrt/app/client"
	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
)

func Example() {
	ctx := context.Background()
	server, err := client.New(serverURL)
	if err != nil {
		log.Fatal(err)
	}

	secret := envelope.Secret{Type: envelope.Text, Content: []byte("hunter2")}
	sent, err := server.Send(ctx, secret, client.SendOptions{TTL: time.Hour, Passphrase: "open sesame"})
	if err != nil {
		log.Fatal(err)
	}
	message := sent.Link.String()

	// On the other side:
	received, err := link.Parse(message)
	if err != nil {
		log.Fatal(err)
	}
	incoming, err := server.Receive(ctx, received)
	if err != nil {
		log.Fatal(err)
	}
	for _, passphrase := range []string{"a typo", "open sesame"} {
		opened, err := incoming.Open(ctx, passphrase)
		switch {
		case errors.Is(err, envelope.ErrWrongPassphrase):
			fmt.Println(err)
		case err != nil:
			log.Fatal(err)
		default:
			fmt.Println(string(opened.Content))
		}
	}
	_, err = server.Receive(ctx, received)
	fmt.Println(errors.Is(err, client.ErrGone))

	// Output:
	// wrong passphrase; tries left: 9
	// hunter2
	// true
}
