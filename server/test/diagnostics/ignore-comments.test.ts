import { expect, test } from 'vitest';
import { diagnoseFile } from '../../src/diagnostics/runner';
import { hasChange } from '../../src/edits/action';
import { editedText } from '../../src/edits/source-change';
import { ask, createWorkspace } from '../support/fixtures';

const TYPES = `
type Theme struct{ Width int }
type Size struct{ Width int }
type Frame struct{ Size }
type Window struct {
	Theme
	Frame
}
`;
const source = (code: string) => `package m\n\n${code.replaceAll('§', '//embedsight:ignore')}\n${TYPES}`;

async function diagnose(code: string, severities = {}) {
  const { workspace } = createWorkspace(new Map([['a.go', source(code)]]));
  return (await diagnoseFile(ask(workspace, 'a.go'), severities)).diagnostics;
}

test.each([
  ['var _ = Window{}.Width § shadowed-member meant', []],
  ['§ shadowed-member\n// More prose.\nvar _ = Window{}.Width', []],
  ['§ shadowed-member\n\nvar _ = Window{}.Width', ['unused-ignore', 'shadowed-member']],
  ['var _ = 1 § shadowed-member\nvar _ = Window{}.Width', ['unused-ignore', 'shadowed-member']],
  ['§ nil-embedded,shadowed-member\nvar _ = Window{}.Width', ['unused-ignore']],
  ['§ shadow-member\nvar _ = Window{}.Width', ['unknown-ignore', 'shadowed-member']],
  ['§\nvar _ = 1', ['unknown-ignore']],
  ['§ nil-embedded,unused-ignore only on Windows\nvar _ = 1', []],
  ['§ unknown-ignore\n§ later-rule\nvar _ = 1', []],
  ['var _ = `\n§ nonsense\n`\n\n/* § nonsense */\n§d nonsense', []],
  ['import "example.com/absent"\n\nvar _ = absent.V.Width § shadowed-member', []],
  ['func f() {\n\t_ = := § shadowed-member\n}', []],
])('%j gives %j', async (code, codes) => {
  expect((await diagnose(code)).map((finding) => finding.code)).toEqual(codes);
});

test('a code that is off does not make its comments unused', async () => {
  expect(await diagnose('var _ = Window{}.Width § shadowed-member', { 'shadowed-member': 'off' })).toEqual(
    [],
  );
});

test.each([
  ['var _ = 1 § nil-embedded why', 'var _ = 1'],
  ['func f() {\n\t§ nil-embedded\n\tf()\n}', 'func f() {\n\tf()\n}'],
  [
    'var _ = Window{}.Width § shadowed-member,nil-embedded why',
    'var _ = Window{}.Width § shadowed-member why',
  ],
  [
    'var _ = Window{}.Width § nil-embedded,shadowed-member why',
    'var _ = Window{}.Width § shadowed-member why',
  ],
  ['var _ = 1 § Nil_Embedded why', 'var _ = 1 § nil-embedded why'],
])('the fix turns %j into %j', async (before, after) => {
  const [finding] = await diagnose(before);
  const [fix] = (await finding.fixes()).filter(hasChange);
  expect(editedText(fix.change[0])).toBe(source(after));
});
