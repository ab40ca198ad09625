package itemfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"secrt/app/crypto/vault"
	"secrt/app/internal/testkit"
)

func FuzzRead(f *testing.F) {
	testkit.Fuzz(f, func(t *testing.T, data []byte) {
		items, err := itemsIn(data)
		if err != nil || len(items) == 0 {
			return
		}
		written, err := WriteJSON(items)
		if again, readErr := itemsIn([]byte(written)); err != nil || readErr != nil || !slices.EqualFunc(again, items, func(a, b vault.Item) bool { return fmt.Sprint(a) == fmt.Sprint(b) }) {
			t.Errorf("%q came back as %q: %v", fmt.Sprint(items), fmt.Sprint(again), errors.Join(err, readErr))
		}
	},
		"# note\nexport A=1 # why\nB='two\nlines'\r\nC=\"a\\n\\\"b\"\n",
		`{"A": "1", "B": 2, "C": true}`,
		"name,url,username,password,notes\nmail,https://x,me,\"p,\"\"w\",\"a\nb\"\n",
		"\xff\xfeA\x00=\x00\xe9\x00\n\x00")
}

func itemsIn(data []byte) (items []vault.Item, err error) {
	records, err := Read(data)
	for _, record := range records {
		items = append(items, record.Item)
	}
	slices.SortFunc(items, func(a, b vault.Item) int { return strings.Compare(a.Name, b.Name) })
	return items, err
}
