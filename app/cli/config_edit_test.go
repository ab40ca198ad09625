package cli

import "testing"

func TestEditingKeepsTheRestOfTheConfig(t *testing.T) {
	for before, want := range map[string]string{
		"":                                   "api_key = \"new\"\n",
		"api_key='old#' # mine\r\nx = 1\r\n": "api_key = \"new\" # mine\r\nx = 1\r\n",
		"# api_key = \"example\"\n":          "api_key = \"new\"\n",
		"api_key_server = 'a'\r\nx = 1":      "api_key_server = 'a'\r\nx = 1\r\napi_key = \"new\"\r\n",
		"x = 1\n[other]\napi_key = 'its'\n":  "x = 1\napi_key = \"new\"\n[other]\napi_key = 'its'\n",
	} {
		if got := withSetting(before, "api_key", "new"); got != want {
			t.Errorf("%q became %q", before, got)
		}
	}
	if got := withSetting("a = 1\r\napi_key = 'old' # mine\r\nb = 2\r\n", "api_key", nil); got != "a = 1\r\nb = 2\r\n" {
		t.Errorf("removing left %q", got)
	}
}
