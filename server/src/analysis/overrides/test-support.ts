import type { Checker } from '../../semantics/checker';
import { fileOf } from '../../syntax/walk';
import { isInTest } from '../in-test';
import type { DeclaredStruct } from '../struct-types';

const TEST_FOLDER = /\/(tests?|testing|test(util|helper)s?|fakes?|mocks?|benchmarks?)(\/|$)/;

/** Whether a type is in a test, or is a fake or other test support, which needs only what its tests do. */
export function servesTests(checker: Checker, { syntax }: DeclaredStruct): boolean {
  // The first elements are the host and the owner, or a module's whole name.
  const folder = checker.packageOf(syntax).importPath.split('/').slice(2).join('/');
  return (
    isInTest(syntax) ||
    TEST_FOLDER.test(`/${folder}`) ||
    fileOf(syntax).header.imports.some(({ path }) => path === 'testing')
  );
}
