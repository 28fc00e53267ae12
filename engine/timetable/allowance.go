package timetable

// allowance is the table time that a plan gives a game, in game lengths: an hour for 45 minutes.
const allowance = 4.0 / 3

// A rota hands out the planned times of one hall's day.
type rota struct {
	start         float64
	tables, games int
}

// due returns when the rota's next game is due.
func (r *rota) due(length float64) float64 {
	if r.tables == 0 {
		return never
	}
	return r.start + float64(max(0, r.games+1-r.tables))*length*allowance/float64(r.tables)
}

// A planner times a chart by the allowance, one fixture after another.
type planner struct {
	chart  chart
	length float64
	rest   float64
	slots  []slot
	// paired has, by fixture, when the results that it waits for are in.
	paired []float64
	// free has, by number, when the player can play again.
	free []float64
}

func newPlanner(c chart, players int, length, rest float64) *planner {
	return &planner{
		chart: c, length: length, rest: rest,
		slots: make([]slot, len(c)), paired: make([]float64, len(c)), free: make([]float64, players+1),
	}
}

// playable returns when a fixture is paired and both its players are free.
func (p *planner) playable(index int) float64 {
	f := &p.chart[index]
	return max(p.paired[index], p.free[f.a], p.free[f.b])
}

// book fixes a fixture's time. Booking it again may only move it later.
func (p *planner) book(index int, call float64) {
	f, end := &p.chart[index], call
	if !f.unplayed {
		end += p.length
		p.free[f.a], p.free[f.b] = end+p.rest, end+p.rest
	}
	p.slots[index] = slot{call, end}
	for _, later := range f.unlocks {
		if later != none {
			p.paired[later] = max(p.paired[later], end)
		}
	}
	if f.then != none {
		p.paired[f.then] = max(p.paired[f.then], p.paired[index])
	}
}

// plan times a chart for an event that has not started.
func (r *room) plan(c chart) []slot {
	p := newPlanner(c, len(r.Position.Players), float64(r.Settings.GameLength), float64(r.Settings.Rest))
	rotas := make([]rota, len(r.opens))
	for hall := range rotas {
		rotas[hall] = rota{start: r.opens[hall], tables: r.tables[hall]}
	}
	split := len(r.Halls) > 1
	for i := range c {
		f, playable := &c[i], p.playable(i)
		if f.unplayed {
			p.book(i, playable)
			continue
		}
		own := &rotas[r.venue(f)]
		if split && f.hall == 0 {
			split = false
			// The merged chart starts afresh, once the slowest hall has come through.
			for hall := 1; hall < len(rotas); hall++ {
				playable = max(playable, rotas[hall].due(p.length))
			}
			*own = rota{start: playable, tables: own.tables}
		}
		call := r.earliest(f, max(playable, own.due(p.length)))
		if call >= r.nextDay && own.start < r.nextDay && own.tables > 0 {
			*own = rota{start: r.nextDay, tables: own.tables}
			call = r.earliest(f, max(playable, r.nextDay))
		}
		own.games++
		p.book(i, call)
	}
	return p.slots
}
