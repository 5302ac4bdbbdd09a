// A risky shape whose witness is weak is information, and its twin with a firm one is a warning.

import { expect, test } from 'vitest';
import { allFindings } from './findings';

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
  func (o *outer) Get() string { return o.base.Get() + "!" }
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
])('%s', async (_, source, wanted) => {
  const files = new Map([
    ['go.mod', 'module example.com/m\ngo 1.27\n'],
    ['m.go', `${COMMON}${source}\n`],
  ]);
  expect((await allFindings(files)).map(({ severity }) => severity)).toEqual([wanted]);
});
