package server

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
)

const requestsEachRoute = 40

type generator struct{ *rand.Rand }

func (g generator) oneOf(values ...any) any { return values[g.IntN(len(values))] }

func (g generator) anything() any {
	return g.oneOf(nil, true, -1, 0, 1.5, math.MaxInt64, json.Number("1e400"), "", " ", "\x00", "'; --", "../..", "<b>é\u202e", "%zz",
		"0000-00-00T00:00:00Z", "9999-12-31T23:59:59Z", strings.Repeat("A", 5000), []any{}, []any{nil}, map[string]any{})
}

// value mostly fits the schema, and often lies at its edges.
func (g generator) value(schema *openapi3.Schema) any {
	switch either := slices.Concat(schema.OneOf, schema.AnyOf); {
	case g.IntN(6) == 0:
		return g.anything()
	case len(either) > 0:
		return g.value(either[g.IntN(len(either))].Value)
	case len(schema.Enum) > 0:
		return g.oneOf(schema.Enum...)
	case schema.Type.Includes("boolean"):
		return g.IntN(2) == 0
	case schema.Type.Includes("integer"), schema.Type.Includes("number"):
		edge := g.oneOf(schema.Min, schema.Max, new(float64(g.IntN(100))), new(float64(1<<53))).(*float64)
		if edge == nil {
			return math.MaxInt64
		}
		return int64(*edge) + g.Int64N(3) - 1
	case schema.Type.Includes("array"):
		list := make([]any, g.oneOf(0, 1, 2, 30).(int))
		for i := range list {
			list[i] = g.value(schema.Items.Value)
		}
		return list
	case schema.Type.Includes("string"):
		raw := slices.Repeat([]byte{byte(g.UintN(256))}, g.oneOf(0, 1, 12, 16, 24, 32, 48, 65, 512).(int))
		return g.oneOf(base64.RawURLEncoding.EncodeToString(raw), base64.StdEncoding.EncodeToString(raw), fmt.Sprintf("%x", raw))
	}
	object, fields := map[string]any{}, fieldsOf(schema)
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if slices.Contains(schema.Required, name) || g.IntN(2) == 0 {
			object[name] = g.value(fields[name].Value)
		}
	}
	return object
}

func fieldsOf(schema *openapi3.Schema) openapi3.Schemas {
	fields := openapi3.Schemas{}
	for _, part := range slices.Concat(schema.AllOf, schema.OneOf) {
		maps.Copy(fields, fieldsOf(part.Value))
	}
	maps.Copy(fields, schema.Properties)
	return fields
}

// alter changes one field of a valid body, at any depth, which gets past the checks of all the others.
func (g generator) alter(valid any, schema *openapi3.Schema) any {
	fields := fieldsOf(schema)
	if list, ok := valid.([]any); ok && len(list) > 0 && schema.Items != nil && g.IntN(3) > 0 {
		list[0] = g.alter(list[0], schema.Items.Value)
		return list
	}
	object, ok := valid.(map[string]any)
	if !ok || len(fields) == 0 || g.IntN(8) == 0 {
		return g.value(schema)
	}
	name := slices.Sorted(maps.Keys(fields))[g.IntN(len(fields))]
	if object[name] = g.alter(object[name], fields[name].Value); g.IntN(8) == 0 {
		delete(object, name)
	}
	return object
}

func (g generator) request(as caller, pattern, id string, body any, parameters openapi3.Parameters, operation *openapi3.Operation) answer {
	line := requestLine(pattern, id)
	var schema *openapi3.Schema
	if operation.RequestBody != nil && operation.RequestBody.Value.Content.Get("application/json") != nil {
		schema = operation.RequestBody.Value.Content.Get("application/json").Schema.Value
	}
	if schema != nil && (len(parameters) == 0 || g.IntN(4) > 0) {
		var valid any
		_ = json.Unmarshal([]byte(asJSON(body)), &valid) // Some rows have no body.
		return as.do(line, string(must(json.Marshal(g.alter(valid, schema)))))
	} else if len(parameters) == 0 {
		return as.do(line, string(must(json.Marshal(g.anything()))))
	}
	parameter := parameters[g.IntN(len(parameters))].Value
	switch value := fmt.Sprint(g.value(parameter.Schema.Value)); parameter.In {
	case openapi3.ParameterInPath:
		line = requestLine(strings.Replace(pattern, "{"+parameter.Name+"}", url.PathEscape("x"[:max(1-len(value), 0)]+strings.ReplaceAll(value, "/", "")), 1), id)
	case openapi3.ParameterInQuery:
		line = strings.Split(line, "?")[0] + "?" + parameter.Name + "=" + url.QueryEscape(value)
	default:
		as.headers = append([]string{parameter.Name + ": " + value}, as.headers...)
	}
	return as.do(line, body)
}

// The harness also holds each answer to the specification.
func TestEveryRouteWithGeneratedRequests(t *testing.T) {
	for path, item := range must(loadSpec()).Paths.Map() {
		for method, operation := range item.Operations() {
			pattern := method + " " + path
			t.Run(pattern, func(t *testing.T) {
				t.Parallel()
				w, g := newWorld(t), generator{rand.New(rand.NewPCG(1, uint64(len(pattern))))}
				as := w.owner
				w.lenient = true
				if strings.Contains(path, "/operator/") {
					as = w.callers[slices.Index(callerNames, "an operator")]
				}
				id, body := accessTable[pattern].target(w)
				for i := range requestsEachRoute {
					w.clock, w.peer = w.clock.Add(time.Second), fmt.Sprintf("198.51.100.%d:1", i)
					got := g.request(w.dress(as), pattern, id, body, slices.Concat(item.Parameters, operation.Parameters), operation)
					if got.status >= http.StatusInternalServerError {
						t.Fatalf("status %d: %s\n%s", got.status, got.body, &w.logs)
					} else if got.status < http.StatusBadRequest && method != http.MethodGet && as.isSignedIn() && i < requestsEachRoute/2 {
						id, body = accessTable[pattern].target(w) // That may have used it up.
					}
				}
			})
		}
	}
}
