import type { Checker } from '../../semantics/checker';
import type { Node } from '../../syntax/ast';
import { fileOf } from '../../syntax/walk';

/** The conventional names of the packages that serve tests. */
const TEST_SUPPORT_FOLDER = /\/((test|mock|fake|stub)\w*|\w+(test|testing|mocks?))(\/|$)/;

/** A package of fakes implements as much of an interface as its tests need. */
export function isTestSupport(checker: Checker, node: Node): boolean {
  return (
    TEST_SUPPORT_FOLDER.test(checker.packageOf(node).importPath) ||
    fileOf(node).header.imports.some(({ path }) => path === 'testing')
  );
}
