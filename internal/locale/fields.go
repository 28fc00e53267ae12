package locale

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/nicksnyder/go-i18n/v2/i18n/template"
)

// fieldParser reads messages, whose only syntax is {{.Name}}. It stands in for
// text/template, whose reflection is felt in a list of thousands of names.
type fieldParser struct{}

var field = regexp.MustCompile(`\{\{\.(\w+)\}\}`)

// message is texts[0], the value of fields[0], texts[1], and so on.
type message struct{ texts, fields []string }

func (fieldParser) Cacheable() bool { return true }

func (fieldParser) Parse(source, _, _ string) (template.ParsedTemplate, error) {
	return parse(source)
}

func parse(source string) (*message, error) {
	m, from := &message{}, 0
	for _, at := range field.FindAllStringSubmatchIndex(source, -1) {
		m.texts, m.fields = append(m.texts, source[from:at[0]]), append(m.fields, source[at[2]:at[3]])
		from = at[1]
	}
	m.texts = append(m.texts, source[from:])
	for _, text := range m.texts {
		if strings.Contains(text, "{{") || strings.Contains(text, "}}") {
			return nil, fmt.Errorf("%q has braces that are not a {{.Field}}", source)
		}
	}
	return m, nil
}

func (m *message) Execute(data any) (string, error) {
	if len(m.fields) == 0 {
		return m.texts[0], nil
	}
	args, _ := data.(Args) // With none, the first field is reported as missing.
	out := append(make([]byte, 0, 256), m.texts[0]...)
	for i, name := range m.fields {
		switch value := args[name].(type) {
		case nil:
			return "", fmt.Errorf("no value for {{.%s}}", name)
		case string:
			out = append(out, value...)
		case int:
			out = strconv.AppendInt(out, int64(value), 10)
		default:
			out = append(out, fmt.Sprint(value)...)
		}
		out = append(out, m.texts[i+1]...)
	}
	return string(out), nil
}
