package board

import "tablecall/internal/view"

// spareLines is how many blank lines the printed list of games has, for those paired by hand.
const spareLines = 4

// OpenGames lists the page's part of the games to be played, those on tables first, and then blank lines.
// Without a game it is empty, so that no sheet of paper has only those.
func (l leaf) OpenGames() []match {
	var called, queued []*view.Game
	for _, g := range l.InPlayingOrder() {
		switch g.Phase {
		case view.Called, view.Claimed:
			called = append(called, g)
		case view.Queued:
			queued = append(queued, g)
		}
	}
	var list []match
	for _, g := range share(append(called, queued...), l.page, l.pages) {
		list = append(list, l.match(g))
	}
	if len(list) == 0 {
		return nil
	}
	for range spareLines {
		list = append(list, match{State: "spare", Sides: make([]player, 2)})
	}
	return list
}
