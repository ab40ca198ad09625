package srp

import (
	"bytes"
	"crypto/sha1"
	"encoding/hex"
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"

	"secrt/app/internal/random"
	"secrt/app/internal/testkit"
)

func fromHex(text string) []byte {
	data, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		panic(err)
	}
	return data
}

// The values are those of RFC 5054, appendix B.
func TestRFC5054(t *testing.T) {
	g := newGroup(hex.EncodeToString(fromHex(`
		EEAF0AB9 ADB38DD6 9C33F80A FA8FC5E8 60726187 75FF3C0B 9EA2314C 9C256576 D674DF74 96EA81D3 383B4813
		D692C6E0 E0D5D8E2 50B98BE4 8E495C1D 6089DAD1 5DC7D7B4 6154D6B6 CE8EF4AD 69B15D49 82559B29 7BCF1885
		C529F566 660E57EC 68EDBC3C 05726CC0 2FD4CBF4 976EAA9A FD5138FE 8376435B 9FC61D2F C0EB06E3`)), 2, sha1.New)
	x := fromHex(`94B7555A ABE9127C C58CCF49 93DB6CF8 4D16C124`)
	client := g.newClient(fromHex(`60975527 035CF2AD 1989806F 0407210B C81EDC04 E2762A56 AFD529DD DA2D4393`))
	verifier := g.pad(g.exp(g.base(), x))
	_, serverPublic, serverSecret, serverErr := g.answer(
		fromHex(`E487CB59 D31AC550 471E81F0 0F6928E0 1DDA08E9 74A004F4 9E61F5D1 05284D20`), verifier, client.Public)
	_, clientSecret, clientErr := client.premaster(x, serverPublic)
	u, err := g.scrambler(client.Public, serverPublic)
	if err := errors.Join(serverErr, clientErr, err); err != nil {
		t.Fatal(err)
	}

	const premaster = `
		B0DC82BA BCF30674 AE450C02 87745E79 90A3381F 63B387AA F271A10D 233861E3 59B48220 F7C4693C 9AE12B0A
		6F67809F 0876E2D0 13800D6C 41BB59B6 D5979B5C 00A172B4 A2A5903A 0BDCAF8A 709585EB 2AFAFA8F 3499B200
		210DCC1F 10EB3394 3CD67FC8 8A2F39A4 BE5BEC4E C0A3212D C346D7E4 74B29EDE 8A469FFE CA686E5A`
	for name, c := range map[string]struct {
		got  []byte
		want string
	}{
		"k": {bytes.TrimLeft(g.pad(g.multiplier()), "\x00"), `7556AA04 5AEF2CDD 07ABAF0F 665C3E81 8913186F`},
		"u": {u, `CE38B959 3487DA98 554ED47D 70A7AE5F 462EF019`},
		"v": {verifier, `
			7E273DE8 696FFC4F 4E337D05 B4B375BE B0DDE156 9E8FA00A 9886D812 9BADA1F1 822223CA 1A605B53 0E379BA4
			729FDC59 F105B478 7E5186F5 C671085A 1447B52A 48CF1970 B4FB6F84 00BBF4CE BFBB1681 52E08AB5 EA53D15C
			1AFF87B2 B9DA6E04 E058AD51 CC72BFC9 033B564E 26480D78 E955A5E2 9E7AB245 DB2BE315 E2099AFB`},
		"A": {client.Public, `
			61D5E490 F6F1B795 47B0704C 436F523D D0E560F0 C64115BB 72557EC4 4352E890 3211C046 92272D8B 2D1A5358
			A2CF1B6E 0BFCF99F 921530EC 8E393561 79EAE45E 42BA92AE ACED8251 71E1E8B9 AF6D9C03 E1327F44 BE087EF0
			6530E69F 66615261 EEF54073 CA11CF58 58F0EDFD FE15EFEA B349EF5D 76988A36 72FAC47B 0769447B`},
		"B": {serverPublic, `
			BD0C6151 2C692C0C B6D041FA 01BB152D 4916A1E7 7AF46AE1 05393011 BAF38964 DC46A067 0DD125B9 5A981652
			236F99D9 B681CBF8 7837EC99 6C6DA044 53728610 D0C6DDB5 8B318885 D7D82C7F 8DEB75CE 7BD4FBAA 37089E6F
			9C6059F3 88838E7A 00030B33 1EB76840 910440B1 B27AAEAE EB4012B7 D7665238 A8E3FB00 4B117B58`},
		"the client's S": {clientSecret, premaster},
		"the server's S": {serverSecret, premaster},
	} {
		if !bytes.Equal(c.got, fromHex(c.want)) {
			t.Errorf("%s is %X", name, c.got)
		}
	}
}

func TestOnlyTheRightSecretProves(t *testing.T) {
	x, salt := random.Bytes(32), random.Bytes(16)
	for guess, right := range map[string]bool{string(x): true, "wrong": false} {
		client := NewClient()
		serverPublic, want, serverErr := Answer("id", salt, Verifier(x), client.Public)
		got, err := client.Prove("id", salt, []byte(guess), serverPublic)
		if err != nil || serverErr != nil || bytes.Equal(got.Client, want.Client) != right || bytes.Equal(got.Server, want.Server) != right {
			t.Errorf("right: %v, %v, %v", right, err, serverErr)
		}
	}
}

func TestValuesThatFixTheSecretAreRefused(t *testing.T) {
	prime := standard().prime
	for name, value := range map[string][]byte{
		"nothing": nil, "zero": {0}, "padded zero": make([]byte, 384), "N": prime, "256·N": append(bytes.Clone(prime), 0),
	} {
		_, _, serverErr := Answer("id", nil, Verifier([]byte{1}), value)
		_, clientErr := NewClient().Prove("id", nil, []byte{1}, value)
		if !errors.Is(serverErr, ErrBadValue) || !errors.Is(clientErr, ErrBadValue) || Valid(value) {
			t.Errorf("%s: %v, %v", name, serverErr, clientErr)
		}
	}
}

// independent runs a script with fast-srp-hap. Arguments and printed lines are hex.
func independent(t *testing.T, script string, args ...[]byte) (results [][]byte) {
	library := testkit.ProjectFile(".ci/node_modules/fast-srp-hap")
	if _, err := os.Stat(library); err != nil {
		testkit.Lacking(t, "Node.js and fast-srp-hap; run: npm ci --prefix .ci")
	}
	command := exec.Command("node", "-e", `const {SRP, SrpClient, SrpServer} = require(process.argv[1]), group = SRP.params[3072];
		const args = process.argv.slice(2).map(text => Buffer.from(text, "hex")), print = value => console.log(value.toString("hex"));`+script, library)
	for _, arg := range args {
		command.Args = append(command.Args, hex.EncodeToString(arg))
	}
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(output)) {
		results = append(results, fromHex(line))
	}
	return results
}

func TestHandshakesWithAnIndependentLibrary(t *testing.T) {
	salt, secret := random.Bytes(16), bytes.Repeat([]byte{0xa5}, 32)

	t.Run("their client, our server", func(t *testing.T) {
		const client = `const [salt, secret, B, M2] = args, id = Buffer.from("id"), password = Buffer.from("password");
			const client = new SrpClient(group, salt, id, password, secret);`
		first := independent(t, client+`print(SRP.computeVerifier(group, salt, id, password)); print(client.computeA())`, salt, secret)
		serverPublic, want, err := Answer("id", salt, first[0], first[1])
		got := independent(t, client+`client.setB(B); print(client.computeM1()); client.checkM2(M2)`, salt, secret, serverPublic, want.Server)
		if err != nil || !bytes.Equal(got[0], want.Client) {
			t.Error(err)
		}
	})

	t.Run("our client, their server", func(t *testing.T) {
		const server = `const [salt, secret, verifier, A, M1] = args, server = new SrpServer(group, {username: "id", salt, verifier}, secret);`
		x, client := []byte("any 32 bytes will do for x here."), NewClient()
		serverPublic := independent(t, server+`print(server.computeB())`, salt, secret, Verifier(x))[0]
		want, err := client.Prove("id", salt, x, serverPublic)
		got := independent(t, server+`server.setA(A); server.checkM1(M1); print(server.computeM2())`, salt, secret, Verifier(x), client.Public, want.Client)
		if err != nil || !bytes.Equal(got[0], want.Server) {
			t.Error(err)
		}
	})
}
