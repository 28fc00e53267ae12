package when

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"
)

// phrase is what a text says, before it is set against the calendar.
type phrase struct {
	// date has Year 0 if none was given.
	date         *Date
	daysAhead    int
	hasDaysAhead bool
	weekday      time.Weekday
	hasWeekday   bool
	clock        *clockTime
	offset       *time.Location
	// pairs are numbers like 12.10, which the rest must show to be a date or a time.
	pairs []pair
}

func (p *phrase) hasDate() bool { return p.date != nil }

func (p *phrase) hasDay() bool { return p.hasDate() || p.hasDaysAhead || p.hasWeekday }

// rule reads one part of a phrase from the start of what is left of the text.
type rule struct {
	pattern *regexp.Regexp
	read    func(p *phrase, match []string) error
}

func newRule(pattern string, read func(*phrase, []string) error) rule {
	return rule{regexp.MustCompile(`^(?:` + pattern + `)(?:[ ,]+|$)`), read}
}

func anyOf[T any](words map[string]T) string {
	return `(` + strings.Join(slices.Sorted(maps.Keys(words)), "|") + `)\.?`
}

const (
	isoDatePattern = `(\d{4})[-/](\d\d?)[-/](\d\d?)`
	clockPattern   = `(\d\d?)(?:[:.](\d\d))?`
	yearPattern    = `(?:,? (\d{4}))?`
	ordinalDay     = `(\d\d?)(?:\.|st|nd|rd|th)?`
)

// The first rule that matches is taken.
var rules = []rule{
	newRule(isoDatePattern+`(t| )(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?: ?(z|[+-]\d\d(?::?\d\d)?))`, (*phrase).readStamp),
	newRule(isoDatePattern+`(t)(\d\d):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?()`, (*phrase).readStamp),
	newRule(isoDatePattern, func(p *phrase, m []string) error { return p.setDate(m[1], atoi(m[2]), m[3]) }),
	newRule(`\d\d?/\d\d?(?:/\d{2,4})?|\d\d?-\d\d?-\d{2,4}`, func(*phrase, []string) error { return refuse(AmbiguousDate) }),
	newRule(`(\d\d?)\. ?(\d\d?)\. ?(\d{4})`, (*phrase).readDottedDate),
	newRule(`(\d\d?)\.(\d\d?)\.(\d\d)`, (*phrase).readDottedDate),
	newRule(`(\d\d?)\. ?(\d\d?)\.()`, (*phrase).readDottedDate),
	newRule(ordinalDay+` ?(?:of )?`+anyOf(months)+yearPattern, func(p *phrase, m []string) error {
		return p.setDate(m[3], int(months[m[2]]), m[1])
	}),
	newRule(anyOf(months)+` `+ordinalDay+yearPattern, func(p *phrase, m []string) error {
		return p.setDate(m[3], int(months[m[1]]), m[2])
	}),
	// In "18:30 am Freitag" the am is German for "on".
	newRule(`(1[3-9]|2\d)[:.](\d\d)() am`, (*phrase).readClock),
	newRule(`12(?:[:.]\d\d)? am (?:[\d.]+|[a-z]+tag|mittwoch)`, func(*phrase, []string) error { return refuse(AmbiguousHour) }),
	newRule(clockPattern+` ?([ap])\.?m\.?`, (*phrase).readTwelveHour),
	newRule(`(?:klo|kello)\.? ?`+clockPattern+`(?:[:.](\d\d))?\.?`, (*phrase).readClock),
	newRule(clockPattern+`() ?(?:uhr|h)\.?`, (*phrase).readClock),
	newRule(`(\d\d?):(\d\d)(?::(\d\d))?(?: ?(z|\+\d\d(?::?\d\d)?))?\.?`, (*phrase).readClockWithOffset),
	newRule(`(\d\d?)\.(\d\d?)`, func(p *phrase, m []string) error {
		p.pairs = append(p.pairs, pair{m[1], m[2]})
		return nil
	}),
	newRule(`(\d\d?)`, (*phrase).readBareHour),
	newRule(`noon`, func(p *phrase, _ []string) error { return p.setClock(clockTime{hour: 12}) }),
	newRule(`(?:utc|gmt)(?: ?([+-]\d\d?(?::?\d\d)?))?`, func(p *phrase, m []string) error { return p.setOffset(m[1]) }),
	newRule(anyOf(daysAhead), (*phrase).readDaysAhead),
	newRule(anyOf(weekdays), (*phrase).readWeekday),
	newRule(`next|ensi|seuraavana|n(?:a|ae)chste[nr]?`, func(*phrase, []string) error { return refuse(AmbiguousWeek) }),
	newRule(`at|on|the|this|by|until|tana|viimeistaan|mennessa|am|um|den|diesen|bis`, func(*phrase, []string) error { return nil }),
}

// scan reads tidied text to its end.
func scan(text string) (*phrase, error) {
	p := &phrase{}
scanning:
	for text != "" {
		for _, r := range rules {
			if m := r.pattern.FindStringSubmatch(text); m != nil {
				if err := r.read(p, m); err != nil {
					return nil, err
				}
				text = text[len(m[0]):]
				continue scanning
			}
		}
		return nil, refuse(Unreadable)
	}
	return p, nil
}

// atoi reads the few digits that a pattern matched; none count as 0.
func atoi(digits string) int {
	n := 0
	for _, digit := range digits {
		n = n*10 + int(digit-'0')
	}
	return n
}

func (p *phrase) setDate(year string, month int, day string) error {
	if p.hasDate() || p.hasDaysAhead {
		return refuse(Unreadable)
	}
	p.date = &Date{atoi(year), time.Month(month), atoi(day)}
	if len(year) == 2 {
		p.date.Year += 2000
	}
	if year != "" && p.date.Year == 0 {
		return refuse(NoSuchDate)
	}
	return nil
}

func (p *phrase) setClock(c clockTime) error {
	if p.clock != nil {
		return refuse(Unreadable)
	}
	p.clock = &c
	return nil
}

// setOffset reads "+2", "+02", "+0200" or "+02:00"; "z" and nothing are UTC.
func (p *phrase) setOffset(text string) error {
	if p.offset != nil {
		return refuse(Unreadable)
	}
	hours, minutes := splitOffset(text)
	if hours > 14 || minutes > 59 {
		return refuse(NoSuchTime)
	}
	seconds := hours*3600 + minutes*60
	if strings.HasPrefix(text, "-") {
		seconds = -seconds
	}
	p.offset = time.FixedZone("", seconds)
	return nil
}

func splitOffset(text string) (hours, minutes int) {
	digits := strings.ReplaceAll(strings.TrimLeft(text, "z+-"), ":", "")
	if len(digits) <= 2 {
		return atoi(digits), 0
	}
	return atoi(digits) / 100, atoi(digits) % 100
}

func (p *phrase) readStamp(m []string) error {
	separator, hour, second, offset := m[4], m[5], m[7], m[8]
	if ends, _ := splitOffset(offset); separator == " " && second == "" && strings.HasPrefix(offset, "-") && ends > atoi(hour) {
		// "10:00-12:00" is more likely two hours than an offset.
		return refuse(Unreadable)
	}
	if err := p.setDate(m[1], atoi(m[2]), m[3]); err != nil {
		return err
	}
	return p.readClockWithOffset(m[4:])
}

func (p *phrase) readDottedDate(m []string) error { return p.setDate(m[3], atoi(m[2]), m[1]) }

func (p *phrase) readClock(m []string) error {
	return p.setClock(clockTime{hour: atoi(m[1]), minute: atoi(m[2]), second: atoi(m[3])})
}

func (p *phrase) readClockWithOffset(m []string) error {
	if err := p.readClock(m); err != nil || m[4] == "" {
		return err
	}
	return p.setOffset(m[4])
}

func (p *phrase) readTwelveHour(m []string) error {
	hour := atoi(m[1])
	if hour < 1 || hour > 12 {
		return refuse(NoSuchTime)
	}
	hour %= 12
	if m[3] == "p" {
		hour += 12
	}
	return p.setClock(clockTime{hour: hour, minute: atoi(m[2])})
}

func (p *phrase) readBareHour(m []string) error {
	hour := atoi(m[1])
	return p.setClock(clockTime{hour: hour, bare: true, eitherHalf: hour < 12 && m[1][0] != '0'})
}

func (p *phrase) readDaysAhead(m []string) error {
	if p.hasDate() || p.hasDaysAhead {
		return refuse(Unreadable)
	}
	p.daysAhead, p.hasDaysAhead = daysAhead[m[1]], true
	return nil
}

func (p *phrase) readWeekday(m []string) error {
	if p.hasWeekday {
		return refuse(Unreadable)
	}
	p.weekday, p.hasWeekday = weekdays[m[1]], true
	return nil
}
