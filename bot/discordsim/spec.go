package discordsim

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

// The schemas of request bodies in Discord's OpenAPI description.
const (
	schemaCommands    = "ApplicationCommandUpdateRequest" // of each item
	schemaCommand     = "ApplicationCommandCreateRequest"
	schemaCreate      = "MessageCreateRequest"
	schemaEdit        = "MessageEditRequestPartial"
	schemaFollowUp    = "IncomingWebhookRequestPartial"
	schemaWebhookEdit = "IncomingWebhookUpdateRequestPartial"
	schemaDM          = "CreatePrivateChannelRequest"
	schemaCallback    = "callback" // stands for one of callbackSchemas
)

// Choosing the union's member by type gives an error that can be read.
var callbackSchemas = map[json.Number]string{
	"4": "CreateMessageInteractionCallbackRequest",
	"5": "CreateMessageInteractionCallbackRequest",
	"6": "UpdateMessageInteractionCallbackRequest",
	"7": "UpdateMessageInteractionCallbackRequest",
	"8": "ApplicationCommandAutocompleteCallbackRequest",
	"9": "ModalInteractionCallbackRequest",
}

// spec is the compiled description. A nil one accepts everything.
type spec struct{ schemas map[string]*jsonschema.Schema }

// specs maps a path to the function that compiles it, once per process.
var specs sync.Map

func loadSpec(path string) (*spec, error) {
	if path == "" {
		return nil, nil
	}
	load, _ := specs.LoadOrStore(path, sync.OnceValues(func() (*spec, error) { return compileSpec(path) }))
	return load.(func() (*spec, error))()
}

func compileSpec(path string) (*spec, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	doc, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	const location = "file:///discord-openapi.json"
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource(location, doc); err != nil {
		return nil, err
	}
	names := []string{schemaCommands, schemaCommand, schemaCreate, schemaEdit, schemaFollowUp, schemaWebhookEdit, schemaDM}
	for _, name := range callbackSchemas {
		names = append(names, name)
	}
	sp := &spec{schemas: map[string]*jsonschema.Schema{}}
	for _, name := range names {
		if sp.schemas[name], err = compiler.Compile(location + "#/components/schemas/" + name); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return sp, nil
}

// check leaves bad JSON and unknown callback types to the routes' own checks.
func (sp *spec) check(name string, body []byte) problems {
	if sp == nil || name == "" {
		return nil
	}
	doc, err := jsonschema.UnmarshalJSON(bytes.NewReader(body))
	if err != nil {
		return nil
	}
	values := []any{doc}
	if items, ok := doc.([]any); ok && name == schemaCommands {
		values = items
	}
	var ps problems
	for _, value := range values {
		object, ok := value.(map[string]any)
		if !ok {
			continue
		}
		// The description wants an integer here, the documentation a string.
		if bits, ok := object["default_member_permissions"].(string); ok {
			object["default_member_permissions"] = json.Number(bits)
		}
		if kind, ok := object["type"].(json.Number); ok && name == schemaCallback {
			name = callbackSchemas[kind]
		}
		var failure *jsonschema.ValidationError
		if schema := sp.schemas[name]; schema != nil && errors.As(schema.Validate(object), &failure) {
			cause := deepest(failure)
			ps.add(strings.Join(cause.InstanceLocation, "."), "fails %s: %v", name, cause)
		}
	}
	return ps
}

// deepest picks, of a union's many complaints, the one furthest into the body.
func deepest(e *jsonschema.ValidationError) *jsonschema.ValidationError {
	best := e
	for _, cause := range e.Causes {
		if d := deepest(cause); best == e || len(d.InstanceLocation) >= len(best.InstanceLocation) {
			best = d
		}
	}
	return best
}
