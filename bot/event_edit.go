package bot

import (
	"strings"
	"time"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/names"
)

// editor changes an event's settings as staff type them.
type editor struct {
	engine.Settings
	tables int
	call   *call
	league *league.League

	dayStarted time.Time
	dayOver    bool
}

func (c *call) editor(e *league.Event) *editor {
	return &editor{Settings: e.Settings, tables: len(e.Tables), call: c, league: e.League, dayStarted: e.DayStartedAt, dayOver: e.DayOver}
}

func (ed *editor) set(key, value string) error {
	s, err := findSetting(ed.call, key)
	if err != nil {
		return err
	}
	if s.format != "" && s.format != ed.Format {
		return refuse("reply.setting_format", args{"Key": s.key, "Format": ed.call.t("format." + string(s.format))})
	}
	return s.set(ed, value)
}

// findSetting takes a setting's key, or its label as a suggestion shows it.
func findSetting(c *call, typed string) (*setting, error) {
	key, _, _ := strings.Cut(strings.ToLower(typed), " · ")
	key = strings.NewReplacer(" ", "_", "-", "_").Replace(key)
	all := settings()
	labels := make([]string, len(all))
	for i := range all {
		if all[i].key == key {
			return &all[i], nil
		}
		labels[i] = all[i].label(c)
	}
	if found := names.Find(typed, labels); len(found) == 1 {
		return &all[found[0]], nil
	}
	return nil, refuseNaming("reply.no_such_setting", typed)
}

func (s *setting) label(c *call) string { return s.key + " · " + c.t("setting."+s.key) }

func (s *setting) line(ed *editor) string {
	return "`" + s.key + "` " + ed.call.t("setting."+s.key) + ": **" + s.show(ed) + "**"
}

// showSetting returns the value that a setting has in an event.
func (c *call) showSetting(e *league.Event, key string) string {
	s, err := findSetting(c, key)
	if err != nil {
		return "?"
	}
	return s.show(c.editor(e))
}

// editEvent changes a setting. Without a value it shows the setting, and without either all of them.
func editEvent(c *call) (reply, error) {
	if !c.has("setting") {
		return c.page(listSettings, string(c.event.ID), 0)
	}
	s, err := findSetting(c, c.text("setting"))
	if err != nil {
		return reply{}, err
	}
	if c.has("value") {
		if _, err := c.act(c.editing(s)); err != nil {
			return reply{}, err
		}
	}
	if limit, entered := c.event.Settings.Cap, len(c.event.Field()); s.key == "cap" && limit > 0 && entered > limit {
		c.footnotes = append(c.footnotes, c.t("reply.over_cap", args{"Entrants": entered}))
	}
	return tell(say.Lines(c.say().Title(), s.line(c.editor(c.event)))), nil
}

func (c *call) editing(s *setting) league.Plan {
	return func(t *league.Turn) (engine.Action, error) {
		ed := c.editor(t.Event)
		if err := ed.set(s.key, c.text("value")); err != nil {
			return nil, err
		}
		if ed.tables != len(t.Tables) {
			return engine.SetTables{Count: ed.tables}, nil
		}
		return engine.Edit{Settings: ed.Settings, Key: s.key}, nil
	}
}

func settingsFor(format engine.FormatName) []setting {
	var fit []setting
	for _, s := range settings() {
		if s.format == "" || s.format == format {
			fit = append(fit, s)
		}
	}
	return fit
}

func settingsText(c *call) (string, error) {
	if err := c.requireStaff(); err != nil {
		return "", err
	}
	lines, ed := []string{c.say().Title()}, c.editor(c.event)
	for _, s := range settingsFor(ed.Format) {
		lines = append(lines, s.line(ed))
	}
	return say.Lines(lines...), nil
}

func suggestSettings(c *call, typed string) ([]choice, error) {
	return inEvent(func(c *call) []choice {
		var choices []choice
		for _, s := range settingsFor(c.event.Settings.Format) {
			choices = append(choices, choice{s.label(c), s.key})
		}
		return choices
	})(c, typed)
}

func suggestValues(c *call, typed string) ([]choice, error) {
	s, err := findSetting(c, c.text("setting"))
	if err != nil {
		return nil, err
	}
	var choices []choice
	for _, word := range s.words {
		choices = append(choices, choice{c.t("choice." + word), word})
	}
	if len(s.examples) == 0 {
		return fitting(typed, choices), nil
	}
	// What is being typed comes first, so that a stray tap does not replace it.
	if typed != "" {
		return append(plain(typed), fitting(typed, choices)...), nil
	}
	return append(plain(s.examples...), choices...), nil
}
