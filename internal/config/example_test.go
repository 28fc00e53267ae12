package config

import (
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
)

const examplePath = "../../config.example.toml"

func mustRead(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestExampleHoldsTheDefaults(t *testing.T) {
	got, err := Load(examplePath, func(string) string { return "" })
	if err != nil || !reflect.DeepEqual(got, Default()) {
		t.Errorf("got %+v, %v\nwant %+v", got, err, Default())
	}
}

func TestExampleAndManualShowEveryKey(t *testing.T) {
	example, manual := mustRead(t, examplePath), mustRead(t, "../../docs/configuration.md")
	var values map[string]map[string]any
	if err := toml.Unmarshal([]byte(example), &values); err != nil {
		t.Fatal(err)
	}
	for _, s := range new(Config).settings() {
		section, name, _ := strings.Cut(s.key, ".")
		value, ok := values[section][name]
		if !ok || !strings.Contains(example, "# "+s.variable()) {
			t.Errorf("the example lacks %s or %s", s.key, s.variable())
		}
		shown := fmt.Sprintf("`%v`", value)
		if value == "" {
			shown = "none"
		}
		if row := fmt.Sprintf("| `%s` | `%s` | %s |", s.key, s.variable(), shown); !strings.Contains(manual, row) {
			t.Errorf("the manual lacks the row %s", row)
		}
	}
}
