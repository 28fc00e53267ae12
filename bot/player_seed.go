package bot

import (
	"cmp"
	"slices"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
	"tablecall/storage"
)

const (
	usualSeeds = 8
	// The answers to the preview of the pre-qualified.
	answerSkips = "skips"
	answerEnter = "enter"
)

func seedCommand() *command {
	return &command{name: "seed", run: seedByRanking, about: beforeDraw, options: []option{
		text("season").suggested(suggestSeasons), number("seeds", 2, 16),
	}}
}

func prequalifyCommand() *command {
	return &command{name: "prequalify", run: prequalify, about: beforeDraw, options: []option{
		text("after").suggested(suggestSummaries(isFinishedCup)),
		number("finalists", 0, engine.MaxSkips), number("semifinalists", 0, engine.MaxSkips),
	}}
}

func seedByRanking(c *call) (reply, error) {
	l, events, err := c.leagueAndEvents()
	if err != nil {
		return reply{}, err
	}
	season := c.event.SeedingList(events).Season
	if c.has("season") {
		if season, err = c.findSeason(l, events, c.text("season")); err != nil {
			return reply{}, err
		}
	}
	return c.ask(dialogSeed, season.From.String(), c.text("seeds"))
}

func seedDialog(c *call, arguments route) (dialog, error) {
	ranking, err := c.ranking(arguments.at(0))
	if err != nil {
		return dialog{}, err
	}
	plan := seedPlan(ranking, arguments.number(1))
	return dialog{
		plan: func(string) league.Plan { return plan },
		preview: func(e *league.Event) (string, []offer, error) {
			outcome, err := c.league.Preview(e, plan)
			if err != nil {
				return "", nil, err
			}
			v := c.voice(outcome.After, c.lang)
			head := c.t("seed.ask", args{"Event": v.Title(), "Season": say.Escape(ranking.Season.Name)})
			return say.Lines(head, v.Seeding()), c.confirm("button.confirm", discordgo.SuccessButton), nil
		},
		done: func(league.Outcome) string { return say.Lines(c.t("seed.done"), c.say().Seeding()) },
	}, nil
}

// seedPlan gives the entrants their ranks, and has the draw go by them.
func seedPlan(ranking *league.Ranking, seeds int) league.Plan {
	return func(t *league.Turn) (engine.Action, error) {
		if t.Status != engine.SignUp {
			return nil, &engine.Refusal{Code: engine.FixedByDraw}
		}
		field := t.Field()
		for i := range field {
			row, _ := ranking.Of(field[i].Person)
			field[i].Rank = row.Place
		}
		if !slices.ContainsFunc(field, func(e engine.Entrant) bool { return e.Rank > 0 }) {
			return nil, refuseNaming("seed.nobody_ranked", ranking.Season.Name)
		}
		settings, key := t.Settings, "byes"
		if settings.Format == engine.Cup {
			settings.Rules.Byes = rules.ByesByRank
		} else {
			// Left to itself it seeds no more than a quarter, so that no seeds meet in round 2.
			wanted := cmp.Or(seeds, settings.Rules.Seeds, max(2, min(usualSeeds, len(field)/4)))
			allowed := league.SeedsAllowed(field, wanted)
			if allowed == 0 || seeds != 0 && allowed != seeds {
				return nil, refuse("seed.too_many", args{"Most": league.SeedsAllowed(field, len(field))})
			}
			settings.Rules.Seeds, key = allowed, "seeds"
		}
		return append(t.SetRanks(ranking), engine.Edit{Settings: settings, Key: key}), nil
	}
}

func isFinishedCup(e *league.Summary) bool {
	return e.Format == engine.Cup && e.Status == engine.Finished
}

func prequalify(c *call) (reply, error) {
	var cup storage.EventID
	if c.has("after") {
		e, err := c.league.Choose(c.ctx, c.guild, league.Hint{Typed: c.text("after"), From: engine.Finished, To: engine.Finished})
		if err != nil {
			return reply{}, err
		}
		cup = e.ID
	}
	summary, err := c.finishedCup(cup)
	if err != nil {
		return reply{}, err
	}
	return c.ask(dialogQualify, string(summary.ID), cmp.Or(c.text("finalists"), "2"), cmp.Or(c.text("semifinalists"), "1"))
}

// finishedCup returns a cup that has finished; with no id, the latest.
func (c *call) finishedCup(id storage.EventID) (*league.Summary, error) {
	events, err := c.league.Events(c.ctx, c.guild, false)
	if err != nil {
		return nil, err
	}
	for i := range events {
		if e := &events[i]; isFinishedCup(e) && (id == "" || id == e.ID) {
			return e, nil
		}
	}
	return nil, refuse("seed.no_cup", nil)
}

func qualifyDialog(c *call, arguments route) (dialog, error) {
	cup, err := c.finishedCup(arguments.event())
	if err != nil {
		return dialog{}, err
	}
	qualifiers := func(e *league.Event) []league.Qualifier {
		return e.Qualifiers(cup, arguments.number(1), arguments.number(2))
	}
	return dialog{
		plan: func(answer string) league.Plan {
			return func(t *league.Turn) (engine.Action, error) {
				return t.Prequalify(qualifiers(t.Event), answer == answerEnter), nil
			}
		},
		preview: func(e *league.Event) (string, []offer, error) {
			if e.Settings.Format != engine.Cup {
				return "", nil, refuse("seed.cups_only", nil)
			}
			if e.Status != engine.SignUp {
				return "", nil, &engine.Refusal{Code: engine.FixedByDraw}
			}
			v, all := c.voice(e, c.lang), qualifiers(e)
			head := c.t("seed.ask_qualify", args{"Event": v.Title(), "Cup": say.Escape(cup.Label(e.League.Zone()))})
			return say.Lines(head, v.Qualifiers(all)), c.qualifyOffers(all), nil
		},
		done: func(o league.Outcome) string {
			return say.Lines(c.t("seed.done"), c.say().Qualifiers(qualifiers(o.After)))
		},
	}, nil
}

func (c *call) qualifyOffers(all []league.Qualifier) []offer {
	entered := slices.DeleteFunc(slices.Clone(all), func(q league.Qualifier) bool { return !q.Entered })
	if len(entered) == len(all) {
		return []offer{{answerSkips, c.t("button.confirm"), discordgo.SuccessButton}}
	}
	offers := []offer{{answerEnter, c.t("seed.button_enter"), discordgo.SuccessButton}}
	if len(entered) > 0 {
		offers = append(offers, offer{answerSkips, c.t("seed.button_entered_only"), discordgo.PrimaryButton})
	}
	return offers
}
