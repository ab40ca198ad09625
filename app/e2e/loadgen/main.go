// Command loadgen measures create-and-claim pairs against one server or more, in turn.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"strings"
	"time"

	"secrt/app/e2e/load"
)

func main() {
	var plan load.Plan
	flag.IntVar(&plan.Connections, "connections", 64, "how many at once")
	flag.DurationVar(&plan.Duration, "duration", 10*time.Second, "for each server; 10m at most")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: loadgen [flags] [URL | yopass=URL]...\nUse it only on servers of your own. The default is http://127.0.0.1:8080.")
		flag.PrintDefaults()
	}
	flag.Parse()
	servers := flag.Args()
	if len(servers) == 0 {
		servers = []string{"http://127.0.0.1:8080"}
	}
	for _, server := range servers {
		address, isYopass := strings.CutPrefix(server, "yopass=")
		if plan.URL, plan.API = strings.TrimSuffix(address, "/"), load.Secrt; isYopass {
			plan.API = load.Yopass
		}
		result, err := load.Run(context.Background(), plan)
		if err != nil {
			fmt.Fprintf(os.Stderr, "%s: %v\n", server, err)
			os.Exit(1)
		}
		fmt.Printf("%s: %v\n", server, result)
	}
}
