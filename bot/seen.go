package bot

import (
	"hash/maphash"
	"sync"
)

const seenGeneration = 4096

var seenSeed = maphash.MakeSeed()

// recentlySeen remembers the last few thousand interactions, as Discord may
// deliver one twice and allows one answer. The journal catches older repeats.
type recentlySeen struct {
	mu       sync.Mutex
	now, old map[uint64]bool
}

// add reports whether key is new.
func (r *recentlySeen) add(key string) bool {
	hash := maphash.String(seenSeed, key)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.now[hash] || r.old[hash] {
		return false
	}
	if r.now == nil || len(r.now) >= seenGeneration {
		r.old, r.now = r.now, map[uint64]bool{}
	}
	r.now[hash] = true
	return true
}
