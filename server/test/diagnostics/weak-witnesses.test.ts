// A risky shape whose witness is weak is information, and its twin with a firm one is a warning.

import { expect, test } from 'vitest';
import { ask, createWorkspace } from '../support/fixtures';
import { allFindings, findingsIn } from './findings';

const COMMON = `package m
type Store interface { Get() string; Put(string) }
var stores []Store
type Stats struct{ Hits int }
type TCP struct{}
func (*TCP) Get() string { return "" }
func (*TCP) Put(string) {}
func (*TCP) Tune() {}
`;

const PARTIAL = 'func (part) Get() string { return "" }\nfunc add() { stores = append(stores, part{}) }';
const GUARDED = `type S struct{ *Stats }
  func (s *S) IsBusy() bool { return s.Stats != nil }
  func (s *S) Total() int { return s.Hits }`;
const baseWith = (get: string): string => `type base struct{ key string }
  func (b *base) Get() string { return b.key }
  func (b *base) Put(key string) { ${get} }
  type outer struct{ base }
  func (o *outer) Get() string { return o.key + "!" }
  func add() { stores = append(stores, &outer{}) }`;
const NESTED = 'type Outer struct { Inner; Name string `yaml:"name"` }';

test.each([
  ['a part of an interface', `type part struct{ Store }\n${PARTIAL}`, 'information'],
  ['a delegate beside it', `type part struct{ Store; child Store }\n${PARTIAL}`, 'warning'],
  [
    'a field that another branch sets',
    `type some struct{ Store }
    func Open(inner Store, ok bool) Store { s := &some{}; if !ok { return s }; s.Store = inner; return s }`,
    'information',
  ],
  ['one guard', GUARDED, 'information'],
  ['two guards', `${GUARDED}\nfunc (s *S) IsIdle() bool { return s.Stats == nil }`, 'warning'],
  ['a step that uses the overridden method', baseWith('old := b.Get(); b.key = old + key'), 'information'],
  ['a method that ends with it', baseWith('b.key = key; b.Get()'), 'warning'],
  ['inner tags of another library', `type Inner struct{ N int \`json:"n"\` }\n${NESTED}`, 'information'],
  ['inner tags of the library', `type Inner struct{ N int \`yaml:"n"\` }\n${NESTED}`, 'warning'],
  [
    'a wrapper that is passed to an assertion',
    `type peeked struct{ Store }
    func Accept(s Store) { tune(peeked{s}) }
    func tune(s Store) { if tcp, ok := s.(*TCP); ok { tcp.Tune() } }`,
    'warning',
  ],
  [
    'a wrapper that an interface method returns to an assertion',
    `type peeked struct{ Store }
    type pool struct{ next Store }
    func (p pool) Take() Store { return peeked{p.next} }
    func Tune(p interface{ Take() Store }) { p.Take().(*TCP).Tune() }`,
    'information',
  ],
  [
    'an error that only an unused method makes',
    `type Failure struct{}
    func (Failure) Error() string { return "" }
    type Gone struct{ Failure }
    func (*TCP) Missing() error { return Gone{} }
    func IsFailure(err error) bool { _, ok := err.(Failure); return ok }`,
    'information',
  ],
])('%s', async (_, source, wanted) => {
  const files = new Map([
    ['go.mod', 'module example.com/m\ngo 1.27\n'],
    ['m.go', `${COMMON}${source}\n`],
  ]);
  expect((await allFindings(files)).map(({ severity }) => severity)).toEqual([wanted]);
});

test.each([
  [2, 1],
  [20, 0],
])(
  'a field that %i files read gives %i findings where the assertion would panic',
  async (readers, wanted) => {
    const source = `type Box struct{ Items []Store }
    type Fast struct{ TCP }
    var _ = Box{Items: []Store{&Fast{}}}
    func Tune(b Box) { b.Items[0].(*TCP).Tune() }`;
    const files = new Map([
      ['go.mod', 'module example.com/m\ngo 1.27\n'],
      ['m.go', `${COMMON}${source}\n`],
    ]);
    for (let index = 0; index < readers; index++)
      files.set(`reader${index}.go`, 'package m\nvar _ = len(Box{}.Items)\n');
    expect(await allFindings(files)).toHaveLength(wanted);
  },
);

test.each([
  ['', 1],
  ['_ = value.Field(0)', 0],
])('an assertion on a reflected value, followed by "%s", gives %i findings', async (walk, wanted) => {
  const source = `package m
    import "reflect"
    type Profile struct{}
    type App struct{ Profile }
    func find(value reflect.Value) *Profile { found, _ := value.Interface().(*Profile); ${walk}; return found }
    var _ = find(reflect.ValueOf(&App{}))`;
  const { workspace, fileSystem } = createWorkspace([
    ['go.mod', 'module example.com/m\ngo 1.27\n'],
    ['m.go', source],
  ]);
  fileSystem.write(
    '/goroot/src/reflect/value.go',
    `package reflect
    type Value struct{}
    func ValueOf(any) Value
    func (Value) Interface() any
    func (Value) Field(int) Value`,
  );
  expect(await findingsIn(ask(workspace, 'm.go'))).toHaveLength(wanted);
});
