package locale

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// source is what the module's code, apart from its tests, has to say about keys.
type source struct {
	// literals gives the files that hold each string.
	literals map[string][]string
	// constants gives the values of each string type, named as in "engine.FactKind".
	constants map[string][]string
}

var templateKey = regexp.MustCompile(`\bt "([^"]+)"`)

func readSource(t *testing.T) source {
	t.Helper()
	s, module := source{map[string][]string{}, map[string][]string{}}, os.DirFS("../..")
	read := func(name string, d fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if d.IsDir() && (d.Name() == "testdata" || d.Name() == "node_modules" || name != "." && d.Name()[0] == '.') {
			return fs.SkipDir
		}
		isGo := path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go")
		if !isGo && path.Ext(name) != ".html" {
			return nil
		}
		data, err := fs.ReadFile(module, name)
		if err != nil {
			return err
		}
		if isGo {
			return s.addGo(name, data)
		}
		for _, found := range templateKey.FindAllStringSubmatch(string(data), -1) {
			s.literals[found[1]] = append(s.literals[found[1]], name)
		}
		return nil
	}
	if err := fs.WalkDir(module, ".", read); err != nil {
		t.Fatal(err)
	}
	return s
}

func (s source) addGo(name string, data []byte) error {
	file, err := parser.ParseFile(token.NewFileSet(), name, data, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	for node := range ast.Preorder(file) {
		if text, ok := stringOf(node); ok {
			s.literals[text] = append(s.literals[text], name)
		}
		spec, ok := node.(*ast.ValueSpec)
		if !ok {
			continue
		}
		for _, value := range spec.Values {
			kind, named := spec.Type.(*ast.Ident)
			if text, ok := stringOf(value); ok && named {
				full := file.Name.Name + "." + kind.Name
				s.constants[full] = append(s.constants[full], text)
			}
		}
	}
	return nil
}

func stringOf(node ast.Node) (string, bool) {
	literal, ok := node.(*ast.BasicLit)
	if !ok || literal.Kind != token.STRING {
		return "", false
	}
	text, err := strconv.Unquote(literal.Value)
	return text, err == nil
}
