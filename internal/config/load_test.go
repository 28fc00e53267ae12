package config_test

import (
	"bytes"
	"log/slog"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"tablecall/internal/config"
)

type env map[string]string

func load(t *testing.T, text string, variables env) (config.Config, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{"config.toml": text, "token.txt": "from.a.file\r\n"} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return config.Load("config.toml", func(name string) string { return variables[name] })
}

var everyKey = `# Kerhon asetukset
[discord]
token = "Bot abc.def"
api_url = "http://127.0.0.1:9000/"
requests_per_second = 25
interactions = "HTTP"
public_key = "` + strings.Repeat("ab", 32) + `"
interactions_listen = ":81"
shard = 1
shards = "2"
[storage]
url = "pöytä.db"
[http]
listen = "[::1]:80"
public_url = "https://example.org/club/"
max_streams = 10_000
[ops]
listen = "localhost:9090"
public_metrics = true
[log]
level = "debug"
format = "json"
[limits]
user_commands_per_minute = 0
[board]
edit_interval = "500ms"
`

var everyValue = config.Config{
	Discord: config.Discord{
		Token: config.NewSecret("abc.def"), APIURL: "http://127.0.0.1:9000", RequestsPerSecond: 25,
		Interactions: config.InteractionsHTTP, PublicKey: bytes.Repeat([]byte{0xab}, 32),
		InteractionsListen: ":81", Shard: 1, Shards: 2,
	},
	Storage: config.Storage{URL: config.NewSecret("pöytä.db")},
	HTTP:    config.HTTP{Listen: "[::1]:80", PublicURL: "https://example.org/club", MaxStreams: 10000},
	Ops:     config.Ops{Listen: "localhost:9090", PublicMetrics: true},
	Log:     config.Log{Level: slog.LevelDebug, Format: config.LogJSON},
	Board:   config.Board{EditInterval: 500 * time.Millisecond},
}

func TestEveryKeyIsReadHoweverTheFileWasSaved(t *testing.T) {
	for name, enc := range map[string]encoding.Encoding{
		"UTF-8":             encoding.Nop,
		"UTF-8 with BOM":    unicode.UTF8BOM,
		"UTF-16LE with BOM": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE with BOM": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"Windows-1252":      charmap.Windows1252,
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			text, err := enc.NewEncoder().String(strings.ReplaceAll(everyKey, "\n", lineEnd))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := load(t, text, nil); err != nil || !reflect.DeepEqual(got, everyValue) {
				t.Errorf("%s, %q: got %+v, %v", name, lineEnd, got, err)
			}
		}
	}
}

func TestDottedKeysAndInlineTables(t *testing.T) {
	got, err := load(t, "log.level = 'warn'\nhttp = { max_streams = 7 }", nil)
	if err != nil || got.Log.Level != slog.LevelWarn || got.HTTP.MaxStreams != 7 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestEnvironmentOverridesTheFile(t *testing.T) {
	got, err := load(t, everyKey, env{
		"DISCORD_TOKEN_FILE":           "token.txt",
		"TABLECALL_STORAGE_URL":        `"mongodb://127.0.0.1/club"`,
		"TABLECALL_DISCORD_SHARDS":     " 4\r",
		"TABLECALL_OPS_PUBLIC_METRICS": "0",
		"TABLECALL_HTTP_LISTEN":        "",
	})
	want := everyValue
	want.Discord.Token = config.NewSecret("from.a.file")
	want.Storage.URL = config.NewSecret("mongodb://127.0.0.1/club")
	want.Discord.Shards = 4
	want.Ops.PublicMetrics = false
	if err != nil || !reflect.DeepEqual(got, want) || !got.Storage.IsMongo() {
		t.Errorf("got %+v, %v\nwant %+v", got, err, want)
	}
}

func TestMistakesNameTheirPlaceAndNoValue(t *testing.T) {
	for _, tc := range []struct {
		file string
		env  env
		want string
	}{
		{"[discord]\ntokne = 'hunter2'", nil, "config.toml, line 2: unknown key discord.tokne; did you mean token under [discord]?"},
		{"\r\n\r\ntoken = 'hunter2'", nil, "line 3: unknown key token; did you mean token under [discord]?"},
		{"[http]\ncolour = 1", nil, "line 2: unknown key http.colour; config.example.toml"},
		{"\n[web]\nlisten = ':80'", nil, "line 2: unknown section [web]"},
		{"[[http]]", nil, "line 1: write [http] with single brackets"},
		{"[log]\nlevel = 'info'\nlevel = 'warn'", nil, "line 3: this key or section is given twice"},
		{"[discord]\ntoken = hunter2", nil, "line 2: not valid TOML"},
		{"[discord]\ntoken = “hunter2”", nil, "line 2: use straight quotes"},
		{"[discord]\ntoken = 'hunter2 x'", nil, "line 2: discord.token holds a space"},
		{"storage.url = true", nil, "line 1: storage.url must be text"},
		{`storage.url = "C:\Users\hunter2.db"`, nil, "line 1: put a path with backslashes in single quotes"},
		{"storage.url = 'postgres://a:hunter2@db'", nil, "line 1: storage.url must be"},
		{"storage.url = 'mongodb:/a:hunter2@db'", nil, "line 1: storage.url must be"},
		{"discord.public_key = 'hunter2'", nil, "line 1: discord.public_key must be"},
		{"discord.api_url = 'https://a:hunter2@proxy'", nil, "line 1: discord.api_url must be"},
		{"discord.api_url = 'https://discord.com/api/v9'", nil, "line 1: discord.api_url must be"},
		{"discord.requests_per_second = 0", nil, "line 1: discord.requests_per_second must be a whole number, 1 or more"},
		{"http.max_streams = 2.000", nil, "line 1: http.max_streams must be a whole number"},
		{"http.listen = 8080", nil, "line 1: http.listen must be a host and a port"},
		{"http.listen = ':80800'", nil, "line 1: http.listen must be a host and a port"},
		{"http.listen = [':80']", nil, "line 1: http.listen must be a single value"},
		{"http.public_url = 'example.org'", nil, "line 1: http.public_url must be"},
		{"board.edit_interval = 3", nil, "line 1: board.edit_interval must be a length of time"},
		{"\ndiscord.shard = 1", nil, "line 2: discord.shard counts from 0"},
		{"discord.interactions = 'http'", nil, `line 1: discord.interactions = "http" needs discord.public_key`},
		{"ops.listen = '127.0.0.1:8080'", nil, "line 1: ops.listen and http.listen must be different"},
		{"log.format = 'xml'", env{"TABLECALL_OPS_PUBLIC_METRICS": "hunter2"},
			`line 1: log.format must be one of "json", "text"` + "\nTABLECALL_OPS_PUBLIC_METRICS: ops.public_metrics must be true or false"},
		{"", env{"DISCORD_TOKEN_FILE": "hunter2"}, "DISCORD_TOKEN_FILE: "},
		{"", env{"DISCORD_TOKEN_FILE": "token.txt", "DISCORD_TOKEN": "hunter2"}, "keep one of them"},
		{strings.Repeat("#\n", 1<<20), nil, "config.toml: the file is over 1 MB"},
	} {
		_, err := load(t, tc.file, tc.env)
		if err == nil || !strings.Contains(err.Error(), tc.want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%.60q: got %v\nwant %s", tc.file, err, tc.want)
		}
	}
}
