package roster_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"

	"tablecall/internal/names"
	"tablecall/internal/roster"
)

func entrants(n int, separator string) string {
	var list strings.Builder
	for i := range n {
		fmt.Fprint(&list, "Player ", i+1, separator)
	}
	return list.String()
}

func TestTheLongestList(t *testing.T) {
	list, err := read(entrants(roster.MaxEntries, "\n"))
	if err != nil || len(list.Entries) != roster.MaxEntries || list.Entries[1499].Name != "Player 1500" {
		t.Errorf("got %d entrants, %v", len(list.Entries), err)
	}
	cases{"too_many@0": {entrants(roster.MaxEntries+1, ";"), entrants(2*roster.MaxEntries, ",")}}.check(t, roster.ReadPasted)
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, strings.Repeat("a", len(p))), nil }

func TestAnEndlessFileIsRefused(t *testing.T) {
	if got := outcome(roster.Read("list.txt", endless{})); got != "too_large@0" {
		t.Errorf("got %s", got)
	}
	cases{"too_large@0": {strings.Repeat("a", roster.MaxSize+1)}}.check(t, roster.ReadPasted)
}

// oversized returns files within the size limit, by the refusal that each must get.
func oversized(t testing.TB) map[string]string {
	t.Helper()
	return map[string]string{
		"too_many@0":         strings.Repeat("a\n", roster.MaxSize/2),
		"too_wide@2":         "Name;Club\n" + strings.Repeat("a;", roster.MaxSize/2-5),
		"too_long@1":         strings.Repeat("a", roster.MaxSize),
		"too_large_inside@0": withSheetXML(t, strings.Repeat(" ", roster.MaxUnpacked)),
		"damaged@0":          withSheetXML(t, "<row"+strings.Repeat(` a=""`, 1<<18)+"/>"),
	}
}

func TestRefusalsTakeLittleMemory(t *testing.T) {
	for want, file := range oversized(t) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		list, err := read(file)
		runtime.ReadMemStats(&after)
		if got, used := outcome(list, err), (after.TotalAlloc-before.TotalAlloc)>>20; got != want || used > 32 {
			t.Errorf("got %s after allocating %d MB, want %s", got, used, want)
		}
	}
}

func BenchmarkRefusal(b *testing.B) {
	for want, file := range oversized(b) {
		b.Run(want, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := read(file); err == nil {
					b.Fatal("accepted")
				}
			}
		})
	}
}

func BenchmarkLongestList(b *testing.B) {
	file := "Name;Club;Rating\n" + entrants(roster.MaxEntries, ";HSK;1850\n")
	b.ReportAllocs()
	for b.Loop() {
		_, err := read(file)
		must(b, err)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range []cases{tables, lines, pasted} {
		for _, texts := range c {
			f.Add(texts[0])
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkSound(t, read, text)
		checkSound(t, roster.ReadPasted, text)
	})
}

func FuzzSheet(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" t="str"><v>Name</v></c><c t="str"><v>Elo</v></c></row><row hidden="1"><c t="inlineStr"><is><t>A</t></is></c><c><f/><v>1.5</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) { checkSound(t, read, withSheetXML(t, rows)) })
}

// Random bytes seldom get past the first checks; a jumble of a list's own pieces does.
func TestJumbledListsAreReadOrRefused(t *testing.T) {
	pieces := strings.Split("Anna~Berg~HSK~Name~Club~Elo~Sija~Vorname~Total~n/a~1850~1.~2~0~ ~ ~  ~\n~\n~,~, ~;~\t~|~:~\"~(~)~/~-~?~•~#~\u200b~\xe4", "~")
	runs := 400
	if os.Getenv("TABLECALL_LONG") != "" {
		runs = 200_000
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range runs {
		var text strings.Builder
		for range random.IntN(14) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		checkSound(t, read, text.String())
		checkSound(t, roster.ReadPasted, text.String())
	}
}

// checkSound holds for any input: a refusal that can be shown, or clean entries in order.
func checkSound(t *testing.T, reader func(string) (roster.List, error), text string) {
	t.Helper()
	list, err := reader(text)
	shown := outcome(list, err)
	if _, refused := errors.AsType[*roster.Error](err); refused == (len(list.Entries) > 0) {
		t.Fatalf("neither a list nor a refusal: %s", shown)
	}
	for i, e := range list.Entries {
		if e.Name == "" || e.Name != names.Clean(e.Name) || utf8.RuneCountInString(e.Name) > names.MaxLength || e.Line < 1 || e.Rating < 0 {
			t.Errorf("%q: unsound entry %+v", text, e)
		}
		if i > 0 && e.Rank != 0 && (list.Entries[i-1].Rank == 0 || list.Entries[i-1].Rank > e.Rank) {
			t.Errorf("out of order: %s", shown)
		}
	}
}
