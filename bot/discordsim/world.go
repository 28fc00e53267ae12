package discordsim

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Permission is a set of Discord's permission bits.
type Permission uint64

// The permissions that the stand-in acts on or that bots commonly check.
const (
	Administrator      Permission = 1 << 3
	ManageGuild        Permission = 1 << 5
	ViewChannel        Permission = 1 << 10
	SendMessages       Permission = 1 << 11
	EmbedLinks         Permission = 1 << 14
	AttachFiles        Permission = 1 << 15
	ReadMessageHistory Permission = 1 << 16
	MentionEveryone    Permission = 1 << 17
	ManageEvents       Permission = 1 << 33
	PinMessages        Permission = 1 << 51

	// As on a new server, @everyone may mention everyone; so a careless bot does.
	everyonePermissions = ViewChannel | SendMessages | EmbedLinks | AttachFiles | ReadMessageHistory | MentionEveryone
	allPermissions      = Permission(1<<53 - 1)
)

func (p Permission) has(q Permission) bool { return p&q == q }
func (p Permission) decimal() string       { return strconv.FormatUint(uint64(p), 10) }

// Guild is a Discord server that has invited the bot.
type Guild struct {
	ID, Name string

	s        *Server
	locale   string
	removed  bool
	channels []*Channel
	roles    []*Role
	members  []*Member
	byID     map[string]*Member
	commands registry
}

// Role is a mentionable role of one guild.
type Role struct {
	ID, Name string

	permissions Permission
}

// AddGuild adds a server with a Discord locale such as "fi"; "" means "en-US".
// Guilds added one after another fall on consecutive shards.
func (s *Server) AddGuild(name, locale string) *Guild {
	s.mu.Lock()
	defer s.mu.Unlock()
	id := strconv.FormatUint(uint64(guildEpoch+len(s.guildList))<<22, 10)
	g := &Guild{ID: id, Name: name, s: s, locale: cmp.Or(locale, "en-US"), byID: map[string]*Member{}}
	s.guilds[id] = g
	s.guildList = append(s.guildList, g)
	g.announce("GUILD_CREATE", g.wire())
	return g
}

// RemoveBot throws the bot out of the guild.
func (g *Guild) RemoveBot() {
	g.s.mu.Lock()
	defer g.s.mu.Unlock()
	g.announce("GUILD_DELETE", wireGuildStub{ID: g.ID})
	g.removed = true
}

// AddChannel adds a text channel.
func (g *Guild) AddChannel(name string) *Channel {
	g.s.mu.Lock()
	defer g.s.mu.Unlock()
	c := g.s.newChannel(name)
	c.guild = g
	g.channels = append(g.channels, c)
	g.announce("CHANNEL_CREATE", c.wire())
	return c
}

// AddRole adds a role that grants its members the permissions.
func (g *Guild) AddRole(name string, permissions Permission) *Role {
	g.s.mu.Lock()
	defer g.s.mu.Unlock()
	r := &Role{ID: g.s.worldID(), Name: name, permissions: permissions}
	g.roles = append(g.roles, r)
	g.announce("GUILD_ROLE_CREATE", wireRoleEvent{g.ID, r.wire()})
	return r
}

// Member finds a present member by user name, nickname or id, in any case. It
// returns nil if there is none.
func (g *Guild) Member(name string) *Member {
	g.s.mu.Lock()
	defer g.s.mu.Unlock()
	return g.findMember(name)
}

// Channel finds a channel by name or id. It returns nil if there is none.
func (g *Guild) Channel(name string) *Channel {
	g.s.mu.Lock()
	defer g.s.mu.Unlock()
	return g.findChannel(name)
}

func (g *Guild) findMember(name string) *Member {
	if m := g.byID[name]; m != nil {
		return m
	}
	if m := find(g.members, func(m *Member) bool { return strings.EqualFold(m.Name, name) }); m != nil {
		return m
	}
	return find(g.members, func(m *Member) bool { return strings.EqualFold(m.displayName(), name) })
}

func (g *Guild) findChannel(name string) *Channel {
	return find(g.channels, func(c *Channel) bool { return c.ID == name || strings.EqualFold(c.Name, name) })
}

func (g *Guild) findRole(name string) *Role {
	if name == g.ID || name == "everyone" {
		return g.everyone()
	}
	return find(g.roles, func(r *Role) bool { return r.ID == name || strings.EqualFold(r.Name, name) })
}

func (g *Guild) everyone() *Role {
	return &Role{ID: g.ID, Name: "@everyone", permissions: everyonePermissions}
}

func find[T any](list []*T, match func(*T) bool) *T {
	if i := slices.IndexFunc(list, match); i >= 0 {
		return list[i]
	}
	return nil
}

// Profile describes a member.
type Profile struct {
	Name        string     // the account's user name
	Nick        string     // the nickname on this server, if any
	UserID      string     // the ID of another guild's member, to be the same person
	Locale      string     // the client's language; by default the guild's
	Permissions Permission // beyond those of @everyone and the roles
	Roles       []*Role
	DMsClosed   bool // refuses DMs from this server's members, the bot among them
}

// Member is a person in one guild.
type Member struct {
	ID, Name string // of the account

	guild   *Guild
	user    *user
	profile Profile
	left    bool
}

// user is an account, which may be a member of several guilds.
type user struct {
	id, name string
	members  []*Member
	dm       *Channel
}

// AddMember lets a person join the guild, or join it again.
func (g *Guild) AddMember(p Profile) *Member {
	g.s.mu.Lock()
	defer g.s.mu.Unlock()
	u := g.s.users[p.UserID]
	if u == nil {
		u = &user{id: cmp.Or(p.UserID, g.s.worldID()), name: p.Name}
		g.s.users[u.id] = u
	}
	if earlier := g.byID[u.id]; earlier != nil {
		earlier.leave()
	}
	p.Name, p.UserID, p.Roles = u.name, u.id, slices.Clone(p.Roles)
	m := &Member{ID: u.id, Name: u.name, guild: g, user: u, profile: p}
	u.members = append(u.members, m)
	g.members = append(g.members, m)
	g.byID[m.ID] = m
	return m
}

// Update changes the member's profile. Name and UserID stay as they are.
func (m *Member) Update(change func(*Profile)) {
	s := m.guild.s
	s.mu.Lock()
	p := m.profile
	s.mu.Unlock()
	p.Roles = slices.Clone(p.Roles)
	change(&p)
	p.Name, p.UserID = m.Name, m.ID
	s.mu.Lock()
	defer s.mu.Unlock()
	m.profile = p
}

// Leave takes the member out of the guild.
func (m *Member) Leave() {
	m.guild.s.mu.Lock()
	defer m.guild.s.mu.Unlock()
	m.leave()
}

func (m *Member) leave() {
	if m.left {
		return
	}
	m.left = true
	delete(m.guild.byID, m.ID)
	m.guild.members = slices.DeleteFunc(m.guild.members, func(o *Member) bool { return o == m })
}

// DM is the person's direct-message channel with the bot.
func (m *Member) DM() *Channel {
	m.guild.s.mu.Lock()
	defer m.guild.s.mu.Unlock()
	return m.guild.s.dmWith(m.user)
}

func (s *Server) dmWith(u *user) *Channel {
	if u.dm == nil {
		u.dm = s.newChannel("@" + u.name)
		u.dm.recipient = u
	}
	return u.dm
}

func (m *Member) displayName() string { return cmp.Or(m.profile.Nick, m.Name) }
func (m *Member) locale() string      { return cmp.Or(m.profile.Locale, m.guild.locale) }

func (m *Member) permissions() Permission {
	p := everyonePermissions | m.profile.Permissions
	for _, r := range m.profile.Roles {
		p |= r.permissions
	}
	if p.has(Administrator) {
		return allPermissions
	}
	return p
}
