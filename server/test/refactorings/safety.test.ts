import { describe, expect, test } from 'vitest';
import { FAULTY_FILES, WIDE_STRUCT } from '../../../tools/support/many-findings';
import { AnalysisHost, type FileContext } from '../../src/analysis/analysis';
import { allEmbedders } from '../../src/analysis/index/all-embedders';
import { Cancelled, Pacer } from '../../src/base/cancellation';
import { safeFixesOf } from '../../src/diagnostics/check/safe-fixes';
import { hasChange } from '../../src/edits/action';
import { analysisAfter, compareTypes } from '../../src/edits/safety/member-changes';
import { guarded, syntaxProblem } from '../../src/edits/safety/parse-guard';
import { changeOf, editedText } from '../../src/edits/source-change';
import { actionsAt } from '../../src/ide/code-actions';
import { SourceFile } from '../../src/syntax/source-file';
import { nodeAt } from '../../src/syntax/walk';
import { goMod } from '../support/command';
import { ask, createWorkspace, ROOT } from '../support/fixtures';
import { errorsOf } from './verbs';

const open = (text: string, ...others: [string, string][]) =>
  ask(createWorkspace([goMod(), ['a.go', text], ...others]).workspace, 'a.go');

const replacing = (file: SourceFile, old: string, text: string) =>
  changeOf(file, [{ start: file.text.indexOf(old), end: file.text.indexOf(old) + old.length, text }]);

describe('the parse guard', () => {
  const file = new SourceFile('/m/a.go', 'package m\n\nimport "io"\n\nvar a = T{X: 1}\n\nfunc f() { g(}\n');

  test.each([
    ['X: 1', 'X: 1 /* two\nlines */'],
    ['X: 1', 'X: (1'],
    ['"io"', '("io"'],
    ['var a', 'a'],
  ])('refuses to turn %j into %j', (old, text) => {
    expect(guarded({ title: 'Edit', change: replacing(file, old, text), safe: true })).toEqual({
      title: 'Edit',
      reason: 'the result would have a syntax error in a.go',
    });
  });

  test('lets an edit pass beside, or within, code that is broken already', () => {
    expect(syntaxProblem(replacing(file, 'X: 1', 'Y: 2'))).toBeUndefined();
    expect(syntaxProblem(replacing(file, 'g(', 'x.g('))).toBeUndefined();
  });
});

test('a changed declaration is compared with all that embed it, in each build that differs', async () => {
  const context = open(
    'package m\ntype In struct{ X int }\ntype Out struct{ *In }\n',
    ['a_test.go', 'package m_test\nimport "example.com/m"\nfunc f() { _ = struct{ m.Out }{} }\n'],
    ['b.go', 'package m\ntype Both struct{ Out; native }\ntype native struct{ deep }\ntype deep struct{}\n'],
    ['b_windows.go', 'package m\nfunc (deep) X() {}\n'],
  );
  const after = analysisAfter(context.analysis, replacing(context.file, '*In', 'in *In'));
  const node = nodeAt(context.file, context.file.text.indexOf('Out')).parent;
  const changed = [{ ...context, node } as never];
  const { embedders, missing: unread } = await allEmbedders(context, changed);
  expect(unread).toEqual([]);
  const { types, missing } = await compareTypes(context, [...changed, ...embedders], after, [
    { name: 'X', importPath: undefined },
  ]);
  const text = (side) => (side.kind === 'found' ? side.member.id : side.kind);
  expect(missing).toEqual([]);
  expect(types.map(({ name, members: [x] }) => `${name}: ${text(x.before)} > ${text(x.after)}`)).toEqual([
    'Out: example.com/m.In.X > absent',
    'a struct in m_test.f: example.com/m.In.X > absent',
    'Both: example.com/m.In.X > absent',
    'Both: ambiguous > example.com/m.deep.X',
  ]);
});

test('a forwarder of an optional method does not take a type that it cannot read for a nilable one', async () => {
  const context = open(`package m
import "example.com/missing"
type Count missing.Number
type Store interface{ Get() string }
type Counter interface{ Count() (Count, error) }
type Disk struct{}
func (Disk) Get() string { return "" }
func (Disk) Count() (c Count, err error) { return }
type cached struct{ Store; hits int }
func Report(s Store) { if c, ok := s.(Counter); ok { c.Count() } }
func Cache(s Store) Store { return &cached{Store: s} }
func Run() { Report(Cache(Disk{})) }
`);
  const start = context.file.text.indexOf('cached');
  const [{ action }] = await actionsAt(context, { start, end: start }, {});
  expect(action.title).toBe('Forward Count to Store');
  expect(hasChange(action) && editedText(action.change[0])).toContain(
    'return *new(Count), errors.ErrUnsupported',
  );
});

test('--fix leaves what could change a working program, or hide the true cause', async () => {
  const context = open(`package m
type Node struct{}
type Leaf struct{ Node }
type Namer interface{ Name() }
type Loud struct{ Namer }
func (*Loud) Name() {}
func f(leaf *Leaf) (*Node, Namer) { return leaf, Loud{} }
`);
  expect(await errorsOf(context)).toHaveLength(2);
  expect(await safeFixesOf(context, {})).toEqual({ change: [], unfinished: undefined });
});

test('--fix leaves an error that another build does not have', async () => {
  const context = open(
    'package m\ntype Node struct{}\ntype Leaf struct{ Node }\nvar a, b Node = root(), Leaf{}\n',
    ['a_linux.go', 'package m\nfunc root() Leaf { return Leaf{} }\n'],
    ['a_windows.go', 'package m\nfunc root() Node { return Node{} }\n'],
  );
  expect(await errorsOf(context)).toHaveLength(2);
  expect(editedText((await safeFixesOf(context, {})).change[0])).toContain('= root(), Leaf{}.Node');
});

describe.each(FAULTY_FILES)('$name', ({ source }) => {
  const COUNT = 150;
  const everything = ({ file }: FileContext) => ({ start: 0, end: file.length });

  test('--fix and one action for the selection mend them all alike', async () => {
    const context = open(source(COUNT));
    const { change, unfinished } = await safeFixesOf(context, {});
    expect(unfinished).toBeUndefined();
    expect(await errorsOf(open(editedText(change[0])))).toEqual([]);

    const offered = await actionsAt(context, everything(context), {});
    const forAll = offered.filter(({ fixes }) => fixes.length === COUNT).map(({ action }) => action);
    expect(forAll.filter(hasChange).map((action) => editedText(action.change[0]))).toEqual([
      editedText(change[0]),
    ]);
    expect(offered).toHaveLength(11);
  });

  test('code actions can be cancelled until the last', async () => {
    const { workspace } = createWorkspace([goMod(), ['a.go', source(20)]]);
    const run = (allowed: number) => {
      const token = {
        asked: 0,
        get isCancellationRequested() {
          return ++this.asked > allowed;
        },
      };
      const context = new AnalysisHost(workspace)
        .analysis(new Pacer(token, 0))
        .load(`${ROOT}/a.go`) as FileContext;
      return actionsAt(context, everything(context), {}).then(() => token.asked);
    };
    const checks = await run(Infinity);
    expect(checks).toBeGreaterThan(40);
    await expect(run(checks - 1)).rejects.toThrow(Cancelled);
  });
});

test('the members of a wide struct are found, and so are its clashes', async () => {
  const text = `${WIDE_STRUCT.source(40)}\ntype Same = E39\n\nfunc (Same) M0() {}\n\nfunc (E7) F1() {}\n`;
  expect((await errorsOf(open(text))).map(({ message }) => message)).toEqual(
    [
      'M0 is ambiguous at depth 1: E0.M0, E39.M0',
      'F1 cannot be a key of Wide: several embedded fields promote it',
      'F1 is ambiguous at depth 1: E1.F1, E7.F1',
    ].map((each) => expect.stringContaining(each)),
  );
});
