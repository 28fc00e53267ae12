package load

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"time"
)

// figure prints a measurement. scripts/bench picks out the lines by their first character.
func figure(name string, value float64, unit string) {
	fmt.Printf("| %-54s %9.2f %s\n", name, value, unit)
}

// target prints a measurement beside the most that it should be.
func target(name string, value float64, unit string, most float64) {
	verdict := "met"
	if value > most || math.IsNaN(value) {
		verdict = "MISSED"
	}
	figure(name, value, fmt.Sprintf("%-5s target %v: %s", unit, most, verdict))
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

// percentile is by nearest rank, in milliseconds.
func percentile(times []time.Duration, percent int) float64 {
	if len(times) == 0 {
		return math.NaN()
	}
	slices.Sort(times)
	return milliseconds(times[(len(times)*percent+99)/100-1])
}

func (u usage) print() {
	figure("CPU time a result: the bot", u.bot, "ms")
	figure("CPU time a result: mongod", u.mongod, "ms")
	figure("CPU time a result: the stand-in", u.driver, "ms")
	figure("rate-limited requests a result", u.requests, "")
	for _, name := range slices.Sorted(maps.Keys(u.operations)) {
		if count := u.operations[name]; count >= 0.05 {
			figure("store operations a result: "+name, count, "")
		}
	}
}
