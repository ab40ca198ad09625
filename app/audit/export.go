package audit

import (
	"bufio"
	"cmp"
	"context"
	"encoding/csv"
	"encoding/hex"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"secrt/app/wire"
	"secrt/store"
)

// Selection is a trail, and who is reading it.
type Selection struct {
	Trail store.Trail
	// ForOperator includes addresses and user agents, where there are any.
	ForOperator bool
}

func (s Selection) describe(e store.Entry) wire.AuditEntry {
	described := wire.AuditEntry{
		ID: e.ID, Time: e.At, Action: string(e.Action), Status: "success", ActorID: e.ActorID, ActorName: e.ActorName, Credential: e.Credential,
		ResourceType: e.Target.Type, ResourceID: e.Target.ID, VaultID: e.Target.VaultID, ItemRef: e.ItemRef, Details: []byte(e.Details),
		PreviousHash: e.PreviousHash, Hash: e.Hash,
	}
	if !jsontext.Value(e.Details).IsValid() {
		described.Details = []byte(`{"damaged":true}`) // An altered entry must not hide the others.
	}
	if e.Action == store.AccessDenied || e.Action == store.DenialsOmitted {
		described.Status = "denied"
	}
	if s.ForOperator {
		described.Address, described.UserAgent, described.RequestID = e.Address, e.UserAgent, e.RequestID
	}
	return described
}

// Format is a kind of export.
type Format struct {
	mediaType, header string
	write             func(*bufio.Writer, wire.AuditEntry) error
}

// ParseFormat takes "jsonl" or "csv".
func ParseFormat(name string) (Format, error) {
	switch name {
	case "jsonl":
		return Format{"application/jsonl", "", writeJSONLine}, nil
	case "csv":
		// The byte-order mark tells a spreadsheet that it is UTF-8.
		return Format{"text/csv; charset=utf-8", "\ufeff" + csvColumns + "\r\n", writeCSVRow}, nil
	}
	return Format{}, fmt.Errorf("%.20q is not jsonl or csv", name)
}

// Export writes a trail, the oldest entry first, and holds one page of it in memory.
func Export(ctx context.Context, db *store.Store, pick Selection, format Format, to io.Writer) error {
	out := bufio.NewWriterSize(to, 64<<10)
	_, _ = out.WriteString(format.header) // Flush reports a failure.
	for after := int64(0); ; {
		entries, err := db.Entries(ctx, pick.Trail, after, true, maxPageSize)
		for _, e := range entries {
			after, err = e.ID, cmp.Or(err, format.write(out, pick.describe(e)))
		}
		if err != nil {
			return err
		}
		if len(entries) < maxPageSize {
			return out.Flush()
		}
	}
}

func writeJSONLine(out *bufio.Writer, e wire.AuditEntry) error {
	return cmp.Or(json.MarshalWrite(out, e, jsontext.AllowInvalidUTF8(true)), out.WriteByte('\n'))
}

const csvColumns = "id,time,action,status,actor_id,actor_name,credential,resource_type,resource_id,vault_id,details,address,user_agent,request_id,previous_hash,hash"

func writeCSVRow(out *bufio.Writer, e wire.AuditEntry) error {
	cells := []string{
		strconv.FormatInt(e.ID, 10), e.Time.Format(time.RFC3339Nano), e.Action, e.Status, e.ActorID, e.ActorName, e.Credential, e.ResourceType, e.ResourceID,
		e.VaultID, string(e.Details), e.Address, e.UserAgent, e.RequestID, hex.EncodeToString(e.PreviousHash), hex.EncodeToString(e.Hash),
	}
	for i, cell := range cells {
		cells[i] = inertCell(cell)
	}
	rows := csv.NewWriter(out) // It writes straight into out, which Export flushes.
	rows.UseCRLF = true
	return rows.Write(cells)
}

// inertCell puts an apostrophe before whatever a spreadsheet could take for a formula. That includes
// what follows a semicolon, where spreadsheets in many locales split the line.
func inertCell(text string) string {
	var inert strings.Builder
	atStart := true
	for _, r := range text {
		if unicode.IsControl(r) {
			r = ' '
		}
		if atStart && strings.ContainsRune("=+-@＝＋－＠", r) {
			inert.WriteByte('\'')
		}
		inert.WriteRune(r)
		atStart = r == ';' || atStart && (unicode.IsSpace(r) || r == '"')
	}
	return inert.String()
}
