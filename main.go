// Command secrt is a server for one-time secrets, and its command-line client.
package main

import (
	"os"

	"secrt/app/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
