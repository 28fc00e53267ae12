package rest

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"mime/multipart"
	"net/textproto"
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"
)

// maxNotified is the most ids that one list of allowed mentions takes.
const maxNotified = 100

// Message is a whole message. An edit removes whatever is absent here.
type Message struct {
	Content    string
	Embeds     []*discordgo.MessageEmbed
	Components []discordgo.MessageComponent
	Files      []File
	// Notify and NotifyRoles are the only ids whose mentions in Content ping.
	Notify, NotifyRoles []string
	// Ephemeral shows a Reply or a FollowUp to the caller alone.
	Ephemeral bool
}

// File is an upload.
type File struct {
	Name, ContentType string
	Data              []byte
}

// messageBody is a message on the wire. Its lists are never null, so that an
// edit clears them and Discord's defaults for mentions never apply.
type messageBody struct {
	Content         string                       `json:"content"`
	Embeds          []*discordgo.MessageEmbed    `json:"embeds"`
	Components      []discordgo.MessageComponent `json:"components"`
	Attachments     []attachment                 `json:"attachments"`
	AllowedMentions allowedMentions              `json:"allowed_mentions"`
	Flags           discordgo.MessageFlags       `json:"flags,omitempty"`
	Nonce           string                       `json:"nonce,omitempty"`
	EnforceNonce    bool                         `json:"enforce_nonce,omitempty"`
}

type attachment struct {
	ID       string `json:"id"` // the n of files[n]
	Filename string `json:"filename"`
}

type allowedMentions struct {
	Parse [0]string `json:"parse"`
	Users []string  `json:"users,omitempty"`
	Roles []string  `json:"roles,omitempty"`
}

func (m Message) body() messageBody {
	attachments := make([]attachment, len(m.Files))
	for n, f := range m.Files {
		attachments[n] = attachment{ID: fmt.Sprint(n), Filename: f.Name}
	}
	return messageBody{
		Content:     m.Content,
		Embeds:      orEmpty(m.Embeds),
		Components:  orEmpty(m.Components),
		Attachments: attachments,
		AllowedMentions: allowedMentions{
			Users: notified(m.Notify, m.Content),
			Roles: notified(m.NotifyRoles, m.Content),
		},
	}
}

// replyBody is for the two requests that can make an ephemeral message.
func (m Message) replyBody() messageBody {
	body := m.body()
	body.Flags = flags(m.Ephemeral)
	return body
}

func flags(ephemeral bool) discordgo.MessageFlags {
	if ephemeral {
		return discordgo.MessageFlagsEphemeral
	}
	return 0
}

// notified makes a list that Discord accepts: no blanks, no repeats, and not
// too long. Ids that the content lacks ping nobody, so they are the ones to go.
func notified(ids []string, content string) []string {
	var list []string
	for _, id := range ids {
		if id == "" || slices.Contains(list, id) || (len(ids) > maxNotified && !strings.Contains(content, id+">")) {
			continue
		}
		list = append(list, id)
	}
	return list[:min(len(list), maxNotified)]
}

func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// encode returns a request's body: JSON, inside a multipart form if there are files.
func encode(payload any, files []File) (body []byte, contentType string, err error) {
	if payload == nil {
		return nil, "", nil
	}
	body, err = json.Marshal(payload)
	if err != nil || len(files) == 0 {
		return body, "application/json", err
	}
	var buf bytes.Buffer
	form := multipart.NewWriter(&buf)
	if err := writePart(form, `form-data; name="payload_json"`, "application/json", body); err != nil {
		return nil, "", err
	}
	for n, f := range files {
		disposition := multipart.FileContentDisposition(fmt.Sprintf("files[%d]", n), f.Name)
		if err := writePart(form, disposition, cmp.Or(f.ContentType, "application/octet-stream"), f.Data); err != nil {
			return nil, "", err
		}
	}
	if err := form.Close(); err != nil {
		return nil, "", err
	}
	return buf.Bytes(), form.FormDataContentType(), nil
}

func writePart(form *multipart.Writer, disposition, contentType string, data []byte) error {
	part, err := form.CreatePart(textproto.MIMEHeader{"Content-Disposition": {disposition}, "Content-Type": {contentType}})
	if err != nil {
		return err
	}
	_, err = part.Write(data)
	return err
}
