import type { Checker } from '../semantics/checker';
import type { Node } from '../syntax/ast';
import { fileOf } from '../syntax/walk';
import { isInTest } from './in-test';

/** The conventional names of the folders that serve tests, and of packages like `httptest`. */
const TEST_FOLDER =
  /\/((test|mock|fake|stub)\w*|benchmarks?)(\/|$)|\/(?!latest|attest|contest)\w+(test|testing|mocks?)$/;

/** Whether a node is in a test, or in a fake or other test support, which needs only what its tests do. */
export function servesTests(checker: Checker, node: Node): boolean {
  // The first elements are the host and the owner, or a module's whole name.
  const folder = checker.packageOf(node).importPath.split('/').slice(2).join('/');
  return (
    isInTest(node) ||
    TEST_FOLDER.test(`/${folder}`) ||
    fileOf(node).header.imports.some(({ path }) => path === 'testing')
  );
}
