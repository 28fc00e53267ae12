package timetable

import (
	"cmp"
	"math"
	"slices"

	"tablecall/engine"
)

const (
	// spread is the standard deviation of the logarithm of a game's length.
	spread = 0.3
	// settingWeight is how many played games the game length setting counts for,
	// and eventWeight how many of a hall's own the pace of the whole event does.
	settingWeight = 1.5
	eventWeight   = 4
	// memory is how many of the latest games set the pace, beyond one for each table.
	memory = 60
	// outlier is how far from the median a log length is believed. Results are
	// forgotten over dinner, and typed in from paper seconds after the call.
	outlier = 3 * spread
	// unplayable: a game reported within the game length divided by this was not played after its call.
	unplayable = 10
	// shortest keeps the logarithm of a game's minutes finite.
	shortest = 0.1
)

// A pace is how long games last: the mean of the logarithm of their minutes, and its standard error.
type pace struct{ mean, doubt float64 }

// A timing is the logarithm of how long a game took or, if running, has taken so far.
type timing struct {
	length  float64
	hall    int
	running bool
}

// paces returns the pace by hall, and at 0 that of the whole event.
func (r *room) paces() []pace {
	timings := r.timings()
	setting := math.Log(float64(r.Settings.GameLength)) - spread*spread/2
	paces := []pace{blend(timings, setting, settingWeight)}
	for hall := 1; hall <= len(r.Halls); hall++ {
		own := slices.DeleteFunc(slices.Clone(timings), func(t timing) bool { return t.hall != hall })
		p := blend(own, paces[0].mean, eventWeight)
		paces = append(paces, pace{p.mean, max(p.doubt, paces[0].doubt)})
	}
	return paces
}

func (r *room) timings() []timing {
	var timings, running []timing
	for _, g := range slices.Backward(r.Games()) {
		if g.Table == 0 || g.CalledAt.IsZero() || g.Unplayed {
			continue
		}
		hall := r.Tables[g.Table-1].Hall
		switch {
		case g.Phase == engine.Called && g.Claim == nil:
			running = append(running, timing{logMinutes(-r.minutes(g.CalledAt)), hall, true})
		case g.EndedAt.Sub(g.CalledAt) < r.Settings.GameLength.Duration()/unplayable:
		case len(timings) < memory+len(r.Tables):
			timings = append(timings, timing{logMinutes(g.EndedAt.Sub(g.CalledAt).Minutes()), hall, false})
		}
	}
	if len(timings) == 0 {
		return running
	}
	slices.SortStableFunc(timings, func(a, b timing) int { return cmp.Compare(a.length, b.length) })
	median := timings[len(timings)/2].length
	for i := range timings {
		timings[i].length = max(timings[i].length, median-outlier)
	}
	timings = append(timings, running...)
	for i := range timings {
		// While few games have ended the median is too low, since the short ones end first.
		timings[i].length = min(timings[i].length, max(median, logMinutes(float64(r.Settings.GameLength)))+outlier)
	}
	return timings
}

func logMinutes(minutes float64) float64 { return math.Log(max(minutes, shortest)) }

// blend weighs timings against an earlier belief. A running game counts with
// the length that it is expected to reach, which depends on the answer in turn.
func blend(timings []timing, belief, weight float64) pace {
	ended := 0.0
	for _, t := range timings {
		if !t.running {
			ended++
		}
	}
	mean := belief
	for range 8 {
		sum := belief * weight
		for _, t := range timings {
			if t.running {
				sum += mean + spread*meanAbove((t.length-mean)/spread)
			} else {
				sum += t.length
			}
		}
		mean = sum / (weight + float64(len(timings)))
	}
	return pace{mean, spread / math.Sqrt(weight+ended)}
}

// farthest is the most standard deviations by which a running game counts as overdue.
const farthest = 4

// meanAbove is the mean of a standard normal variable that is known to exceed z.
func meanAbove(z float64) float64 {
	z = min(z, farthest)
	return math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) / shareAbove(z)
}

func shareAbove(z float64) float64 { return math.Erfc(z/math.Sqrt2) / 2 }

// deviate returns what that share of a standard normal variable exceeds.
func deviate(share float64) float64 { return math.Sqrt2 * math.Erfcinv(2*share) }

// length returns the minutes of a game; luck, between 0 and 1, is the share of games that last longer.
func length(mean, luck float64) float64 { return math.Exp(mean + spread*deviate(luck)) }

// remaining is length for a game that has been on for some minutes, less those minutes.
func remaining(mean, luck, played float64) float64 {
	z := min((logMinutes(played)-mean)/spread, farthest)
	return length(mean, luck*shareAbove(z)) - math.Exp(mean+spread*z)
}
