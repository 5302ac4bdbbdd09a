// The calls of each library are witnesses, with their options. The libraries here are declarations only.

import { expect, test } from 'vitest';
import { allFindings } from './findings';

const LIBRARIES = {
  'gopkg.in/yaml.v3':
    'package yaml\nfunc Marshal(in any) ([]byte, error)\nfunc Unmarshal(in []byte, out any) error\ntype Node struct{ Line int }',
  'sigs.k8s.io/yaml': 'package yaml\nfunc Unmarshal(in []byte, out any) error',
  'github.com/BurntSushi/toml': 'package toml\nfunc Marshal(v any) ([]byte, error)',
  'github.com/mitchellh/mapstructure': `package mapstructure
    type DecoderConfig struct { Result any; Squash bool; TagName string }
    func NewDecoder(config *DecoderConfig) error
    func Decode(input, output any) error`,
  'github.com/spf13/viper': `package viper
    import "github.com/mitchellh/mapstructure"
    type Option func(*mapstructure.DecoderConfig)
    func DecodeHook(hook any) Option
    func Unmarshal(out any, options ...Option) error`,
  'gorm.io/gorm': 'package gorm\ntype DB struct{}\nfunc (*DB) Create(value any)\nfunc (*DB) Find(into any)',
  'example.org/api':
    'package api\ntype Meta struct{ Name string }\ntype Object struct { Meta `json:",inline"`; Size int }',
};

const TYPES = `
  type Base struct{ Port int }
  type Config struct { Base; Host string }
  type Twice struct { Base; Port int }
  type Model struct{ ID int }
  func (Model) TableName() string { return "models" }
  type Variant struct { Model; Extra int }
  type Located struct { yaml.Node; Name string \`yaml:"name"\` }
  type hidden struct{ Key string }
  type Query struct { hidden; Page int }
  type Binding interface{ Bind(into any) }
  type fromYAML struct{}
  func (fromYAML) Bind(into any) { yaml.Unmarshal(nil, into) }
  type fromMap struct{}
  func (fromMap) Bind(into any) { mapstructure.Decode(nil, into) }
  func load(into any) { yaml.Unmarshal(nil, into) }`;

async function findingsFor(statements: string) {
  const paths = Object.keys(LIBRARIES);
  const files = new Map([
    [
      'go.mod',
      `module example.com/m\ngo 1.27\n${paths.map((path, index) => `require ${path} v${path.endsWith('.v3') ? 3 : 1}.0.0\nreplace ${path} => ./lib${index}\n`).join('')}`,
    ],
    ...paths.flatMap((path, index): [string, string][] => [
      [`lib${index}/go.mod`, `module ${path}\ngo 1.27\n`],
      [`lib${index}/lib.go`, LIBRARIES[path]],
    ]),
    [
      'main.go',
      `package main\nimport (${paths.map((path) => `${path.startsWith('sigs') ? 'sigs ' : ''}"${path}"`).join('; ')})\n${TYPES}\nfunc run(db *gorm.DB, option viper.Option) {\n${statements}\n}`,
    ],
  ]);
  const findings = (await allFindings(files)).filter(
    ({ path, severity }) => path === 'main.go' && severity === 'warning',
  );
  return findings.map(({ code, span }) => `${code} at ${files.get('main.go').slice(span.start, span.end)}`);
}

test.each([
  ['yaml.Unmarshal(nil, &Config{})', ['missing-inline at &Config{}']],
  ['var all []Config; load(&all)', ['missing-inline at &all']],
  ['yaml.Marshal(api.Object{})', ['missing-inline at api.Object{}']],
  ['yaml.Unmarshal(nil, &Located{})', []],
  ['yaml.Unmarshal(nil, &Query{})', ['missing-inline at &Query{}']],
  ['yaml.Marshal(Query{})', ['encoder-conflict at Query']],
  ['var b Binding; b.Bind(&Query{})', []],
  ['sigs.Unmarshal(nil, &api.Object{})', []],
  ['mapstructure.Decode(nil, &Config{})', ['missing-inline at &Config{}']],
  [
    'mapstructure.NewDecoder(&mapstructure.DecoderConfig{Result: &Config{}})',
    ['missing-inline at &Config{}'],
  ],
  ['mapstructure.NewDecoder(&mapstructure.DecoderConfig{Result: &Config{}, Squash: true})', []],
  ['c := mapstructure.DecoderConfig{Result: &Config{}}; c.Squash = true; mapstructure.NewDecoder(&c)', []],
  ['viper.Unmarshal(&Config{}, viper.DecodeHook(nil))', ['missing-inline at &Config{}']],
  ['viper.Unmarshal(&Config{}, func(c *mapstructure.DecoderConfig) { c.Squash = true })', []],
  ['viper.Unmarshal(&Config{}, option)', []],
  ['toml.Marshal(Twice{})', ['encoder-conflict at Twice']],
  ['toml.Marshal(Config{})', []],
  ['db.Create(&Variant{})', ['promoted-marshaler at Variant']],
  ['db.Find(&Variant{})', []],
])('%s', async (statements, wanted) => {
  expect(await findingsFor(statements)).toEqual(wanted);
});
