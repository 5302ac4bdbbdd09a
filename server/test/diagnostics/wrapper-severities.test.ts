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
  func Sign(index Index) Index { return signed{index} }`;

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

const pipes = (asked: string, use: string) => `
  type Pipe interface { Put() }
  type file struct{}
  func (file) Put() {}
  func (file) Flush() {}
  func (file) mark() {}
  type counted struct{ Pipe }
  func (counted) Put() {}
  func finish(p Pipe) { if f, ok := p.(interface{ ${asked} }); ok { println(f) } }
  ${use}`;

const FINISHES = 'func run() { finish(counted{file{}}) }';

const middleware = (name: string) => `
  import "net/http"
  type timed struct{ http.ResponseWriter; millis int }
  func ${name}(next func(http.ResponseWriter), w http.ResponseWriter) { next(&timed{w, 1}) }
  func Stream(w http.ResponseWriter) { if f, ok := w.(http.Flusher); ok { f.Flush() } }
  type live struct{ http.ResponseWriter }
  func (live) Flush() {}
  func (live) Hijack() {}`;

const shapes = (test: string, rest: string) => `
  type Shape interface { Area() int }
  type Square struct{ side int }
  func (*Square) Area() int { return 1 }
  type Circle struct{}
  func (*Circle) Area() int { return 3 }
  type Tile struct{ Square }
  func examine(s Shape) { ${test} }
  ${rest}`;

const READS = 'if square, ok := s.(*Square); ok { println(square.side) }';
const TELLS = 'if _, ok := s.(*Square); ok { println() }';
const PASSES = 'func run() { examine(&Tile{}) }';
const OVERRIDES = `${PASSES}\nfunc (*Tile) Area() int { return 2 }`;

const failures = (name: string) => `
  import ("errors"; "io")
  type ${name} struct{ error }
  type job struct{ err error }
  func (j *job) fail(err error) { j.err = ${name}{err} }
  func (j *job) ended() bool { return errors.Is(j.err, io.EOF) }`;

test.each([
  ['a capability of a value that is seen', pipes('Flush()', FINISHES), ['warning']],
  ['a subtype of the wrapped interface', pipes('Pipe; Flush()', FINISHES), ['information']],
  ['a private method', pipes('mark()', FINISHES), ['information']],
  ['a value of any caller', pipes('Flush()', 'func Run(p Pipe) { finish(counted{p}) }'), ['warning']],
  ['a value that is not seen', pipes('Flush()', 'func run(p Pipe) { finish(counted{p}) }'), ['information']],
  [
    'a method that the maker calls itself',
    pipes('Flush()', 'func run() { f := file{}; finish(counted{f}); f.Flush() }'),
    ['information'],
  ],
  [
    'a wrapper that is one of several kinds',
    pipes(
      'Flush()',
      `func open(raw bool) Pipe { if raw { return file{} }; return counted{file{}} }
      func run() { finish(open(true)) }`,
    ),
    ['information'],
  ],
  ['an exported middleware', middleware('Time'), ['warning']],
  ['a private middleware', middleware('time'), ['information']],
  ['an assertion whose result is used', shapes(READS, OVERRIDES), ['warning']],
  ['a test for the kind, of a struct that overrides nothing', shapes(TELLS, PASSES), ['warning']],
  ['a test for the kind, of a struct that overrides', shapes(TELLS, OVERRIDES), ['information']],
  [
    'an embedder that is one of several kinds',
    shapes(
      READS,
      `func parse(round bool) Shape { if round { return &Circle{} }; return &Tile{} }
      func run() { examine(parse(true)) }`,
    ),
    ['information'],
  ],
  ['an exported error behind a field', failures('Failure'), ['warning']],
  ['a private error behind a field', failures('failure'), ['information']],
  [
    'a deriving method that is only offered',
    indexes('Filter').replace(
      /func Sign.*/,
      'func count(i Index) int { var s Index = signed{i}; return s.Len() }',
    ),
    ['information'],
  ],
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
