package discordsim

import (
	"cmp"
	"net/http"
	"slices"
)

// registry holds the commands of one scope: global, or one guild's.
type registry struct {
	commands []*wireCommand
	created  int
}

func (s *Server) registryOf(r *request) (*registry, *refusal) {
	if r.PathValue("guild") == "" {
		return &s.commands, nil
	}
	g, no := s.guildOf(r)
	if no != nil {
		return nil, no
	}
	return &g.commands, nil
}

func (s *Server) listCommands(r *request) (any, *refusal) {
	reg, no := s.registryOf(r)
	if no != nil {
		return nil, no
	}
	commands := []wireCommand{}
	for _, c := range reg.commands {
		listed := *c
		if r.URL.Query().Get("with_localizations") != "true" {
			listed.node = *c.untranslated()
		}
		commands = append(commands, listed)
	}
	return commands, nil
}

func (n *node) untranslated() *node {
	plain := *n
	plain.Names, plain.Descriptions, plain.Options, plain.Choices = nil, nil, nil, nil
	for _, o := range n.Options {
		plain.Options = append(plain.Options, o.untranslated())
	}
	for _, c := range n.Choices {
		plain.Choices = append(plain.Choices, wireChoice{Name: c.Name, Value: c.Value})
	}
	return &plain
}

func (s *Server) overwriteCommands(r *request) (any, *refusal) {
	reg, no := s.registryOf(r)
	if no != nil {
		return nil, no
	}
	var commands []*wireCommand
	if no := r.decode(&commands); no != nil {
		return nil, no
	}
	if slices.Contains(commands, nil) {
		return nil, invalid(RuleCommand, "", "the list of commands holds null")
	}
	return list(commands), s.register(r, reg, nil, commands)
}

func (s *Server) createCommand(r *request) (any, *refusal) {
	reg, no := s.registryOf(r)
	if no != nil {
		return nil, no
	}
	c := &wireCommand{}
	if no := r.decode(c); no != nil {
		return nil, no
	}
	c.Type = cmp.Or(c.Type, commandSlash)
	return c, s.register(r, reg, slices.DeleteFunc(slices.Clone(reg.commands), c.sameAs), []*wireCommand{c})
}

// register makes kept and given the scope's commands. One that was there
// before keeps its id and does not count as created.
func (s *Server) register(r *request, reg *registry, kept, given []*wireCommand) *refusal {
	created := reg.created
	for _, c := range given {
		c.Type = cmp.Or(c.Type, commandSlash)
		c.ApplicationID, c.GuildID, c.Version = applicationID, r.PathValue("guild"), s.snowflake()
		if old := find(reg.commands, c.sameAs); old != nil {
			c.ID = old.ID
		} else {
			c.ID = c.Version
			created++
		}
	}
	all := slices.Concat(kept, given)
	var ps problems
	ps.commands(all)
	if no := r.verdict(RuleCommand, ps); no != nil {
		return no
	}
	if created > 200 {
		return refuse(http.StatusBadRequest, 30034, "Max number of daily application command creates has been reached (200)").
			breaks(RuleCommand, "more than 200 commands were created")
	}
	reg.commands, reg.created = all, created
	s.registered = true
	s.readiness.fire()
	return nil
}

func (s *Server) deleteCommand(r *request) (any, *refusal) {
	reg, no := s.registryOf(r)
	if no != nil {
		return nil, no
	}
	i := slices.IndexFunc(reg.commands, func(c *wireCommand) bool { return c.ID == r.PathValue("command") })
	if i < 0 {
		return nil, unknown(10063, "application command")
	}
	reg.commands = slices.Delete(reg.commands, i, i+1)
	return nil, nil
}

// Commands lists what the member's client offers in the guild, a line for each
// thing that can be run, as in "/event create name: format: [tables:]".
func (m *Member) Commands() []string {
	s := m.guild.s
	s.mu.Lock()
	defer s.mu.Unlock()
	var lines []string
	for _, c := range slices.Concat(m.guild.commands.commands, s.commands.commands) {
		if c.Type == commandSlash && c.offeredTo(m, false) {
			lines = append(lines, c.usage("/")...)
		}
	}
	return lines
}

func (n *node) usage(prefix string) []string {
	line := prefix + n.Name
	var lines []string
	for _, o := range n.Options {
		switch {
		case o.isBranch():
			lines = append(lines, o.usage(line+" ")...)
		case o.Required:
			line += " " + o.Name + ":"
		default:
			line += " [" + o.Name + ":]"
		}
	}
	if lines == nil {
		return []string{line}
	}
	return lines
}

func (c *wireCommand) offeredTo(m *Member, inDM bool) bool {
	switch {
	case inDM && c.Contexts != nil:
		return slices.Contains(c.Contexts, 1)
	case inDM:
		return valueOr(c.DMPermission, true)
	case c.Contexts != nil && !slices.Contains(c.Contexts, 0):
		return false
	case c.Permissions == nil:
		return true
	}
	// "0" leaves the command to administrators.
	return m.permissions().has(cmp.Or(Permission(idNumber(string(*c.Permissions))), Administrator))
}
