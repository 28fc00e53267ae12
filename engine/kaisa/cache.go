package kaisa

import (
	"math"
	"sync/atomic"
)

// endgames is shared by all events. It changes no answer, only how soon it comes.
var endgames riskCache

// cacheBits makes the cache 4 MB, with room for 196,608 endgames. The longest
// look-aheads of simulated events need about half of that.
const cacheBits = 16

// A riskCache has a fixed size. A full bucket forgets its oldest entry.
type riskCache [1 << cacheBits]bucket

// A bucket is read millions of times in one look-ahead, so it takes no lock. Its
// version is odd during a write, and a read that overlaps one counts as a miss.
type bucket struct {
	version atomic.Uint64
	entries [3]struct {
		met atomic.Uint64
		// rest has the rest of the endgame in its upper half, and the risk in its lower.
		rest atomic.Uint64
	}
	_ uint64 // fills a line of the processor's cache
}

// An endgameKey is an endgame, packed. rest is never 0, as an endgame has players.
type endgameKey struct{ met, rest uint64 }

func (e *endgame) key() endgameKey {
	rest := uint64(e.ahead) | uint64(e.spare)<<8 | uint64(e.suddenDeath)<<16 | uint64(e.players)<<24 | uint64(count(e.fewest))<<28
	return endgameKey{uint64(e.met), rest}
}

func (c *riskCache) find(key endgameKey) *bucket {
	const golden = 0x9e3779b97f4a7c15
	hash := (key.met ^ key.rest*golden) * golden
	return &c[(hash^hash>>32)*golden>>(64-cacheBits)]
}

func (c *riskCache) get(key endgameKey) (risk float32, known bool) {
	b := c.find(key)
	version := b.version.Load()
	for i := range b.entries {
		if rest := b.entries[i].rest.Load(); rest>>32 == key.rest && b.entries[i].met.Load() == key.met {
			return math.Float32frombits(uint32(rest)), version%2 == 0 && b.version.Load() == version
		}
	}
	return 0, false
}

// put drops the entry if another is being written to its bucket.
func (c *riskCache) put(key endgameKey, risk float32) {
	b := c.find(key)
	version := b.version.Load()
	if version%2 == 1 || !b.version.CompareAndSwap(version, version+1) {
		return
	}
	oldest := &b.entries[version/2%uint64(len(b.entries))]
	oldest.met.Store(key.met)
	oldest.rest.Store(key.rest<<32 | uint64(math.Float32bits(risk)))
	b.version.Store(version + 2)
}
