package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"tablecall/internal/names"
)

const maxFileSize = 1 << 20

// readText returns a small file as UTF-8 with Unix line ends, however an editor
// saved it. Its errors do not name the path.
func readText(path string) ([]byte, error) {
	data, err := readStart(path, maxFileSize+1)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, pathErr.Err
	}
	if err != nil {
		return nil, err
	}
	if len(data) > maxFileSize {
		return nil, errors.New("the file is over 1 MB, too large to be settings")
	}
	data, _, err = transform.Bytes(unicode.BOMOverride(encodingOf(data).NewDecoder()), data)
	if err != nil {
		return nil, err
	}
	// Ctrl-Z ends a file that the Windows copy command has joined.
	text := strings.TrimSuffix(string(data), "\x1a")
	return []byte(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)), nil
}

func readStart(path string, size int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, size))
	return data, errors.Join(err, file.Close())
}

// encodingOf judges text with no byte-order mark. TOML starts with an ASCII
// character, so a zero byte beside it means UTF-16.
func encodingOf(data []byte) encoding.Encoding {
	switch {
	case len(data) >= 2 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(data) >= 2 && data[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case !utf8.Valid(data):
		return charmap.Windows1252
	}
	return encoding.Nop
}

// document is a TOML file being walked for its keys and their lines, which the
// decoder keeps to itself.
type document struct {
	*loader
	path   string
	parser unstable.Parser
}

func (l *loader) readFile(path string) error {
	data, err := readText(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	d := &document{loader: l, path: path}
	// The parser alone would let a repeated key or a malformed number through.
	var whole map[string]any
	if err := toml.Unmarshal(data, &whole); err != nil {
		return d.syntaxError(data, err)
	}
	d.parser.Reset(data)
	section, known := "", true
	for d.parser.NextExpression() {
		node := d.parser.Expression()
		if node.Kind != unstable.KeyValue {
			section, known = d.section(node)
		} else if known {
			d.keyValue(section, node)
		}
	}
	return d.parser.Error()
}

func (d *document) source(line int) string { return fmt.Sprintf("%s, line %d", d.path, line) }

func (d *document) syntaxError(data []byte, err error) error {
	decodeErr, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return fmt.Errorf("%s: not valid TOML", d.path)
	}
	line, _ := decodeErr.Position()
	var text string
	if lines := bytes.Split(data, []byte("\n")); line <= len(lines) {
		text = string(lines[line-1])
	}
	return fmt.Errorf("%s: %s", d.source(line), syntaxAdvice(text, decodeErr.Error()))
}

// syntaxAdvice stands in for the decoder's message, which may quote a secret.
func syntaxAdvice(line, message string) string {
	switch {
	case strings.Contains(message, "already"):
		return "this key or section is given twice"
	case strings.ContainsAny(line, "“”„‘’"):
		return `use straight quotes ("), not curly ones`
	case strings.ContainsAny(line, "\u00a0\u200b\u202f\ufeff"):
		return "this line holds an invisible character, such as a no-break space; type it again"
	case strings.Contains(line, `\`):
		return `put a path with backslashes in single quotes, as in 'C:\Tablecall\tablecall.db'`
	}
	return `not valid TOML; write [section], or key = value with text in quotes, as in level = "info"`
}

func (d *document) key(prefix string, node *unstable.Node) (key, source string) {
	var parts []string
	if prefix != "" {
		parts = append(parts, prefix)
	}
	for it := node.Key(); it.Next(); {
		parts = append(parts, string(it.Node().Data))
		source = d.source(d.parser.Shape(it.Node().Raw).Start.Line)
	}
	return strings.Join(parts, "."), source
}

func (d *document) sections() []string {
	var all []string
	for _, s := range d.settings {
		section, _, _ := strings.Cut(s.key, ".")
		all = append(all, section)
	}
	return slices.Compact(all)
}

func (d *document) section(node *unstable.Node) (name string, known bool) {
	name, source := d.key("", node)
	switch {
	case !slices.Contains(d.sections(), name):
		d.refuse(source, fmt.Sprintf("unknown section [%s]; the sections are %s", name, strings.Join(d.sections(), ", ")))
	case node.Kind == unstable.ArrayTable:
		d.refuse(source, fmt.Sprintf("write [%s] with single brackets", name))
	default:
		known = true
	}
	return name, known
}

func (d *document) keyValue(prefix string, node *unstable.Node) {
	key, source := d.key(prefix, node)
	value := node.Value()
	i := slices.IndexFunc(d.settings, func(s setting) bool { return s.key == key })
	switch {
	case value.Kind == unstable.InlineTable && slices.Contains(d.sections(), key):
		for it := value.Children(); it.Next(); {
			d.keyValue(key, it.Node())
		}
	case i < 0:
		d.refuse(source, "unknown key "+key+d.suggestion(key))
	case value.Kind == unstable.Array || value.Kind == unstable.InlineTable:
		d.refuse(source, key+" must be a single value")
	case value.Kind != unstable.String && d.settings[i].isSecret():
		d.refuse(source, key+" must be text in quotes")
	default:
		d.apply(d.settings[i], source, scalarText(value))
	}
}

// scalarText spells a number plainly, whichever way TOML allows it to be written.
func scalarText(value *unstable.Node) string {
	text := string(value.Data)
	if n, err := strconv.ParseInt(text, 0, 64); err == nil && value.Kind == unstable.Integer {
		return strconv.FormatInt(n, 10)
	}
	if value.Kind == unstable.Float {
		return strings.TrimSuffix(text, ".0")
	}
	return text
}

// suggestion offers the key that was probably meant: misspelt, or in the wrong section.
func (d *document) suggestion(key string) string {
	keys := make([]string, len(d.settings))
	for i, s := range d.settings {
		keys[i] = s.key
	}
	for _, query := range []string{key, key[strings.LastIndex(key, ".")+1:]} {
		if best := names.Suggest(query, keys, 1); len(best) > 0 {
			section, name, _ := strings.Cut(keys[best[0]], ".")
			return fmt.Sprintf("; did you mean %s under [%s]?", name, section)
		}
	}
	return "; config.example.toml shows every key"
}
