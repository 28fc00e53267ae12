package discordsim

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"strings"
	"time"
)

const apiPrefix = "/api/v9"

// route is one REST route. Its handler runs under the lock and returns the
// body to encode, or nil for 204.
type route struct {
	pattern string
	schema  string
	handle  func(*Server, *request) (any, *refusal)
}

var routes = []route{
	{"GET /gateway", "", (*Server).getGateway},
	{"GET /gateway/bot", "", (*Server).getGatewayBot},
	{"GET /applications/@me", "", (*Server).getApplication},
	{"GET /oauth2/applications/@me", "", (*Server).getApplication},
	{"GET /users/{user}", "", (*Server).getUser},
	{"GET /users/@me/guilds", "", (*Server).listGuilds},
	{"POST /users/@me/channels", schemaDM, (*Server).openDM},
	{"GET /guilds/{guild}", "", (*Server).getGuild},
	{"GET /guilds/{guild}/channels", "", (*Server).listChannels},
	{"GET /guilds/{guild}/roles", "", (*Server).listRoles},
	{"GET /guilds/{guild}/members/{user}", "", (*Server).getMember},

	{"GET /applications/{app}/commands", "", (*Server).listCommands},
	{"PUT /applications/{app}/commands", schemaCommands, (*Server).overwriteCommands},
	{"POST /applications/{app}/commands", schemaCommand, (*Server).createCommand},
	{"DELETE /applications/{app}/commands/{command}", "", (*Server).deleteCommand},
	{"GET /applications/{app}/guilds/{guild}/commands", "", (*Server).listCommands},
	{"PUT /applications/{app}/guilds/{guild}/commands", schemaCommands, (*Server).overwriteCommands},
	{"POST /applications/{app}/guilds/{guild}/commands", schemaCommand, (*Server).createCommand},
	{"DELETE /applications/{app}/guilds/{guild}/commands/{command}", "", (*Server).deleteCommand},

	{"GET /channels/{channel}", "", (*Server).getChannel},
	{"GET /channels/{channel}/messages", "", (*Server).listMessages},
	{"POST /channels/{channel}/messages", schemaCreate, (*Server).createMessage},
	{"GET /channels/{channel}/messages/{message}", "", (*Server).getMessage},
	{"PATCH /channels/{channel}/messages/{message}", schemaEdit, (*Server).editMessage},
	{"DELETE /channels/{channel}/messages/{message}", "", (*Server).deleteMessage},
	{"PUT /channels/{channel}/messages/pins/{message}", "", (*Server).pinMessage},
	{"DELETE /channels/{channel}/messages/pins/{message}", "", (*Server).pinMessage},
	{"PUT /channels/{channel}/pins/{message}", "", (*Server).pinMessage},
	{"DELETE /channels/{channel}/pins/{message}", "", (*Server).pinMessage},

	{"POST /interactions/{interaction}/{token}/callback", schemaCallback, (*Server).postCallback},
	{"POST /webhooks/{app}/{token}", schemaFollowUp, (*Server).postFollowUp},
	{"GET /webhooks/{app}/{token}/messages/{message}", "", (*Server).getReply},
	{"PATCH /webhooks/{app}/{token}/messages/{message}", schemaWebhookEdit, (*Server).editReply},
	{"DELETE /webhooks/{app}/{token}/messages/{message}", "", (*Server).deleteReply},
}

func (s *Server) handler() http.Handler {
	mux := http.NewServeMux()
	for _, rt := range routes {
		mux.HandleFunc(strings.Replace(rt.pattern, " ", " "+apiPrefix, 1), func(w http.ResponseWriter, r *http.Request) {
			s.serve(w, r, rt)
		})
	}
	mux.HandleFunc("GET /gateway/", s.serveGateway)
	mux.HandleFunc("GET /attachments/{id}/{name}", s.serveAttachment)
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		path := tokenPattern.ReplaceAllString(r.URL.Path, "{token}")
		s.violate(RuleRequest, r.Method+" "+path, "no such route is simulated")
		s.mu.Unlock()
		writeJSON(w, http.StatusNotFound, refuse(http.StatusNotFound, 0, "404: Not Found"))
	})
	return mux
}

// request is a REST request with its body read.
type request struct {
	*http.Request
	route   string
	payload []byte
	files   []File
	unread  *refusal // why the body could not be taken apart
	offSpec problems
}

func (r *request) onInteraction() bool { return r.PathValue("token") != "" }

func (s *Server) serve(w http.ResponseWriter, hr *http.Request, rt route) {
	body, err := io.ReadAll(io.LimitReader(hr.Body, maxRequestSize+1))
	if err != nil {
		return // The bot went away in mid-request.
	}
	r := &request{Request: hr, route: rt.pattern}
	if rt.schema != "" {
		r.unread = r.split(body)
		r.offSpec = s.spec.check(rt.schema, r.payload)
	}
	fault := s.drawFault(r)
	s.awaitInlineAnswer(r)
	status, answer := s.answer(w.Header(), r, rt, fault)
	writeJSON(w, status, answer)
}

func (s *Server) answer(h http.Header, r *request, rt route, f fault) (status int, body any) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stats.ByRoute[r.route]++
	if r.onInteraction() {
		s.stats.InteractionRequests++
	} else {
		s.stats.Requests++
	}
	if f.status != 0 && !f.after {
		return s.fail(h, r, f)
	}
	no := s.authorize(r)
	if no == nil {
		if limited := s.limit(h, r); limited != nil {
			s.stats.RateLimited++
			return http.StatusTooManyRequests, limited
		}
		body, no = rt.handle(s, r)
	}
	s.record(r.route, no)
	switch {
	case f.status != 0:
		return s.fail(h, r, f)
	case no != nil:
		return no.status, no
	case body == nil:
		return http.StatusNoContent, nil
	}
	return http.StatusOK, body
}

func (s *Server) record(where string, no *refusal) {
	if no != nil && no.rule != "" {
		s.violate(no.rule, where, no.detail)
	}
}

func (s *Server) authorize(r *request) *refusal {
	if !strings.HasPrefix(r.UserAgent(), "DiscordBot (") {
		return refuse(http.StatusForbidden, 40333, "internal network error").
			breaks(RuleRequest, "the user agent %q is not DiscordBot (url, version)", r.UserAgent())
	}
	open := r.onInteraction() || r.route == "GET /gateway"
	if !open && r.Header.Get("Authorization") != "Bot "+s.opts.Token {
		return refuse(http.StatusUnauthorized, 0, "401: Unauthorized").breaks(RuleToken, "the bot token is wrong or missing")
	}
	if app := r.PathValue("app"); app != "" && app != applicationID {
		return unknown(10002, "Application").breaks(RuleRequest, "%q is not the application's id", app)
	}
	return nil
}

func writeJSON(w http.ResponseWriter, status int, body any) {
	if body == nil {
		w.WriteHeader(status)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(encode(body)) // A bot that hung up needs no answer.
}

// split takes a JSON or multipart body apart.
func (r *request) split(body []byte) *refusal {
	if len(body) > maxRequestSize {
		return tooLarge("the request is over 25 MiB")
	}
	kind, params, err := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if err == nil && kind == "application/json" {
		r.payload = body
		return nil
	}
	if err != nil || kind != "multipart/form-data" {
		return invalid(RuleBody, "", "the content type is neither JSON nor multipart")
	}
	r.payload = []byte("{}")
	parts := multipart.NewReader(bytes.NewReader(body), params["boundary"])
	for {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return nil
		}
		var data []byte
		if err == nil {
			data, err = io.ReadAll(part)
		}
		switch {
		case err != nil:
			return invalid(RuleBody, "", "bad multipart body: %v", err)
		case part.FormName() == "payload_json":
			r.payload = data
		case part.FileName() == "":
			return invalid(RuleBody, part.FormName(), "has no file name")
		case len(data) > maxFileSize:
			return tooLarge(part.FileName() + " is over 10 MiB")
		default:
			r.files = append(r.files, File{Name: part.FileName(), ContentType: part.Header.Get("Content-Type"), Data: data})
		}
	}
}

func tooLarge(detail string) *refusal {
	return refuse(http.StatusRequestEntityTooLarge, 40005, "Request entity too large").breaks(RuleBody, "%s", detail)
}

func (r *request) decode(into any) *refusal {
	if r.unread != nil {
		return r.unread
	}
	err := json.Unmarshal(r.payload, into)
	if err == nil {
		return nil
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return invalid(RuleBody, mismatch.Field, "cannot be a JSON %s", mismatch.Value)
	}
	return refuse(http.StatusBadRequest, 50109, "The request body contains invalid JSON.").breaks(RuleBody, "%v", err)
}

// verdict prefers our own findings, which are clearer, to the description's.
func (r *request) verdict(rule Rule, ps problems) *refusal {
	if len(ps) > 0 {
		return ps.refusal(rule)
	}
	return r.offSpec.refusal(RuleSpec)
}

func (s *Server) serveAttachment(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	f, ok := s.files[r.PathValue("id")]
	if r.Header.Get("Authorization") != "" {
		s.violate(RuleToken, "GET /attachments", "an Authorization header was sent to an attachment's URL")
	}
	s.mu.Unlock()
	if !ok || f.Name != r.PathValue("name") {
		http.NotFound(w, r)
		return
	}
	if f.ContentType != "" {
		w.Header().Set("Content-Type", f.ContentType)
	}
	http.ServeContent(w, r, f.Name, time.Time{}, bytes.NewReader(f.Data))
}
