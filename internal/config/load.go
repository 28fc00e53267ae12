package config

import (
	"errors"
	"fmt"
	"strings"
)

// loader builds a Config and remembers where each value came from.
type loader struct {
	config   Config
	settings []setting
	// sources holds "config.toml, line 3" or a variable's name, by key.
	sources  map[string]string
	problems []error
}

// Load returns the defaults, overridden by the file at path (none if empty) and
// then by the variables that getenv finds. The error lists every problem, each
// with its line or variable; for a missing file it matches fs.ErrNotExist.
func Load(path string, getenv func(name string) string) (Config, error) {
	l := &loader{config: Default(), sources: map[string]string{}}
	l.settings = l.config.settings()
	if path != "" {
		if err := l.readFile(path); err != nil {
			return Config{}, err
		}
	}
	for _, s := range l.settings {
		l.readVariable(s, getenv)
	}
	if len(l.problems) == 0 {
		l.checkTogether()
	}
	if err := errors.Join(l.problems...); err != nil {
		return Config{}, err
	}
	return l.config, nil
}

func (l *loader) refuse(source, problem string) {
	l.problems = append(l.problems, fmt.Errorf("%s: %s", source, problem))
}

func (l *loader) apply(s setting, source, text string) {
	l.sources[s.key] = source
	if err := s.set(strings.TrimSpace(text)); err != nil {
		l.refuse(source, s.key+" "+err.Error())
	}
}

// readVariable takes an empty variable as unset, as Compose passes on missing ones.
func (l *loader) readVariable(s setting, getenv func(string) string) {
	name := s.variable()
	text := unquote(strings.TrimSpace(getenv(name)))
	var path string
	if s.isSecret() {
		path = strings.TrimSpace(getenv(name + "_FILE"))
	}
	switch {
	case text != "" && path != "":
		l.refuse(name, name+"_FILE is set as well; keep one of them")
	case text != "":
		l.apply(s, name, text)
	case path != "":
		content, err := readText(path)
		if err != nil {
			// The path is left out: it may be the secret itself, in the wrong variable.
			l.refuse(name+"_FILE", err.Error())
			return
		}
		l.apply(s, name+"_FILE", string(content))
	}
}

// unquote drops the quotes that cmd.exe and "docker --env-file" leave in a value.
func unquote(text string) string {
	if n := len(text); n >= 2 && text[0] == text[n-1] && (text[0] == '"' || text[0] == '\'') {
		return text[1 : n-1]
	}
	return text
}

// checkTogether finds values that are fine alone but contradict one another.
func (l *loader) checkTogether() {
	c := l.config
	if c.Discord.Shard >= c.Discord.Shards {
		l.refuse(l.sources[keyShard], "discord.shard counts from 0 and must be less than discord.shards")
	}
	l.checkApart(keyOpsListen, c.Ops.Listen, keyHTTPListen, c.HTTP.Listen)
	if c.Discord.Interactions != InteractionsHTTP {
		return
	}
	if c.Discord.PublicKey == nil {
		l.refuse(l.sources[keyInteractions], `discord.interactions = "http" needs discord.public_key`)
	}
	l.checkApart(keyInteractionsListen, c.Discord.InteractionsListen, keyHTTPListen, c.HTTP.Listen)
	l.checkApart(keyOpsListen, c.Ops.Listen, keyInteractionsListen, c.Discord.InteractionsListen)
}

func (l *loader) checkApart(key, address, otherKey, other string) {
	if address != other || strings.HasSuffix(address, ":0") {
		return
	}
	source, ok := l.sources[key]
	if !ok {
		source = l.sources[otherKey]
	}
	l.refuse(source, key+" and "+otherKey+" must be different addresses")
}
