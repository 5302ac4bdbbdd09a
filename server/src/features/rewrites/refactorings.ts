import type { Span } from '../../base/span';
import type { Checker } from '../../semantics/checker';
import type { SourceFile } from '../../syntax/source-file';
import type { Action } from '../action';

/** The rewrites that apply at a selection, whether or not anything is wrong there. */
export function refactoringsAt(_checker: Checker, _file: SourceFile, _span: Span): Action[] {
  return [];
}
