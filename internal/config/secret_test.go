package config_test

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"tablecall/internal/config"
)

func TestSecretsNeverPrint(t *testing.T) {
	c := config.Default()
	c.Discord.Token = config.NewSecret("hunter2")
	c.Storage.URL = config.NewSecret("mongodb://club:hunter2@db/club")
	hidden := struct{ c config.Config }{c}

	var out strings.Builder
	for _, value := range []any{c, &c, hidden, c.Storage, c.Discord.Token} {
		for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%q", "%d"} {
			fmt.Fprintf(&out, verb, value)
		}
		slog.New(slog.NewTextHandler(&out, nil)).Info("start", "value", value)
		slog.New(slog.NewJSONHandler(&out, nil)).Info("start", "value", value)
		if err := json.NewEncoder(&out).Encode(value); err != nil {
			t.Fatal(err)
		}
	}
	if strings.Contains(out.String(), "hunter2") {
		t.Errorf("the secret shows in:\n%s", out.String())
	}
}

func TestStorageIsNamedWithoutCredentials(t *testing.T) {
	for url, want := range map[string]string{
		"data/club.db": "data/club.db",
		"mongodb://a:secret@one:1,two:2/club?w=1":       "mongodb://one:1,two:2/club",
		"mongodb+srv://a:se@c/ret@db.example/club":      "mongodb+srv://db.example/club",
		"mongodb://db/?tlsCertificateKeyFilePassword=x": "mongodb://db/",
		"mongodb://db/?proxyPassword=sec@ret":           "mongodb://[redacted]",
		"mongodb://a:sec?ret@db":                        "mongodb://[redacted]",
	} {
		if got := (config.Storage{URL: config.NewSecret(url)}).String(); got != want {
			t.Errorf("%s is shown as %s, want %s", url, got, want)
		}
	}
}
