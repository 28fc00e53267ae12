package bot

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
)

func draw(c *call) (reply, error) {
	if c.flag("undo") {
		return c.do(engine.Undraw{}, "notice.undrawn")
	}
	e := c.event
	if !c.has("pairs") && e.Status == engine.Running && e.HatRound != 0 {
		return tell(c.say().Notice(engine.Notice{Kind: engine.NoticeHatWanted, Count: e.HatRound})), nil
	}
	if !c.has("pairs") {
		// Only a plain first draw has nothing to show beforehand.
		if e.Status != engine.SignUp || e.Settings.Format != engine.Kaisa || e.Settings.Rules.Seeds > 0 || len(e.Halls) > 1 || len(e.Missing()) > 0 {
			return c.ask(dialogDraw)
		}
		outcome, err := c.act(league.Do(engine.Draw{}))
		if err != nil {
			return reply{}, err
		}
		return tell(c.drawn(outcome)), nil
	}
	pairs, err := readPairs(e, c.text("pairs"))
	if err != nil {
		return reply{}, err
	}
	if _, err := c.league.Preview(e, drawPlan(pairs, engine.WithMissing)); err != nil && len(e.Missing()) == 0 {
		return reply{}, err
	}
	draft, err := league.SaveDraft(c.ctx, c.league, c.guild, pairs)
	if err != nil {
		return reply{}, err
	}
	return c.ask(dialogDraw, draft)
}

// readPairs reads "Adam – Bea, Chris – Daniela". Semicolons part the pairs if a name has a comma.
func readPairs(e *league.Event, typed string) ([][2]engine.PersonID, error) {
	separators := ",\n"
	if strings.Contains(typed, ";") {
		separators = ";\n"
	}
	var pairs [][2]engine.PersonID
	for item := range strings.FieldsFuncSeq(typed, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if item = strings.TrimSpace(item); item == "" {
			continue
		}
		pair, err := findPair(e, item)
		if err != nil {
			return nil, err
		}
		pairs = append(pairs, [2]engine.PersonID{pair[0].Person, pair[1].Person})
	}
	if len(pairs) == 0 {
		return nil, refuseNaming("reply.not_a_pair", typed)
	}
	return pairs, nil
}

func drawPlan(pairs [][2]engine.PersonID, missing engine.Missing) league.Plan {
	return func(t *league.Turn) (engine.Action, error) {
		if len(pairs) > 0 && t.Status == engine.Running {
			return engine.EnterRound{Pairs: pairs}, nil
		}
		return engine.Draw{Pairs: pairs, Missing: missing}, nil
	}
}

func drawDialog(c *call, arguments route) (dialog, error) {
	var pairs [][2]engine.PersonID
	if draft := arguments.at(0); draft != "" {
		var err error
		if pairs, err = league.LoadDraft[[][2]engine.PersonID](c.ctx, c.league, c.guild, draft); err != nil {
			return dialog{}, err
		}
	}
	plan := func(answer string) league.Plan { return drawPlan(pairs, engine.Missing(answer)) }
	return dialog{
		plan: plan, done: c.drawn,
		preview: func(e *league.Event) (string, []offer, error) {
			v := c.voice(e, c.lang)
			if e.Status == engine.SignUp && len(e.Missing()) > 0 {
				return c.previewWithMissing(e, plan)
			}
			outcome, err := c.league.Preview(e, plan(""))
			if err != nil {
				c.event = outcome.Before
				return "", nil, err
			}
			head, plans := c.t("ask.draw", args{"Event": v.Title()}), c.voice(outcome.After, c.lang).DrawPlan(outcome.Warnings)
			if e.Status == engine.Drawn && e.HatRound == 0 {
				head = c.t("ask.redraw", args{"Event": v.Title()})
			} else if e.Status == engine.Running {
				plans = walkoversText(c.voice(outcome.After, c.lang), outcome)
			}
			return say.Lines(head, plans, pairsText(v, pairs)), c.confirm("button.draw", discordgo.SuccessButton), nil
		},
	}, nil
}

// walkoversText names whoever a round from the hat leaves over, which is otherwise easily missed.
func walkoversText(v say.Voice, o league.Outcome) string {
	var lines []string
	for _, f := range o.Facts {
		if g, _ := v.Game(f.Game); f.Kind == engine.FactPaired && g.Unplayed {
			lines = append(lines, v.Result(&g))
		}
	}
	return say.Lines(lines...)
}

func pairsText(v say.Voice, pairs [][2]engine.PersonID) string {
	var lines []string
	for _, pair := range pairs {
		lines = append(lines, v.Person(pair[0])+" – "+v.Person(pair[1]))
	}
	if len(lines) > 0 && v.Colours() {
		lines = append([]string{v.T("draw.first_has_white")}, lines...)
	}
	return say.Lines(lines...)
}

// previewWithMissing shows who has not checked in, and the draw without them and with them.
func (c *call) previewWithMissing(e *league.Event, plan func(string) league.Plan) (string, []offer, error) {
	lines := []string{missingText(c.voice(e, c.lang))}
	var offers []offer
	for _, choice := range []engine.Missing{engine.WithoutMissing, engine.WithMissing} {
		label := c.t("button.draw_" + string(choice))
		outcome, err := c.league.Preview(e, plan(string(choice)))
		if refusal, ok := errors.AsType[*engine.Refusal](err); ok {
			lines = append(lines, "**"+label+"**", c.voice(e, c.lang).Refusal(refusal))
			continue
		} else if err != nil {
			return "", nil, err
		}
		lines = append(lines, "**"+label+"**", say.Clip(c.voice(outcome.After, c.lang).DrawPlan(outcome.Warnings), 500))
		offers = append(offers, offer{string(choice), label, discordgo.PrimaryButton})
	}
	return say.Lines(lines...), offers, nil
}

func (c *call) drawn(o league.Outcome) string {
	v := c.say()
	key := "reply.drawn"
	switch {
	case o.Has(engine.FactStarted):
		key = "reply.started"
	case !o.Has(engine.FactDrawn):
		key = "reply.round_entered"
	case !c.event.Settings.Start.IsZero():
		key = "reply.drawn_waits"
	}
	return say.Lines(c.t(key, args{"Event": v.Title(), "At": say.When(c.event.Settings.Start)}), v.Warnings(o.Warnings))
}

func start(c *call) (reply, error) {
	if doubt, err := c.mayMeanAnother(); err != nil {
		return reply{}, err
	} else if doubt {
		return c.ask(dialogStart)
	}
	outcome, err := c.act(league.Do(engine.Start{}))
	if refusedWith(err, engine.SomeMissing) {
		return c.ask(dialogStart)
	}
	if err != nil {
		return reply{}, err
	}
	return tell(c.drawn(outcome)), nil
}

// mayMeanAnother reports whether a start that names no event may have been meant for
// one that is under way here already, and would start next week's instead.
func (c *call) mayMeanAnother() (bool, error) {
	if c.has("event") || c.event.Status >= engine.Running {
		return false, nil
	}
	live, err := c.league.Events(c.ctx, c.guild, true)
	now := c.league.Now()
	early := c.event.Settings.Start.After(now.Add(12 * time.Hour))
	return slices.ContainsFunc(live, func(e league.Summary) bool {
		justStarted := e.Date.After(c.event.CreatedAt) && now.Sub(e.Date) < 30*time.Minute
		return e.Status == engine.Running && slices.Contains(e.Channels, c.channel) && (early || justStarted)
	}), err
}

func startDialog(c *call, _ route) (dialog, error) {
	plan := func(answer string) league.Plan { return league.Do(engine.Start{Missing: engine.Missing(answer)}) }
	return dialog{
		plan: plan, done: c.drawn,
		preview: func(e *league.Event) (string, []offer, error) {
			head := c.t("ask.start", args{"Event": c.voice(e, c.lang).Title()})
			if e.Status == engine.SignUp && len(e.Missing()) > 0 {
				shown, offers, err := c.previewWithMissing(e, plan)
				return say.Lines(head, shown), offers, err
			}
			_, err := c.league.Preview(e, plan(""))
			return head, c.confirm("button.confirm", discordgo.SuccessButton), err
		},
	}, nil
}

// dateRound sets a cup round's dates, or shows them all.
func dateRound(c *call) (reply, error) {
	if c.has("date") || c.has("deadline") {
		if !c.has("round") {
			return reply{}, refuse("reply.option_missing", args{"Option": c.t("word.round")})
		}
		date, err := c.time("date")
		if err != nil {
			return reply{}, err
		}
		deadline, err := c.deadline("deadline")
		if err != nil {
			return reply{}, err
		}
		dates := engine.RoundDates{Date: date, Deadline: deadline}
		if _, err := c.act(league.Do(engine.DateRound{Round: c.number("round"), Dates: dates})); err != nil {
			return reply{}, err
		}
	}
	if len(c.event.Rounds) == 0 {
		return tell(c.t("reply.no_round_dates")), nil
	}
	lines := []string{c.say().Title()}
	for _, round := range slices.Sorted(maps.Keys(c.event.Rounds)) {
		lines = append(lines, c.say().RoundDates(round))
	}
	return tell(say.Lines(lines...)), nil
}
