package when

import (
	"regexp"
	"strings"
	"time"
)

const maxDuration = 366 * 24 * time.Hour

// Three decimals are not read, as 1.500 could be fifteen hundred.
var amount = regexp.MustCompile(`^(\d{1,9})(?:[.,](\d\d?))? ?(?:([a-z]+)\.?(?:,| and | ja | und )? ?|$)`)

// ParseDuration returns a length of time such as "15 min", "1h30" or "2 d", from
// zero to a year. A bare number is minutes, and a day is 24 hours.
func ParseDuration(text string) (time.Duration, error) {
	d, err := parseDuration(tidy(text))
	return d, withHint(err, "duration", time.Time{})
}

func parseDuration(text string) (time.Duration, error) {
	var total, previous time.Duration
	for text != "" || previous == 0 {
		m := amount.FindStringSubmatch(text)
		if m == nil {
			return 0, refuse(Unreadable)
		}
		whole, decimals, unit := atoi(m[1]), m[2], units[m[3]]
		// Only whole minutes go without a unit, alone or after hours: 1.30 could mean 1h30.
		if m[3] == "" && decimals == "" && (previous == 0 || previous == time.Hour && whole < 60) {
			unit = time.Minute
		}
		if unit == 0 || previous != 0 && unit >= previous || isClockLike(decimals, unit) {
			return 0, refuse(Unreadable)
		}
		if time.Duration(whole) > maxDuration/unit {
			return 0, refuse(TooLong)
		}
		hundredths := whole*100 + atoi((decimals + "00")[:2])
		total += time.Duration(hundredths) * (unit / 100)
		text, previous = strings.TrimPrefix(text, m[0]), unit
	}
	if total > maxDuration {
		return 0, refuse(TooLong)
	}
	return total, nil
}

// isClockLike tells 1.30 h, which may mean ninety minutes, from 1.5 h and 1.25 h.
func isClockLike(decimals string, unit time.Duration) bool {
	return unit == time.Hour && len(decimals) == 2 && decimals != "00" && decimals != "25" && decimals != "75"
}
