package account

import (
	"testing"

	"secrt/app/internal/testkit"
)

func FuzzSecretKey(f *testing.F) {
	testkit.FuzzRoundTrip(f, ParseSecretKey, SecretKey.Text, SecretKey{1, 2, 3}.Text())
}

func FuzzKit(f *testing.F) {
	kit := Kit{Server: "https://host/sub", AccountID: "446fa87d-b3b9-4e8b-a868-83a975525189", SecretKey: SecretKey{1, 2, 3}}
	testkit.FuzzRoundTrip(f, ParseKit, Kit.Text, kit.Text())
}
