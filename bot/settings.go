package bot

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

// setting is one key of /event edit. It is described by "setting.<key>" in the catalogue.
type setting struct {
	key string
	// format is set if only one has the setting.
	format engine.FormatName
	// words are values with a translation, and examples values to start from.
	words, examples []string
	show            func(ed *editor) string
	set             func(ed *editor, value string) error
}

var (
	reportingPolicies = []string{string(engine.ReportAtOnce), string(engine.ReportConfirmed), string(engine.ReportByStaff)}
	// The first of each is what the engine takes for an empty value.
	lookaheads = []string{string(rules.LookaheadSafe), string(rules.LookaheadRound), string(rules.LookaheadFewest)}
	drawModes  = []string{string(rules.DrawFixed), string(rules.DrawFresh), string(rules.DrawHand)}
	byeRules   = []string{string(rules.ByesByRating), string(rules.ByesByLot), string(rules.ByesByRank)}
)

func settings() []setting {
	return []setting{
		nameSetting(),
		wordSetting("format", formatNames(), func(ed *editor) *engine.FormatName { return &ed.Format }),
		channelSetting(),
		countSetting("tables", engine.MaxTables, func(ed *editor) *int { return &ed.tables }, "2", "4", "8"),
		timeSetting("start", func(ed *editor) *time.Time { return &ed.Start }),
		timeSetting("close", func(ed *editor) *time.Time { return &ed.Close }),
		countSetting("cap", engine.MaxEntrants, func(ed *editor) *int { return &ed.Cap }, "16", "24", "32"),
		countSetting("minimum", engine.MaxEntrants, func(ed *editor) *int { return &ed.Minimum }, "4", "6", "8"),
		lengthSetting("check_in", func(ed *editor) *engine.Minutes { return &ed.CheckIn }),
		lengthSetting("remind", func(ed *editor) *engine.Minutes { return &ed.Remind }),
		wordSetting("reporting", reportingPolicies, func(ed *editor) *engine.Reporting { return &ed.Reporting }),
		countSetting("ahead", engine.MaxAhead, func(ed *editor) *int { return &ed.Ahead }, "1", "2", "3"),
		lengthSetting("rest", func(ed *editor) *engine.Minutes { return &ed.Rest }),
		lengthSetting("game_length", func(ed *editor) *engine.Minutes { return &ed.GameLength }).neverOff(),
		lengthSetting("recall", func(ed *editor) *engine.Minutes { return &ed.Recall }),
		lengthSetting("ready_ping", func(ed *editor) *engine.Minutes { return &ed.ReadyPing }),
		laterTimeSetting("final_at", func(ed *editor) *time.Time { return &ed.FinalAt }, (*editor).lastDayBegins),
		dayEndSetting(),
		laterTimeSetting("next_day", func(ed *editor) *time.Time { return &ed.NextDay }, (*editor).dayEnds),
		switchSetting("ranked", func(ed *editor) *bool { return &ed.Unranked }),

		wordSetting("lookahead", lookaheads, func(ed *editor) *rules.Lookahead { return &ed.Rules.Lookahead }).of(engine.Kaisa),
		countSetting("sudden_death", mostRounds, func(ed *editor) *int { return &ed.Rules.SuddenDeathFrom }, "3", "4", "5").of(engine.Kaisa),
		countSetting("seeds", 16, func(ed *editor) *int { return &ed.Rules.Seeds }, "2", "4", "8", "16").of(engine.Kaisa),
		cutsSetting().of(engine.Kaisa),
		mergeSetting().of(engine.Kaisa),

		wordSetting("mode", drawModes, func(ed *editor) *rules.DrawMode { return &ed.Rules.Mode }).of(engine.Cup),
		wordSetting("byes", byeRules, func(ed *editor) *rules.ByeRule { return &ed.Rules.Byes }).of(engine.Cup),
		switchSetting("colours", func(ed *editor) *bool { return &ed.Rules.NoColours }).of(engine.Cup),
	}
}

func (s setting) of(format engine.FormatName) setting {
	s.format = format
	return s
}

func (s setting) neverOff() setting {
	s.words = nil
	return s
}

func nameSetting() setting {
	return setting{
		key:  "name",
		show: func(ed *editor) string { return say.Escape(ed.Name) },
		set: func(ed *editor, value string) (err error) {
			ed.Name, err = league.CleanName(value)
			return err
		},
	}
}

// channelSetting takes only the channel that the command is run in: a typed id could be any server's.
func channelSetting() setting {
	return setting{
		key: "channel", words: []string{wordHere},
		show: func(ed *editor) string { return say.ChannelLink(ed.Channel) },
		set: func(ed *editor, value string) error {
			if here := ed.call.channel; isWord(value, wordHere) || strings.Trim(value, "<#>") == string(here) {
				ed.Channel = here
				return nil
			}
			return refuse("reply.channel_here", nil)
		},
	}
}

func dayEndSetting() setting {
	at := laterTimeSetting("day_end", func(ed *editor) *time.Time { return &ed.DayEndAt }, (*editor).dayBegins)
	return setting{
		key: at.key, words: at.words, examples: []string{"round 3", "round 4", "22:00"},
		show: func(ed *editor) string {
			if ed.DayEndRound != 0 {
				return ed.call.t("reply.after_round", args{"Round": ed.DayEndRound})
			}
			return at.show(ed)
		},
		set: func(ed *editor, value string) error {
			ed.DayEndRound, ed.DayEndAt = 0, time.Time{}
			found := roundPattern.FindStringSubmatch(value)
			if found == nil {
				return at.set(ed, value)
			}
			round, err := readCount(found[1]+found[2], mostRounds)
			ed.DayEndRound = round
			return err
		},
	}
}

// A bare number up to 9 is a round; no day ends at that hour of the morning.
var roundPattern = regexp.MustCompile(`(?i)^(?:(?:round|kierros|runde) ?(\d+)|(\d))$`)

func cutsSetting() setting {
	return setting{
		key: "cuts", words: []string{wordOff}, examples: []string{"20", "14, 28"},
		show: func(ed *editor) string {
			var cuts []string
			for _, cut := range ed.Cuts {
				cuts = append(cuts, strconv.Itoa(int(cut)))
			}
			return ed.orOff(len(cuts) > 0, strings.Join(cuts, ", "))
		},
		set: func(ed *editor, value string) error {
			ed.Cuts = nil
			for typed := range strings.FieldsFuncSeq(value, func(r rune) bool { return r == ',' || r == ';' || r == ' ' }) {
				cut, err := readCount(typed, engine.MaxEntrants)
				if err != nil || cut == 0 {
					return err
				}
				ed.Cuts = append(ed.Cuts, rules.Number(cut))
			}
			return nil
		},
	}
}

func mergeSetting() setting {
	s := countSetting("merge_round", mostRounds, func(ed *editor) *int { return &ed.Rules.MergeRound }, "4", "5").neverOff()
	s.show = func(ed *editor) string { return strconv.Itoa((&engine.State{Settings: ed.Settings}).MergeRound()) }
	return s
}
