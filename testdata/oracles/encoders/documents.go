package main

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	jsonv2 "encoding/json/v2"
	"encoding/xml"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	burntsushi "github.com/BurntSushi/toml"
	"github.com/go-viper/mapstructure/v2"
	goccy "github.com/goccy/go-yaml"
	mitchellh "github.com/mitchellh/mapstructure"
	pelletier "github.com/pelletier/go-toml/v2"
	"github.com/spf13/viper"
	bsonv1 "go.mongodb.org/mongo-driver/bson"
	"go.mongodb.org/mongo-driver/v2/bson"
	goyamlv2 "go.yaml.in/yaml/v2"
	goyamlv3 "go.yaml.in/yaml/v3"
	yamlv4 "go.yaml.in/yaml/v4"
	yamlv2 "gopkg.in/yaml.v2"
	yamlv3 "gopkg.in/yaml.v3"
	kubernetes "sigs.k8s.io/yaml"
)

// By import path, with any option after a space.
var libraries = map[string]library{
	"encoding/json": textual(json.Marshal, json.Unmarshal, jsonEntries, `{%q:%d}`, asWritten),
	"encoding/json/v2": textual(
		func(v any) ([]byte, error) { return jsonv2.Marshal(v) },
		func(data []byte, v any) error { return jsonv2.Unmarshal(data, v) },
		jsonEntries, `{%q:%d}`, asWritten),
	"sigs.k8s.io/yaml": textual(
		kubernetes.Marshal,
		func(data []byte, v any) error { return kubernetes.Unmarshal(data, v) },
		yamlEntries, "%s: %d", asWritten),
	"encoding/xml":                    textual(xml.Marshal, xml.Unmarshal, xmlEntries, "<r><%s>%d</%[1]s></r>", asWritten),
	"encoding/gob":                    {encode: gobEntries},
	"gopkg.in/yaml.v2":                yaml(yamlv2.Marshal, yamlv2.Unmarshal),
	"go.yaml.in/yaml/v2":              yaml(goyamlv2.Marshal, goyamlv2.Unmarshal),
	"gopkg.in/yaml.v3":                yaml(yamlv3.Marshal, yamlv3.Unmarshal),
	"go.yaml.in/yaml/v3":              yaml(goyamlv3.Marshal, goyamlv3.Unmarshal),
	"go.yaml.in/yaml/v4":              yaml(yamlv4.Marshal, yamlv4.Unmarshal),
	"github.com/goccy/go-yaml":        yaml(goccy.Marshal, goccy.Unmarshal),
	"github.com/BurntSushi/toml":      textual(burntsushi.Marshal, burntsushi.Unmarshal, tomlEntries, "%s = %d", asWritten),
	"github.com/pelletier/go-toml/v2": textual(pelletier.Marshal, pelletier.Unmarshal, tomlEntries, "%s = %d", asWritten),

	"go.mongodb.org/mongo-driver/bson":    binary(bsonv1.Marshal, bsonv1.Unmarshal),
	"go.mongodb.org/mongo-driver/v2/bson": binary(bson.Marshal, bson.Unmarshal),

	"github.com/mitchellh/mapstructure":   mapped(mitchellh.Decode),
	"github.com/go-viper/mapstructure/v2": mapped(mapstructure.Decode),
	"github.com/go-viper/mapstructure/v2 squash": {spell: asWritten, decode: func(key string, into any) error {
		decoder, err := mapstructure.NewDecoder(&mapstructure.DecoderConfig{Result: into, Squash: true})
		if err != nil {
			return err
		}
		return decoder.Decode(map[string]any{key: probe})
	}},
	"github.com/spf13/viper": {spell: asWritten, decode: func(key string, into any) error {
		settings := viper.New()
		settings.Set(key, probe)
		return settings.Unmarshal(into)
	}},

	"github.com/jmoiron/sqlx": {spell: strings.ToLower, encode: sqlxEntries, decode: sqlxScan},
	"gorm.io/gorm":            {spell: strings.ToLower, encode: gormEntries, decode: gormScan},
}

type (
	marshal   = func(any) ([]byte, error)
	unmarshal = func([]byte, any) error
)

func asWritten(name string) string { return name }

func textual(write marshal, read unmarshal, entries func([]byte) []entry, document string, spell func(string) string) library {
	return library{
		spell: spell,
		encode: func(value any) ([]entry, error) {
			data, err := write(value)
			return entries(data), err
		},
		decode: func(key string, into any) error { return read(fmt.Appendf(nil, document, key, probe), into) },
	}
}

func yaml(write marshal, read unmarshal) library {
	return textual(write, read, yamlEntries, "%s: %d", strings.ToLower)
}

func binary(write marshal, read unmarshal) library {
	return library{
		spell: strings.ToLower,
		encode: func(value any) (entries []entry, err error) {
			data, err := write(value)
			elements, _ := bson.Raw(data).Elements()
			for _, element := range elements {
				number, _ := element.Value().AsInt64OK()
				entries = append(entries, entry{element.Key(), int(number)})
			}
			return entries, err
		},
		decode: func(key string, into any) error {
			data, _ := bson.Marshal(bson.M{key: probe})
			return read(data, into)
		},
	}
}

func mapped(decode func(from, into any) error) library {
	return library{
		spell: asWritten,
		encode: func(value any) ([]entry, error) {
			values := map[string]any{}
			err := decode(value, &values)
			return mapEntries(values), err
		},
		decode: func(key string, into any) error { return decode(map[string]any{key: probe}, into) },
	}
}

func mapEntries(values map[string]any) (entries []entry) {
	for key, value := range maps.All(values) {
		entries = append(entries, entryOf(key, fmt.Sprint(value)))
	}
	return entries
}

func entryOf(key, value string) entry {
	number, _ := strconv.Atoi(value)
	return entry{key, number}
}

// The text is read by hand, since a parser would refuse a key that is written twice.
func matchedEntries(pattern *regexp.Regexp, data []byte) (entries []entry) {
	for _, match := range pattern.FindAllStringSubmatch(string(data), -1) {
		entries = append(entries, entryOf(match[1], match[2]))
	}
	return entries
}

var (
	yamlLine  = regexp.MustCompile(`(?m)^(\w+): ?(.*)`)
	tomlLine  = regexp.MustCompile(`(?m)^(\w+) = (.*)`)
	tomlTable = regexp.MustCompile(`(?m)^\[(\w+)()\]`)
)

func yamlEntries(data []byte) []entry { return matchedEntries(yamlLine, data) }

func tomlEntries(data []byte) []entry {
	top, _, _ := bytes.Cut(data, []byte("["))
	return append(matchedEntries(tomlLine, top), matchedEntries(tomlTable, data)...)
}

func jsonEntries(data []byte) []entry {
	var values map[string]any
	json.Unmarshal(data, &values)
	return mapEntries(values)
}

func xmlEntries(data []byte) (entries []entry) {
	var root struct {
		Children []struct {
			XMLName xml.Name
			Text    string `xml:",chardata"`
		} `xml:",any"`
	}
	xml.Unmarshal(data, &root)
	for _, child := range root.Children {
		entries = append(entries, entryOf(child.XMLName.Local, child.Text))
	}
	return entries
}

// gob has no keys to show, so a field counts as written if it comes back.
func gobEntries(value any) (entries []entry, err error) {
	var wire bytes.Buffer
	if err := gob.NewEncoder(&wire).Encode(value); err != nil {
		return nil, err
	}
	back := reflect.New(reflect.TypeOf(value))
	gob.NewDecoder(&wire).Decode(back.Interface())
	for field, got := range back.Elem().Fields() {
		if !got.IsZero() {
			entries = append(entries, entryOf(field.Name, fmt.Sprint(got)))
		}
	}
	return entries, nil
}
