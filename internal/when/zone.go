package when

import (
	_ "embed" // For the list of zones.
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // A zone must load on a host that has no zone database.

	"tablecall/internal/names"
)

// The standard library loads a zone by its exact name but cannot list them.
//
//go:generate sh -c "unzip -Z1 $GOROOT/lib/time/zoneinfo.zip | grep -E '^(Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific|US|Canada|Etc)/' | LC_ALL=C sort > zones.txt"
//go:embed zones.txt
var zoneList string

// maxSuggestions is what Discord shows in an autocomplete list.
const maxSuggestions = 25

// Places that Finnish and German speakers name, and that the zone database does not.
var otherPlaces = index(map[string]string{
	"UTC":               "utc gmt",
	"Europe/Helsinki":   "finland suomi finnland helsingfors espoo vantaa tampere turku oulu jyvaskyla kuopio lahti pori",
	"Europe/Berlin":     "germany deutschland saksa berliini hamburg munchen munich koln cologne frankfurt stuttgart",
	"Europe/Zurich":     "switzerland schweiz sveitsi zuerich bern basel luzern genf geneva",
	"Europe/Vienna":     "austria osterreich itavalta wien graz",
	"Europe/Stockholm":  "sweden schweden ruotsi tukholma",
	"Europe/Tallinn":    "estonia estland viro tallinna",
	"Europe/London":     "uk england lontoo",
	"Europe/Copenhagen": "kopenhagen koopenhamina",
})

var commonZones = []string{
	"Europe/Helsinki", "Europe/Berlin", "Europe/Zurich", "Europe/Vienna", "Europe/Stockholm", "Europe/Tallinn",
	"Europe/London", "Europe/Paris", "America/New_York", "America/Chicago", "America/Denver",
	"America/Los_Angeles", "Asia/Kolkata", "Asia/Tokyo", "Australia/Sydney", "UTC",
}

var zoneSpaces = strings.NewReplacer("_", " ", " / ", "/", " /", "/", "/ ", "/")

func zoneKey(name string) string { return zoneSpaces.Replace(tidy(name)) }

// isGeographic leaves out the old aliases, and Etc/GMT+2, which is two hours behind UTC.
func isGeographic(zone string) bool {
	area, place, _ := strings.Cut(zone, "/")
	return area != "Etc" && area != "US" && area != "Canada" &&
		!slices.Contains([]string{"North", "South", "West", "Victoria"}, place)
}

var zones = sync.OnceValues(func() (byName, byCity map[string]string) {
	byName, byCity = map[string]string{}, maps.Clone(otherPlaces)
	for zone := range strings.FieldsSeq(zoneList) {
		byName[zoneKey(zone)] = zone
		if isGeographic(zone) {
			byCity[names.Key(path.Base(zone))] = zone
		}
	}
	return byName, byCity
})

// Zone returns the zone with an IANA name, in any case, or that of a city such as
// Helsinki. The location's String is the IANA name, which is the one to store.
func Zone(name string) (*time.Location, error) {
	byName, byCity := zones()
	known, ok := byName[zoneKey(name)]
	if !ok {
		known, ok = byCity[names.Key(tidy(name))]
	}
	if !ok && strings.Contains(name, "/") && len(name) < maxText {
		// The host may know a zone that is newer than the list.
		known, ok = strings.TrimSpace(name), true
	}
	if ok {
		if zone, err := time.LoadLocation(known); err == nil {
			return zone, nil
		}
	}
	return nil, &Error{Problem: UnknownZone, hint: "zone"}
}

// SuggestZones returns up to 25 IANA names for what has been typed so far, best first.
func SuggestZones(prefix string) []string {
	key := zoneKey(prefix)
	if key == "" {
		return slices.Clone(commonZones)
	}
	var found []string
	add := func(zone string) {
		if len(found) < maxSuggestions && !slices.Contains(found, zone) {
			found = append(found, zone)
		}
	}
	if zone, err := Zone(prefix); err == nil {
		add(zone.String())
	}
	all := slices.Concat(commonZones, strings.Fields(zoneList))
	addIf := func(fits func(key, zone string) bool) {
		for _, zone := range all {
			if isGeographic(zone) && fits(key, zoneKey(zone)) {
				add(zone)
			}
		}
	}
	addIf(func(key, zone string) bool {
		return strings.HasPrefix(zone, key) || strings.HasPrefix(path.Base(zone), key)
	})
	for _, place := range slices.Sorted(maps.Keys(otherPlaces)) {
		if strings.HasPrefix(place, key) {
			add(otherPlaces[place])
		}
	}
	addIf(func(key, zone string) bool { return strings.Contains(zone, key) })
	return found
}
