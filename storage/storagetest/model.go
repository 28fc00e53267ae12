package storagetest

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"tablecall/storage"
)

// model is what a store's journals should hold.
type model map[storage.EventID][]storage.Entry

func randomHistories(f *fixture) {
	random := rand.New(rand.NewPCG(2027, 4))
	guilds := []storage.GuildID{"a", "b", "c"}
	m := model{}
	for range 150 {
		n := random.IntN(7)
		guild, event := guilds[n%len(guilds)], storage.EventID(fmt.Sprint("event", n))
		switch roll := random.IntN(30); {
		case roll == 0:
			f.must(f.store.EraseGuild(f.Context(), guild))
			maps.DeleteFunc(m, func(_ storage.EventID, journal []storage.Entry) bool { return journal[0].Guild == guild })
		case roll < 8:
			seq := random.IntN(len(m[event]) + 1)
			f.must(f.store.MarkDelivered(f.Context(), event, int64(seq)))
			for i := range seq {
				m[event][i].Undelivered = false
			}
		default:
			e := entry(guild, event, int64(len(m[event])+1))
			e.Live, e.Undelivered = random.IntN(3) > 0, random.IntN(4) == 0
			if random.IntN(3) > 0 {
				e.Due = minute(random.IntN(10))
			}
			f.append(e)
			m[event] = append(m[event], e)
		}

		filter := storage.HeadFilter{LiveOnly: random.IntN(2) == 0}
		if random.IntN(2) == 0 {
			filter.Guild = guild
		}
		if random.IntN(2) == 0 {
			filter.DueBy = minute(random.IntN(10))
		}
		f.wantHeads(filter, m.newest(filter)...)
		f.wantEntries(event, 0, m[event]...)
		f.wantUndelivered(m.undelivered()...)
	}
}

func (m model) newest(filter storage.HeadFilter) (newest []storage.Entry) {
	for _, event := range slices.Sorted(maps.Keys(m)) {
		e := m[event][len(m[event])-1]
		due := !e.Due.IsZero() && !e.Due.After(filter.DueBy)
		if (filter.Guild == "" || filter.Guild == e.Guild) && (e.Live || !filter.LiveOnly) && (due || filter.DueBy.IsZero()) {
			newest = append(newest, e)
		}
	}
	return newest
}

func (m model) undelivered() (events []storage.EventID) {
	for _, event := range slices.Sorted(maps.Keys(m)) {
		if slices.ContainsFunc(m[event], func(e storage.Entry) bool { return e.Undelivered }) {
			events = append(events, event)
		}
	}
	return events
}
