package e2e

import (
	"cmp"
	"context"
	"encoding/base64"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/anishathalye/porcupine"

	"secrt/app/client"
	"secrt/app/crypto/envelope"
	"secrt/app/crypto/link"
	"secrt/app/crypto/vault"
	"secrt/app/wire"
)

type linkCall struct {
	verb  string
	views int
}

// linkAnswer has status 0 if none came.
type linkAnswer struct{ status, viewsLeft int }

// linkModel's state is the views left. A call with no answer may have taken effect, until the crash, or not.
var linkModel = (&porcupine.NondeterministicModel{
	Init: func() []any { return []any{0} },
	Step: func(state, input, output any) []any {
		views, call, answer := state.(int), input.(linkCall), output.(linkAnswer)
		next := map[string]int{"create": call.views, "claim": max(views-1, 0), "burn": 0}[call.verb]
		switch succeeded := answer.status/100 == 2; {
		case answer.status == 0:
			return []any{views, next}
		case succeeded && (call.verb == "create" || views > 0 && answer.viewsLeft == next):
			return []any{next}
		case views == 0 && (answer.status == http.StatusNotFound || answer.status == http.StatusConflict):
			return []any{0}
		}
		return nil
	},
}).ToModel()

type watchedLink struct {
	link.Link
	manageToken, envelope string
	history               []porcupine.Operation
}

// ledger is all that clients asked for and were told.
type ledger struct {
	t     *testing.T
	start time.Time

	mutex      sync.Mutex
	links      []*watchedLink
	unanswered []func(crash int64)
	items      []string
	files      []string
}

func (book *ledger) now() int64 { return int64(time.Since(book.start)) }

func (book *ledger) note(l *watchedLink, call linkCall, began int64, answer linkAnswer) (status int) {
	book.mutex.Lock()
	defer book.mutex.Unlock()
	at := len(l.history)
	l.history = append(l.history, porcupine.Operation{Input: call, Call: began, Output: answer, Return: book.now()})
	if answer.status == 0 {
		book.unanswered = append(book.unanswered, func(crash int64) { l.history[at].Return = crash })
	} else if call.verb == "create" {
		book.links = append(book.links, l)
	}
	return answer.status
}

func (book *ledger) create(s *server, random *rand.Rand) (status int) {
	sealed, _ := envelope.Seal(randomFile(random.IntN(6000)), "")
	views, began := 1+random.IntN(3), book.now()
	var created wire.CreateResponse
	status = s.post("public/secrets", wire.CreateRequest{Envelope: sealed.Envelope, ClaimHash: sealed.ClaimHash, LinkOptions: wire.LinkOptions{MaxViews: &views, Receipt: true}}, &created)
	l := &watchedLink{Link: link.Link{ID: created.ID, Key: sealed.Key}, manageToken: base64.RawURLEncoding.EncodeToString(created.ManageToken), envelope: string(sealed.Envelope)}
	return book.note(l, linkCall{"create", views}, began, linkAnswer{status: status})
}

func (book *ledger) claim(s *server, l *watchedLink) int {
	began := book.now()
	claimed, status := s.claim(l.Link)
	if status == http.StatusOK && string(claimed.Envelope) != l.envelope {
		book.t.Error("a claim gave another envelope")
	}
	return book.note(l, linkCall{verb: "claim"}, began, linkAnswer{status, claimed.ViewsLeft})
}

func (book *ledger) burn(s *server, l *watchedLink) int {
	began := book.now()
	return book.note(l, linkCall{verb: "burn"}, began, linkAnswer{status: s.post("receipts/"+l.ID+"/burn", struct{}{}, new(any), "X-Manage-Token", l.manageToken)})
}

// contend works on the newest few links, so that calls meet, until the server is gone.
func (book *ledger) contend(s *server, random *rand.Rand) {
	for status := book.create(s, random); status != 0; {
		book.mutex.Lock()
		l := book.links[max(len(book.links)-1-random.IntN(4), 0)]
		book.mutex.Unlock()
		switch choice := random.IntN(10); {
		case choice < 4:
			status = book.create(s, random)
		case choice < 9:
			status = book.claim(s, l)
		default:
			status = book.burn(s, l)
		}
	}
}

func (book *ledger) keepItems(ctx context.Context, kept *client.Vault, round int) {
	for i := 0; ; i++ {
		name := fmt.Sprintf("ITEM_%d_%d", round, i)
		if _, err := kept.Put(ctx, client.Entry{Item: vault.Item{Name: name, Value: []byte(name)}}); err != nil {
			return
		}
		book.items = append(book.items, name)
	}
}

// SECRT_TEST_CRASHES sets the number of rounds.
func TestCrashesLoseNothingAndReviveNothing(t *testing.T) {
	t.Parallel()
	rounds, err := strconv.Atoi(cmp.Or(os.Getenv("SECRT_TEST_CRASHES"), "10"))
	check(t, err)
	flags := []string{"--listen", "127.0.0.1:" + freePort(), "--audit", "full", "--public-max-file-size", "1GiB", "--vault-max-items", "0", "--max-storage", "0"}
	s := startServer(t, flags...)
	m := join(t, s.setupLink())
	m.vault("x", "set", "FIRST")
	key, keyErr := vault.ParseMachineKey(m.vault("", "token", "create", "--label", "load", "--role", "modify"))
	api, apiErr := client.New(s.url)
	kept, err := api.OpenMachine(t.Context(), key)
	check(t, cmp.Or(keyErr, apiErr, err))

	book, random, file := &ledger{t: t, start: time.Now()}, rand.New(rand.NewPCG(1, 1)), noise(2_000_000)
	for round := range rounds {
		ctx, stop := context.WithCancel(t.Context())
		var group sync.WaitGroup
		for worker := range 12 {
			group.Go(func() { book.contend(s, rand.New(rand.NewPCG(uint64(round), uint64(worker)))) })
		}
		group.Go(func() { book.keepItems(ctx, kept, round) })
		group.Go(func() {
			if sent, err := api.SendFiles(ctx, []client.File{{Name: "file", Size: -1, Content: strings.NewReader(file)}}, client.SendOptions{}); err == nil {
				book.files = append(book.files, sent.Link.String())
			}
		})
		// One round in ten is long enough to meet an erasure.
		time.Sleep(time.Duration(random.Int64N(int64(map[bool]time.Duration{true: 2500, false: 400}[round%10 == 9] * time.Millisecond))))
		s.kill()
		stop()
		group.Wait()
		for _, settle := range book.unanswered {
			settle(book.now())
		}
		book.unanswered, s = nil, startServerIn(t, s.data, flags...)
	}

	s.admin("doctor")
	s.runSQL(`CREATE TEMP TABLE must (totals_agree CHECK (totals_agree)); INSERT INTO must SELECT
		(SELECT links || ' ' || bytes FROM link_usage WHERE owner = '') IS (SELECT count(*) || ' ' || sum(size) FROM links) AND
		(SELECT sum(bytes) FROM link_usage) IS (SELECT 2 * sum(size) FROM links)`)
	calls := 0
	for _, l := range book.links {
		for book.claim(s, l) == http.StatusOK && len(l.history) < 1000 {
			continue
		}
		if calls += len(l.history); !porcupine.CheckOperations(linkModel, l.history) {
			t.Fatalf("no order of these calls explains their answers: %+v", l.history)
		}
	}
	exported := m.vault("", "export")
	for _, name := range book.items {
		if strings.Count(exported, name) < 2 {
			t.Fatalf("%s is lost", name)
		}
	}
	for _, sent := range book.files {
		equal(t, m.get(sent) == file, true)
	}
	t.Logf("%d crashes; %d calls on %d links, %d items, %d files", rounds, calls, len(book.links), len(book.items), len(book.files))
	if len(book.links) == 0 || len(book.items) == 0 {
		t.Error("there was no load")
	}
}

func TestTheModelRefusesLostAndRevivedLinks(t *testing.T) {
	claimed := func(statuses ...int) bool {
		history := []porcupine.Operation{{Input: linkCall{"create", 1}, Output: linkAnswer{status: 201}, Return: 1}}
		for i, status := range statuses {
			history = append(history, porcupine.Operation{Input: linkCall{verb: "claim"}, Output: linkAnswer{status: status}, Call: int64(2*i + 2), Return: int64(2*i + 3)})
		}
		return porcupine.CheckOperations(linkModel, history)
	}
	equal(t, fmt.Sprint(claimed(200, 404), claimed(0, 404), claimed(0, 200)), "true true true")
	equal(t, fmt.Sprint(claimed(404), claimed(200, 200), claimed(0, 404, 200), claimed(500)), "false false false false")
}
