package locale

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestMatch(t *testing.T) {
	for tag, want := range map[string]Language{"fi": Finnish, "DE-ch": German, "en-GB": English, "sv-SE": "", "fil": "", "": ""} {
		got, ok := Match(tag)
		if ok != (want != "") || ok && got != want || !ok && got != English {
			t.Errorf("Match(%q) = %q, %t", tag, got, ok)
		}
	}
}

func TestT(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Finnish.T("say.wins", Args{"Count": 0}), "0 voittoa"},
		{Finnish.T("say.wins", Args{"Count": 1}), "1 voitto"},
		{German.T("say.wins", Args{"Count": 21}), "21 Siege"},
		{Language("sv").T("say.wins", Args{"Count": 1}), "1 win"},
		{English.T("say.table", Args{"Name": "{{.Name}} %d"}), "Table {{.Name}} %d"},
		{English.T("say.table", Args{"Name": time.May}), "Table May"},
		{English.T("say.table", Args{"Name": strings.Repeat("x", 999)}), "Table " + strings.Repeat("x", 999)},
		{Finnish.List(nil), ""},
		{Finnish.List([]string{"a"}), "a"},
		{German.List([]string{"a", "b", "c"}), "a, b und c"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}

func TestAMessageThatCannotBeRenderedFailsTheTestThatAsksForIt(t *testing.T) {
	for key, want := range map[string]string{"say.nothing": "not found", "say.table": "no value for {{.Name}}"} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("%s: got %s, want %s", key, got, want)
				}
			}()
			Finnish.T(key)
		}()
	}
}
