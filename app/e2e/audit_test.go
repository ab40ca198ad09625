package e2e

import (
	"bytes"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/sha256"
	"database/sql"
	encoding "encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"secrt/app/wire"
)

func (s *server) runSQL(script string) {
	db, err := sql.Open("sqlite", filepath.Join(s.data, "secrt.db")+"?_pragma=busy_timeout(9000)")
	check(s.t, err)
	defer db.Close()
	_, err = db.Exec(script)
	check(s.t, err)
}

// auditSum follows spec/audit.md, apart from the server's code.
func (s *server) auditSum(fields ...any) []byte {
	text, err := os.ReadFile(filepath.Join(s.data, "secrt.key"))
	check(s.t, err)
	root, _ := hex.DecodeString(string(bytes.TrimSpace(text)))
	key, _ := hkdf.Key(sha256.New, root, nil, "secrt:v1:server:audit", 32)
	mac := hmac.New(sha256.New, key)
	for _, field := range fields {
		mac.Write(append(encoding.BigEndian.AppendUint32(nil, uint32(len(fmt.Sprint(field)))), fmt.Sprint(field)...))
	}
	return mac.Sum(nil)
}

func TestTheAuditTrailFromTheShell(t *testing.T) {
	t.Parallel()
	s := startServer(t, "--audit", "full")
	m := join(t, s.setupLink())
	m.vault("the value", "set", "THE_TITLE")
	m.vault("", "rotate")
	link := strings.TrimSpace(m.vault("", "send", "THE_TITLE"))
	claimed, _ := s.claim(parseLink(t, link))
	contains(t, m.vault("", "trail", "THE_TITLE"), "SECRET_CREATED", "THE_TITLE", "SECRET_VIEWED", "SHARED_SECRET_ACCESSED")
	contains(t, m.run("", "trail", link), "SECRET_SHARED", "reason=opened")
	contains(t, m.run("", "list", "--state", "all"), "opened")
	s.admin("invite")

	export, previous := s.admin("audit", "export"), make([]byte, 32)
	for line := range strings.Lines(export) {
		var e wire.AuditEntry
		check(t, json.Unmarshal([]byte(line), &e))
		previous = s.auditSum("secrt:v1:audit-entry", string(previous), e.ID, e.Time.UnixMilli(), e.Action, e.ActorID, e.Credential,
			e.ResourceType, e.ResourceID, e.VaultID, string(e.Details), e.Address, e.UserAgent, e.RequestID)
		equal(t, string(e.Hash), string(previous))
	}
	digest := sha256.Sum256(claimed.Envelope)
	contains(t, export, `"credential":"shell"`, `"address":"127.0.0.1"`, hex.EncodeToString(s.auditSum("secrt:v1:audit-destroyed", parseLink(t, link).ID, string(digest[:]))))
	equal(t, strings.Contains(export, "THE_TITLE") || strings.Contains(export, "the value"), false)
	equal(t, strings.Count(s.admin("audit", "export", "--format", "csv", "--action", "VAULT_ROTATED"), "\n"), 1)

	head, verify := s.admin("audit", "head"), []string{"admin", "audit", "verify", "--data", s.data}
	contains(t, s.admin("audit", "verify", "--head", head), "The chain holds", hex.EncodeToString(previous))
	contains(t, m.fail(2, append(verify, "--head", "7")...), "64 hex digits")
	s.runSQL(`DROP TRIGGER audit_is_not_edited; UPDATE audit SET actor_id = '' WHERE id = 4`)
	contains(t, m.fail(1, verify...), "audit entry 4 was altered")
	s.runSQL(`DROP TRIGGER audit_is_not_deleted; DELETE FROM audit; DELETE FROM audit_ends`)
	contains(t, m.fail(1, append(verify, "--head", head)...), "audit entry 1 is missing")
}
