package when

import (
	"strings"
	"time"

	"tablecall/internal/names"
)

// maxText is far more than any time needs, and bounds the work on a pasted essay.
const maxText = 200

var plain = strings.NewReplacer("ä", "a", "ö", "o", "ü", "u", "−", "-", "–", "-", "‑", "-", "`", "")

// tidy gives the form that the grammar is written for: lower case, single spaces, no umlauts.
func tidy(text string) string {
	if len(text) > maxText {
		return ""
	}
	return plain.Replace(strings.ToLower(names.Clean(text)))
}

// index turns lists of words into a look-up table.
func index[T comparable](lists map[T]string) map[string]T {
	table := map[string]T{}
	for value, list := range lists {
		for word := range strings.FieldsSeq(list) {
			table[word] = value
		}
	}
	return table
}

var daysAhead = index(map[int]string{
	-1: "yesterday eilen gestern",
	0:  "today tanaan heute",
	1:  "tomorrow huomenna morgen",
	2:  "ylihuomenna ubermorgen uebermorgen",
})

var weekdays = index(map[time.Weekday]string{
	time.Monday:    "monday mondays mon maanantai maanantaina maanantaisin ma montag montags mo",
	time.Tuesday:   "tuesday tuesdays tue tues tiistai tiistaina tiistaisin ti dienstag dienstags di",
	time.Wednesday: "wednesday wednesdays wed keskiviikko keskiviikkona keskiviikkoisin ke mittwoch mittwochs mi",
	time.Thursday:  "thursday thursdays thu thur thurs torstai torstaina torstaisin to donnerstag donnerstags do",
	time.Friday:    "friday fridays fri perjantai perjantaina perjantaisin pe freitag freitags fr",
	time.Saturday:  "saturday saturdays sat lauantai lauantaina lauantaisin la samstag samstags sonnabend sa",
	time.Sunday:    "sunday sundays sun sunnuntai sunnuntaina sunnuntaisin su sonntag sonntags so",
})

var months = index(map[time.Month]string{
	time.January:   "january jan tammikuu tammikuuta januar janner",
	time.February:  "february feb helmikuu helmikuuta februar",
	time.March:     "march mar maaliskuu maaliskuuta marz maerz mrz",
	time.April:     "april apr huhtikuu huhtikuuta",
	time.May:       "may toukokuu toukokuuta mai",
	time.June:      "june jun kesakuu kesakuuta juni",
	time.July:      "july jul heinakuu heinakuuta juli",
	time.August:    "august aug elokuu elokuuta",
	time.September: "september sep sept syyskuu syyskuuta",
	time.October:   "october oct lokakuu lokakuuta oktober okt",
	time.November:  "november nov marraskuu marraskuuta",
	time.December:  "december dec joulukuu joulukuuta dezember dez",
})

var units = index(map[time.Duration]string{
	time.Second:        "s sec secs second seconds sek sekunti sekuntia sekunnin sekunde sekunden",
	time.Minute:        "m min mins minute minutes minuutti minuuttia minuutin minuten",
	time.Hour:          "h hr hrs hour hours t tunti tuntia tunnin std stunde stunden",
	24 * time.Hour:     "d day days pv vrk paiva paivaa paivan tag tage tagen",
	7 * 24 * time.Hour: "w wk week weeks vk vko viikko viikkoa viikon woche wochen",
})
