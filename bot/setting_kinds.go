package bot

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/when"
)

func isOff(value string) bool {
	return isWord(value, wordOff) || value == "0" || strings.EqualFold(value, "none") || strings.EqualFold(value, "false") || strings.EqualFold(value, "no")
}

func (ed *editor) orOff(on bool, shown string) string {
	if on {
		return shown
	}
	return ed.call.t("choice." + wordOff)
}

func readCount(value string, most int) (int, error) {
	if isOff(value) {
		return 0, nil
	}
	n, err := strconv.Atoi(value)
	if err != nil || n < 0 || n > most {
		return 0, &engine.Refusal{Code: engine.OutOfRange, Want: most}
	}
	return n, nil
}

func countSetting(key string, most int, field func(*editor) *int, examples ...string) setting {
	return setting{
		key: key, words: []string{wordOff}, examples: examples,
		show: func(ed *editor) string { return ed.orOff(*field(ed) != 0, strconv.Itoa(*field(ed))) },
		set: func(ed *editor, value string) (err error) {
			*field(ed), err = readCount(value, most)
			return err
		},
	}
}

func timeSetting(key string, field func(*editor) *time.Time) setting {
	return laterTimeSetting(key, field, func(*editor) time.Time { return time.Time{} })
}

// laterTimeSetting is a time that belongs after another, which from gives.
func laterTimeSetting(key string, field func(*editor) *time.Time, from func(*editor) time.Time) setting {
	return setting{
		key: key, words: []string{wordOff}, examples: []string{"18:00", "tomorrow 10:00"},
		show: func(ed *editor) string { return ed.orOff(!field(ed).IsZero(), say.When(*field(ed))) },
		set: func(ed *editor, value string) (err error) {
			if isOff(value) {
				value = ""
			}
			*field(ed), err = ed.call.readTime(parseFrom(from(ed)), value, ed.league)
			return err
		},
	}
}

func lengthSetting(key string, field func(*editor) *engine.Minutes) setting {
	return setting{
		key: key, words: []string{wordOff}, examples: []string{"15 min", "30 min", "1 h"},
		show: func(ed *editor) string {
			return ed.orOff(*field(ed) != 0, ed.call.t("reply.minutes", args{"Count": int(*field(ed))}))
		},
		set: func(ed *editor, value string) error {
			if isOff(value) {
				value = "0"
			}
			length, err := when.ParseDuration(value)
			*field(ed) = engine.Minutes(length / time.Minute)
			return err
		},
	}
}

func wordSetting[T ~string](key string, words []string, field func(*editor) *T) setting {
	return setting{
		key: key, words: words,
		show: func(ed *editor) string { return ed.call.t("choice." + cmp.Or(string(*field(ed)), words[0])) },
		set: func(ed *editor, value string) error {
			for _, word := range words {
				if isWord(value, word) {
					*field(ed) = T(word)
					return nil
				}
			}
			return refuse("reply.setting_words", args{"Key": key, "Words": "`" + strings.Join(words, "`, `") + "`"})
		},
	}
}

// switchSetting is on unless its field is set, as stored settings leave out their defaults.
func switchSetting(key string, off func(*editor) *bool) setting {
	return setting{
		key: key, words: []string{wordOn, wordOff},
		show: func(ed *editor) string { return ed.orOff(!*off(ed), ed.call.t("choice."+wordOn)) },
		set: func(ed *editor, value string) error {
			if !isOff(value) && !isWord(value, wordOn) && !strings.EqualFold(value, "true") && !strings.EqualFold(value, "yes") {
				return refuse("reply.setting_words", args{"Key": key, "Words": "`on`, `off`"})
			}
			*off(ed) = isOff(value)
			return nil
		},
	}
}
