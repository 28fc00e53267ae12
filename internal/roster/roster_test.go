package roster_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"tablecall/internal/locale"
	"tablecall/internal/roster"
)

// outcome prints a list as "1 Anna Berg [HSK] =1850; …" or a refusal as "bad_rank@3".
// On the way it renders every message, which panics on a gap in the catalogue.
func outcome(list roster.List, err error) string {
	refusal, refused := errors.AsType[*roster.Error](err)
	for _, lang := range locale.Languages() {
		if refused {
			refusal.Text(lang)
		}
		for _, note := range list.Notes {
			note.Text(lang)
		}
	}
	if refused {
		return fmt.Sprintf("%s@%d", refusal.Problem, refusal.Line)
	}
	if err != nil {
		return err.Error()
	}
	var all []string
	for _, e := range list.Entries {
		text := fmt.Sprintf("%d %s [%s] =%d;", e.Rank, e.Name, e.Club, e.Rating)
		all = append(all, strings.NewReplacer(" []", "", " =0;", "", ";", "").Replace(strings.TrimPrefix(text, "0 ")))
	}
	return strings.Join(all, "; ")
}

func read(text string) (roster.List, error) { return roster.Read("list.csv", strings.NewReader(text)) }

// cases lists, for each outcome, the texts that give it.
type cases map[string][]string

func (c cases) check(t *testing.T, read func(string) (roster.List, error)) {
	t.Helper()
	for want, texts := range c {
		for _, text := range texts {
			if got := outcome(read(text)); got != want {
				t.Errorf("%.200q\n got %.200s\nwant %s", text, got, want)
			}
		}
	}
}

var tables = cases{
	"Anna Mäki [HSK] =1850; Jörg Müller": {
		"name,club,rating\nAnna Mäki,HSK,1850\nJörg Müller,,\n",
		"Nimi;Seura;Vahvuusluku\r\nAnna Mäki;HSK;1 850\r\nJörg Müller;-;-",
		"Verein\tElo\tSpieler\rHSK\t1.850\tAnna Mäki\r\t0\tJörg Müller\r",
		"sep=;\nNAME ; Club name ; FIDE rating;;\n Anna  Mäki\u00a0; HSK ; 1850,0;;\n;;;;\nJörg Müller",
		"Spring Cup, 2027\nPlayers\n\n,Name,Club,Rating\n\n,\"Mäki, Anna\", \"HSK\" ,\"1,850\"\n,\"Müller,Jörg\",,n/a\n",
		"Etunimi,Sukunimi,Seura,Selo\nAnna,Mäki,HSK,1850\nJörg,Müller,,\n",
		"Name;Vorname;Verein;DWZ\nMäki;Anna;HSK;1850-45\nMüller;Jörg;;\n",
		"No;Name;Title;FIDE-No;ID no;Rating nat;Rating int;Birth;Fed;Sex;Type;Gr;ClubNo;Club\n" +
			"1;Mäki, Anna;WFM;5001;7;0;1850;1990;FIN;w;;;12;HSK\n2;Müller, Jörg;;;;0;0;;GER;;;;;\n",
		"| Name | Club | Rating |\n|---|---|---|\n| Anna Mäki | HSK | 1850 |\n| Jörg Müller | | |\n",
		"Name          Club  Rating\n------------\nAnna Mäki     HSK     1850\nJörg Müller\n",
		"\"Name,Club,Rating\"\n\"\"\"Mäki, Anna\"\",HSK,1850\"\n\"Jörg Müller,,\"\n",
		"Name,Club,Rating,Notes\nAnna Mäki,HSK,1850,\"late,\nby train\"\nName,Club,Rating,Notes\nJörg Müller,,,\nTotal,,1850,\nPrinted 3.4.2027\n",
		"```csv\nName,Club,Rating\n\x1b[32mAnna Mäki\x1b[0m,HSK,1.85E+03\nJörg Müller,,０\n```\n",
		"Name,Club,Rating\nAnna MÃ¤ki,HSK,1850\nJÃ¶rg MÃ¼ller,,\n",
		"Name,Club,Rating\nAnna Ma\u0308ki,HSK,1849.6\nJ\xf6rg M\xfcller,,\n\x1a",
	},
	"1 Anna [HSK]; 2 Ben; 2 Cai; 10 Dan; Eva": {
		"Sija,Nimi,Seura\n10.,Dan,\n,Eva,\n2.,Ben,\n1.,Anna,HSK\n2.,Cai,\n",
		"Rang;Name;Verein\n1;Anna;HSK\n2.-3.;Ben\n=2;Cai\n10,0;Dan\n-;Eva\n11;;\n",
	},
	"Anna =1700; Ben =1500":                     {"Name;Rating int;Rating nat\nAnna;1850;1700\nBen;1500;\n", "Name   Club  Elo\nAnna        1700\nBen         1500"},
	"Anna Berg / Carl Dahl":                     {"Player 1,Player 2\nAnna Berg,Carl Dahl\n", "Name;Paid\nBerg, Anna / Dahl, Carl;x"},
	`"Masa" Mäki; Dr. Hans Ott; John Smith Jr.`: {"Name;Club\n\"Masa\" Mäki;\nOtt, Hans, Dr.;\nJohn Smith, Jr.;\n"},
	"@everyone [<b>]; =1+1; **x**":              {"Name;Club\n@everyone;<b>\n=1+1;\n**x**;\n"},

	"bad_rating@3":     {"Name,Rating\n\nAnna,strong\n", "Name,Rating\nBen,1\nAnna,18500\n", "Name,Club,Rating\nBen\nMäki, Anna,HSK\n"},
	"bad_rank@2":       {"Sija;Nimi\neka;Anna\n", "Sija;Nimi\n1.5;Anna\n", "Sija;Nimi\n46150;Anna\n"},
	"bad_name@2":       {"Name;Club\n#REF!;HSK\n", "Name;Club\n1;Anna\n"},
	"extra_cells@2":    {"Name,Club\nMäki, Anna,HSK\n"},
	"unclear@2":        {"Name,Club,Rating\nAnna,1850\n"},
	"open_quote@2":     {"Name,Club\n\"Anna,HSK\nBen,SK\n", "Name,Club\n\"Anna,HSK\n\"Ben\",SK\n"},
	"no_name_column@1": {"Wer;Verein;Elo\nAnna;HSK;1850\n"},
	"column_twice@1":   {"Name;Club;Name;Club\nAnna;A;Ben;B\n"},
	"no_separator@1":   {"Sija Nimi Seura\n1. Anna Mäki HSK\n"},
	"garbled@2":        {"Name;Club\nM\ufffdki;\n", "Name;Club\nDvo?ák;\n", "Name;Club\nAn\x00na;\n", "Name;Club\n\xc8\xe2\xe0\xed\xee\xe2;\n"},
	"too_long@2":       {"Name;Club\n" + strings.Repeat("a", 65), "Name;Club\nAnna" + strings.Repeat(" ", 5000) + "Berg"},
	"empty@0":          {"", " \n\n", "Name\n", "Name;Club;Rating\n", "Title\nName,Club\n,\n"},
	"unsupported@0":    {"%PDF-1.7", "\xd0\xcf\x11\xe0\xa1\xb1", "<HTML><table>", "ab\x00\x01\x02cdefghijk"},
	"damaged@0":        {"PK\x03\x04 cut short"},
}

func TestTables(t *testing.T) { tables.check(t, read) }

var lines = cases{
	"Anna Mäki; Carl van Dahl; Eva Ek": {
		"Anna Mäki\nCarl van Dahl\nEva Ek", "Nimi\nAnna Mäki,\nCarl van Dahl,\nEva Ek\n", "Anna Mäki;\nCarl van Dahl;\nEva Ek;\n",
		"Mäki, Anna\nvan Dahl, Carl\nEva Ek\n", "Name\n\"Mäki, Anna\"\n\"van Dahl, Carl\"\nEva Ek\n",
		"Viikkokisa 2027\n=====\n- Anna Mäki\n• Carl van Dahl\n\n# late\n* Eva Ek\nYhteensä 3\n",
		"```text\nAnna Mäki\nCarl van Dahl\nEva Ek\n```", "Anna Mäki, Carl van Dahl, Eva Ek\n", "Anna Mäki\nCarl van Dahl\nAnna Mäki\nEva Ek\n",
	},
	"1 Anna Mäki; 2 Ben; 10 Cai": {
		"1. Anna Mäki\n10. Cai\n2. Ben\n", "Wednesday\n1) Mäki, Anna\n2)Ben\n10 Cai\n11.\n", "1\tAnna Mäki\n2\tBen\n10\tCai",
	},
	"Anna Mäki [HSK] =1850; Carl Dahl [Espoo] =990": {
		"Anna Mäki;HSK;1850\nCarl Dahl;Espoo;990\n", "Mäki, Anna, HSK, 1850\nDahl, Carl, Espoo, 990\n",
		"Anna Mäki (HSK) 1850\nCarl Dahl (Espoo, 990)\n", "Mäki, Anna\t1850\tHSK\nDahl, Carl\t990\tEspoo\n",
	},
	"Anna =1850; Ben =1700; Cai":           {"Anna 1850\nBen - 1700\nCai\n", "Anna (1850)\nBen: 1700\nCai\n"},
	"Player 1; Player 2; Player 1500":      {"Player 1\nPlayer 2\nPlayer 1500\n"},
	"Player 1500; Player 1501":             {"Player 1500\nPlayer 1501\n"},
	"8-Ball Ben; 2Pac; 🎱; 王伟":              {"8-Ball Ben\n2Pac\n🎱\n王伟\n"},
	"Otto List; Eva Last; Ana Evangelista": {"List, Otto\nLast, Eva\nAna Evangelista"},
	"Anna Berg":                            {"Berg, Anna\n", "Anna Berg"},
	"ANNA BERG; Eva Ek; Ana García Ruiz":   {"BERG, ANNA\nEk, Eva\nGarcía Ruiz, Ana\n"},
	"bad_name@1":                           {"?? 1850"},
	"unclear@1":                            {"Mäki;Anna\nDahl;Carl\n", "Anna Berg;3\nCarl Dahl;4\n", "Anna Berg;1850;1990\nCarl Dahl;1700;1985"},
	"unclear@2":                            {"Eva Ek\nAnna Berg, Carl Dahl\nBo Lind\n", "Eva Ek\nAnna, Ben, Carl\nBo Lind\n"},
}

func TestListsWithNoHeader(t *testing.T) { lines.check(t, read) }

var pasted = cases{
	"Anna Mäki; Carl Dahl": {
		"Anna Mäki, Carl Dahl", "Anna Mäki;Carl Dahl;", "Mäki, Anna; Dahl, Carl", "Anna Mäki\r\nCarl Dahl", "• Anna Mäki • Carl Dahl",
		`"Mäki, Anna", "Dahl, Carl"`, "Players: Anna Mäki, Carl Dahl", "Nimi\tSeura\nAnna Mäki\t\nCarl Dahl\t",
	},
	"1 Anna Mäki; 2 Ben; 10 Cai":       {"1. Anna Mäki 2. Ben 10. Cai", "1) Mäki, Anna, 10) Cai, 2) Ben", "Ranking 1.Anna Mäki; 2.Ben; 10.Cai"},
	"1 Anna [HSK] =1850; 2 Ben =1700":  {"1. Anna (HSK, 1850) 2. Ben 1700", "1. Anna, HSK, 1850 2. Ben, 1700"},
	"Anna =1850; Ben =1700":            {"Anna, 1850, Ben, 1700", "Anna 1850; Ben 1700", "Anna (1850), Ben (1700)"},
	"Anna; Ben; Cai; Dan":              {"Anna, Ben, Cai, Dan"},
	"Player 1; Player 2; Player 3":     {"Player 1, Player 2, Player 3"},
	"Anna Berg / Carl Dahl; Eva & Bob": {"Anna Berg / Carl Dahl, Eva & Bob"},
	"run_together@0":                   {"Anna Berg Carl Dahl Eva Ek", "Name;Club Anna;HSK Ben;SK"},
	"empty@0":                          {"", " ; , "},
}

func TestPasted(t *testing.T) { pasted.check(t, roster.ReadPasted) }

func TestEncodings(t *testing.T) {
	for name, enc := range map[string]encoding.Encoding{
		"UTF-8 with BOM": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252, "Mac": charmap.Macintosh, "DOS": charmap.CodePage850,
		"UTF-16LE with BOM": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE with BOM": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		text, err := enc.NewEncoder().String("Nimi;Seura\r\nÅke Jääskö;Zürich\r\nRené Weiß;\r\n")
		if err != nil {
			t.Fatal(err)
		}
		if got := outcome(read(text)); got != "Åke Jääskö [Zürich]; René Weiß" {
			t.Errorf("%s: got %s", name, got)
		}
	}
	cases{"Miloš Šimek; Sean O’Brien": {"Milo\x9a \x8aimek\nSean O\x92Brien\n"}}.check(t, read)
}

func notesOf(list roster.List) string {
	var notes []string
	for _, n := range list.Notes {
		notes = append(notes, fmt.Sprintf("%s@%d", n.Kind, n.Line))
	}
	return strings.Join(notes, " ")
}

func TestNothingIsSkippedOrAssumedSilently(t *testing.T) {
	for text, want := range map[string]string{
		"Name;Club\n\nAnna;HSK\n": "",
		"Cup\nName;Club;Paid;Elo;DWZ\nBerg, Anna;A;x;1850,5\n;B\nAnna Berg;B\nAnna Berg;B\nEk, \xc5ke\n": "chose_encoding@0 " +
			"skipped_text@1 unused_columns@2 chose_rating@2 turned_name@3 rounded_rating@3 skipped_no_name@4 same_name@5 skipped_repeat@6",
		"1. Anna (HSK) 1850\n2. Ben (SK) 1700\nCai\n": "took_as_rank@1 took_as_club@1 took_as_rating@1 unranked_last@3",
		"Wednesday\n\nAnna\nBen\n":                    "maybe_heading@1",
		"Anna, Ben, Cai, Dan":                         "split_at_commas@0",
	} {
		if list, err := read(text); err != nil || notesOf(list) != want {
			t.Errorf("%q\n got %s, %v\nwant %s", text, notesOf(list), err, want)
		}
	}
}

func TestAnUnusualLineIsReadRightOrNamed(t *testing.T) {
	for _, c := range []struct{ text, want, notes string }{
		{"Anna Mäki 1850\nCarl Dahl 450\nEva Ek 1200\nBo Ek 0", "Anna Mäki =1850; Carl Dahl =450; Eva Ek =1200; Bo Ek", "took_as_rating@1"},
		{"Anna 1850\nCarl 45\nEva 1200\nBo 1900\nAl 18500", "Anna =1850; Carl 45; Eva =1200; Bo =1900; Al 18500", "took_as_rating@1 number_in_name@2 number_in_name@5"},
		{"Anna 120\nCarl 110\nEva 90\nBo 80", "Anna 120; Carl 110; Eva 90; Bo 80", "number_in_name@1"},
		{"Team 1\nTeam 2\nTeam 3", "Team 1; Team 2; Team 3", ""},

		{"Nimi,Seura\nMäki, Anna\nCarl Dahl,Espoo\nEva,PVK", "Mäki [Anna]; Carl Dahl [Espoo]; Eva [PVK]", "maybe_one_name@2"},
		{"Nimi;Seura\nAnna;Espoo", "Anna [Espoo]", ""},
		{"Sukunimi,Etunimi\nMäki,Anna", "Anna Mäki", ""},

		{"Anna Mäki - HSK\nCarl Dahl – PVK\nEva Ek\nBo Ek - Espoo", "Anna Mäki [HSK]; Carl Dahl [PVK]; Eva Ek; Bo Ek [Espoo]", "took_as_club@1"},
		{"Mäki, Anna - HSK - 1850\nDahl, Carl - 1700 - PVK", "Anna Mäki [HSK] =1850; Carl Dahl [PVK] =1700", "turned_name@1 took_as_club@1 took_as_rating@1"},
		{"Eva Ek-Lind\nAnna Mäki - Carl Dahl\nBo Ek HSK\nJohn Smith III", "Eva Ek-Lind; Anna Mäki - Carl Dahl; Bo Ek HSK; John Smith III", "club_in_name@2 club_in_name@3"},

		{"Name;Rating\nAnna;1850\n\nReserves\nEva;1500", "Anna =1850; Eva =1500", "skipped_reserves@4"},
		{"Name;Rating;Paid\nAnna;1850;x\nReserves;;no\nEva", "Anna =1850; Eva", "unused_columns@1 skipped_reserves@3"},
		{"Anna\nBen\n-- Varasijat --\nEva", "Anna; Ben; Eva", "skipped_reserves@3"},
		{"Name;Rating\nAnna;1850\n\nKellari\nEva;1500\nBen", "Anna =1850; Kellari; Eva =1500; Ben", "maybe_heading@4"},
		{"Anna\nBen\n\nKellari\nEva\nJuniors\nBo", "Anna; Ben; Kellari; Eva; Juniors; Bo", "maybe_heading@4 maybe_heading@6"},
		{"Name;Rating\n\nAnna;1850\n\nBen\n\nEva", "Anna =1850; Ben; Eva", ""},

		{"Wednesday kaisa\nAnna Mäki\nCarl Dahl", "Anna Mäki; Carl Dahl", "skipped_text@1"},
		{"Torstaikaisa\nAnna Mäki\nCarl Dahl", "Anna Mäki; Carl Dahl", "skipped_text@1"},
		{"Kevään pelit\nAnna Mäki\nCarl Dahl", "Kevään pelit; Anna Mäki; Carl Dahl", "maybe_heading@1"},
		{"Kellari\nAnna (HSK)\nCarl (PVK)", "Kellari; Anna [HSK]; Carl [PVK]", "maybe_heading@1 took_as_club@2"},
		{"Kaisa Sonntag\nAnna Mäki\nCarl Dahl", "Kaisa Sonntag; Anna Mäki; Carl Dahl", "maybe_heading@1"},
		{"Kaisa Winter\nAnna Mäki\nCarl van Dahl", "Kaisa Winter; Anna Mäki; Carl van Dahl", ""},

		{"Name;Verein\nMeier, Hans, Prof. Dr.;\nOtt,Eva,Dr. rer. nat.;", "Prof. Dr. Hans Meier; Dr. rer. nat. Eva Ott", "turned_name@2"},
		{"1. Meier, Hans, Prof. Dr.\n2. Ott, Eva", "1 Prof. Dr. Hans Meier; 2 Eva Ott", "turned_name@1 took_as_rank@1"},
		{"Name;Verein\nMeier, Hans, Otto;", "Meier, Hans, Otto", "comma_in_name@2"},
	} {
		list, err := read(c.text)
		if got := outcome(list, err); got != c.want || notesOf(list) != c.notes {
			t.Errorf("%q\n got %s (%s)\nwant %s (%s)", c.text, got, notesOf(list), c.want, c.notes)
		}
	}
}

func TestLinesAreThoseOfTheFile(t *testing.T) {
	list, err := read("Name,Notes\r\n\r\nAnna,\"two\r\nlines\"\r\nBen,\r\n")
	if want := []roster.Entry{{Name: "Anna", Line: 3}, {Name: "Ben", Line: 5}}; err != nil || !slices.Equal(list.Entries, want) {
		t.Errorf("got %v, %v", list.Entries, err)
	}
}

func TestMessagesQuoteTheValueAsText(t *testing.T) {
	_, err := read("Name;Elo\nAnna;`@everyone\n")
	if want := "Line 2: `'@everyone` is not a rating."; err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}
