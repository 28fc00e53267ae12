package cup

import "tablecall/engine/rules"

// Standings implements [rules.Format]. Those still in share first place, and the
// others share places by the round reached. Nobody is first if nobody is left.
func (Format) Standings(p rules.Position) []rules.Standing {
	b := read(p)
	standings := records(p)
	in, outIn := 0, make([]int, len(b.rounds)+1)
	for i := range standings {
		s, n := &standings[i], rules.Number(i+1)
		s.Round, s.Out = b.reached[n], !b.stillIn(n)
		if !s.Out {
			s.Lives = 1
		}
		if !s.Out || n == b.champion {
			s.Place = 1
			in++
		} else {
			outIn[s.Round]++
		}
	}
	places := make([]int, len(outIn))
	for r, ahead := len(outIn)-1, in; r >= 0; r-- {
		places[r] = max(ahead+1, 2)
		ahead += outIn[r]
	}
	for i := range standings {
		if s := &standings[i]; s.Place == 0 {
			s.Place = places[s.Round]
		}
	}
	return standings
}

// records counts each player's games and points.
func records(p rules.Position) []rules.Standing {
	standings := make([]rules.Standing, len(p.Players))
	for i := range p.Games {
		g := &p.Games[i]
		if g.Void || g.Outcome == rules.Undecided {
			continue
		}
		for side, n := range [...]rules.Number{g.A, g.B} {
			if n < 1 || int(n) > len(standings) {
				continue
			}
			s := &standings[n-1]
			switch {
			case g.Outcome == rules.Drawn:
				s.Draws++
			case g.Winner() == n:
				s.Wins++
			default:
				s.Losses++
			}
			if g.Score != nil {
				s.Points += [...]int{g.Score.A, g.Score.B}[side]
			}
		}
	}
	return standings
}
