package itemfile

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"secrt/app/crypto/vault"
	"secrt/app/internal/testkit"
)

func describe(items ...vault.Item) (text string) {
	for _, i := range items {
		text += strings.TrimRight(strings.Join([]string{i.Name, string(i.Value), i.Username, i.URL, i.Category, i.Notes}, "|"), "|") + ";"
	}
	return text
}

func read(text string) string {
	records, err := Read([]byte(text))
	if err != nil {
		return err.Error()
	}
	var items []vault.Item
	for _, r := range records {
		items = append(items, r.Item)
	}
	return describe(items...)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	asUTF16 := func(text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
			data = append(data, byte(unit), byte(unit>>8))
		}
		return string(data)
	}
	for clean, want := range map[string]string{
		"# top, password\nexport A=1\n\n  B = two words # why\nC=a#b\nD=\nE='$x\\n'\nF=\"l1\nl2\\n\\\"\\q\" # c\nG=ü=\nH=#x\n": "A|1;B|two words;C|a#b;D;E|$x\\n;F|l1\nl2\n\"\\q;G|ü=;H|#x;",
		"{\n\"a\": \"x\\n\", \"n\": 1.10, \"t\": true,\n\"r\": {\"value\": \"p\", \"username\": \"u\"}\n}\n":                   "a|x\n;n|1.10;t|true;r|p|u;",
		"name,url,username,password,note\nnas,http://n,me,\" p,\"\"\",\"a\nb\"\n\n,,,,\nnas,http://n,you,007\n":                "nas| p,\"|me|http://n||a\nb;nas (you)|007|you|http://n;",
		"sep=;\nname;url;username;password;note\nnas;;me;a,b;\n":                                                               "nas|a,b|me;",
		"folder,favorite,type,name,notes,fields,reprompt,login_uri,login_username,login_password,login_totp\n" +
			"Lab,1,login,Router,n,pin: 1,0,http://r,admin,pw,SEED\n,,note,Memo,text,,0,,,,\n": "Router|pw|admin|http://r|Lab|n\nfields: pin: 1\nlogin_totp: SEED;Memo|||||text;",
		`"Group","Title","Username","Password","URL","Notes","TOTP","Icon","Last Modified","Created"` + "\n" +
			`"Root/Lab","Switch","root","=1+1","","","","0","2026-01-01T00:00:00Z","2026-01-01T00:00:00Z"` + "\n": "Switch|=1+1|root||Root/Lab;",
	} {
		crlf := strings.ReplaceAll(clean, "\n", "\r\n")
		for _, saved := range []string{clean, "\ufeff" + crlf, asUTF16(crlf), strings.ReplaceAll(clean, "\n", "\r"), strings.TrimSuffix(clean, "\n"), clean + "\n \n"} {
			if got := read(saved); got != want {
				t.Errorf("%q gave\n%q, want\n%q", saved, got, want)
			}
		}
	}
}

func TestErrorsNameTheLineAndNoValue(t *testing.T) {
	for text, line := range map[string]int{
		"A='x\ny'\nhunter2\n": 3, "A=1\nB=\"hunter2\n": 2, "A='x'hunter2": 1, "A=1\n\nA=hunter2": 3, "A=1\nB=hunter2\xe4": 2,
		"A=1\nB=hunter2\rC=3": 2, "A=1\nB=hunter2\x00": 2, "\nname, password\na, hunter2\n": 2,
		"{\n\"a\": null}": 2, "{\"a\":\"1\",\n\"a\":\"hunter2\"}": 2, "{\"a\":\"1\",\n\n}": 1, "[\"hunter2\"]": 1, "{\"a\":\"1\"}\n{}": 2, "{\n\" \":\"x\"}": 2,
		"name,password\na,b\nc,hunter2,d\n": 3, "name,password,url\na,hunter2\n": 2, "name,password\na,\"hunter2\nb,c\n": 2, "name,password\n,hunter2\n": 2,
	} {
		if got := read(text); !strings.Contains(got, fmt.Sprint("line ", line)) || strings.Contains(got, "hunter2") {
			t.Errorf("%q gave %q, want line %d", text, got, line)
		}
	}
}

func TestExportsComeBackExactly(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		awkward := rapid.StringOf(rapid.RuneFrom([]rune("a'\"\\\r\n\t $`#=,;nrü\ufeff\ufffd")))
		items := []vault.Item{{Name: "A", Value: []byte(awkward.Draw(t, "a"))}, {Name: "password", Value: []byte(awkward.Draw(t, "b"))}}
		if text, err := WriteEnv(items); err != nil || read(text) != describe(items...) {
			t.Fatalf("%q: %v", text, err)
		}
		items = append(items, vault.Item{Name: "z z", Value: rapid.SliceOf(rapid.Byte()).Draw(t, "bytes"), Notes: awkward.Draw(t, "notes")})
		if text, err := WriteJSON(items); err != nil || read(text) != describe(items...) {
			t.Fatalf("%q: %v", text, err)
		}
		if _, err := WriteEnv(items); err == nil {
			t.Fatal("a name with a space went into a .env file")
		}
	})
}

func TestMixedLineEnds(t *testing.T) {
	for text, want := range map[string]string{
		"A=1\rB=2\n": "A|1;B|2;", "A=1\r\r\n": "A|1;", "A=1\nB=2\r\nC='x\r\ny'\r\n": "A|1;B|2;C|x\r\ny;",
		"name,password\na,\"x\r\ny\"\nb,1\r\nc,2\rd,3": "a|x\r\ny;b|1;c|2;d|3;", "name,password\ra,\"x\ny\"\r": "a|x\ny;",
	} {
		if got := read(text); got != want {
			t.Errorf("%q gave %q", text, got)
		}
	}
}

func TestRulesThatMayAlterAPasswordWarn(t *testing.T) {
	for text, warns := range map[string]bool{`A=abc #def`: true, `A="C:\new"`: true, `A=abc#def`: false, `A="C:\\new" # why`: false, `A='C:\new'`: false} {
		if records, err := Read([]byte(text)); err != nil || (records[0].Warning != "") != warns {
			t.Errorf("%s: %+v, %v", text, records, err)
		}
	}
}
