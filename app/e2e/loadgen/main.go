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
	flag.DurationVar(&plan.Duration, "duration", 2*time.Second, "of each round; 10m at most")
	rounds := flag.Int("rounds", 5, "how often to take the servers in turn; the median round is reported")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: loadgen [flags] [URL | yopass=URL]...\nUse it only on servers of your own. The default is http://127.0.0.1:8080.")
		flag.PrintDefaults()
	}
	flag.Parse()
	servers := flag.Args()
	if len(servers) == 0 {
		servers = []string{"http://127.0.0.1:8080"}
	}
	var plans []load.Plan
	for _, server := range servers {
		address, isYopass := strings.CutPrefix(server, "yopass=")
		if plan.URL, plan.API = strings.TrimSuffix(address, "/"), load.Secrt; isYopass {
			plan.API = load.Yopass
		}
		plans = append(plans, plan)
	}
	results, err := load.Compare(context.Background(), *rounds, plans...)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	for i, result := range results {
		fmt.Printf("%s: %v; the first is %.2f times as fast\n", servers[i], result, results[0].PerSecond/result.PerSecond)
	}
}
