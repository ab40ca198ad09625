package vault

import (
	"testing"

	"secrt/app/internal/testkit"
)

func FuzzMachineKey(f *testing.F) {
	parse := func(text string) ([2]string, error) {
		key, err := ParseMachineKey(text)
		return [2]string{key.ID, string(key.secret)}, err
	}
	format := func(parts [2]string) string { return MachineKey{parts[0], []byte(parts[1])}.Text() }
	testkit.FuzzRoundTrip(f, parse, format, "smk_0123456789abcdef.roxu0tvhBX3WjU59wqIx8XDqlYcEfcSCULbCyy8m-wE")
}

func FuzzFields(f *testing.F) {
	testkit.Fuzz(f, func(t *testing.T, data []byte) {
		if fields := unpack(data, 3); fields != nil && string(pack(fields...)) != string(data) {
			t.Errorf("%q has two spellings", fields)
		}
	}, string(pack("name", "", "value")))
}
