package board

import (
	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// card answers a player's question: when, where and against whom?
type card struct {
	view.Entrant
	// State is a class: playing, ready, gone or nothing.
	State string
	// Headline is the answer in a few words, and Lines the rest.
	Headline string
	Lines    []string
	Record   string
	Played   []playedGame
}

type playedGame struct {
	cell
	Round string
}

// card returns the card of the ith of everyone().
func (s *scene) card(i int) card {
	t := s.Language.T
	if i >= len(s.Entrants) {
		position := locale.Args{"Number": i - len(s.Entrants) + 1}
		return card{Entrant: s.WaitingList[i-len(s.Entrants)], Headline: t("board.card.waiting", position)}
	}
	c := card{Entrant: s.Entrants[i]}
	place := t("board.card.place", locale.Args{"Place": c.Place})
	switch g := s.nextGame(c.Number); {
	case s.Status == view.Cancelled:
		c.State, c.Headline = "gone", t("board.cancelled")
	case c.Number == rules.Nobody && c.CheckedIn:
		c.Headline, c.Lines = t("board.checked_in"), s.Notices()
	case c.Number == rules.Nobody:
		c.Headline, c.Lines = t("board.card.entered"), s.Notices()
	case c.Number == s.Winner:
		c.State, c.Headline = "champion", t("board.winner")
	case s.Status == view.Finished:
		c.Headline = place
	case c.Withdrawn:
		c.State, c.Headline = "gone", t("board.card.withdrawn")
	case c.Out:
		c.State, c.Headline, c.Lines = "gone", t("board.card.out"), []string{t("board.card.place_so_far", locale.Args{"Place": c.Place})}
	case g != nil:
		s.announce(&c, g)
	case !c.ReadyAt.IsZero():
		c.State, c.Headline = "ready", t("board.card.ready", locale.Args{"Time": s.when(c.ReadyAt)})
		c.Lines = []string{t("board.card.unpaired")}
	default:
		c.State, c.Headline = "ready", t("board.card.unpaired")
	}
	s.addRecord(&c)
	return c
}

// announce words a player's next game.
func (s *scene) announce(c *card, g *view.Game) {
	t, m := s.Language.T, s.match(g)
	c.State = "ready"
	switch {
	case s.Dated && m.When != "":
		c.Headline = m.When
	case s.Dated:
		c.Headline = t("board.card.undated")
	case g.Phase != view.Queued && g.Table == "":
		c.State, c.Headline = "playing", t("board.card.play")
	case g.Phase != view.Queued:
		c.State, c.Headline = "playing", t("board.card.table", locale.Args{"Table": g.Table})
	case m.When != "":
		c.Headline = t("board.card.ready", locale.Args{"Time": m.When})
	default:
		c.Headline = t("board.card.queued")
	}
	colour := ""
	if own := s.player(g, c.Number).Colour; own != "" {
		colour = t("board.card." + own)
	}
	against := t("board.card.against", locale.Args{"Name": s.player(g, g.Opponent(c.Number)).Name})
	c.Lines = []string{against, joined(m.Hall, m.Round, colour, m.Note)}
}

func (s *scene) addRecord(c *card) {
	for _, g := range s.games[c.Number] {
		if g.Phase == view.Decided {
			c.Played = append(c.Played, playedGame{cell: s.cell(g, c.Number), Round: g.RoundName})
		}
	}
	if len(c.Played) > 0 {
		t := s.Language.T
		losses := t("board.card.losses", locale.Args{"Count": c.Losses})
		if c.Losses == 0 && !s.Cup() {
			losses = t("board.card.unbeaten")
		}
		c.Record = joined(t("board.card.wins", locale.Args{"Count": c.Wins}), losses)
	}
}
