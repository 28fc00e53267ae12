package gateway

import (
	"testing"
	"time"
)

var midnight = time.Date(2027, 4, 3, 0, 0, 0, 0, time.UTC)

func TestIdentifiesStayUnderAThousandADay(t *testing.T) {
	for _, shards := range []int{1, 2, 16, 100} {
		// A session that lasts just long enough to reset the pauses is the worst case.
		for _, upFor := range []time.Duration{0, steadyAfter, time.Minute} {
			b, identifies := newBackoff(shards), 0
			for now := midnight; now.Sub(midnight) <= 24*time.Hour; identifies += shards {
				b.identified(now)
				now = now.Add(upFor)
				now = now.Add(b.pause(now, upFor, true))
			}
			if identifies >= 1000 || identifies < 800 {
				t.Errorf("%d shards, each up for %v: %d identifies in a day", shards, upFor, identifies)
			}
		}
	}
}

func TestPausesStartShortGrowAndStartAfresh(t *testing.T) {
	b := newBackoff(1)
	for _, upFor := range []time.Duration{0, time.Hour} {
		for n := range 20 {
			pause := b.pause(midnight, upFor, true)
			if (n < 5 && pause > 2*time.Second) || (n > 10 && pause < 20*time.Second) || pause > 30*time.Second {
				t.Errorf("pause %d is %v", n, pause)
			}
			upFor = 0
		}
	}
}

func TestAResumeNeedsNoBudget(t *testing.T) {
	b := newBackoff(1)
	for range identifyBurst {
		b.identified(midnight)
	}
	if resume, identify := b.pause(midnight, 0, false), b.pause(midnight, 0, true); resume > time.Second || identify != identifyEvery {
		t.Errorf("a resume waits %v and an identify %v", resume, identify)
	}
}
