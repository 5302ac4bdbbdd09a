import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compareWithGo } from '../../../tools/conformance/syntax/compare';
import { goFilesOf } from '../../../tools/conformance/syntax/files';
import { simulateTyping } from '../../../tools/conformance/syntax/typing';
import { standardLibraryFolder } from '../../../tools/support/corpora';
import { TESTDATA } from '../support/fixtures';

const inStandardLibrary = (folder: string) => goFilesOf(join(standardLibraryFolder(), folder));

test('the traps have the trees that go/parser gives them', async () => {
  const comparison = await compareWithGo(goFilesOf(join(TESTDATA, 'syntax')));
  expect(comparison).toMatchObject({ files: 1, rejected: 0, markedWrong: 0, differences: [] });
});

test('so have the type checker’s tests, and a sample of the standard library', async () => {
  const sample = goFilesOf('std').filter((_, index) => index % 40 === 0);
  const { declarations, differences } = await compareWithGo([
    ...inStandardLibrary('internal/types/testdata'),
    ...sample,
  ]);
  expect(differences).toEqual([]);
  expect(declarations).toBeGreaterThan(5000);
});

test('typing in real code turns no answer wrong, and a new statement silences few', () => {
  const { tallies, misses } = simulateTyping(inStandardLibrary('text/tabwriter'), 1);
  expect(misses.filter(({ verdict }) => verdict === 'wrong')).toEqual([]);
  const { inside, silentInside, silentOutside } = tallies.get('formatted, new statement');
  expect(silentOutside).toBe(0);
  expect(silentInside / inside).toBeLessThan(0.01);
});
