package board

import (
	"bytes"
	"fmt"
	"sync"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/internal/eventtest"
	"tablecall/internal/locale"
)

// BenchmarkThousandBoards times a result from before it is stored until the last of 1,000
// viewers, in three languages, has read it over loopback. The viewers unpack their streams
// in the same process, so their work is in the figure.
func BenchmarkThousandBoards(b *testing.B) {
	for _, c := range []struct {
		players int
		twin    bool
	}{{40, false}, {128, false}, {128, true}, {4096, false}} {
		b.Run(fmt.Sprintf("players=%d/other-process=%t", c.players, c.twin), func(b *testing.B) {
			spec := kaisa(c.players, eventtest.Midway)
			if c.players > pageSize {
				spec.Stage = eventtest.Started
			}
			e := newClub(b).hold(spec)
			host := e.club
			if c.twin {
				host = e.twin()
			}
			viewers := make([]*listener, 1000)
			for i := range viewers {
				viewers[i] = listen(b, host.url(e.id)+"/stream?lang="+string(locale.Languages()[i%3]))
				viewers[i].skipPast([]byte("event: done"))
			}
			timeResults(b, e, viewers)
		})
	}
}

// timeResults gives each result a score that no other has, for the viewers to look out for.
func timeResults(b *testing.B, e *event, viewers []*listener) {
	var slowest time.Duration
	for against := 100; b.Loop(); against++ {
		game := e.running()
		if game.ID == 0 || game.A > pageSize {
			b.Fatal("the first page has run out of games: use -benchtime 10x")
		}
		var seen sync.WaitGroup
		for _, l := range viewers {
			seen.Go(func() { l.skipPast(fmt.Appendf(nil, "60–%d<", against), []byte("event: done")) })
		}
		start := time.Now()
		e.win(game, against)
		seen.Wait()
		slowest = max(slowest, time.Since(start))
	}
	b.ReportMetric(float64(slowest.Milliseconds()), "slowest-ms")
}

// skipPast reads until each of texts has come, in turn.
func (l *listener) skipPast(texts ...[]byte) {
	var window []byte
	for len(texts) > 0 {
		chunk, err := l.lines.ReadSlice('\n')
		if len(chunk) == 0 {
			l.tb.Error(err)
			return
		}
		window = append(append(window[:0], window[max(len(window)-16, 0):]...), chunk...)
		if bytes.Contains(window, texts[0]) {
			texts = texts[1:]
		}
	}
}

// BenchmarkEdition renders the phone's page once, as each change does for each language in use.
func BenchmarkEdition(b *testing.B) {
	for _, format := range []engine.FormatName{engine.Kaisa, engine.Cup} {
		for _, players := range []int{40, 128, 4096} {
			b.Run(fmt.Sprintf("%s-%d", format, players), func(b *testing.B) {
				sample := eventtest.New(b, eventtest.Spec{Format: format, Players: players, Stage: eventtest.Midway})
				size := 0
				for b.Loop() {
					first := choice{lang: locale.English, layout: phone, page: 1}
					size = 0
					for _, p := range must(newEdition(sceneOf(sample, first.lang), first, ceilDiv(players, pageSize)))(b).parts {
						size += len(must(p.message.packed())(b))
					}
				}
				b.ReportMetric(float64(size), "sent-bytes")
			})
		}
	}
}
