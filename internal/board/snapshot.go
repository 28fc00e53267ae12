package board

import (
	"encoding/json"
	"sync"
	"time"

	"tablecall/engine/timetable"
	"tablecall/internal/league"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// snapshot is an event at one moment. What is made from it is made on first
// demand and once, however many ask.
type snapshot struct {
	// lang is the league's.
	lang    locale.Language
	pages   int
	ranking view.Ranking
	// outdated is closed when there is a newer snapshot.
	outdated chan struct{}

	scenes    memo[locale.Language, *scene]
	documents memo[locale.Language, *body]
	editions  memo[choice, *edition]
	spellings func() []spelling
}

func newSnapshot(e *league.Event, estimates timetable.Estimates, ranking view.Ranking, now time.Time) *snapshot {
	if ranking.Rows == nil {
		ranking.Rows = []view.RankingRow{}
	}
	s := &snapshot{
		lang: e.League.Lang(), pages: max(ceilDiv(len(e.Entrants), pageSize), 1),
		ranking: ranking, outdated: make(chan struct{}),
	}
	zone := e.League.Zone()
	s.scenes.build = func(lang locale.Language) (*scene, error) {
		picture := view.Of(e.State, e.Who, lang, zone, now)
		picture.AddReadyTimes(estimates)
		return newScene(picture, ranking, now.In(zone)), nil
	}
	s.documents.build = func(lang locale.Language) (*body, error) {
		text, err := json.Marshal(s.scene(lang).Event)
		return newBody("application/json", text), err
	}
	s.editions.build = func(c choice) (*edition, error) { return newEdition(s.scene(c.lang), c, s.pages) }
	s.spellings = sync.OnceValue(func() []spelling { return spell(s.scene(s.lang).everyone()) })
	return s
}

func (s *snapshot) scene(lang locale.Language) *scene {
	scene, _ := s.scenes.get(lang) // Making one cannot fail.
	return scene
}

// memo makes the value for each key once. Those who ask meanwhile wait for it.
type memo[K comparable, V any] struct {
	build func(K) (V, error)

	mu     sync.Mutex
	values map[K]func() (V, error)
}

func (m *memo[K, V]) get(key K) (V, error) {
	m.mu.Lock()
	value := m.values[key]
	if value == nil {
		if m.values == nil {
			m.values = map[K]func() (V, error){}
		}
		value = sync.OnceValues(func() (V, error) { return m.build(key) })
		m.values[key] = value
	}
	m.mu.Unlock()
	return value()
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
