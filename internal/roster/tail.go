package roster

import (
	"regexp"
	"strconv"
	"strings"
)

var (
	// lastNumber may be a rating, or part of a name such as "Team 2".
	lastNumber = regexp.MustCompile(`^(.*[^\s:–-])(?:(?: [-–]|:) ?| )(\d+)$`)
	dash       = regexp.MustCompile(` [-–—] `)
	// lastCapitals is the club of "Anna Berg HSK" or "Anna Berg / HSK".
	lastCapitals = regexp.MustCompile(`\p{Ll}\S* .*\S (\p{Lu}\p{Ll}?\p{Lu}{1,4})$`)
)

// numbered is a line that ends in a number.
type numbered struct {
	*item
	// name is all before the number, and before is the part of that in the last text.
	name, before, digits string
	value                int
}

func endingInNumbers(items []item) []numbered {
	var found []numbered
	for i := range items {
		it := &items[i]
		last := len(it.texts) - 1
		m := lastNumber.FindStringSubmatch(it.texts[last])
		if m == nil || it.rating != "" || last > 0 && looksLikeClub(m[1]) && !dash.MatchString(m[1]) {
			continue
		}
		value, err := strconv.Atoi(m[2])
		if err != nil {
			value = maxRating + 1
		}
		found = append(found, numbered{it, strings.Join(it.texts[:last], " ") + m[1], m[1], m[2], value})
	}
	return found
}

// takeLastNumbers reads "Anna Berg 1850" as a name and a rating, if at least half of such numbers
// in the list are usual ratings. One that tells two names apart, as in "Team 2", stays.
func (b *builder) takeLastNumbers(items []item) {
	const lowest, lowestUsual, highest = 100, 500, 3000
	found := endingInNumbers(items)
	first, needed := map[string]string{}, map[string]bool{}
	for _, n := range found {
		if other, seen := first[n.name]; !seen {
			first[n.name] = n.digits
		} else if other != n.digits {
			needed[n.name] = true
		}
	}
	usual := 0
	for _, n := range found {
		if n.value >= lowestUsual && n.value <= highest && !needed[n.name] {
			usual++
		}
	}
	for _, n := range found {
		switch {
		case needed[n.name] && n.value < lowest:
		case needed[n.name] || usual*2 < len(found) || n.value > highest || n.value > 0 && n.value < lowest:
			b.doubt(NumberInName, n.line, n.String())
		default:
			n.texts, n.rating = n.texts[:len(n.texts)-1], n.digits
			if !n.take(n.before) || len(n.texts) == 0 {
				n.texts = append(n.texts, n.before)
			}
		}
	}
}

// takeDashedClubs reads "Anna Berg - HSK" as a name and a club. Anything else after a dash
// could be a partner, and is a club only if most such lines plainly have one.
func takeDashedClubs(items []item, commas bool) {
	var found []item
	var places []int
	for i, it := range items {
		last := len(it.texts) - 1
		if it.club != "" || last > 1 || last == 1 && (!commas || !isOneName(it.texts[0])) {
			continue
		}
		parts := dash.Split(it.texts[last], 4)
		tail := item{rating: it.rating}
		if len(parts) > 1 && !looksLikeClub(parts[0]) && tail.takeBracket(strings.Join(parts[1:], ", ")) && tail.club != "" && !isNumber(tail.club) {
			tail.texts = parts[:1]
			found, places = append(found, tail), append(places, i)
		}
	}
	isClub := func(tail item) bool { return looksLikeClub(tail.club) }
	most := count(found, isClub)*2 > len(found)
	for k, tail := range found {
		if it := &items[places[k]]; most || isClub(tail) {
			it.texts[len(it.texts)-1], it.club, it.rating = tail.texts[0], tail.club, tail.rating
		}
	}
}

// mayHoldClub is true of a name that ends as if a club followed it.
func mayHoldClub(name string) bool {
	m := lastCapitals.FindStringSubmatch(name)
	return m != nil && !isOneOf(m[1], suffixes) || dash.MatchString(name) && !lastNumber.MatchString(name)
}
