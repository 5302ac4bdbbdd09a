// How sure the rules on wrappers and overrides are: each doubtful shape stands beside its firm twin.

import { expect, test } from 'vitest';
import { ask, createWorkspace } from '../support/fixtures';
import { allFindings, findingsIn } from './findings';

const NAMED = `type Host struct{ name string }
  func (h Host) Name() string { return h.name }
  func (h Host) Scheme() string { return h.Name() }
  type Repo struct{ Host }
  func (r Repo) Name() string { return r.Host.Name() + "/" }
  var _ = Repo{}.Scheme()`;

const layers = (methods: string[], fallback: string) => `
  type Layer interface { Size() int; Digest() string }
  type remote struct{}
  func (remote) Size() int { return 0 }
  func (remote) Digest() string { return "" }
  ${methods.map((name) => `func (remote) ${name}() (*int, error) { return nil, nil }`).join('\n')}
  type cached struct{ Layer }
  func (cached) Size() int { return 1 }
  func describe(l Layer) (*int, error) {
    if d, ok := l.(interface{ ${methods.map((name) => `${name}() (*int, error)`).join('; ')} }); ok { return d.A() }
    ${fallback}
    return nil, nil
  }
  var _, _ = describe(cached{remote{}})`;

const indexes = (method: string) => `
  type Index interface { ${method}(digest string) Index; Len() int }
  type signed struct{ Index }
  func (signed) Len() int { return 1 }
  var Current Index = signed{Current}`;

const copies = (use: string) => `
  type Object interface { Copy() Object }
  type plain struct{}
  func (plain) Copy() Object { return plain{} }
  type tagged struct{ plain; tag string }
  func use(o Object) { ${use} }
  func init() { use(tagged{}) }`;

const sockets = (use: string) => `
  import "net"
  type shared struct{ net.PacketConn; users int }
  var _ = func(c net.PacketConn) ${use} { return shared{c, 1} }`;

test.each([
  ['a copy that is made', copies('o.Copy()'), ['warning']],
  ['a copy that is only offered', copies(''), ['information']],
  [
    'a response writer that serves as a stream',
    `import ("io"; "net/http")
    type tunnel struct{ io.Reader; http.ResponseWriter; id int }
    func open(r io.Reader, w http.ResponseWriter) interface{ io.Reader; io.Writer } { return tunnel{r, w, 1} }`,
    ['hint'],
  ],
  ['a socket that is used as one', sockets('net.PacketConn'), ['information']],
  ['a socket that is only closed', sockets('interface{ Close() error }'), ['hint']],
  ['a getter that only the base would call', NAMED, ['warning']],
  [
    'a getter that the outer type calls',
    `${NAMED}\nfunc (r Repo) Text() string { return r.Name() }`,
    ['information'],
  ],
  ['an optional method', layers(['A'], ''), ['warning']],
  ['an optional method whose failure names the value', layers(['A'], 'println(l.Digest())'), ['warning']],
  ['an answer that is worked out otherwise', layers(['A'], 'println(l.Size(), l.Digest())'), []],
  ['an assertion for another kind of value', layers(['A', 'B', 'C', 'D'], ''), ['information']],
  ['a method that derives a value', indexes('Filter'), ['warning']],
  [
    'a getter that is named after its result',
    indexes('Index').replace('{ Index }', '{ inner }\ntype inner = Index'),
    [],
  ],
])('%s', async (_, source, wanted) => {
  const files = new Map([
    ['go.mod', 'module example.com/m\ngo 1.27\n'],
    ['m.go', `package m\n${source}\n`],
  ]);
  expect((await allFindings(files)).map(({ severity }) => severity)).toEqual(wanted);
});

test.each([
  ['one field', 'Open(s Sink) { logger{s}.end() }', 'information'],
  ['two fields', 'Open(s Sink) { logger{options{s}.sink}.end() }', 'hint'],
])("a dependency's assertion behind %s", async (_, open, wanted) => {
  const { workspace, fileSystem } = createWorkspace([
    ['go.mod', 'module example.com/m\ngo 1.27\n'],
    [
      'm.go',
      `package m
      import "sinks"
      type counted struct{ sinks.Sink }
      func (counted) Put() {}
      func Start() { sinks.Open(counted{sinks.File{}}) }`,
    ],
  ]);
  fileSystem.write(
    '/goroot/src/sinks/sinks.go',
    `package sinks
    type Sink interface{ Put() }
    type File struct{}
    func (File) Put() {}
    func (File) Sync() {}
    type options struct{ sink Sink }
    type logger struct{ out Sink }
    func (l logger) end() { if s, ok := l.out.(interface{ Sync() }); ok { s.Sync() } }
    func ${open}`,
  );
  expect((await findingsIn(ask(workspace, 'm.go'))).map(({ severity }) => severity)).toEqual([wanted]);
});
