package discordsim

import (
	"net/http"
	"strconv"
)

type wireGatewayInfo struct {
	URL    string `json:"url"`
	Shards int    `json:"shards,omitempty"`
	Limit  struct {
		Total          int `json:"total"`
		Remaining      int `json:"remaining"`
		ResetAfter     int `json:"reset_after"`
		MaxConcurrency int `json:"max_concurrency"`
	} `json:"session_start_limit,omitzero"`
}

func (s *Server) gatewayURL() string { return "ws://" + s.addr + "/gateway/" }

func (s *Server) getGateway(*request) (any, *refusal) {
	return wireGatewayInfo{URL: s.gatewayURL()}, nil
}

func (s *Server) getGatewayBot(*request) (any, *refusal) {
	info := wireGatewayInfo{URL: s.gatewayURL(), Shards: s.opts.Shards}
	info.Limit.Total, info.Limit.Remaining = maxIdentifies, max(0, maxIdentifies-s.stats.Identifies)
	info.Limit.ResetAfter, info.Limit.MaxConcurrency = 24*60*60*1000, 1
	return info, nil
}

type wireApplication struct {
	ID        string   `json:"id"`
	Name      string   `json:"name,omitempty"`
	Flags     int      `json:"flags"`
	VerifyKey string   `json:"verify_key,omitempty"`
	Public    bool     `json:"bot_public,omitempty"`
	Bot       wireUser `json:"bot,omitzero"`
	Endpoint  string   `json:"interactions_endpoint_url,omitempty"`
}

func (s *Server) getApplication(*request) (any, *refusal) {
	app := wireApplication{ID: applicationID, Name: botUser.Username, VerifyKey: s.PublicKey(), Public: true, Bot: botUser}
	if len(s.endpoints.urls) > 0 {
		app.Endpoint = s.endpoints.urls[0]
	}
	return app, nil
}

func (s *Server) getUser(r *request) (any, *refusal) {
	id := r.PathValue("user")
	if id == "@me" || id == applicationID {
		return botUser, nil
	}
	if u := s.users[id]; u != nil {
		return u.wire(), nil
	}
	return nil, unknown(10013, "User")
}

// pageSize reads the limit parameter.
func (r *request) pageSize(fallback, most int) (int, *refusal) {
	text := r.URL.Query().Get("limit")
	if text == "" {
		return fallback, nil
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > most {
		return 0, invalid(RuleRequest, "limit", "must be 1 to %d", most)
	}
	return n, nil
}

func (s *Server) listGuilds(r *request) (any, *refusal) {
	size, no := r.pageSize(200, 200)
	if no != nil {
		return nil, no
	}
	after, before := idNumber(r.URL.Query().Get("after")), idNumber(r.URL.Query().Get("before"))
	page := []wireGuildStub{}
	for _, g := range s.guildList {
		if id := idNumber(g.ID); !g.removed && id > after && (before == 0 || id < before) {
			page = append(page, wireGuildStub{ID: g.ID, Name: g.Name, Permissions: everyonePermissions.decimal()})
		}
	}
	if before != 0 {
		return page[max(0, len(page)-size):], nil
	}
	return page[:min(size, len(page))], nil
}

func (s *Server) openDM(r *request) (any, *refusal) {
	var body struct {
		Recipient scalar `json:"recipient_id"`
	}
	if no := r.decode(&body); no != nil {
		return nil, no
	}
	var ps problems
	if idNumber(string(body.Recipient)) == 0 {
		ps.add("recipient_id", "%q is not an id", body.Recipient)
	}
	if no := r.verdict(RuleBody, ps); no != nil {
		return nil, no
	}
	u := s.users[string(body.Recipient)]
	if u == nil {
		return nil, unknown(10013, "User")
	}
	return s.dmWith(u).wire(), nil
}

// dmRefusal is nil if some guild shared with the bot lets a DM through.
func (u *user) dmRefusal() *refusal {
	no := refuse(http.StatusForbidden, 50278, "Cannot send messages to this user due to having no mutual guilds")
	for _, m := range u.members {
		if m.left || m.guild.removed {
			continue
		}
		if !m.profile.DMsClosed {
			return nil
		}
		no = refuse(http.StatusForbidden, 50007, "Cannot send messages to this user")
	}
	return no
}

func (s *Server) guildOf(r *request) (*Guild, *refusal) {
	g := s.guilds[r.PathValue("guild")]
	if g == nil || g.removed {
		return nil, unknown(10004, "Guild")
	}
	return g, nil
}

func (s *Server) getGuild(r *request) (any, *refusal) {
	g, no := s.guildOf(r)
	if no != nil {
		return nil, no
	}
	w := g.wire()
	w.Channels, w.Members, w.MemberCount = nil, nil, 0
	return w, nil
}

func (s *Server) listChannels(r *request) (any, *refusal) {
	g, no := s.guildOf(r)
	if no != nil {
		return nil, no
	}
	return list(g.wire().Channels), nil
}

func (s *Server) listRoles(r *request) (any, *refusal) {
	g, no := s.guildOf(r)
	if no != nil {
		return nil, no
	}
	return g.wire().Roles, nil
}

func (s *Server) getMember(r *request) (any, *refusal) {
	g, no := s.guildOf(r)
	if no != nil {
		return nil, no
	}
	if r.PathValue("user") == applicationID {
		return botMember(), nil
	}
	m := g.byID[r.PathValue("user")]
	if m == nil {
		return nil, unknown(10007, "Member")
	}
	w := m.wire()
	w.Permissions = ""
	return w, nil
}
