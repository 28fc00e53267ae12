package console

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"tablecall/bot/discordsim"
	"tablecall/internal/locale"
)

// longestName is Discord's limit for a nickname.
const longestName = 32

// member returns the member of that name or list number. An unknown name is a new member.
func (c *console) member(name string) (*discordsim.Member, error) {
	name = strings.TrimPrefix(strings.TrimSpace(name), "@")
	if m := c.Guild.Member(name); m != nil {
		return m, nil
	}
	if _, err := strconv.Atoi(name); err == nil {
		return c.memberByNumber(name)
	}
	if name == "" || len([]rune(name)) > longestName || printable(name) != name {
		return nil, fmt.Errorf("a member's name has 1 to %d printable characters", longestName)
	}
	m := c.Member(name)
	c.members = append(c.members, m)
	return m, nil
}

func (c *console) memberByNumber(number string) (*discordsim.Member, error) {
	e, entrant, err := c.entrant(number)
	if err != nil {
		return nil, err
	}
	if m := c.Account(e, entrant.Number); m != nil {
		return m, nil
	}
	return nil, fmt.Errorf("number %s, %s, is not on this server; staff act for them", number, e.Name(entrant.Person))
}

// actors reads the names before a line's colon.
func (c *console) actors(list string) ([]*discordsim.Member, error) {
	var actors []*discordsim.Member
	for _, name := range splitList(list) {
		if strings.EqualFold(name, "everyone") {
			actors = append(actors, c.members...)
			continue
		}
		m, err := c.member(name)
		if err != nil {
			return nil, err
		}
		actors = append(actors, m)
	}
	if len(actors) == 0 {
		return nil, errors.New("that names nobody; write it as \"Aino: /join\"")
	}
	return actors, nil
}

var optionStart = regexp.MustCompile(`\s([\pL_]+):\s*`)

// introduce brings into being the members, roles and channels that a command's options name.
func (c *console) introduce(line string) error {
	starts := optionStart.FindAllStringSubmatchIndex(line, -1)
	for i, at := range starts {
		end := len(line)
		if i+1 < len(starts) {
			end = starts[i+1][0]
		}
		option, value := line[at[2]:at[3]], strings.Trim(line[at[1]:end], `" `)
		var err error
		switch {
		case value == "" || strings.HasPrefix(value, "<"):
		case isOption(option, "user"), isOption(option, "partner"):
			_, err = c.member(value)
		case isOption(option, "staff_role") && value != "@everyone":
			c.role(value)
		case isOption(option, "channel"):
			_, err = c.findChannel(value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isOption(typed, name string) bool {
	return slices.ContainsFunc(locale.Languages(), func(l locale.Language) bool { return typed == l.T("word."+name) })
}

func (c *console) role(name string) *discordsim.Role {
	name = strings.TrimPrefix(name, "@")
	key := strings.ToLower(name)
	if c.roles[key] == nil {
		c.roles[key] = c.Guild.AddRole(name, 0)
	}
	return c.roles[key]
}

// channelName is compiled on first use: it takes megabytes, which `serve` would pay for too.
var channelName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL\pN_-]{1,100}$`) })

func (c *console) findChannel(name string) (*discordsim.Channel, error) {
	if name = strings.TrimPrefix(name, "#"); !channelName().MatchString(name) {
		return nil, errors.New("a channel's name is one word, such as #upstairs")
	}
	return c.Channel(strings.ToLower(name)), nil
}

func (c *console) as(_ *discordsim.Member, name string) error {
	m, err := c.member(name)
	if err == nil {
		c.me = m
	}
	return err
}

func (c *console) in(_ *discordsim.Member, name string) error {
	channel, err := c.findChannel(name)
	if err == nil {
		c.channel = channel
	}
	return err
}

var changePattern = regexp.MustCompile(`^(.+?)\s+(staff|manager|player|leave|refuse dms|accept dms|speak|role)(?:\s+(.+))?$`)

// change is the verb make.
func (c *console) change(_ *discordsim.Member, arguments string) error {
	parts := changePattern.FindStringSubmatch(arguments)
	if parts == nil || (parts[2] == "speak" || parts[2] == "role") != (parts[3] != "") {
		return fmt.Errorf("write it as: make NAME WHAT, where %s", findVerb("make").about)
	}
	what, detail := parts[2], parts[3]
	if _, known := locale.Match(detail); what == "speak" && !known {
		return fmt.Errorf("the bot speaks en, fi and de, not %q", detail)
	}
	m, err := c.member(parts[1])
	if err != nil {
		return err
	}
	if what == "leave" {
		return c.leave(m)
	}
	m.Update(func(p *discordsim.Profile) {
		switch what {
		case "staff":
			p.Permissions = discordsim.ManageEvents
		case "manager":
			p.Permissions = discordsim.ManageEvents | discordsim.ManageGuild
		case "player":
			p.Permissions, p.Roles = 0, nil
		case "role":
			p.Roles = append(p.Roles, c.role(detail))
		case "speak":
			p.Locale = detail
		default:
			p.DMsClosed = what == "refuse dms"
		}
	})
	return nil
}

func (c *console) leave(m *discordsim.Member) error {
	if m == c.Director {
		return errors.New("the director has to stay, to tap results for those who are not on the server")
	}
	m.Leave()
	c.members = slices.DeleteFunc(c.members, func(other *discordsim.Member) bool { return other == m })
	if c.me == m {
		c.me = c.Director
	}
	return nil
}

func (c *console) listMembers(*discordsim.Member, string) error {
	for _, m := range append([]*discordsim.Member{c.Director}, c.members...) {
		facts := []string{m.Name}
		m.Update(func(p *discordsim.Profile) {
			if p.Permissions&discordsim.ManageGuild != 0 {
				facts = append(facts, "manager")
			} else if p.Permissions&discordsim.ManageEvents != 0 {
				facts = append(facts, "staff")
			}
			for _, role := range p.Roles {
				facts = append(facts, "role "+printable(role.Name))
			}
			if p.Locale != "" {
				facts = append(facts, "speaks "+printable(p.Locale))
			}
			if p.DMsClosed {
				facts = append(facts, "refuses direct messages")
			}
		})
		c.Say("  %s", strings.Join(facts, " · "))
	}
	return nil
}
