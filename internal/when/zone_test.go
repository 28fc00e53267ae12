package when_test

import (
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"tablecall/internal/when"
)

func TestZone(t *testing.T) {
	cases{
		"Europe/Helsinki":   {"Europe/Helsinki", "europe/helsinki", " HELSINKI ", "Europe / Helsinki", "Jyväskylä", "Suomi"},
		"Europe/Zurich":     {"Zürich", "Europe/Zürich", "Bern"},
		"America/New_York":  {"new york", "america/new york"},
		"America/Sao_Paulo": {"São Paulo"},
		"UTC":               {"utc", "GMT"},
		"unknown_zone":      {"", "Local", "Atlantis", "Europe/Atlantis", "Europe/", "UTC+2", "GMT+2", "EST", "../zone", "West"},
	}.check(t, func(text string) (string, error) {
		zone, err := when.Zone(text)
		if err != nil {
			return "", err
		}
		return zone.String(), nil
	})
}

func TestEveryListedZoneLoadsAndItsCityKeepsItsTime(t *testing.T) {
	list, err := os.ReadFile("zones.txt")
	if err != nil {
		t.Fatal(err)
	}
	for name := range strings.FieldsSeq(string(list)) {
		zone, err := when.Zone(strings.ToUpper(name))
		if err != nil || zone.String() != name {
			t.Fatalf("%s: got %v, %v", name, zone, err)
		}
		if city, err := when.Zone(path.Base(name)); err == nil && now.In(city).Hour() != now.In(zone).Hour() {
			t.Errorf("the city of %s is taken as %s", name, city)
		}
	}
}

func TestSuggestZones(t *testing.T) {
	for prefix, first := range map[string]string{
		"": "Europe/Helsinki", "hel": "Europe/Helsinki", "zü": "Europe/Zurich", "europe/be": "Europe/Berlin",
		"new y": "America/New_York", "york": "America/New_York", "tampe": "Europe/Helsinki", "america": "America/New_York",
	} {
		got := when.SuggestZones(prefix)
		if len(got) == 0 || len(got) > 25 || got[0] != first || slices.Contains(got[1:], first) {
			t.Errorf("%q: got %v, want %s first", prefix, got, first)
		}
	}
	if got := when.SuggestZones("gmt+2"); len(got) > 0 {
		t.Errorf("got %v, whose sign is the reverse of what people mean", got)
	}
}
